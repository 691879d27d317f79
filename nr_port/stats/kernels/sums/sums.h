/* From columns or rankings to coefficients. The records are all doubles, so that NumPy can read
   arrays of them; nr_port/stats/_kernels.py names their fields. */
#ifndef SUMS_H
#define SUMS_H

#include "ranking/ranking.h"

/* A coefficient with its Student's t. */
typedef struct {
    double n, r, t;
} Correlation;

/* Kurtosis is 3 for a normal column. Both are NaN for a constant one. */
typedef struct {
    double skewness, kurtosis;
} Shape;

/* shape.c */
typedef struct {
    Shape x, y;
    double variance; /* of atanh r, by the delta method */
} HighMoments;

HighMoments high_moments(Column x, Column y);
/* Of the midranks. */
Shape rank_shape(const Ranking *ranking);

/* The sum of the cubes of the tie groups' shares of the rows. */
static inline double tied_shares(const Ranking *ranking)
{
    double n = ranking->present;
    return ((double)ranking->tied_cubes + n) / (n * n * n);
}

/* exact_sums.c: five little-endian signed integers of `size` bytes each, or NULL. Each column is
   scaled by a power of two that ignores the order of its rows. The caller frees them. */
uint8_t *exact_sums(Column x, Column y, size_t *size);

/* spearman.c */
int128 centred_rank_product(const uint32_t *x, const uint32_t *y, size_t rows, size_t present);
Correlation spearman(const Ranking *x, const Ranking *y);

/* kendall.c */
Outcome kendall_score(const Ranking *x, const Ranking *y, int64_t *score);

/* rank_pairs.c */
typedef struct {
    double n, statistic;
    double tested;           /* Student's t, or for Kendall z/√2 */
    double tau_a, score, se; /* Kendall's only */
    Shape x, y;
    double x_tied, y_tied;
} RankTest;

/* For tables of doubled midranks: Spearman's test with `midranks`, and else Kendall's. */
/* All but the shapes and the tied shares. */
RankTest tau_of(const Ranking *x, const Ranking *y, int64_t score, bool continuity);
Outcome rank_pairs(Pairs pairs, bool midranks, bool continuity, RankTest *found);

#endif
