/* Rank statistics for many pairs. Each column is sorted once, and kept as its doubled midranks. */
#include <stdlib.h>
#include <string.h>

#include "lanes.h"
#include "many.h"

/* Up to here, comparing every two values in vectors is faster than a sort. */
#define SHORT (16 * LANES)

/* Returns false if there are integers too large to compare as doubles. */
static bool rank_short(Column column, uint32_t *codes)
{
    enum { AT_ONCE = 4 };
    size_t n = column.rows;
    double buffer[SHORT], values[SHORT];
    int64_t below[SHORT];
    uint8_t level[SHORT] = {0};
    memcpy(values, read_doubles(column, 0, n, buffer), n * sizeof *values);
    memset(values + n, 0, -n % (AT_ONCE * LANES) * sizeof *values);
    for (size_t first = 0; first < n; first += AT_ONCE * LANES) {
        const Vector *own = (const Vector *)&values[first];
        Flags counts[AT_ONCE] = {0};
        for (size_t other = 0; other < n; other++)
            for (int k = 0; k < AT_ONCE; k++)
                counts[k] -= values[other] < own[k];
        memcpy(&below[first], counts, sizeof counts);
    }
    size_t present = 0;
    for (size_t row = 0; row < n; row++) {
        level[below[row]] += values[row] == values[row];
        present += values[row] == values[row];
    }
    for (size_t row = 0; row < n; row++)
        codes[row] = values[row] == values[row] ? 2 * below[row] + level[below[row]] + 1 : 0;
    return present == n || column.kind == FLOAT64;
}

static Outcome rank_long(Column column, uint32_t *codes)
{
    size_t rows = column.rows, present = 0;
    double *kept = NULL;
    if (has_nan(column)) {
        if (!(kept = allocate(rows * sizeof *kept)))
            return OUT_OF_MEMORY;
        const double *values = read_words(column, 0, rows, kept);
        for (size_t row = 0; row < rows; row++) {
            double value = kept[present] = values[row];
            present += codes[row] = value == value;
        }
        column = plain_column(kept, present, FLOAT64);
    }
    Ranking ranking;
    Outcome outcome = rank_column(column, true, CODES_ONLY, &ranking);
    if (outcome == DONE && !kept)
        memcpy(codes, ranking.codes, rows * sizeof *codes);
    for (size_t row = 0, next = 0; outcome == DONE && kept && next < present; row++)
        codes[row] = codes[row] ? ranking.codes[next++] : 0;
    if (outcome == DONE)
        free_ranking(&ranking);
    free(kept);
    return outcome;
}

Outcome rank_table(Table table, uint32_t *codes)
{
    Outcome outcome = DONE;
    for (size_t i = 0; outcome == DONE && i < table.count; i++, codes += table.first.rows)
        if (table.first.rows > SHORT || !rank_short(column_of(table, i), codes))
            outcome = rank_long(column_of(table, i), codes);
    return outcome;
}

typedef struct {
    Ranking ranking;
    Shape shape;
} Shaped;

static Outcome shaped(Column codes, const uint32_t *keep, bool midranks, Shaped *made)
{
    Outcome outcome =
        regroup(codes.data, keep ? keep : codes.data, codes.rows, midranks, &made->ranking);
    if (outcome == DONE)
        made->shape = rank_shape(&made->ranking);
    return outcome;
}

/* From the same ratios as _kendall.py, each rounded once, and so with the same bits. */
static Tau tau_of(const Ranking *x, const Ranking *y, int64_t score, bool continuity)
{
    int128 n = x->present, pairs = n * (n - 1) / 2, triples = 2 * pairs * (n - 2);
    if (x->groups < 2 || y->groups < 2)
        return (Tau){n, NAN, NAN, NAN, NAN, NAN};
    Wide untied = wide_from_integer((pairs - x->tied_pairs) * (pairs - y->tied_pairs));
    Wide untied_triples =
        wide_multiply(wide_from_integer(triples - x->tied_cubes + 6 * x->tied_pairs),
                      wide_from_integer(triples - y->tied_cubes + 6 * y->tied_pairs));
    Wide top = n == 2
                   ? wide(1)
                   : wide_add(wide_multiply(wide(18.0 * (x->present - 2)), untied), untied_triples);
    Wide bottom = n == 2 ? wide(1) : wide_from_integer(9 * triples);
    Wide s = wide_from_integer(score),
         tested = wide_from_integer(continuity ? score - (score > 0) + (score < 0) : score);
    return (Tau){
        .n = x->present,
        .tau_b = copysign(sqrt(wide_divide(wide_multiply(s, s), untied).high), s.high),
        .scaled_z = copysign(
            sqrt(wide_divide(wide_multiply(wide_multiply(tested, tested), bottom), top).high / 2),
            tested.high),
        .tau_a = wide_divide(s, wide_from_integer(pairs)).high,
        .score = s.high,
        .se = sqrt(wide_divide(top, bottom).high),
    };
}

static Outcome test_pair(const Shaped *x, const Shaped *y, bool continuity, RankTest *found)
{
    *found = (RankTest){.x = x->shape, .y = y->shape};
    if (x->ranking.midranks) {
        found->rho = spearman(&x->ranking, &y->ranking);
        return DONE;
    }
    int64_t score = 0;
    Outcome outcome = kendall_score(&x->ranking, &y->ranking, &score);
    found->tau = tau_of(&x->ranking, &y->ranking, score, continuity);
    return outcome;
}

static Outcome test_shared_rows(Column x, Column y, bool midranks, bool continuity, RankTest *found)
{
    Shaped a = {0}, b = {0};
    Outcome outcome = shaped(x, y.data, midranks, &a);
    if (outcome == DONE && (outcome = shaped(y, x.data, midranks, &b)) == DONE)
        outcome = test_pair(&a, &b, continuity, found);
    free_ranking(&a.ranking), free_ranking(&b.ranking);
    return outcome;
}

/* Columns that have many partners and no gaps are grouped just once. */
Outcome rank_pairs(Pairs pairs, bool midranks, bool continuity, RankTest *found)
{
    size_t rows = pairs.x.first.rows, held = pairs.pairing == ZIPPED ? 0 : pairs.y.count;
    Shaped *ys = allocate_zeros(held * sizeof *ys);
    Outcome outcome = ys ? DONE : OUT_OF_MEMORY;
    for (size_t j = 0; outcome == DONE && j < held; j++)
        outcome = shaped(column_of(pairs.y, j), NULL, midranks, &ys[j]);
    for (size_t i = 0; outcome == DONE && i < pairs.x.count; i++) {
        Shaped x = {0};
        if (held)
            outcome = shaped(column_of(pairs.x, i), NULL, midranks, &x);
        for (size_t j = first_partner(pairs, i); outcome == DONE && j < end_of_partners(pairs, i);
             j++) {
            if (held && x.ranking.present == rows && ys[j].ranking.present == rows)
                outcome = test_pair(&x, &ys[j], continuity, found++);
            else
                outcome = test_shared_rows(column_of(pairs.x, i), column_of(pairs.y, j), midranks,
                                           continuity, found++);
        }
        free_ranking(&x.ranking);
    }
    for (size_t j = 0; ys && j < held; j++)
        free_ranking(&ys[j].ranking);
    free(ys);
    return outcome;
}
