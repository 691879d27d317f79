/* The two-sample statistic for labellings that say how many copies of each point are in the first
   sample. Its time does not grow with the number of copies. */
#include <stdint.h>

typedef int64_t Whole;
#include "ks2d/many_sweeps.h"

Outcome shared_out_gaps(Plane plane, const int64_t *copies, const int64_t *in_first, size_t draws,
                        int64_t *gaps)
{
    size_t n = plane.x->rows;
    Scratch scratch;
    Weight *one_copy = allocate_zeros(2 * n * sizeof *one_copy);
    if (!one_copy || !make_scratch(plane, &scratch)) {
        free(one_copy);
        return OUT_OF_MEMORY;
    }
    scratch.one_copy[0] = one_copy;
    scratch.one_copy[1] = one_copy + n;
    int64_t n1 = 0, n2 = 0;
    for (size_t row = 0; draws && row < n; row++) {
        n1 += in_first[row];
        n2 += copies[row] - in_first[row];
    }

    for (size_t first = 0; first < draws; first += DRAWS) {
        size_t count = draws - first < DRAWS ? draws - first : DRAWS;
        for (size_t d = 0; d < count; d++)
            for (size_t row = 0; row < n; row++) {
                int64_t taken = in_first[(first + d) * n + row], left = copies[row] - taken;
                scratch.points[row].of[d] = taken * n2 - left * n1;
                scratch.one_copy[0][row].of[d] = taken ? n2 : 0;
                scratch.one_copy[1][row].of[d] = left ? -n1 : 0;
            }
        find_gaps(plane, scratch, count, gaps + first);
    }
    free(scratch.points);
    free(one_copy);
    return DONE;
}
