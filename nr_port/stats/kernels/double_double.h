/* Numbers of about 106 bits, each the unevaluated sum of two doubles. */
#ifndef DOUBLE_DOUBLE_H
#define DOUBLE_DOUBLE_H

#include <float.h>
#include <math.h>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) ||     \
    __FINITE_MATH_ONLY__ || FLT_EVAL_METHOD == 2
#error "nr_port.stats needs each operation rounded as written, and NaN: build without fast-math"
#endif

/* Clang has the instruction without defining __FP_FAST_FMA. */
#if defined(__FP_FAST_FMA) || defined(__FMA__) || defined(__ARM_FEATURE_FMA)
#define HAS_FMA 1
#else
#define HAS_FMA 0
#endif

typedef struct {
    double high, low;
} Wide;

/* Knuth's error-free sum. */
static inline Wide exact_sum(double a, double b)
{
    double sum = a + b, b_part = sum - a;
    return (Wide){sum, (a - (sum - b_part)) + (b - b_part)};
}

static inline Wide exact_product(double a, double b)
{
    double product = a * b;
#if HAS_FMA
    return (Wide){product, fma(a, b, -product)};
#else
    /* Dekker's way to the same bits: halves of 26 bits multiply exactly. */
    double a_split = 134217729.0 * a, a1 = a_split - (a_split - a), a2 = a - a1;
    double b_split = 134217729.0 * b, b1 = b_split - (b_split - b), b2 = b - b1;
    return (Wide){product, (((a1 * b1 - product) + a1 * b2) + a2 * b1) + a2 * b2};
#endif
}

static inline Wide wide(double a) { return (Wide){a, 0}; }

static inline Wide wide_from_integer(__int128 a)
{
    return (Wide){(double)a, (double)(a - (__int128)(double)a)};
}

static inline Wide wide_add(Wide a, Wide b)
{
    Wide sum = exact_sum(a.high, b.high);
    return exact_sum(sum.high, sum.low + (a.low + b.low));
}

static inline Wide wide_subtract(Wide a, Wide b) { return wide_add(a, (Wide){-b.high, -b.low}); }

static inline Wide wide_multiply(Wide a, Wide b)
{
    Wide product = exact_product(a.high, b.high);
    return exact_sum(product.high, product.low + (a.high * b.low + a.low * b.high));
}

/* Each of these corrects the double's answer by one step of Newton's method. */
static inline Wide wide_divide(Wide a, Wide b)
{
    double quotient = a.high / b.high;
    return exact_sum(quotient, wide_subtract(a, wide_multiply(b, wide(quotient))).high / b.high);
}

static inline Wide wide_sqrt(Wide a)
{
    double root = sqrt(a.high);
    return exact_sum(root, wide_subtract(a, exact_product(root, root)).high / (2 * root));
}

#endif
