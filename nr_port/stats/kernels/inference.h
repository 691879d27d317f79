/* What says how far a p or an interval can be trusted. Plain doubles are precise enough. */
#ifndef INFERENCE_H
#define INFERENCE_H

#include "kernels.h"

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

#endif
