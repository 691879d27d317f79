/* The numerical layer. It knows nothing of Python, and keeps no state between calls. */
#ifndef KERNELS_H
#define KERNELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "double_double.h"

typedef __int128 int128;

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* Doubled ranks must fit in 32 bits, and 4·n1·n2 in 63. */
#define MOST_ROWS ((size_t)1 << 30)

typedef enum { DONE, OUT_OF_MEMORY, INPUT_CHANGED, STOPPED } Outcome;

/* Takes the share of the work that is done. Returns false to stop it. */
typedef struct {
    bool (*keep_going)(void *context, double done);
    void *context;
} Progress;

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

/* A coefficient with its Student's t. Doubles only, so that NumPy can read an array of them. */
typedef struct {
    double n, r, t;
} Correlation;

/* memory.c: each returns NULL on failure, and pairs with free(). */
void *allocate(size_t bytes);
void *allocate_lines(size_t bytes); /* starts a cache line */
void *allocate_zeros(size_t bytes);

/* columns.c. A plain column is an array of 64-bit words, and is read in place. */
bool is_plain(Column column);
const void *read_words(Column column, size_t start, size_t count, void *buffer);
bool has_nan(Column column);
/* Large integers are counted from the first, and are NaN if too far from it. */
const double *read_doubles(Column column, size_t start, size_t count, double *buffer);

/* sort.c: a column longer than FITS_CACHE is first dealt into piles of neighbouring values. */
#define FITS_CACHE 49152
#define PILES 256
typedef struct {
    uint32_t starts[PILES + 1];
    uint8_t pile_of_row[];
} Deal;

/* With `deal`, which it fills in, `order` lists places in the piles rather than rows. */
Outcome sort_column(Column column, uint64_t *keys, uint32_t *order, Deal *deal);

/* ranking.c */
typedef struct {
    size_t rows, present, groups, largest_group;
    bool midranks;
    uint32_t *order;   /* the rows that are present, by ascending value */
    uint32_t *starts;  /* where each group of equal values starts in order, and the last ends */
    uint32_t *codes;   /* by row: twice the midrank, or else the group from 1; 0 if absent */
    int128 tied_pairs; /* the sum of u·(u − 1)/2 over groups of size u */
    int128 tied_cubes; /* the sum of u³ − u */
    Deal *deal;        /* if not NULL, order lists places in its piles rather than rows */
    void *blocks[2];
} Ranking;

/* On a long column, asking for one part spares passes that jump all over memory. The other
   part may then be NULL. EITHER gives the codes if there are few values, and else the order. */
typedef enum { ORDER_AND_CODES, ORDER_ONLY, CODES_ONLY, EITHER } Parts;

static inline uint32_t code_of_group(const Ranking *ranking, size_t group)
{
    return ranking->midranks ? ranking->starts[group] + ranking->starts[group + 1] + 1 : group + 1;
}

Outcome rank_column(Column column, bool midranks, Parts parts, Ranking *ranking);
/* From doubled midranks, without sorting again. It leaves out the rows at which they or `keep`
   are zero, and gives no order. */
Outcome regroup(const uint32_t *codes, const uint32_t *keep, size_t rows, bool midranks,
                Ranking *ranking);
void free_ranking(Ranking *ranking);

/* few_values.c: the codes and the groups, or false if there are not few. */
bool rank_few_values(Column column, bool midranks, Ranking *ranking);

/* arrange.c */
#define FLAG ((uint32_t)1 << 31)
/* Puts codes in a ranking's order, adding FLAG where `flags`, if given, is not zero. */
Outcome arrange(const Ranking *by, const uint32_t *codes, const uint8_t *flags, uint32_t *arranged);
/* Undoes a deal. */
void collect(const Deal *deal, const uint32_t *by_place, size_t n, uint32_t *by_row);
size_t row_at(const Ranking *ranking, size_t place);
size_t largest_pile(const Ranking *ranking);

/* exact_sums.c: five little-endian signed integers of `size` bytes each, or NULL. Each column is
   scaled by a power of two that ignores the order of its rows. The caller frees them. */
uint8_t *exact_sums(Column x, Column y, size_t *size);

/* spearman.c */
int128 centred_rank_product(const uint32_t *x, const uint32_t *y, size_t rows, size_t present);
Correlation spearman(const Ranking *x, const Ranking *y);

/* spearman_exact.c */
#define MOST_EXACT 20
typedef struct {
    int count;
    int64_t values[MOST_EXACT];
} Scores;

Outcome count_rank_products(Scores x, Scores y, const int64_t *thresholds, size_t count,
                            uint64_t *at_least, Progress progress);

/* kendall.c */
Outcome kendall_score(const Ranking *x, const Ranking *y, int64_t *score);

/* ks2d.c */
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

#endif
