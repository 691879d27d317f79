/* Between the order of the rows and the order of a ranking.

   Following a long column's order row by row would miss the cache at every step. So its ranking
   lists places in the sort's piles instead, and other columns follow it by being dealt alike. */
#include <string.h>

#include "ranking/ranking.h"

#define AHEAD 16

size_t largest_pile(const Ranking *ranking)
{
    size_t largest = 0;
    for (size_t pile = 0; ranking->deal && pile < PILES; pile++) {
        size_t size = ranking->deal->starts[pile + 1] - ranking->deal->starts[pile];
        largest = size > largest ? size : largest;
    }
    return largest;
}

static inline uint32_t flagged(const uint32_t *codes, const uint8_t *flags, size_t row)
{
    return codes[row] | (flags && flags[row] ? FLAG : 0);
}

Outcome arrange(const Ranking *by, const uint32_t *codes, const uint8_t *flags, uint32_t *arranged)
{
    const uint32_t *order = by->order;
    size_t n = by->present;
    if (!by->deal) {
        for (size_t i = 0; i < n; i++)
            arranged[i] = flagged(codes, flags, order[i]);
        return DONE;
    }
    uint32_t next[PILES], *pile_copy = allocate(largest_pile(by) * sizeof *pile_copy);
    if (!pile_copy)
        return OUT_OF_MEMORY;
    memcpy(next, by->deal->starts, sizeof next);
    const uint8_t *pile_of_row = by->deal->pile_of_row;
    for (size_t row = 0; row < n; row++) {
        size_t place = next[pile_of_row[row]]++;
        __builtin_prefetch(arranged + (place + AHEAD < n ? place + AHEAD : place), 1);
        arranged[place] = flagged(codes, flags, row);
    }
    for (size_t pile = 0; pile < PILES; pile++) {
        size_t start = by->deal->starts[pile], end = by->deal->starts[pile + 1];
        memcpy(pile_copy, arranged + start, (end - start) * sizeof *pile_copy);
        for (size_t i = start; i < end; i++)
            arranged[i] = pile_copy[order[i] - start];
    }
    free(pile_copy);
    return DONE;
}

void collect(const Deal *deal, const uint32_t *by_place, size_t n, uint32_t *by_row)
{
    uint32_t next[PILES];
    memcpy(next, deal->starts, sizeof next);
    for (size_t row = 0; row < n; row++) {
        size_t place = next[deal->pile_of_row[row]]++;
        __builtin_prefetch(by_place + (place + AHEAD < n ? place + AHEAD : place));
        by_row[row] = by_place[place];
    }
}

size_t row_at(const Ranking *ranking, size_t place)
{
    if (!ranking->deal)
        return place;
    size_t pile = 0, row = 0;
    while (ranking->deal->starts[pile + 1] <= place)
        pile++;
    for (size_t left = place - ranking->deal->starts[pile] + 1; left > 0; row++)
        left -= ranking->deal->pile_of_row[row] == pile;
    return row - 1;
}
