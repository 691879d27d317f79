/* How much a rank coefficient varies between samples. Plain doubles are precise enough. */
#ifndef INTERVALS_H
#define INTERVALS_H

#include "input/input.h"

/* jackknife.c */
typedef struct {
    const uint32_t *x, *y; /* any codes that keep the order; 0 where the row is absent */
    const double *counts;  /* how many rows each stands for, or NULL for one */
    size_t rows;
} CodedPair;

typedef struct {
    double variance; /* NaN if leaving out some row makes a column constant */
    double x_kurtosis, y_kurtosis;
    double x_untied, y_untied; /* as shares of all pairs */
} Jackknife;

Outcome jackknife(CodedPair pair, bool spearman, Jackknife *found);
Outcome jackknife_pairs(Pairs pairs, bool midranks, Jackknife *found);

#endif
