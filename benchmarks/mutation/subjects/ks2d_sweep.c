/* Counts point by point in small samples, and by a sweep with blocks of 64 heights in large ones. */
#include "scratch.h"

static int ascending(const void *p, const void *q) {
    double a = *(const double *)p, b = *(const double *)q;
    return (a > b) - (a < b);
}

static long at_most(double *sorted, long n, double value) {
    long count = 0;
    for (long step = 1 << 14; step > 0; step /= 2)
        if (count + step <= n && sorted[count + step - 1] <= value)
            count += step;
    return count;
}

/* Four shares for each origin. Both arrays of points are sorted by x. */
static double *shares(double *origins, long m, double *points, long n) {
    double *found = take(4 * m), *heights = take(n);
    if (n < 50) {
        for (long i = 0; i < m; i++)
            for (long j = 0; j < n; j++) {
                int right = points[2 * j] > origins[2 * i];
                found[4 * i + 2 * right + (points[2 * j + 1] > origins[2 * i + 1])] += 1.0 / n;
            }
        return found;
    }
    for (long j = 0; j < n; j++)
        heights[j] = points[2 * j + 1];
    qsort(heights, n, sizeof *heights, ascending);
    long *cells = take(n + 1), *blocks = take(n / 64 + 1), left = 0;
    for (long i = 0; i < m; i++) {
        for (; left < n && points[2 * left] <= origins[2 * i]; left++) {
            long place = at_most(heights, n, points[2 * left + 1]);
            cells[place]++;
            blocks[place / 64]++;
        }
        long lower = at_most(heights, n, origins[2 * i + 1]);
        double both = 0;
        for (long k = 0; k < lower / 64; k++)
            both += blocks[k];
        for (long k = lower / 64 * 64; k <= lower; k++)
            both += cells[k];
        found[4 * i] = both / n;
        found[4 * i + 1] = (left - both) / n;
        found[4 * i + 2] = (lower - both) / n;
        found[4 * i + 3] = (n - left - lower + both) / n;
    }
    return found;
}

static double largest_gap(double *own, long n, double *other, long m) {
    double *mine = shares(own, n, own, n), *theirs = shares(own, n, other, m), gap = 0;
    for (long k = 0; k < 4 * n; k++)
        gap = fmax(gap, fabs(mine[k] - theirs[k]));
    return gap;
}

static double r_squared(double *points, long n) {
    double x = 0, y = 0, xx = 0, yy = 0, xy = 0;
    for (long i = 0; i < n; i++) {
        x += (points[2 * i] - points[0]) / n;
        y += (points[2 * i + 1] - points[1]) / n;
    }
    for (long i = 0; i < n; i++) {
        double dx = points[2 * i] - points[0] - x, dy = points[2 * i + 1] - points[1] - y;
        xx += dx * dx;
        yy += dy * dy;
        xy += dx * dy;
    }
    return xy * xy / (xx * yy);
}

static void test(double *a, long n, double *b, long m, double *out) {
    qsort(a, n, sizeof(double[2]), ascending);
    qsort(b, m, sizeof(double[2]), ascending);
    out[0] = (largest_gap(a, n, b, m) + largest_gap(b, m, a, n)) / 2;
    double root = sqrt(1.0 * n * m / (n + m));
    double width = sqrt(1 - (r_squared(a, n) + r_squared(b, m)) / 2);
    double lambda = out[0] * root / (1 + width * (0.25 - 0.75 / root)), p = 0;
    for (int j = 100; j >= 1; j--)
        p = 2 * exp(-2 * j * j * lambda * lambda) - p;
    out[1] = lambda < 0.1 ? 1 : p;
}
