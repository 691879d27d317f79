/* Spearman's rho or Kendall's tau for a block of pairs. */
#include "sums/sums.h"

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

/* From the same ratios as _sums/ranks.py, each rounded once, and so with the same bits. */
RankTest tau_of(const Ranking *x, const Ranking *y, int64_t score, bool continuity)
{
    int128 n = x->present, pairs = n * (n - 1) / 2, triples = 2 * pairs * (n - 2);
    if (x->groups < 2 || y->groups < 2)
        return (RankTest){n, NAN, NAN, NAN, NAN, NAN, {0, 0}, {0, 0}, 0, 0};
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
    return (RankTest){
        .n = x->present,
        .statistic = copysign(sqrt(wide_divide(wide_multiply(s, s), untied).high), s.high),
        .tested = copysign(
            sqrt(wide_divide(wide_multiply(wide_multiply(tested, tested), bottom), top).high / 2),
            tested.high),
        .tau_a = wide_divide(s, wide_from_integer(pairs)).high,
        .score = s.high,
        .se = sqrt(wide_divide(top, bottom).high),
    };
}

static Outcome test_pair(const Shaped *x, const Shaped *y, bool continuity, RankTest *found)
{
    Outcome outcome = DONE;
    if (x->ranking.midranks) {
        Correlation rho = spearman(&x->ranking, &y->ranking);
        *found = (RankTest){.n = rho.n, .statistic = rho.r, .tested = rho.t};
    } else {
        int64_t score = 0;
        outcome = kendall_score(&x->ranking, &y->ranking, &score);
        *found = tau_of(&x->ranking, &y->ranking, score, continuity);
    }
    found->x = x->shape, found->y = y->shape;
    found->x_tied = tied_shares(&x->ranking), found->y_tied = tied_shares(&y->ranking);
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
