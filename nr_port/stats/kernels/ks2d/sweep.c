/* Quadrant counts around every point in O(n log n).

   A sweep along x keeps a count tree over y for each sample. Coming from the left it knows the
   two left quadrants of the point that it has reached, and from the right the two right ones. */
#include "ks2d/ks2d.h"
#include "ranking/count_tree.h"

#define CODE_MASK (FLAG - 1)

static inline uint32_t sample_of(uint32_t point) { return point / FLAG; }

/* Weighted counts, in quarters of a point. */
typedef struct {
    int64_t upper, lower;
} Counts;

typedef struct {
    CountTree trees[2];
    int64_t weights[2];
    const Ranking *x;
    const uint32_t *points; /* each point's y code and sample, in the order of x */
    bool right;
    Counts *before; /* for SPLIT: a group's counts before it enters */
    LargestGap largest[2];
    uint32_t *quarters;
} Sweep;

ALWAYS_INLINE int64_t weight_below(TreeShape shape, const Sweep *sweep, uint32_t code)
{
    return sweep->weights[0] * tree_below(&sweep->trees[0], shape, code) +
           sweep->weights[1] * tree_below(&sweep->trees[1], shape, code);
}

/* `seen` is the weight of all the points in the trees. */
ALWAYS_INLINE Counts count_around(TreeShape shape, const Sweep *sweep, Borders borders,
                                  int64_t seen, uint32_t code)
{
    int64_t not_above = weight_below(shape, sweep, code + 1), above = seen - not_above;
    if (borders == LOWER || borders == WIDEN)
        return (Counts){4 * above, 4 * not_above};
    int64_t below = weight_below(shape, sweep, code), level = not_above - below;
    int64_t shared = borders == SPLIT ? 2 * level : 0;
    return (Counts){4 * above + shared, 4 * below + shared};
}

ALWAYS_INLINE void consider(Sweep *sweep, Borders borders, size_t i, int64_t count, int quadrant)
{
    uint32_t sample = sample_of(sweep->points[i]);
    int64_t gap = llabs(count);
    if (borders == WIDEN) {
        int64_t one = 4 * llabs(sweep->weights[sample]);
        int64_t excess = (sample ? -count : count) - (quadrant == 2 ? one : 0);
        gap = excess + one > -excess ? excess + one : -excess;
    }
    /* Of equal gaps the earliest row or place wins, whatever order the sort left ties in. */
    LargestGap *largest = &sweep->largest[sample];
    if (gap >= largest->gap && (gap > largest->gap || sweep->x->order[i] < largest->row))
        *largest = (LargestGap){gap, sweep->x->order[i], quadrant};
}

ALWAYS_INLINE void examine(TreeShape shape, Sweep *sweep, Borders borders, int64_t seen,
                           size_t start, size_t end)
{
    int upper = sweep->right ? 0 : 1, lower = sweep->right ? 3 : 2;
    for (size_t i = start; i < end; i++) {
        Counts counts = count_around(shape, sweep, borders, seen, sweep->points[i] & CODE_MASK);
        if (borders == SPLIT) /* halfway between leaving the shared x out and taking it in */
            counts = (Counts){(counts.upper + sweep->before[i - start].upper) / 2,
                              (counts.lower + sweep->before[i - start].lower) / 2};
        if (sweep->quarters) {
            sweep->quarters[4 * (size_t)sweep->x->order[i] + upper] = counts.upper;
            sweep->quarters[4 * (size_t)sweep->x->order[i] + lower] = counts.lower;
        } else {
            consider(sweep, borders, i, counts.upper, upper);
            consider(sweep, borders, i, counts.lower, lower);
        }
    }
}

ALWAYS_INLINE void run_sweep(TreeShape shape, Sweep *restrict sweep, Borders borders)
{
    const uint32_t *points = sweep->points, *starts = sweep->x->starts;
    const uint32_t *ahead = points + (sweep->right ? -TREE_LOOKAHEAD : TREE_LOOKAHEAD);
    /* Whether the points that share the origin's x count on this side. */
    bool inclusive = borders == SPLIT || (borders != DROP && !sweep->right);
    int64_t seen = 0;
    for (size_t step = 0, groups = sweep->x->groups; step < groups; step++) {
        size_t group = sweep->right ? groups - 1 - step : step;
        size_t start = starts[group], end = starts[group + 1];
        for (size_t i = start; borders == SPLIT && i < end; i++)
            sweep->before[i - start] =
                count_around(shape, sweep, SPLIT, seen, points[i] & CODE_MASK);
        if (!inclusive)
            examine(shape, sweep, borders, seen, start, end);
        for (size_t i = start; i < end; i++) {
            uint32_t point = points[i], sample = sample_of(point);
            tree_prefetch(&sweep->trees[0], shape, ahead[i] & CODE_MASK);
            tree_prefetch(&sweep->trees[1], shape, ahead[i] & CODE_MASK);
            tree_insert(&sweep->trees[sample], shape, point & CODE_MASK);
            seen += sweep->weights[sample];
        }
        if (inclusive)
            examine(shape, sweep, borders, seen, start, end);
    }
}

ALWAYS_INLINE void sweep_lower(TreeShape shape, Sweep *sweep) { run_sweep(shape, sweep, LOWER); }

static size_t longest_wait(Plane plane)
{
    return plane.borders == SPLIT ? plane.x->largest_group : 0;
}

size_t sweep_bytes(Plane plane)
{
    size_t trees = 2 * tree_bytes(plane.y, tree_shape(plane.y).levels);
    return trees + (plane.x->present + largest_pile(plane.x)) * sizeof(uint32_t) +
           longest_wait(plane) * sizeof(Counts);
}

Outcome sweep_plane(Plane plane, bool right, LargestGap largest[2], uint32_t *quarters)
{
    const Ranking *x = plane.x;
    size_t n = x->present;

    Sweep sweep = {
        .x = x, .right = right, .largest = {{.gap = -1}, {.gap = -1}}, .quarters = quarters};
    uint32_t *padded = allocate((n + 2 * TREE_LOOKAHEAD) * sizeof *padded);
    sweep.before = allocate(longest_wait(plane) * sizeof(Counts));
    bool ready = padded && sweep.before &&
                 arrange(x, plane.y->codes, plane.sample, padded + TREE_LOOKAHEAD) == DONE &&
                 allocate_tree(&sweep.trees[0], plane.y) && allocate_tree(&sweep.trees[1], plane.y);
    if (ready) {
        uint32_t *points = padded + TREE_LOOKAHEAD;
        memset(padded, 0, TREE_LOOKAHEAD * sizeof *padded);
        memset(points + n, 0, TREE_LOOKAHEAD * sizeof *padded);
        int64_t second = 0;
        for (size_t i = 0; i < n; i++)
            second += sample_of(points[i]);
        sweep.points = points;
        /* These weights turn counts into a difference of shares, times n1·n2. */
        sweep.weights[0] = quarters ? 1 : second;
        sweep.weights[1] = quarters ? 0 : second - (int64_t)n;
        TreeShape shape = tree_shape(plane.y);
        /* The usual borders get code of their own. */
        if (plane.borders != LOWER || !WITH_COMMON_SHAPE(shape, sweep_lower, &sweep))
            run_sweep(shape, &sweep, plane.borders);
        for (int s = 0; s < 2; s++) {
            largest[s] = sweep.largest[s];
            largest[s].row = largest[s].gap < 0 ? 0 : row_at(x, largest[s].row);
        }
    }
    free_tree(&sweep.trees[0]);
    free_tree(&sweep.trees[1]);
    free(sweep.before);
    free(padded);
    return ready ? DONE : OUT_OF_MEMORY;
}

Outcome quarters_of_samples(Pairs samples, Borders borders, uint32_t *quarters)
{
    size_t n = samples.x.first.rows;
    uint8_t *one_sample = allocate_zeros(n);
    Outcome outcome = one_sample ? DONE : OUT_OF_MEMORY;
    for (size_t i = 0; outcome == DONE && i < samples.x.count; i++, quarters += 4 * n) {
        Ranking x = {0}, y = {0};
        LargestGap unused[2];
        outcome = rank_column(column_of(samples.x, i), false, ORDER_AND_CODES, &x);
        if (outcome == DONE)
            outcome = rank_column(column_of(samples.y, i), false, CODES_ONLY, &y);
        for (int right = 0; outcome == DONE && right < 2; right++)
            outcome = sweep_plane((Plane){&x, &y, one_sample, borders}, right, unused, quarters);
        free_ranking(&x), free_ranking(&y);
    }
    free(one_sample);
    return outcome;
}
