/* A column's order and ties: all that the rank statistics need to know of it. */
#include <stdlib.h>
#include <string.h>

#include "kernels.h"

/* starts and codes share one block, which holds the keys while they are being sorted. */
static Outcome allocate_ranking(size_t rows, bool midranks, Ranking *ranking)
{
    *ranking = (Ranking){.rows = rows, .largest_group = 1, .midranks = midranks};
    ranking->order = ranking->blocks[0] = allocate(rows * sizeof(uint32_t));
    ranking->starts = ranking->blocks[1] = allocate((rows + 1) * sizeof(uint64_t));
    if (!ranking->order || !ranking->starts) {
        free_ranking(ranking);
        return OUT_OF_MEMORY;
    }
    ranking->codes = ranking->starts + rows + 1;
    return DONE;
}

void free_ranking(Ranking *ranking)
{
    free(ranking->blocks[0]);
    free(ranking->blocks[1]);
    free(ranking->deal);
    ranking->blocks[0] = ranking->blocks[1] = ranking->deal = NULL;
}

static void assign_codes(Ranking *ranking)
{
    const uint32_t *order = ranking->order, *starts = ranking->starts;
    uint32_t *codes = ranking->codes;
    size_t present = ranking->present, groups = ranking->groups;
    bool midranks = ranking->midranks;
    for (size_t i = 0, group = 0; i < present; i++) {
        if (groups == present)
            group = i;
        else
            group += i == starts[group + 1];
        codes[order[i]] = midranks ? starts[group] + starts[group + 1] + 1 : group + 1;
    }
}

static void sum_ties(Ranking *ranking)
{
    const uint32_t *starts = ranking->starts;
    size_t groups = ranking->groups < ranking->present ? ranking->groups : 0;
    for (size_t group = 0; group < groups; group++) {
        int64_t size = starts[group + 1] - starts[group];
        if ((size_t)size > ranking->largest_group)
            ranking->largest_group = size;
        ranking->tied_pairs += size * (size - 1) / 2;
        ranking->tied_cubes += (int128)(size * size - 1) * size;
    }
}

/* The starts overwrite only keys that have been read. */
static void find_groups(Ranking *ranking)
{
    const uint64_t *keys = (uint64_t *)ranking->starts;
    uint32_t *starts = ranking->starts;
    size_t n = ranking->present = ranking->rows, groups = 0;
    uint64_t previous = n ? ~keys[0] : 0;
    for (size_t i = 0; i < n; i++) {
        uint64_t key = keys[i];
        starts[groups] = i;
        groups += key != previous;
        previous = key;
    }
    starts[ranking->groups = groups] = n;
}

Outcome rank_column(Column column, bool midranks, Parts parts, Ranking *ranking)
{
    if (column.rows <= FITS_CACHE)
        parts = ORDER_AND_CODES;
    Outcome outcome = allocate_ranking(column.rows, midranks, ranking);
    if (parts != ORDER_AND_CODES && !(ranking->deal = allocate(sizeof(Deal) + column.rows)))
        outcome = OUT_OF_MEMORY;
    if (outcome == DONE)
        outcome = sort_column(column, (uint64_t *)ranking->starts, ranking->order, ranking->deal);
    if (outcome != DONE) {
        free_ranking(ranking);
        return outcome;
    }
    find_groups(ranking);
    sum_ties(ranking);
    if (parts == ORDER_ONLY)
        ranking->codes = NULL;
    else
        assign_codes(ranking);
    if (parts == CODES_ONLY) {
        collect(ranking->deal, ranking->codes, column.rows, ranking->order);
        ranking->codes = ranking->order;
        ranking->order = NULL;
    }
    return DONE;
}

Outcome restrict_ranking(const Ranking *full, const uint32_t *keep, Ranking *part)
{
    if (allocate_ranking(full->rows, full->midranks, part) != DONE)
        return OUT_OF_MEMORY;
    size_t present = 0, groups = 0;
    for (size_t group = 0; group < full->groups; group++) {
        part->starts[groups] = present;
        for (size_t i = full->starts[group]; i < full->starts[group + 1]; i++) {
            part->order[present] = full->order[i];
            present += keep[full->order[i]] != 0;
        }
        groups += present > part->starts[groups];
    }
    part->starts[groups] = present;
    part->present = present;
    part->groups = groups;
    memset(part->codes, 0, part->rows * sizeof(uint32_t));
    assign_codes(part);
    sum_ties(part);
    return DONE;
}
