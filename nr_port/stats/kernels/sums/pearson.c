/* Pearson's r of one pair, from one pass of sums with a bound on their error.

   Where the bound cannot vouch for the last bit, the caller turns to exact_sums.c. */
#include <string.h>

#include "lanes.h"
#include "sums/certain.h"

#define BLOCK (LANE_TERMS * LANES)
#define SAMPLED 8

/* Centring cancels digits when a column lies far from zero, so one of its values is then taken
   from all. A sample decides that; the pass itself checks that each difference is exact. */
typedef struct {
    Column column;
    double offset, centre; /* the centre is the sample's mean, net of the offset */
} Shifted;

static Shifted shifted(Column column, bool may_shift)
{
    double buffer[SAMPLED], sum = 0;
    Column sample = column;
    sample.rows = column.rows < SAMPLED ? column.rows : SAMPLED;
    sample.stride *= (ptrdiff_t)(column.rows / sample.rows);
    const double *values = read_doubles(sample, 0, sample.rows, buffer);
    double offset = values[sample.rows / 2];
    for (size_t k = 0; k < sample.rows; k++)
        may_shift &= fabs(values[k] - offset) <= fabs(offset) / 16;
    offset = may_shift ? offset : 0;
    for (size_t k = 0; k < sample.rows; k++)
        sum += values[k] - offset;
    return (Shifted){column, offset, sum / sample.rows};
}

typedef struct {
    const Vector *vectors;
    double length; /* the root of the sum of squares, roughly */
    bool is_exact;
} Block;

/* Less the offset, and padded with zeros to whole vectors. */
ALWAYS_INLINE Block read_block(Shifted by, size_t start, size_t count, double *buffer)
{
    const double *values = read_doubles(by.column, start, count, buffer), offset = by.offset;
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

ALWAYS_INLINE void add_powers(Vector sums[HIGH_POWERS], Vector x, Vector y)
{
    Vector xx = x * x, yy = y * y, xy = x * y;
    const Vector factors[HIGH_POWERS][2] = {{xx, x},  {xx, y},  {yy, x},  {yy, y}, {xx, xx},
                                            {xx, xy}, {xx, yy}, {yy, xy}, {yy, yy}};
#pragma GCC unroll 9
    for (int k = 0; k < HIGH_POWERS; k++)
        sums[k] = multiply_add(factors[k][0], factors[k][1], sums[k]);
}

static Moments chunk_moments(Shifted x, Shifted y, size_t chunk)
{
    Moments total = {.centres = {x.centre, y.centre}, .is_exact = true};
    Vector powers[HIGH_POWERS] = {0};
    _Alignas(64) double x_buffer[BLOCK], y_buffer[BLOCK];
    size_t start = chunk * PEARSON_CHUNK,
           end = x.column.rows - start < PEARSON_CHUNK ? x.column.rows : start + PEARSON_CHUNK;
    for (; start < end && !isnan(total.sums.xy.high); start += BLOCK) {
        size_t count = end - start < BLOCK ? end - start : BLOCK;
        Block a = read_block(x, start, count, x_buffer), b = read_block(y, start, count, y_buffer);
        /* By Cauchy and Schwarz, no sum's terms can come to more than these. */
        double most_x = a.length * sqrt(count), most_y = b.length * sqrt(count);
        double most_xx = a.length * a.length, most_yy = b.length * b.length,
               most_xy = a.length * b.length;
        LaneSums sx = biased(most_x), sy = biased(most_y);
        LaneSums sxx = biased(most_xx), syy = biased(most_yy), sxy = biased(most_xy);
        for (size_t i = 0; i * LANES < count; i++) {
            look_ahead(x.column, start + BLOCK + i * LANES);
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

        size_t whole = count / LANES;
        for (size_t i = 0; i < whole; i++) {
            look_ahead(y.column, start + BLOCK + i * LANES);
            add_powers(powers, a.vectors[i] - x.centre, b.vectors[i] - y.centre);
        }
        if (count % LANES) {
            Flags is_there = lane_numbers() < (int64_t)(count % LANES);
            add_powers(powers, (Vector)(is_there & (Flags)(a.vectors[whole] - x.centre)),
                       (Vector)(is_there & (Flags)(b.vectors[whole] - y.centre)));
        }
    }
    for (int k = 0; k < HIGH_POWERS; k++)
        total.powers[k] = lane_total(powers[k]);
    return total;
}

void moments_of_chunks(Column x, Column y, size_t first, size_t end, Moments *chunks)
{
    for (size_t chunk = first; chunk < end; chunk++)
        *chunks++ = chunk_moments(shifted(x, true), shifted(y, true), chunk);
}

static void merge(Moments *total, Moments more)
{
    total->sums = added(total->sums, more.sums);
    for (int k = 0; k < HIGH_POWERS; k++)
        total->powers[k] += more.powers[k];
    total->is_exact &= more.is_exact;
}

static Moments all_moments(Column x, Column y, bool may_shift)
{
    Shifted a = shifted(x, may_shift), b = shifted(y, may_shift);
    Moments total = chunk_moments(a, b, 0);
    for (size_t chunk = 1; chunk < chunk_count(x); chunk++)
        merge(&total, chunk_moments(a, b, chunk));
    return total;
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

static Correlation correlation_of(Column x, Column y, Sums sums)
{
    double n = x.rows;
    if (!is_moderate(sums.xx.high) || !is_moderate(sums.yy.high))
        return (Correlation){n, NAN, NAN};
    /* The lanes err by 2^−87 of a sum's most, and adding the blocks up by less. Centring takes
     * three such errors. */
    Bounds a = {0x1p-84 * n * sums.xx.high, 0}, b = {0x1p-84 * n * sums.yy.high, 0};
    Correlation found = certain_correlation(sums.xy, n, margin_of(sums.x, sums.xx, n, a),
                                            margin_of(sums.y, sums.yy, n, b));
    if (!isnan(found.r) || !holds_whole_numbers(x) || !holds_whole_numbers(y))
        return found;
    a.unit = b.unit = 1;
    return certain_correlation(sums.xy, n, margin_of(sums.x, sums.xx, n, a),
                               margin_of(sums.y, sums.yy, n, b));
}

/* What shape.c finds in three passes. Returns false if too much cancels, as it does near r = ±1. */
static bool find_high_moments(const Moments *moments, double n, double r, HighMoments *found)
{
    const Sums *sums = &moments->sums;
    const double *p = moments->powers;
    /* The means, and the lower sums, about the centres. */
    double u = sums->x.high / n - moments->centres[0], v = sums->y.high / n - moments->centres[1];
    double x_squares = centred(sums->xx, sums->x, sums->x, n).high / n,
           y_squares = centred(sums->yy, sums->y, sums->y, n).high / n;
    double root = sqrt(x_squares * y_squares);
    double xx = x_squares + n * u * u, yy = y_squares + n * v * v, xy = r * root + n * u * v;
    found->x = shape_from_powers(n, n * u, xx, p[XXX], p[XXXX]);
    found->y = shape_from_powers(n, n * v, yy, p[YYY], p[YYYY]);

    double xxxy = p[XXXY] - v * p[XXX] - 3 * u * (p[XXY] - v * xx - u * (xy - n * u * v));
    double xyyy = p[XYYY] - u * p[YYY] - 3 * v * (p[XYY] - u * yy - v * (xy - n * u * v));
    double xxyy = p[XXYY] - 2 * (v * p[XXY] + u * p[XYY]) + (v * v * xx + u * u * yy) +
                  u * v * (4 * xy - 3 * n * u * v);
    double influences = (1 + r * r / 2) * xxyy / (root * root) -
                        r * (xxxy / x_squares + xyyy / y_squares) / root +
                        r * r / 4 * (found->x.kurtosis + found->y.kurtosis) / n;
    found->variance = influences / ((1 - r * r) * (1 - r * r));
    /* These bound the terms that went into the two kurtoses, and into the influences. */
    double x_terms = p[XXXX] / (x_squares * x_squares), y_terms = p[YYYY] / (y_squares * y_squares);
    double terms =
        (p[XXYY] + v * v * xx + u * u * yy) / (root * root) + r * r * (x_terms + y_terms);
    return influences > 1e-6 * terms && found->x.kurtosis > 1e-6 * n * x_terms &&
           found->y.kurtosis > 1e-6 * n * y_terms;
}

static Pearson pearson_from_total(Column x, Column y, Moments total)
{
    if (!total.is_exact && !isnan(total.sums.xy.high))
        total = all_moments(x, y, false);
    Pearson found = {correlation_of(x, y, total.sums), {{NAN, NAN}, {NAN, NAN}, NAN}};
    double r = found.correlation.r;
    if (isnan(r) ? !has_nan(x) && !has_nan(y) : !find_high_moments(&total, x.rows, r, &found.high))
        found.high = high_moments(x, y);
    return found;
}

Pearson pearson_from_chunks(Column x, Column y, const Moments *chunks)
{
    Moments total = chunks[0];
    for (size_t chunk = 1; chunk < chunk_count(x); chunk++)
        merge(&total, chunks[chunk]);
    return pearson_from_total(x, y, total);
}

Pearson pearson(Column x, Column y)
{
    if (x.rows < 2)
        return (Pearson){{x.rows, NAN, NAN}, {{NAN, NAN}, {NAN, NAN}, NAN}};
    return pearson_from_total(x, y, all_moments(x, y, true));
}
