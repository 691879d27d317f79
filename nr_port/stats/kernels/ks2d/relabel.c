/* The two-sample statistic for labellings that give each point's sample. */
#include <stdint.h>

typedef int32_t Whole;
#include "ks2d/many_sweeps.h"

Outcome relabelled_gaps(Plane plane, const uint8_t *origins, const uint32_t *labels, size_t draws,
                        int64_t *gaps)
{
    size_t n = plane.x->rows;
    Scratch scratch;
    if (!make_scratch(plane, &scratch))
        return OUT_OF_MEMORY;
    scratch.origins = origins;
    int32_t second = 0;
    for (size_t row = 0; row < n; row++)
        second += plane.sample[row];

    for (size_t first = 0; first < draws; first += DRAWS) {
        size_t count = draws - first < DRAWS ? draws - first : DRAWS;
        for (size_t d = 0; d < count; d++)
            for (size_t row = 0; row < n; row++)
                scratch.points[row].of[d] =
                    labels[(first + d) * n + row] ? second - (int32_t)n : second;
        find_gaps(plane, scratch, count, gaps + first);
    }
    free(scratch.points);
    return DONE;
}
