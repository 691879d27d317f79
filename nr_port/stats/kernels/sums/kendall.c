/* Kendall's score in O(n log n): walk up x, and compare each y with all that came before.
   With few distinct values, a table of counts does it in O(n). */
#include "ranking/count_tree.h"
#include "sums/sums.h"

ALWAYS_INLINE void walk(TreeShape shape, CountTree seen, const uint32_t *y, const uint32_t *starts,
                        size_t groups, int64_t *total)
{
    int64_t score = 0;
    for (size_t group = 0; group < groups; group++) {
        /* Points tied in x all look before any enters, so that their pairs count for nothing. */
        int64_t start = starts[group], end = starts[group + 1];
        for (int64_t i = start; i < end; i++) {
            tree_prefetch(&seen, shape, y[i + TREE_LOOKAHEAD]);
            int64_t below = tree_below(&seen, shape, y[i]);
            int64_t not_above = shape.repeats == ONCE ? below : tree_below(&seen, shape, y[i] + 1);
            score += below - (start - not_above);
        }
        for (int64_t i = start; i < end; i++)
            tree_insert(&seen, shape, y[i]);
    }
    *total = score;
}

#define MOST_CELLS ((size_t)1 << 18)

/* Absent rows are counted in the table's first cell, and left there. */
static Outcome score_by_table(const Ranking *x, const Ranking *y, int64_t *score)
{
    size_t width = y->groups + 1;
    uint32_t *table = allocate_zeros((x->groups + 1) * width * sizeof *table);
    if (!table)
        return OUT_OF_MEMORY;
    const uint32_t *x_codes = x->codes, *y_codes = y->codes;
    for (size_t row = 0, rows = x->rows; row < rows; row++)
        table[x_codes[row] * width + y_codes[row]]++;

    uint32_t *seen = table; /* by y, the rows of lower x */
    int64_t total = 0;
    for (size_t group = 0; group < x->groups; group++) {
        const uint32_t *counts = table + (group + 1) * width;
        int64_t below = 0, above = x->starts[group];
        for (size_t code = 1; code < width; code++) {
            above -= seen[code];
            total += counts[code] * (below - above);
            below += seen[code];
            seen[code] += counts[code];
        }
    }
    *score = total;
    free(table);
    return DONE;
}

/* For an x that has no order. Absent rows all go to the place after the last. */
static Outcome arrange_by_codes(const Ranking *x, const uint32_t *codes, uint32_t *arranged)
{
    const uint32_t *by = x->codes;
    size_t rows = x->rows;
    if (x->groups == rows) {
        for (size_t row = 0; row < rows; row++)
            arranged[by[row] - 1] = codes[row];
        return DONE;
    }
    uint32_t *next = allocate((x->groups + 1) * sizeof *next);
    if (!next)
        return OUT_OF_MEMORY;
    next[0] = x->present;
    memcpy(next + 1, x->starts, x->groups * sizeof *next);
    for (size_t row = 0; row < rows; row++) {
        arranged[next[by[row]]] = codes[row];
        next[by[row]] += by[row] != 0;
    }
    free(next);
    return DONE;
}

/* The codes are 1 to n in some order, so they only rise or only fall if all their steps are equal.
 */
static bool is_monotone(const uint32_t *codes, size_t n)
{
    size_t same_steps = 1;
    while (same_steps + 1 < n && codes[same_steps + 1] - codes[same_steps] == codes[1] - codes[0])
        same_steps++;
    return same_steps + 1 == n;
}

static Outcome score_by_tree(const Ranking *x, const Ranking *counted, int64_t *score)
{
    size_t n = x->present;
    CountTree seen = {0};
    uint32_t *y = allocate((n + TREE_LOOKAHEAD) * sizeof *y);
    if (!y ||
        (x->order ? arrange(x, counted->codes, NULL, y) : arrange_by_codes(x, counted->codes, y)) !=
            DONE ||
        !allocate_tree(&seen, counted)) {
        free(y);
        return OUT_OF_MEMORY;
    }
    memset(y + n, 0, TREE_LOOKAHEAD * sizeof *y);

    TreeShape shape = tree_shape(counted);
    if (x->groups == n && counted->groups == n && is_monotone(y, n))
        *score = (y[1] > y[0] ? 1 : -1) * (int64_t)(n * (n - 1) / 2);
    else if (!WITH_COMMON_SHAPE(shape, walk, seen, y, x->starts, x->groups, score))
        walk(shape, seen, y, x->starts, x->groups, score);
    free_tree(&seen);
    free(y);
    return DONE;
}

Outcome kendall_score(const Ranking *x, const Ranking *y, int64_t *score)
{
    uint64_t cells = (uint64_t)x->groups * y->groups;
    if (x->codes && cells <= 2 * x->present && cells <= MOST_CELLS)
        return score_by_table(x, y, score);
    /* The score is symmetric, and the tree is smaller over the column with fewer values. */
    bool swap = x->groups < y->groups && x->codes && y->rows <= FITS_CACHE;
    return swap ? score_by_tree(y, x, score) : score_by_tree(x, y, score);
}
