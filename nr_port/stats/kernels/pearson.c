/* Pearson's r of one pair, from one pass of sums with a bound on their error.

   Where the bound cannot vouch for the last bit, the caller turns to exact_sums.c. */
#include <string.h>

#include "certain.h"
#include "lanes.h"

#define BLOCK (LANE_TERMS * LANES)
#define SAMPLED 8

/* Centring cancels digits when a column lies far from zero, so one of its values is then taken
   from all. A sample decides that; the pass itself checks that each difference is exact. */
static double likely_offset(Column column)
{
    double buffer, offset = *read_doubles(column, 0, column.rows / 2, 1, &buffer);
    for (size_t k = 0; k < SAMPLED; k++) {
        double value = *read_doubles(column, 0, k * column.rows / SAMPLED, 1, &buffer);
        if (!(fabs(value - offset) <= fabs(offset) / 16))
            return 0;
    }
    return offset;
}

typedef struct {
    const Vector *vectors;
    double length; /* the root of the sum of squares, roughly */
    bool is_exact;
} Block;

/* Less the offset, and padded with zeros to whole vectors. */
ALWAYS_INLINE Block read_block(Column column, double offset, size_t start, size_t count,
                               double *buffer)
{
    const double *values = read_doubles(column, 0, start, count, buffer);
    size_t vectors = (count + LANES - 1) / LANES;
    if (count % LANES) {
        values = memmove(buffer, values, count * sizeof *buffer);
        for (size_t i = count; i < vectors * LANES; i++)
            buffer[i] = offset;
    }
    const Vector *source = (const Vector *)values;
    Vector squares = {0};
    if (offset == 0) {
        for (size_t i = 0; i < vectors; i++)
            squares += source[i] * source[i];
        return (Block){source, sqrt(lane_total(squares)), true};
    }
    Flags is_inexact = {0};
    for (size_t i = 0; i < vectors; i++) {
        Vector value = source[i], difference = value - offset;
        /* Whichever of the two is larger, one of these gives the other back unrounded. */
        is_inexact |= (difference + offset != value) | (value - difference != offset);
        squares += difference * difference;
        ((Vector *)buffer)[i] = difference;
    }
    bool is_exact = true;
    for (int l = 0; l < LANES; l++)
        is_exact &= !is_inexact[l];
    return (Block){(const Vector *)buffer, sqrt(lane_total(squares)), is_exact};
}

static Sums added(Sums a, Sums b)
{
    return (Sums){wide_add(a.x, b.x), wide_add(a.y, b.y), wide_add(a.xx, b.xx),
                  wide_add(a.yy, b.yy), wide_add(a.xy, b.xy)};
}

/* Fetches a later row while the arithmetic is busy. */
ALWAYS_INLINE void look_ahead(Column column, size_t row)
{
    __builtin_prefetch((const void *)((uintptr_t)column.data + row * column.stride), 0, 2);
}

static Moments moments_of_rows(Column x, Column y, const double offsets[2], size_t start,
                               size_t end)
{
    Moments total = {.is_exact = true};
    _Alignas(64) double x_buffer[BLOCK], y_buffer[BLOCK];
    for (; start < end && total.sums.xy.high == total.sums.xy.high; start += BLOCK) {
        size_t count = end - start < BLOCK ? end - start : BLOCK;
        Block a = read_block(x, offsets[0], start, count, x_buffer);
        Block b = read_block(y, offsets[1], start, count, y_buffer);
        /* By Cauchy and Schwarz, no sum's terms can come to more than these. */
        double most_x = a.length * sqrt(count), most_y = b.length * sqrt(count);
        double most_xx = a.length * a.length, most_yy = b.length * b.length,
               most_xy = a.length * b.length;
        LaneSums sx = biased(most_x), sy = biased(most_y);
        LaneSums sxx = biased(most_xx), syy = biased(most_yy), sxy = biased(most_xy);
        for (size_t i = 0; i * LANES < count; i++) {
            look_ahead(x, start + BLOCK + i * LANES);
            look_ahead(y, start + BLOCK + i * LANES);
            Vector u = a.vectors[i], v = b.vectors[i];
            add_term(&sx, u);
            add_term(&sy, v);
            add_product(&sxx, u, u);
            add_product(&syy, v, v);
            add_product(&sxy, u, v);
        }
        total.sums = added(total.sums, (Sums){total_of(sx, most_x), total_of(sy, most_y),
                                              total_of(sxx, most_xx), total_of(syy, most_yy),
                                              total_of(sxy, most_xy)});
        total.is_exact &= a.is_exact & b.is_exact;
    }
    return total;
}

static Moments merged(Moments a, Moments b)
{
    return (Moments){added(a.sums, b.sums), a.is_exact && b.is_exact};
}

static Moments moments_of_share(Column x, Column y, const double offsets[2], size_t part,
                                size_t parts)
{
    /* Added chunk by chunk, so that no total takes more than 2^15 roundings. */
    const size_t chunk = 1 << 15, chunks = (x.rows + chunk - 1) / chunk;
    Moments total = {.is_exact = true};
    for (size_t k = chunks * part / parts; k < chunks * (part + 1) / parts; k++) {
        size_t end = (k + 1) * chunk < x.rows ? (k + 1) * chunk : x.rows;
        Moments found = moments_of_rows(x, y, offsets, k * chunk, end);
        total = chunks == 1 ? found : merged(total, found);
    }
    return total;
}

Moments pearson_moments(Column x, Column y, size_t part, size_t parts)
{
    if (x.rows == 0)
        return (Moments){0};
    return moments_of_share(x, y, (double[]){likely_offset(x), likely_offset(y)}, part, parts);
}

static bool holds_whole_numbers(Column column)
{
    double buffer[BLOCK];
    bool whole = true;
    for (size_t start = 0; column.kind == FLOAT64 && whole && start < column.rows; start += BLOCK) {
        size_t count = column.rows - start < BLOCK ? column.rows - start : BLOCK;
        const double *values = read_words(column, start, count, buffer);
        for (size_t i = 0; i < count; i++)
            whole &= is_whole(values[i]);
    }
    return whole;
}

/* Within this range nothing overflows, and underflow is far inside the bound. */
static bool is_moderate(Wide squares) { return 0x1p-300 < squares.high && squares.high < 0x1p300; }

Correlation pearson_from_moments(Column x, Column y, const Moments *parts, size_t count)
{
    Moments total = parts[0];
    for (size_t i = 1; i < count; i++)
        total = merged(total, parts[i]);
    Sums sums = total.sums;
    if (!total.is_exact && sums.xy.high == sums.xy.high)
        sums = moments_of_share(x, y, (double[]){0, 0}, 0, 1).sums;
    double n = x.rows;
    if (!is_moderate(sums.xx) || !is_moderate(sums.yy))
        return (Correlation){n, NAN, NAN};

    /* The lanes err by 2^−87 of a sum's most, and adding the blocks up by less. Centring takes
     * three such errors. */
    Bounds a = {0x1p-84 * n * sums.xx.high, 0}, b = {0x1p-84 * n * sums.yy.high, 0};
    Correlation found = certain_correlation(sums, n, a, b);
    if (found.r == found.r || !holds_whole_numbers(x) || !holds_whole_numbers(y))
        return found;
    a.unit = b.unit = 1;
    return certain_correlation(sums, n, a, b);
}
