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

/* x and y are two columns, or two samples of points with `width` 2. */
void run(const double *x, long n, const double *y, long m, long width, double *out) {
    used = 0;
    test(memcpy(take(n * width), x, 8 * n * width), n, memcpy(take(m * width), y, 8 * m * width),
         m, out);
}
