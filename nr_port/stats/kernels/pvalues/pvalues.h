/* Counting and drawing arrangements. */
#ifndef PVALUES_H
#define PVALUES_H

#include "kernels.h"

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

#endif
