/* From sums with a known bound on their error to r and t, each the double nearest its true value.

   That makes the answer independent of how the sums were grouped: a pair, a matrix, any number of
   threads and any instruction set all give the same bits. */
#ifndef CERTAIN_H
#define CERTAIN_H

#include "pearson.h"

/* What is known of a column over all its rows, whether or not the sums leave some out. */
typedef struct {
    double doubt; /* the most by which n·xx − x² can be wrong */
    double unit;  /* every value is a multiple of this; 0 if none is known */
} Bounds;

ALWAYS_INLINE Wide centred(Wide products, Wide a, Wide b, double n)
{
    return wide_subtract(wide_multiply(wide(n), products), wide_multiply(a, b));
}

/* 1/√a, by one step of Newton's method. */
ALWAYS_INLINE Wide inverse_root(Wide a)
{
    double guess = 1 / sqrt(a.high);
    Wide one = wide_multiply(a, exact_product(guess, guess));
    return exact_sum(guess, guess * ((1 - one.high) - one.low) / 2);
}

ALWAYS_INLINE bool rounds_one_way(Wide value, double error)
{
    return (value.high + (value.low + error) == value.high) &
           (value.high + (value.low - error) == value.high);
}

/* r and t are NaN if the sums cannot vouch for them. It has no branch, so that loops over it are
 * vectorised. */
ALWAYS_INLINE Correlation certain_correlation(Sums sums, double n, Bounds x, Bounds y)
{
    Wide xx = centred(sums.xx, sums.x, sums.x, n), yy = centred(sums.yy, sums.y, sums.y, n);
    Wide xy = centred(sums.xy, sums.x, sums.y, n);
    Wide scale = inverse_root(wide_multiply(xx, yy)), r = wide_multiply(xy, scale);
    Wide unexplained = wide_subtract(wide(1), wide_multiply(r, r));
    Wide stretch = inverse_root(wide_multiply(unexplained, wide(n - 2)));
    Wide t = wide_multiply(wide_multiply(r, wide(n - 2)), stretch);

    double error = (x.doubt * yy.high + y.doubt * xx.high) * (scale.high * scale.high);
    double steep = (n - 2) * stretch.high, slope = steep * steep * stretch.high; /* dt/dr */
    bool varies = (xx.high > 4 * x.doubt) & (yy.high > 4 * y.doubt);
    bool is_sure = rounds_one_way(r, error) & rounds_one_way(t, error * slope) &
                   (unexplained.high > 0x1p40 * error);
    /* xy is a multiple of the two units, so it is zero if it is under one such step. */
    bool is_zero = fabs(r.high) + error < x.unit * y.unit * scale.high;
    double otherwise = varies & is_zero ? 0 : NAN;
    return (Correlation){n, varies & is_sure ? r.high : otherwise,
                         varies & is_sure ? t.high : otherwise};
}

/* Within this range nothing overflows, and underflow is far inside the bounds. */
static inline bool is_moderate(double squares) { return 0x1p-300 < squares && squares < 0x1p300; }

ALWAYS_INLINE bool is_whole(double value) { return (fabs(value) + 0x1p52) - 0x1p52 == fabs(value); }

#endif
