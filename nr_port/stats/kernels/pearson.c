/* Pearson's r from one pass of sums in double-double, with a bound on their error.

   Where the bound cannot vouch for the last bit, the caller turns to exact_sums.c. The sums
   are always grouped in the same way, so neither threads nor vector width can change them. */
#include "kernels.h"

#define LANES 4
#define BLOCK 512

bool has_nan(Column column)
{
    const double *values = column.data;
    int64_t found = 0;
    for (size_t i = 0; column.kind == FLOAT64 && i < column.rows; i++)
        found |= values[i] != values[i];
    return found;
}

/* A block as doubles, padded with zeros. An integer that would be rounded becomes NaN. */
static const double *load_block(Column column, size_t start, size_t count, double *buffer)
{
    const double *floats = (const double *)column.data + start;
    const int64_t *integers = (const int64_t *)column.data + start, most = (int64_t)1 << 53;
    if (column.kind == FLOAT64 && count % LANES == 0)
        return floats;
    int64_t least = column.kind == UINT64 ? 0 : -most;
    for (size_t i = 0; i < count; i++) {
        if (column.kind == FLOAT64)
            buffer[i] = floats[i];
        else
            buffer[i] = least <= integers[i] && integers[i] <= most ? (double)integers[i] : NAN;
    }
    for (size_t i = count; i % LANES; i++)
        buffer[i] = 0;
    return buffer;
}

typedef struct {
    double high[LANES], low[LANES];
} LaneSums;

static inline void add_to_lane(LaneSums *sums, int lane, Wide term)
{
    Wide sum = exact_sum(sums->high[lane], term.high);
    sums->high[lane] = sum.high;
    sums->low[lane] += sum.low + term.low;
}

static Wide add_lanes(Wide total, const LaneSums *sums)
{
    Wide halves[2];
    for (int k = 0; k < 2; k++)
        halves[k] = wide_add((Wide){sums->high[k], sums->low[k]},
                             (Wide){sums->high[k + 2], sums->low[k + 2]});
    return wide_add(total, wide_add(halves[0], halves[1]));
}

static void add_block(const double *x, const double *y, size_t count, Moments *total)
{
    LaneSums sx = {0}, sy = {0}, sxx = {0}, syy = {0}, sxy = {0};
    for (size_t i = 0; i < count; i += LANES) {
#pragma omp simd
        for (int lane = 0; lane < LANES; lane++) {
            double a = x[i + lane], b = y[i + lane];
            add_to_lane(&sx, lane, (Wide){a, -0.0}); /* adding −0 is free; adding 0 is not */
            add_to_lane(&sy, lane, (Wide){b, -0.0});
            add_to_lane(&sxx, lane, exact_product(a, a));
            add_to_lane(&syy, lane, exact_product(b, b));
            add_to_lane(&sxy, lane, exact_product(a, b));
        }
    }
    *total =
        (Moments){add_lanes(total->x, &sx), add_lanes(total->y, &sy), add_lanes(total->xx, &sxx),
                  add_lanes(total->yy, &syy), add_lanes(total->xy, &sxy)};
}

Moments chunk_moments(Column x, Column y, size_t chunk)
{
    Moments total = {0};
    double x_buffer[BLOCK], y_buffer[BLOCK];
    size_t end = (chunk + 1) * PEARSON_CHUNK < x.rows ? (chunk + 1) * PEARSON_CHUNK : x.rows;
    for (size_t start = chunk * PEARSON_CHUNK; start < end; start += BLOCK) {
        size_t count = end - start < BLOCK ? end - start : BLOCK;
        add_block(load_block(x, start, count, x_buffer), load_block(y, start, count, y_buffer),
                  count, &total);
    }
    return total;
}

Correlation correlation_from_sums(Wide xy, Wide xx, Wide yy, size_t n)
{
    Wide r = wide_divide(xy, wide_sqrt(wide_multiply(xx, yy)));
    Wide unexplained = wide_subtract(wide(1), wide_multiply(r, r));
    if (n <= 2)
        return (Correlation){n, r.high, 0};
    Wide t = wide_multiply(r, wide_sqrt(wide_divide(wide(n - 2), unexplained)));
    return (Correlation){n, r.high, t.high};
}

static Wide centred(Wide products, Wide a, Wide b, size_t n)
{
    return wide_subtract(wide_multiply(wide(n), products), wide_multiply(a, b));
}

/* Within this range nothing below can overflow, and underflow is far inside the bound. */
static bool is_moderate(Wide squares) { return 0x1p-300 < squares.high && squares.high < 0x1p300; }

Correlation pearson_from_moments(const Moments *chunks, size_t count, size_t n)
{
    const Correlation unsure = {n, NAN, NAN};
    Moments sum = {0};
    for (size_t i = 0; i < count; i++)
        sum = (Moments){wide_add(sum.x, chunks[i].x), wide_add(sum.y, chunks[i].y),
                        wide_add(sum.xx, chunks[i].xx), wide_add(sum.yy, chunks[i].yy),
                        wide_add(sum.xy, chunks[i].xy)};
    Wide xx = centred(sum.xx, sum.x, sum.x, n), yy = centred(sum.yy, sum.y, sum.y, n);
    if (!(is_moderate(sum.xx) && is_moderate(sum.yy) && xx.high > 0 && yy.high > 0))
        return unsure;
    Correlation found = correlation_from_sums(centred(sum.xy, sum.x, sum.y, n), xx, yy, n);

    /* A lane of 128 terms errs by under (128·2^−53)² of their magnitudes, and each later
       addition by under 2^−103. Centring magnifies that by the share that it cancels. */
    double sum_error = 0x1p-91 + count * 0x1p-103;
    double error = 4 * sum_error * n * (sum.xx.high / xx.high + sum.yy.high / yy.high);
    /* r must be right to a fraction of an ulp. p is near (1 − r²)^(n/2), and so magnifies an
       error n-fold, until it underflows and only its logarithm is left. */
    double size = fabs(found.r), unexplained = (n - 2.0) / (n - 2.0 + found.t * found.t);
    double magnified = error * size * fmin(n, 3000 / (size * size));
    return error < 0x1p-56 * size && magnified < 0x1p-48 * unexplained ? found : unsure;
}
