/* Counting and drawing arrangements, and estimating what a count would give. */
#ifndef PVALUES_H
#define PVALUES_H

#include "sums/sums.h"

/* spearman_exact.c */
#define MOST_EXACT 20
typedef struct {
    int count;
    int64_t values[MOST_EXACT];
} Scores;

Outcome count_rank_products(Scores x, Scores y, const int64_t *thresholds, size_t count,
                            uint64_t *at_least, Progress progress);

/* shuffle.c */
typedef struct {
    uint32_t (*next)(void *state);
    void *state;
} RandomBits;

/* For each draw: shuffles the values, if there are bits; writes them out; and with `step`, for
   zeros and ones, goes on to their next arrangement. */
Outcome rearrange(RandomBits bits, bool step, uint32_t *values, size_t n, size_t draws,
                  uint32_t *drawn);

/* true_tail.c */
typedef enum { PEARSON, SPEARMAN, KENDALL } Coefficient;

/* The fields of an Estimate that bear on its p. */
typedef struct {
    double n, statistic, tested;
    Shape x, y;
    double x_tied, y_tied;
} Observed;

/* Each fills in the figures that are numbered above it. _pvalues/true_tail.py explains them. */
enum { Z, MOST_LOG_RATIO, MOST_LOG_P, Z_OF_SHAPES, BOUNDS };
void bound_true_tail(Coefficient coefficient, const Observed *seen, double *found);
enum { UPPER_T, LOWER_T, TAILS };
void estimate_true_tail(Coefficient coefficient, const Observed *seen, double *found);

#endif
