/* Many pairs in one call: the tiles of a matrix, batches along an axis, and resampling. */
#ifndef MANY_H
#define MANY_H

#include "pearson.h"

/* Columns of one type and length, evenly spaced. A NaN marks a row that is absent. */
typedef struct {
    Column first;
    size_t count;
    ptrdiff_t step;
} Table;

static inline Column column_of(Table table, size_t index)
{
    table.first.data = (const char *)table.first.data + (ptrdiff_t)index * table.step;
    return table.first;
}

/* Column i of one table meets column i of the other, or all of them, or those from i on. */
typedef enum { ZIPPED, CROSSED, TRIANGLE } Pairing;

typedef struct {
    Table x, y;
    Pairing pairing;
} Pairs;

static inline size_t first_partner(Pairs pairs, size_t i)
{
    return pairs.pairing == CROSSED ? 0 : i;
}

static inline size_t end_of_partners(Pairs pairs, size_t i)
{
    return pairs.pairing == ZIPPED ? i + 1 : pairs.y.count;
}

#define EACH_PLACE(pairs, i, j)                                                                    \
    for (size_t i = 0; i < (pairs).x.count; i++)                                                   \
        for (size_t j = first_partner(pairs, i); j < end_of_partners(pairs, i); j++)

/* The records below are doubles only, so that NumPy can read arrays of them. */

/* pearson_matrix.c */
typedef struct {
    double present;
    double varies; /* 1 if the values are not all equal */
    Shape shape;
    double variance;
    double offset; /* can be taken from every value without rounding; the rest is net of it */
    double unit;   /* 1 for whole numbers, else 0 */
    double length; /* the root of the sum of squares, roughly; NaN if too large or small to use */
    Wide sum, squares;
} Summary;

#define MOST_TILED 128

Outcome summarise_table(Table table, Summary *found);

/* An array of each, with a value for each cell. */
typedef struct {
    double *n, *r, *t; /* r is NaN wherever the sums cannot vouch for it */
    bool *is_changed;  /* whether losing the other's rows halves or doubles a column's variance */
} Cells;

Outcome pearson_tile(Pairs pairs, const Summary *x, const Summary *y, Cells cells);

/* batch_ranks.c */
typedef struct {
    double n, tau_b, scaled_z, tau_a, score, se;
} Tau;

typedef struct {
    union {
        Correlation rho;
        Tau tau;
    };
    Shape x, y;
} RankTest;

/* The codes are twice the midranks, and 0 for an absent row. */
Outcome rank_table(Table table, uint32_t *codes);
/* For tables of such codes: Spearman's test with `midranks`, and else Kendall's. */
Outcome rank_pairs(Pairs pairs, bool midranks, bool continuity, RankTest *found);

/* batch.c. With `wanted`, a flag for each pair, the other pairs' records are left as they are. */
Outcome pearson_pairs(Pairs pairs, const bool *wanted, Pearson *found);
Outcome jackknife_pairs(Pairs pairs, bool midranks, Jackknife *found);
/* For each pair as a sample of points, what sweep_plane() records. */
Outcome quarters_of_samples(Pairs samples, Borders borders, uint32_t *quarters);

/* shuffle.c */
typedef struct {
    uint32_t (*next)(void *state);
    void *state;
} RandomBits;

/* For each draw: shuffles the values, if there are bits; writes them out; and with `step`, for
   zeros and ones, goes on to their next arrangement. */
Outcome rearrange(RandomBits bits, bool step, uint32_t *values, size_t n, size_t draws,
                  uint32_t *drawn);

/* relabel.c: the sum of the two samples' largest gaps, for each row of labels. */
#define MOST_RELABELLED 20000 /* so that 16·n1·n2 fits in 31 bits */
Outcome relabelled_gaps(Plane plane, const uint32_t *labels, size_t draws, int64_t *gaps);

#endif
