/* From sums with a known bound on their error to r and t, each the double nearest its true value.

   That makes the answer independent of how the sums were grouped: a pair, a matrix, any number of
   threads and any instruction set all give the same bits. */
#ifndef CERTAIN_H
#define CERTAIN_H

#include "sums/pearson.h"

/* What is known of a column over all its rows, whether or not the sums leave some out. */
typedef struct {
    double doubt; /* the most by which n·xx − x² can be wrong */
    double unit;  /* every value is a multiple of this; 0 if none is known */
} Bounds;

/* A product whose low part is left as it comes, which shortens the chain of operations. */
ALWAYS_INLINE Wide times(Wide a, Wide b)
{
    Wide product = exact_product(a.high, b.high);
    return (Wide){product.high, product.low + (a.high * b.low + a.low * b.high)};
}

ALWAYS_INLINE Wide rounded(Wide a)
{
    double high = a.high + a.low;
    return (Wide){high, a.low - (high - a.high)};
}

ALWAYS_INLINE Wide centred(Wide products, Wide a, Wide b, double n)
{
    return wide_subtract(times(wide(n), products), times(a, b));
}

/* 1/√a, by one step of Newton's method. */
ALWAYS_INLINE Wide inverse_root(Wide a)
{
    double guess = 1 / sqrt(a.high);
    Wide one = times(a, exact_product(guess, guess));
    return (Wide){guess, guess * ((1 - one.high) - one.low) / 2};
}

/* One column's part in a correlation. */
typedef struct {
    Wide sum, scale; /* the scale is 1/√(n·xx − x²) */
    double error;    /* what it adds to the error of r; NaN if the column may be constant */
    double unit;     /* times the scale */
} Margin;

ALWAYS_INLINE Margin margin_of(Wide sum, Wide squares, double n, Bounds bounds)
{
    Wide spread = centred(squares, sum, sum, n), scale = inverse_root(spread);
    double error =
        spread.high > 0x1p20 * bounds.doubt ? bounds.doubt * (scale.high * scale.high) : NAN;
    return (Margin){sum, scale, error, bounds.unit * scale.high};
}

ALWAYS_INLINE bool rounds_one_way(Wide value, double error)
{
    return (value.high + (value.low + error) == value.high) &
           (value.high + (value.low - error) == value.high);
}

/* r and t are NaN if the sums cannot vouch for them. It has no branch, so that loops over it are
 * vectorised. */
ALWAYS_INLINE Correlation certain_correlation(Wide products, double n, Margin x, Margin y)
{
    Wide r = rounded(times(centred(products, x.sum, y.sum, n), times(x.scale, y.scale)));
    Wide unexplained = wide_subtract(wide(1), times(r, r));
    Wide stretch = inverse_root(times(unexplained, wide(n - 2)));
    Wide t = rounded(times(times(r, wide(n - 2)), stretch));

    double error = x.error + y.error;
    double steep = (n - 2) * stretch.high, slope = steep * steep * stretch.high; /* dt/dr */
    bool r_is_sure = rounds_one_way(r, error), t_is_sure = rounds_one_way(t, error * slope);
    bool is_sure = r_is_sure & t_is_sure & (unexplained.high > 0x1p40 * error);
    /* xy is a multiple of the two units, so it is zero if it is under one such step. */
    bool is_zero = fabs(r.high) + error < x.unit * y.unit * (1 - 0x1p-10);
    double otherwise = is_zero ? 0 : NAN;
    return (Correlation){n, is_sure ? r.high : otherwise, is_sure ? t.high : otherwise};
}

/* Within this range nothing overflows, and underflow is far inside the bounds. */
static inline bool is_moderate(double squares) { return 0x1p-300 < squares && squares < 0x1p300; }

ALWAYS_INLINE bool is_whole(double value) { return (fabs(value) + 0x1p52) - 0x1p52 == fabs(value); }

#endif
