/* A most-significant-digit radix sort of 64-bit keys, which carries each key's row along.

   Every pass spreads its buckets over the range that its keys really span, so shared leading
   bits cost nothing. A large column is first dealt into piles that fit in the cache. */
#include <string.h>

#include "ranking/ranking.h"

#define FEW 24 /* up to here, insertion is fastest */
#define MOST_BITS 16
#define WIDE_PASS_BITS 8 /* few enough streams of writes for the cache to follow */
#define TOP_BIT ((uint64_t)1 << 63)

typedef struct {
    uint64_t *keys;
    uint32_t *rows, *counts;
    size_t capacity;
} Scratch;

/* Key k goes to bucket (k − least) >> shift. */
typedef struct {
    uint64_t least;
    int shift;
    size_t count;
} Buckets;

static inline size_t bucket_of(Buckets buckets, uint64_t key)
{
    return (key - buckets.least) >> buckets.shift;
}

static inline int bit_length(uint64_t value) { return value ? 64 - __builtin_clzll(value) : 0; }

static Buckets buckets_over(uint64_t least, uint64_t most, int bits)
{
    int excess = bit_length(most - least) - bits, shift = excess > 0 ? excess : 0;
    return (Buckets){least, shift, ((most - least) >> shift) + 1};
}

/* An unsigned integer that sorts as the value does. */
static inline uint64_t key_at(Column column, size_t row)
{
    uint64_t bits = ((const uint64_t *)column.data)[row];
    if (column.kind == FLOAT64) /* negating the magnitude also makes −0 equal 0 */
        return bits & TOP_BIT ? -bits : bits | TOP_BIT;
    return column.kind == INT64 ? bits ^ TOP_BIT : bits;
}

static Buckets buckets_for(Column column, int bits)
{
    /* Compared as signed, for which there are vector instructions. */
    int64_t least = INT64_MAX, most = INT64_MIN;
    for (size_t i = 0; i < column.rows; i++) {
        int64_t key = (int64_t)(key_at(column, i) ^ TOP_BIT);
        least = key < least ? key : least;
        most = key > most ? key : most;
    }
    return buckets_over((uint64_t)least ^ TOP_BIT, (uint64_t)most ^ TOP_BIT, bits);
}

/* The source may be the destination. */
static void insertion_sort(const uint64_t *from_keys, const uint32_t *from_rows, size_t n,
                           uint64_t *keys, uint32_t *rows)
{
    for (size_t i = 0; i < n; i++) {
        uint64_t key = from_keys[i];
        uint32_t row = from_rows[i];
        size_t place = i;
        for (; place > 0 && keys[place - 1] > key; place--) {
            keys[place] = keys[place - 1];
            rows[place] = rows[place - 1];
        }
        keys[place] = key;
        rows[place] = row;
    }
}

/* Sets each bucket's starting place, and returns the size of the fullest. */
static size_t count_buckets(const uint64_t *keys, size_t n, Buckets buckets, uint32_t *places)
{
    memset(places, 0, buckets.count * sizeof *places);
    for (size_t i = 0; i < n; i++)
        places[bucket_of(buckets, keys[i])]++;
    uint32_t total = 0, fullest = 0;
    for (size_t b = 0; b < buckets.count; b++) {
        uint32_t size = places[b];
        places[b] = total;
        total += size;
        fullest = size > fullest ? size : fullest;
    }
    return fullest;
}

/* Slower than going through the scratch, but it bounds the memory on lopsided data. */
static void distribute_in_place(uint64_t *keys, uint32_t *rows, size_t n, Buckets buckets,
                                uint32_t *places)
{
    uint32_t *ends = places + buckets.count;
    for (size_t b = 0; b < buckets.count; b++)
        ends[b] = b + 1 < buckets.count ? places[b + 1] : n;
    /* Each swap puts one key in its bucket; the swaps of a round do not wait for each other. */
    for (size_t placed = 0; placed < n;) {
        for (size_t b = 0; b < buckets.count; b++) {
            for (size_t i = places[b]; i < ends[b]; i++, placed++) {
                uint64_t key = keys[i];
                uint32_t row = rows[i], place = places[bucket_of(buckets, key)]++;
                keys[i] = keys[place], rows[i] = rows[place];
                keys[place] = key, rows[place] = row;
            }
        }
    }
}

static void sort_range(uint64_t *keys, uint32_t *rows, size_t n, const Scratch *scratch)
{
    if (n <= FEW) {
        insertion_sort(keys, rows, n, keys, rows);
        return;
    }
    int bits = n > FITS_CACHE ? WIDE_PASS_BITS : bit_length(n) + 1;
    Buckets buckets =
        buckets_for(plain_column(keys, n, UINT64), bits < MOST_BITS ? bits : MOST_BITS);
    if (buckets.count == 1)
        return;
    size_t fullest = count_buckets(keys, n, buckets, scratch->counts);

    if (n > scratch->capacity) {
        distribute_in_place(keys, rows, n, buckets, scratch->counts);
    } else {
        for (size_t i = 0; i < n; i++) {
            uint32_t place = scratch->counts[bucket_of(buckets, keys[i])]++;
            scratch->keys[place] = keys[i];
            scratch->rows[place] = rows[i];
        }
        if (fullest <= FEW) {
            insertion_sort(scratch->keys, scratch->rows, n, keys, rows);
            return;
        }
        memcpy(keys, scratch->keys, n * sizeof *keys);
        memcpy(rows, scratch->rows, n * sizeof *rows);
    }
    if (buckets.shift == 0)
        return;

    /* Crowded buckets get a pass of their own, and insertion finishes what lies between. */
    size_t sorted = 0;
    for (size_t start = 0; start + FEW < n;) {
        size_t bucket = bucket_of(buckets, keys[start]), end = start + FEW;
        if (bucket_of(buckets, keys[end]) != bucket) {
            start++;
            continue;
        }
        while (end < n && bucket_of(buckets, keys[end]) == bucket)
            end++;
        insertion_sort(keys + sorted, rows + sorted, start - sorted, keys + sorted, rows + sorted);
        sort_range(keys + start, rows + start, end - start, scratch);
        start = sorted = end;
    }
    insertion_sort(keys + sorted, rows + sorted, n - sorted, keys + sorted, rows + sorted);
}

/* Neighbouring buckets share a pile, so that piles are of like size whatever the distribution. */
static Outcome deal_into_piles(Column column, uint64_t *keys, uint32_t *order, uint32_t *counts,
                               uint32_t ends[PILES], Deal *deal)
{
    size_t n = column.rows;
    Buckets buckets = buckets_for(column, MOST_BITS);
    /* Another thread may write to the column. The masks and checks keep that harmless. */
    const size_t mask = ((size_t)1 << MOST_BITS) - 1;
    memset(counts, 0, (mask + 1) * sizeof *counts);
    for (size_t i = 0; i < n; i++)
        counts[bucket_of(buckets, key_at(column, i)) & mask]++;

    uint32_t places[PILES] = {0}, *pile_of = counts;
    size_t total = 0, pile = 0;
    for (size_t b = 0; b <= mask; b++) {
        size_t size = counts[b];
        if (size > 0)
            while (pile < (total + size / 2) * PILES / n)
                ends[pile] = places[pile + 1] = total, pile++;
        pile_of[b] = pile;
        total += size;
    }
    for (ends[pile++] = n; pile < PILES; pile++)
        places[pile] = ends[pile] = n;

    uint8_t *pile_of_row = deal ? deal->pile_of_row : NULL;
    if (deal) {
        deal->starts[0] = 0;
        memcpy(deal->starts + 1, ends, sizeof places);
    }
    for (size_t i = 0; i < n; i++) {
        uint64_t key = key_at(column, i);
        size_t to = pile_of[bucket_of(buckets, key) & mask], place = places[to]++;
        if (place >= n)
            return INPUT_CHANGED;
        keys[place] = key;
        if (pile_of_row)
            pile_of_row[i] = to;
        else
            order[place] = i;
    }
    return memcmp(places, ends, sizeof places) == 0 ? DONE : INPUT_CHANGED;
}

bool sort_if_monotone(Column column, uint64_t *keys, uint32_t *order)
{
    size_t n = column.rows;
    bool falls = n > 0 && key_at(column, 0) > key_at(column, n - 1);
    uint64_t previous = 0;
    for (size_t i = 0; i < n; i++) {
        size_t row = falls ? n - 1 - i : i;
        uint64_t key = key_at(column, row);
        if (key < previous)
            return false;
        keys[i] = previous = key;
        order[i] = row;
    }
    return true;
}

Outcome sort_column(Column column, uint64_t *keys, uint32_t *order, Deal *deal)
{
    size_t n = column.rows;
    bool small = n <= FITS_CACHE;
    size_t capacity = small ? n : FITS_CACHE + n / 16;
    size_t counts = 4 * n < ((size_t)1 << MOST_BITS) ? 4 * n : (size_t)1 << MOST_BITS;
    uint64_t *memory = allocate(capacity * 12 + counts * 4);
    if (!memory)
        return OUT_OF_MEMORY;
    uint32_t *rows = (uint32_t *)(memory + capacity);
    Scratch scratch = {memory, rows, rows + capacity, capacity};

    Outcome outcome = DONE;
    if (small) {
        for (size_t i = 0; i < n; i++) {
            keys[i] = key_at(column, i);
            order[i] = i;
        }
        sort_range(keys, order, n, &scratch);
    } else {
        uint32_t ends[PILES];
        outcome = deal_into_piles(column, keys, order, scratch.counts, ends, deal);
        for (size_t pile = 0, start = 0; outcome == DONE && pile < PILES; start = ends[pile++]) {
            for (size_t place = start, end = ends[pile]; deal && place < end; place++)
                order[place] = place;
            sort_range(keys + start, order + start, ends[pile] - start, &scratch);
        }
    }
    free(memory);
    return outcome;
}
