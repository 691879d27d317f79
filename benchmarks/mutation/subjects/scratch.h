/* Shared by the subjects, and never mutated. */
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Zeroed memory with wide margins, so that a mutant that steps outside an array gives the same
   answer on every run. */
enum { MARGIN = 4096 };
static char arena[1 << 24];
static size_t used;

static void *take(long count) {
    size_t bytes = 8 * (size_t)count + 2 * MARGIN;
    if (count < 0 || used + bytes > sizeof arena)
        abort();
    memset(arena + used, 0, bytes);
    used += bytes;
    return arena + used - bytes + MARGIN;
}

static void test(double *x, long n, double *y, long m, double *out);

enum { OUTPUTS = 5 };

/* Runs the samples in turn, and counts those `done`. Each is two arrays, of points if `width` is
   2, and `sizes` has both lengths. With `known`, it stops at the first answer outside them: each
   has the outputs, and then the tolerance of each. */
void run(long count, const long *sizes, const double *data, long width, double *out,
         const double *known, volatile long *done) {
    for (; *done < count; ++*done, sizes += 2, out += OUTPUTS) {
        long n = sizes[0] * width, m = sizes[1] * width;
        used = 0;
        test(memcpy(take(n), data, 8 * n), sizes[0], memcpy(take(m), data + n, 8 * m), sizes[1], out);
        data += n + m;
        const double *right = known + 2 * OUTPUTS * *done;
        for (int k = 0; known && k < OUTPUTS; k++)
            if (!(fabs(out[k] - right[k]) <= right[OUTPUTS + k]))
                return;
    }
}
