/* Columns of numbers as the caller holds them, alone or in tables. */
#ifndef INPUT_H
#define INPUT_H

#include "kernels.h"

typedef enum { FLOAT64, INT64, UINT64 } Kind;

typedef struct {
    const void *data;
    size_t rows;
    Kind kind;        /* what the values widen to */
    int width;        /* the bytes of one value */
    ptrdiff_t stride; /* the bytes from one to the next */
} Column;

static inline Column plain_column(const void *words, size_t rows, Kind kind)
{
    return (Column){words, rows, kind, 8, 8};
}

/* columns.c. A plain column is an array of 64-bit words, and is read in place. */
bool is_plain(Column column);
const void *read_words(Column column, size_t start, size_t count, void *buffer);
bool has_nan(Column column);
/* Large integers are counted from the first, and are NaN if too far from it. */
const double *read_doubles(Column column, size_t start, size_t count, double *buffer);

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

#endif
