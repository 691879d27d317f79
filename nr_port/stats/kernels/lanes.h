/* Vectors of doubles, and sums of about 27 digits in them. */
#ifndef LANES_H
#define LANES_H

#include "kernels.h"

#ifdef __AVX2__
#include <immintrin.h>
#endif

#ifdef __AVX512F__
#define LANES 8
#elif defined(__AVX2__)
#define LANES 4
#else
#define LANES 2
#endif

typedef double Vector __attribute__((vector_size(8 * LANES), aligned(8)));
typedef int64_t Flags __attribute__((vector_size(8 * LANES)));

ALWAYS_INLINE Vector spread(double value) { return value - (Vector){0}; }

ALWAYS_INLINE Flags lane_numbers(void)
{
    Flags numbers;
    for (int l = 0; l < LANES; l++)
        numbers[l] = l;
    return numbers;
}

ALWAYS_INLINE double lane_total(Vector vector)
{
    double halves[LANES / 2], total = -0.0;
    for (int l = 0; l < LANES / 2; l++)
        halves[l] = vector[l] + vector[l + LANES / 2];
    for (int l = 0; l < LANES / 2; l++)
        total += halves[l];
    return total;
}

/* a·b + c, rounded once only if HAS_FMA. */
ALWAYS_INLINE Vector multiply_add(Vector a, Vector b, Vector c)
{
#if defined(__AVX512F__)
    return _mm512_fmadd_pd(a, b, c);
#elif defined(__AVX2__) && HAS_FMA
    return _mm256_fmadd_pd(a, b, c);
#elif HAS_FMA
    for (int l = 0; l < LANES; l++)
        c[l] = fma(a[l], b[l], c[l]);
    return c;
#else
    return a * b + c;
#endif
}

/* `high` starts at a bias of four times the most that the terms' sizes can add up to. Then no
   term changes it by a factor of two, each step of it is exact, and `low` can gather what was
   rounded off. LANE_TERMS terms err by under 2^−90 of that most. */
typedef struct {
    Vector high, low;
} LaneSums;

#define LANE_TERMS 128

ALWAYS_INLINE LaneSums biased(double most) { return (LaneSums){spread(4 * most), {0}}; }

ALWAYS_INLINE void add_term(LaneSums *sums, Vector term)
{
    Vector high = sums->high + term;
    sums->low += term + (sums->high - high);
    sums->high = high;
}

ALWAYS_INLINE void add_product(LaneSums *sums, Vector a, Vector b)
{
#if HAS_FMA
    Vector high = multiply_add(a, b, sums->high);
    sums->low += multiply_add(a, b, sums->high - high);
#else
    /* Dekker's product, as in double_double.h. */
    Vector product = a * b, high = sums->high + product;
    Vector a_split = 134217729.0 * a, a1 = a_split - (a_split - a), a2 = a - a1;
    Vector b_split = 134217729.0 * b, b1 = b_split - (b_split - b), b2 = b - b1;
    sums->low +=
        (product + (sums->high - high)) + ((((a1 * b1 - product) + a1 * b2) + a2 * b1) + a2 * b2);
#endif
    sums->high = high;
}

/* Empties `low` as far as it can, to make room for another LANE_TERMS terms. */
ALWAYS_INLINE LaneSums carried(LaneSums sums)
{
    LaneSums fresh = {sums.high, {0}};
    add_term(&fresh, sums.low);
    return fresh;
}

/* The high parts are multiples of one small unit, and so add up exactly. */
ALWAYS_INLINE Wide total_of(LaneSums sums, double most)
{
    return (Wide){lane_total(sums.high - 4 * most), lane_total(sums.low)};
}

#endif
