/* Stands in for the C edition's nrutil.c. A copy's own definition of any of these comes first. */

#include <stdio.h>
#include <stdlib.h>

void nrerror(const char *message)
{
    fprintf(stderr, "%s\n", message);
    exit(1);
}

/* Every cell has room for any type, so one allocator serves forks that have changed theirs.
   The bounds are ints, because code without prototypes passes no more. */
typedef long double Cell;

static int below_zero(int first) { return first < 0 ? -first : 0; }

static void *cells(int first, int last)
{
    Cell *block = calloc((size_t)below_zero(first) + (last < 0 ? 0 : last) + 1, sizeof(Cell));
    if (!block)
        nrerror("out of memory");
    return block + below_zero(first);
}

static void free_cells(void *at_zero, int first) { free((Cell *)at_zero - below_zero(first)); }

static void *rows_of_cells(int top, int bottom, int left, int right)
{
    void **rows = cells(top, bottom);
    for (int row = top; row <= bottom; row++)
        rows[row] = cells(left, right);
    return rows;
}

static void free_rows(void **rows, int top, int bottom, int left)
{
    for (int row = top; row <= bottom; row++)
        free_cells(rows[row], left);
    free_cells(rows, top);
}

#define ARRAYS(vector, matrix)                                                                     \
    void *vector(int first, int last) { return cells(first, last); }                               \
    void free_##vector(void *v, int first, int last) { free_cells(v, first); }                     \
    void *matrix(int top, int bottom, int left, int right)                                         \
    {                                                                                              \
        return rows_of_cells(top, bottom, left, right);                                            \
    }                                                                                              \
    void free_##matrix(void **m, int top, int bottom, int left, int right)                         \
    {                                                                                              \
        free_rows(m, top, bottom, left);                                                           \
    }

ARRAYS(vector, matrix)
ARRAYS(dvector, dmatrix)
ARRAYS(ivector, imatrix)
ARRAYS(lvector, lmatrix)
ARRAYS(cvector, cmatrix)
