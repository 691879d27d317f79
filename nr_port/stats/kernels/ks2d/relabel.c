/* The two-sample statistic of sweep.c for many labellings of the same points.

   The points' order is the same in each, so one sweep serves a vector of labellings. A point
   weighs n2 in the first sample and −n1 in the second, and all of them together weigh nothing.
   So the weights of a corner and of its two half planes give those of all four quadrants. */
#include <string.h>

#include "ks2d/ks2d.h"

#define DRAWS 16
#define EACH_DRAW _Pragma("omp simd") for (int d = 0; d < DRAWS; d++)

typedef struct {
    int32_t of[DRAWS];
} Weight;

/* The weight of the points short of the origin on an axis, and with those level with it. */
typedef struct {
    Weight open, closed;
} Reach;

ALWAYS_INLINE void add(Weight *restrict total, const Weight *restrict weight)
{
    EACH_DRAW total->of[d] += weight->of[d];
}

/* From a Fenwick tree over y's codes. */
ALWAYS_INLINE Weight up_to(const Weight *tree, size_t code)
{
    Weight total = {0};
    for (; code > 0; code &= code - 1)
        add(&total, &tree[code]);
    return total;
}

ALWAYS_INLINE int32_t larger(int32_t a, int32_t b) { return a > b ? a : b; }

/* `before` and `after` are the lower left corner without and with the points level in x. */
ALWAYS_INLINE void consider(Borders borders, const Weight *own, const Reach *before,
                            const Reach *after, const Reach *x, const Weight y[2], uint8_t origin,
                            Weight largest[2])
{
    EACH_DRAW
    {
        int32_t corner = 4 * after->closed.of[d], left = 4 * x->closed.of[d],
                lower = 4 * y[1].of[d];
        if (borders == SPLIT) {
            corner =
                after->closed.of[d] + after->open.of[d] + before->closed.of[d] + before->open.of[d];
            left = 2 * (x->closed.of[d] + x->open.of[d]);
            lower = 2 * (y[1].of[d] + y[0].of[d]);
        }
        int32_t upper_right = corner - left - lower, upper_left = left - corner,
                lower_right = lower - corner;
        if (borders == DROP) {
            corner = 4 * before->open.of[d];
            upper_left = 4 * (x->open.of[d] - before->closed.of[d]);
            lower_right = 4 * (y[0].of[d] - after->open.of[d]);
        }
        int32_t weight = own->of[d];
        /* To widen, the origin leaves the corner, and then joins a quadrant if that helps. */
        int32_t moved = borders == WIDEN ? 4 * weight : 0;
        corner -= moved;
        int32_t most = larger(larger(upper_right, upper_left), larger(corner, lower_right));
        int32_t least = larger(larger(-upper_right, -upper_left), larger(-corner, -lower_right));
        int32_t gap = larger(most + larger(moved, 0), least + larger(-moved, 0));
        largest[0].of[d] = larger(largest[0].of[d], (origin & 1) && weight > 0 ? gap : 0);
        largest[1].of[d] = larger(largest[1].of[d], (origin & 2) && weight < 0 ? gap : 0);
    }
}

typedef struct {
    Weight *points, *tree, *below; /* by row; and by y's code */
    Reach *before;
    const uint8_t *origins;
} Scratch;

ALWAYS_INLINE void sweep(Plane plane, Borders borders, Scratch scratch, Weight largest[2])
{
    const uint32_t *order = plane.x->order, *starts = plane.x->starts, *codes = plane.y->codes;
    bool needs_open = borders == DROP || borders == SPLIT;
    Reach x = {0}, after = {0};
    for (size_t group = 0; group < plane.x->groups; group++) {
        size_t start = starts[group], end = starts[group + 1];
        for (size_t i = start; needs_open && i < end; i++)
            scratch.before[i - start] = (Reach){up_to(scratch.tree, codes[order[i]] - 1),
                                                up_to(scratch.tree, codes[order[i]])};
        x.open = x.closed;
        for (size_t i = start; i < end; i++) {
            const Weight *point = &scratch.points[order[i]];
            add(&x.closed, point);
            for (size_t node = codes[order[i]]; node <= plane.y->groups; node += node & -node)
                add(&scratch.tree[node], point);
        }
        for (size_t i = start; i < end; i++) {
            size_t code = codes[order[i]];
            after.closed = up_to(scratch.tree, code);
            if (needs_open)
                after.open = up_to(scratch.tree, code - 1);
            consider(borders, &scratch.points[order[i]], &scratch.before[i - start], &after, &x,
                     &scratch.below[code - 1], scratch.origins[order[i]], largest);
        }
    }
}

Outcome relabelled_gaps(Plane plane, const uint8_t *origins, const uint32_t *labels, size_t draws,
                        int64_t *gaps)
{
    size_t n = plane.x->rows, nodes = plane.y->groups + 1;
    Weight *memory = allocate_zeros((n + 2 * nodes + 2 * plane.x->largest_group) * sizeof *memory);
    if (!memory)
        return OUT_OF_MEMORY;
    Scratch scratch = {memory, memory + n, memory + n + nodes, (Reach *)(memory + n + 2 * nodes),
                       origins};
    int32_t second = 0;
    for (size_t row = 0; row < n; row++)
        second += plane.sample[row];

    for (size_t first = 0; first < draws; first += DRAWS) {
        size_t count = draws - first < DRAWS ? draws - first : DRAWS;
        memset(scratch.tree, 0, 2 * nodes * sizeof *memory);
        for (size_t d = 0; d < count; d++)
            for (size_t row = 0; row < n; row++)
                scratch.points[row].of[d] =
                    labels[(first + d) * n + row] ? second - (int32_t)n : second;
        for (size_t row = 0; row < n; row++)
            add(&scratch.below[plane.y->codes[row]], &scratch.points[row]);
        for (size_t code = 1; code < nodes; code++)
            add(&scratch.below[code], &scratch.below[code - 1]);

        Weight largest[2] = {0};
        if (plane.borders == LOWER) /* the usual case gets code of its own */
            sweep(plane, LOWER, scratch, largest);
        else
            sweep(plane, plane.borders, scratch, largest);
        for (size_t d = 0; d < count; d++)
            gaps[first + d] = (int64_t)largest[0].of[d] + largest[1].of[d];
    }
    free(memory);
    return DONE;
}
