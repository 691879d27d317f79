/* Kendall's score in O(n log n): walk up x, and compare each y with all that came before. */
#include "count_tree.h"

ALWAYS_INLINE int64_t walk_without_ties(TreeShape shape, CountTree seen, const uint32_t *y,
                                        int64_t n)
{
    int64_t concordant = 0;
    for (int64_t i = 0; i < n; i++) {
        size_t code = y[i];
        tree_prefetch(&seen, shape, y[i + TREE_LOOKAHEAD]);
        concordant += tree_below(&seen, shape, code);
        tree_insert(&seen, shape, code);
    }
    return 2 * concordant - n * (n - 1) / 2;
}

ALWAYS_INLINE int64_t walk(TreeShape shape, CountTree seen, const uint32_t *y,
                           const uint32_t *starts, size_t groups)
{
    int64_t score = 0;
    for (size_t group = 0; group < groups; group++) {
        /* Points tied in x all look before any enters, so that their pairs count for nothing. */
        int64_t start = starts[group], end = starts[group + 1];
        for (int64_t i = start; i < end; i++) {
            tree_prefetch(&seen, shape, y[i + TREE_LOOKAHEAD]);
            int64_t above = start - tree_below(&seen, shape, y[i] + 1);
            score += tree_below(&seen, shape, y[i]) - above;
        }
        for (int64_t i = start; i < end; i++)
            tree_insert(&seen, shape, y[i]);
    }
    return score;
}

Outcome kendall_score(const Ranking *x, const Ranking *counted, int64_t *score)
{
    size_t n = x->present;
    CountTree seen = {0};
    uint32_t *y = allocate((n + TREE_LOOKAHEAD) * sizeof *y);
    if (!y || arrange(x, counted->codes, NULL, y) != DONE || !allocate_tree(&seen, counted)) {
        free(y);
        return OUT_OF_MEMORY;
    }
    memset(y + n, 0, TREE_LOOKAHEAD * sizeof *y);

    TreeShape shape = tree_shape(counted);
    if (x->groups == n && counted->groups == n)
        *score = WITH_SHAPE(shape, walk_without_ties, seen, y, n);
    else
        *score = WITH_SHAPE(shape, walk, seen, y, x->starts, x->groups);
    free_tree(&seen);
    free(y);
    return DONE;
}
