/* Pearson's r of one pair, of a block of pairs, and of a tile of a matrix. */
#ifndef PEARSON_H
#define PEARSON_H

#include "sums/sums.h"

/* Rows are summed chunk by chunk, whichever threads do it. */
#define PEARSON_CHUNK ((size_t)1 << 15)

typedef struct {
    Wide x, y, xx, yy, xy;
} Sums;

enum { XXX, XXY, XYY, YYY, XXXX, XXXY, XXYY, XYYY, YYYY, HIGH_POWERS };

typedef struct {
    Sums sums;                  /* net of each column's offset */
    double powers[HIGH_POWERS]; /* net of its centre too, and in plain doubles */
    double centres[2];
    bool is_exact; /* whether taking the offsets away rounded nothing */
} Moments;

/* r is NaN if the moments are not precise enough to vouch for it. */
typedef struct {
    Correlation correlation;
    HighMoments high;
} Pearson;

Pearson pearson(Column x, Column y);
/* The same in two steps, of which threads can share the first. */
void moments_of_chunks(Column x, Column y, size_t first, size_t end, Moments *chunks);
Pearson pearson_from_chunks(Column x, Column y, const Moments *chunks);

static inline size_t chunk_count(Column column)
{
    return (column.rows + PEARSON_CHUNK - 1) / PEARSON_CHUNK;
}

/* From the sums of the first four powers. */
static inline Shape shape_from_powers(double n, double first, double second, double third,
                                      double fourth)
{
    double mean = first / n, squares = second - mean * first;
    double cubes = third - mean * (3 * second - 2 * mean * first);
    double fourths = fourth - mean * (4 * third - mean * (6 * second - 3 * mean * first));
    return (Shape){cubes / squares * sqrt(n / squares), n * fourths / (squares * squares)};
}

/* pearson_pairs.c. With `wanted`, a flag for each pair, the other records are left as they are. */
Outcome pearson_pairs(Pairs pairs, const bool *wanted, Pearson *found);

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

#endif
