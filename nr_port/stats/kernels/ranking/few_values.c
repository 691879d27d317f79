/* A column with few distinct values is ranked by counting them in a hash table, with no sort of
   its rows. */
#include "ranking/ranking.h"

#define BLOCK 512
#define MOST_VALUES 1024
#define ROWS_FOR_A_VALUE 32 /* so that trying in vain costs little */
#define SLOTS_FOR_A_VALUE 16
#define MOST_PROBES 32

typedef struct {
    uint64_t *words;
    uint32_t *sizes; /* 0 in a free slot */
    int bits;
    size_t most, count;
    uint32_t used[MOST_VALUES];
} Tally;

/* Gives each row its value's slot. Returns false if there are too many values. */
static bool tally_rows(Column column, Tally *tally, uint32_t *slots)
{
    uint64_t buffer[BLOCK], *restrict words = tally->words;
    uint32_t *restrict sizes = tally->sizes;
    const int shift = 64 - tally->bits;
    for (size_t start = 0; start < column.rows; start += BLOCK) {
        size_t count = column.rows - start < BLOCK ? column.rows - start : BLOCK;
        const uint64_t *block = read_words(column, start, count, buffer);
        for (size_t i = 0; i < count; i++) {
            uint64_t word = block[i];
            size_t slot = (word ^ word >> 32) * 0x9e3779b97f4a7c15 >> shift;
            if (__builtin_expect(words[slot] != word || !sizes[slot], false)) {
                for (int probes = 0; sizes[slot] && words[slot] != word; slot++)
                    if (++probes == MOST_PROBES)
                        return false;
                if (!sizes[slot]) {
                    if (tally->count == tally->most)
                        return false;
                    words[tally->used[tally->count++] = slot] = word;
                }
            }
            sizes[slots[start + i] = slot]++;
        }
    }
    return true;
}

/* Sorts the values, sets the groups, and leaves each slot's code in place of its size. */
static Outcome group_values(Tally *tally, Kind kind, Ranking *ranking)
{
    uint64_t values[MOST_VALUES], keys[MOST_VALUES];
    uint32_t order[MOST_VALUES], group_of[MOST_VALUES], *starts = ranking->starts;
    for (size_t k = 0; k < tally->count; k++)
        values[k] = tally->words[tally->used[k]];
    Outcome outcome = sort_column(plain_column(values, tally->count, kind), keys, order, NULL);
    if (outcome != DONE)
        return outcome;
    for (size_t k = 0; k < tally->count; k++) {
        if (k == 0 || keys[k] != keys[k - 1]) /* 0 and −0 are two words, but one value */
            starts[ranking->groups++] = ranking->present;
        ranking->present += tally->sizes[tally->used[order[k]]];
        group_of[k] = ranking->groups - 1;
    }
    starts[ranking->groups] = ranking->present;
    for (size_t k = 0; k < tally->count; k++)
        tally->sizes[tally->used[order[k]]] = code_of_group(ranking, group_of[k]);
    return DONE;
}

bool rank_few_values(Column column, bool midranks, Ranking *ranking)
{
    size_t most = column.rows / ROWS_FOR_A_VALUE;
    if (most < 8)
        return false;
    Tally tally;
    tally.most = most < MOST_VALUES ? most : MOST_VALUES;
    tally.bits = 63 - __builtin_clzll(SLOTS_FOR_A_VALUE * tally.most);
    tally.count = 0;
    size_t slots = ((size_t)1 << tally.bits) + MOST_PROBES;
    tally.words = allocate_zeros(slots * (sizeof *tally.words + sizeof *tally.sizes));
    *ranking = (Ranking){.rows = column.rows, .largest_group = 1, .midranks = midranks};
    uint32_t *restrict codes = ranking->codes = ranking->blocks[0] =
        allocate(column.rows * sizeof *codes);
    ranking->starts = ranking->blocks[1] = allocate((tally.most + 1) * sizeof *codes);
    bool is_ranked = tally.words && codes && ranking->starts;
    if (is_ranked) {
        tally.sizes = (uint32_t *)(tally.words + slots);
        is_ranked =
            tally_rows(column, &tally, codes) && group_values(&tally, column.kind, ranking) == DONE;
    }
    for (size_t row = 0; is_ranked && row < column.rows; row++)
        codes[row] = tally.sizes[codes[row]];
    if (!is_ranked)
        free_ranking(ranking);
    free(tally.words);
    return is_ranked;
}
