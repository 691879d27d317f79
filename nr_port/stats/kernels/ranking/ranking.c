/* A column's order and ties: all that the rank statistics need to know of it. */
#include <string.h>

#include "ranking/ranking.h"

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

static Outcome rank_by_sorting(Column column, bool midranks, Parts parts, Ranking *ranking)
{
    if (column.rows <= FITS_CACHE)
        parts = ORDER_AND_CODES;
    Outcome outcome = allocate_ranking(column.rows, midranks, ranking);
    uint64_t *keys = (uint64_t *)ranking->starts;
    /* Times and row numbers often come in order. Following that order misses no cache. */
    bool is_sorted = outcome == DONE && (parts == CODES_ONLY || parts == EITHER) &&
                     sort_if_monotone(column, keys, ranking->order);
    if (!is_sorted && parts != ORDER_AND_CODES &&
        !(ranking->deal = allocate(sizeof(Deal) + column.rows)))
        outcome = OUT_OF_MEMORY;
    if (!is_sorted && outcome == DONE)
        outcome = sort_column(column, keys, ranking->order, ranking->deal);
    if (outcome != DONE) {
        free_ranking(ranking);
        return outcome;
    }
    find_groups(ranking);
    sum_ties(ranking);
    if (parts == ORDER_ONLY || parts == EITHER)
        ranking->codes = NULL;
    else
        assign_codes(ranking);
    if (parts == CODES_ONLY && !is_sorted) {
        collect(ranking->deal, ranking->codes, column.rows, ranking->order);
        ranking->codes = ranking->order;
        ranking->order = NULL;
    }
    return DONE;
}

Outcome rank_column(Column column, bool midranks, Parts parts, Ranking *ranking)
{
    if ((parts == CODES_ONLY || parts == EITHER) && rank_few_values(column, midranks, ranking)) {
        sum_ties(ranking);
        return DONE;
    }
    if (is_plain(column))
        return rank_by_sorting(column, midranks, parts, ranking);
    void *words = allocate(column.rows * sizeof(uint64_t));
    if (!words)
        return OUT_OF_MEMORY;
    column = plain_column(read_words(column, 0, column.rows, words), column.rows, column.kind);
    Outcome outcome = rank_by_sorting(column, midranks, parts, ranking);
    free(words);
    return outcome;
}

Outcome regroup(const uint32_t *codes, const uint32_t *keep, size_t rows, bool midranks,
                Ranking *ranking)
{
    *ranking = (Ranking){.rows = rows, .largest_group = 1, .midranks = midranks};
    uint32_t *restrict own = ranking->codes = ranking->blocks[0] =
        allocate((2 * rows + 2) * sizeof *own);
    uint32_t *restrict starts = ranking->starts = ranking->codes + (own ? rows : 0),
                       most = 2 * rows;
    uint32_t *restrict by_code = allocate((most + 1) * sizeof *by_code);
    if (!own || !by_code) {
        free_ranking(ranking), free(by_code);
        return OUT_OF_MEMORY;
    }
    memset(by_code, 0, (most + 1) * sizeof *by_code);
    for (size_t row = 0; row < rows; row++)
        own[row] = ((keep[row] != 0) & (codes[row] <= most)) ? codes[row] : 0;
    for (size_t row = 0; row < rows; row++)
        by_code[own[row]]++;

    /* Each old code's count gives way to its new code. */
    uint32_t present = by_code[0] = 0, groups = 0;
    for (size_t code = 1; code <= most; code++) {
        uint32_t size = by_code[code];
        starts[groups] = present;
        groups += size > 0;
        by_code[code] = midranks ? 2 * present + size + 1 : groups;
        present += size;
    }
    starts[groups] = present;
    for (size_t row = 0; row < rows; row++)
        own[row] = by_code[own[row]];
    free(by_code);
    ranking->present = present, ranking->groups = groups;
    sum_ties(ranking);
    return DONE;
}
