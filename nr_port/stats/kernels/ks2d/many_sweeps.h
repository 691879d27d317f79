/* The two-sample statistic of sweep.c for many labellings of the same points.

   The points' order is the same in each, so one sweep serves a vector of labellings. A point
   weighs n2 in the first sample and −n1 in the second, and all of them together weigh nothing.
   So the weights of a corner and of its two half planes give those of all four quadrants.

   A file that includes this first defines Whole, an integer type that holds 16·n1·n2. */
#include <string.h>

#include "ks2d/ks2d.h"

#define DRAWS 16
#define EACH_DRAW _Pragma("omp simd") for (int d = 0; d < DRAWS; d++)

typedef struct {
    Whole of[DRAWS];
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

ALWAYS_INLINE Whole larger(Whole a, Whole b) { return a > b ? a : b; }

/* `before` and `after` are the lower left corner without and with the points level in x. */
ALWAYS_INLINE void consider(Borders borders, const Weight *own, const Reach *before,
                            const Reach *after, const Reach *x, const Weight y[2], uint8_t origin,
                            Weight largest[2])
{
    EACH_DRAW
    {
        Whole corner = 4 * after->closed.of[d], left = 4 * x->closed.of[d], lower = 4 * y[1].of[d];
        if (borders == SPLIT) {
            corner =
                after->closed.of[d] + after->open.of[d] + before->closed.of[d] + before->open.of[d];
            left = 2 * (x->closed.of[d] + x->open.of[d]);
            lower = 2 * (y[1].of[d] + y[0].of[d]);
        }
        Whole upper_right = corner - left - lower, upper_left = left - corner,
              lower_right = lower - corner;
        if (borders == DROP) {
            corner = 4 * before->open.of[d];
            upper_left = 4 * (x->open.of[d] - before->closed.of[d]);
            lower_right = 4 * (y[0].of[d] - after->open.of[d]);
        }
        Whole weight = own->of[d];
        /* To widen, the origin leaves the corner, and then joins a quadrant if that helps. */
        Whole moved = borders == WIDEN ? 4 * weight : 0;
        corner -= moved;
        Whole most = larger(larger(upper_right, upper_left), larger(corner, lower_right));
        Whole least = larger(larger(-upper_right, -upper_left), larger(-corner, -lower_right));
        Whole gap = larger(most + larger(moved, 0), least + larger(-moved, 0));
        largest[0].of[d] = larger(largest[0].of[d], (origin & 1) && weight > 0 ? gap : 0);
        largest[1].of[d] = larger(largest[1].of[d], (origin & 2) && weight < 0 ? gap : 0);
    }
}

typedef struct {
    Weight *points, *tree, *below; /* by row; and by y's code */
    Reach *before;
    const uint8_t *origins;
    /* Where a row stands for many copies: by sample and row, the weight of one, or 0 for none. */
    Weight *one_copy[2];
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
            const Reach *before = &scratch.before[i - start];
            const Weight *y = &scratch.below[code - 1];
            size_t row = order[i];
            if (scratch.one_copy[0])
                for (int s = 0; s < 2; s++)
                    consider(borders, &scratch.one_copy[s][row], before, &after, &x, y, 1 << s,
                             largest);
            else
                consider(borders, &scratch.points[row], before, &after, &x, y, scratch.origins[row],
                         largest);
        }
    }
}

/* Returns false if there is no memory for it. Free its `points` when done. */
static bool make_scratch(Plane plane, Scratch *scratch)
{
    size_t n = plane.x->rows, nodes = plane.y->groups + 1;
    Weight *memory = allocate_zeros((n + 2 * nodes + 2 * plane.x->largest_group) * sizeof *memory);
    if (memory)
        *scratch = (Scratch){.points = memory,
                             .tree = memory + n,
                             .below = memory + n + nodes,
                             .before = (Reach *)(memory + n + 2 * nodes)};
    return memory != NULL;
}

/* For the first `count` labellings in the scratch, the sum of the two samples' largest gaps. */
ALWAYS_INLINE void find_gaps(Plane plane, Scratch scratch, size_t count, int64_t *gaps)
{
    size_t nodes = plane.y->groups + 1;
    memset(scratch.tree, 0, 2 * nodes * sizeof(Weight));
    for (size_t row = 0; row < plane.x->rows; row++)
        add(&scratch.below[plane.y->codes[row]], &scratch.points[row]);
    for (size_t code = 1; code < nodes; code++)
        add(&scratch.below[code], &scratch.below[code - 1]);

    Weight largest[2] = {0};
    if (plane.borders == LOWER) /* the usual case gets code of its own */
        sweep(plane, LOWER, scratch, largest);
    else
        sweep(plane, plane.borders, scratch, largest);
    for (size_t d = 0; d < count; d++)
        gaps[d] = (int64_t)largest[0].of[d] + largest[1].of[d];
}
