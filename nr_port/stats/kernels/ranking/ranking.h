/* From a column to its order and its ties. */
#ifndef RANKING_H
#define RANKING_H

#include "input/input.h"

/* sort.c: a column longer than FITS_CACHE is first dealt into piles of neighbouring values. */
#define FITS_CACHE 49152
#define PILES 256
typedef struct {
    uint32_t starts[PILES + 1];
    uint8_t pile_of_row[];
} Deal;

/* If the column only rises or only falls, does what sort_column() does with no deal. */
bool sort_if_monotone(Column column, uint64_t *keys, uint32_t *order);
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

static inline void free_ranking(Ranking *ranking)
{
    free(ranking->blocks[0]);
    free(ranking->blocks[1]);
    free(ranking->deal);
    ranking->blocks[0] = ranking->blocks[1] = ranking->deal = NULL;
}

Outcome rank_column(Column column, bool midranks, Parts parts, Ranking *ranking);
/* From doubled midranks, without sorting again. It leaves out the rows at which they or `keep`
   are zero, and gives no order. */
Outcome regroup(const uint32_t *codes, const uint32_t *keep, size_t rows, bool midranks,
                Ranking *ranking);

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

/* rank_table.c. The codes are twice the midranks, and 0 for an absent row. */
Outcome rank_table(Table table, uint32_t *codes);

#endif
