/* Pearson's r for a block of pairs, each on the rows that it has. */
#include "sums/pearson.h"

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
