/* The two-dimensional Kolmogorov-Smirnov statistic. */
#ifndef KS2D_H
#define KS2D_H

#include "ranking/ranking.h"

/* sweep.c */
typedef enum { LOWER, DROP, SPLIT, WIDEN } Borders;

/* In units of 1/(4·n1·n2). */
typedef struct {
    int64_t gap;
    uint32_t row, quadrant;
} LargestGap;

typedef struct {
    const Ranking *x, *y;
    const uint8_t *sample; /* by row: 0 for the first sample, 1 for the second */
    Borders borders;
} Plane;

/* Examines the two quadrants on one side of every origin. With `quarters`, it records there
   four times the first sample's count in them, by row and quadrant, and finds no gaps; x must then
   list rows. */
Outcome sweep_plane(Plane plane, bool right, LargestGap largest[2], uint32_t *quarters);
size_t sweep_bytes(Plane plane);
/* For each pair as a sample of points, what sweep_plane() records. */
Outcome quarters_of_samples(Pairs samples, Borders borders, uint32_t *quarters);

/* relabel.c: the sum of the two samples' largest gaps, for each row of labels. Bit s of a
   point's `origins` says whether it serves as an origin when it is in sample s. */
#define MOST_RELABELLED 20000 /* so that 16·n1·n2 fits in 31 bits */
Outcome relabelled_gaps(Plane plane, const uint8_t *origins, const uint32_t *labels, size_t draws,
                        int64_t *gaps);

/* share_out.c: the same where each row stands for `copies` equal points. A row of `in_first` says
   how many of each are in the first sample, and every such row has the same sum. */
Outcome shared_out_gaps(Plane plane, const int64_t *copies, const int64_t *in_first, size_t draws,
                        int64_t *gaps);

#endif
