/* The kernels for one pair, run over many. */
#include <stdlib.h>

#include "many.h"

/* `words` has room for both columns. */
static Pearson pearson_of_shared_rows(Column x, Column y, uint64_t *words)
{
    uint64_t *a = words, *b = words + x.rows;
    const uint64_t *from_x = read_words(x, 0, x.rows, a), *from_y = read_words(y, 0, y.rows, b);
    size_t n = 0;
    for (size_t row = 0; row < x.rows; row++) {
        a[n] = from_x[row], b[n] = from_y[row];
        n += (x.kind != FLOAT64 || !isnan(((double *)a)[n])) &
             (y.kind != FLOAT64 || !isnan(((double *)b)[n]));
    }
    return pearson(plain_column(a, n, x.kind), plain_column(b, n, y.kind));
}

Outcome pearson_pairs(Pairs pairs, const bool *wanted, Pearson *found)
{
    uint64_t *words = NULL;
    EACH_PLACE (pairs, i, j) {
        Column x = column_of(pairs.x, i), y = column_of(pairs.y, j);
        Pearson *own = found++;
        if (wanted && !*wanted++)
            continue;
        *own = pearson(x, y);
        if (!isnan(own->correlation.r) || !(has_nan(x) || has_nan(y)))
            continue;
        if (!words && !(words = allocate(2 * x.rows * sizeof *words)))
            return OUT_OF_MEMORY;
        *own = pearson_of_shared_rows(x, y, words);
    }
    free(words);
    return DONE;
}

Outcome jackknife_pairs(Pairs pairs, bool midranks, Jackknife *found)
{
    EACH_PLACE (pairs, i, j) {
        Column x = column_of(pairs.x, i), y = column_of(pairs.y, j);
        if (jackknife((CodedPair){x.data, y.data, NULL, x.rows}, midranks, found++) != DONE)
            return OUT_OF_MEMORY;
    }
    return DONE;
}

Outcome quarters_of_samples(Pairs samples, Borders borders, uint32_t *quarters)
{
    size_t n = samples.x.first.rows;
    uint8_t *one_sample = allocate_zeros(n);
    Outcome outcome = one_sample ? DONE : OUT_OF_MEMORY;
    for (size_t i = 0; outcome == DONE && i < samples.x.count; i++, quarters += 4 * n) {
        Ranking x = {0}, y = {0};
        LargestGap unused[2];
        outcome = rank_column(column_of(samples.x, i), false, ORDER_AND_CODES, &x);
        if (outcome == DONE)
            outcome = rank_column(column_of(samples.y, i), false, CODES_ONLY, &y);
        for (int right = 0; outcome == DONE && right < 2; right++)
            outcome = sweep_plane((Plane){&x, &y, one_sample, borders}, right, unused, quarters);
        free_ranking(&x), free_ranking(&y);
    }
    free(one_sample);
    return outcome;
}
