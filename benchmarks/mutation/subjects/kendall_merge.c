/* Pair by pair up to 40 rows, and by counting a merge sort's exchanges beyond. */
#include "scratch.h"

typedef struct {
    double x, y;
} Point;

typedef struct {
    double pairs, triples, spread;
} Ties;

static int by_x_then_y(const void *p, const void *q) {
    const Point *a = p, *b = q;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

static long exchanges(double *v, double *spare, long n) {
    if (n < 2)
        return 0;
    long half = n / 2, i = 0, j = half, k = 0;
    long count = exchanges(v, spare, half) + exchanges(v + half, spare, n - half);
    while (i < half && j < n)
        if (v[j] < v[i]) {
            count += half - i;
            spare[k++] = v[j++];
        } else
            spare[k++] = v[i++];
    while (i < half)
        spare[k++] = v[i++];
    memcpy(v, spare, k * sizeof *v);
    return count;
}

static Ties ties_of(double *sorted, long n) {
    Ties ties = {0, 0, 0};
    double t = 1;
    for (long i = 1; i <= n; i++, t++)
        if (i == n || sorted[i] != sorted[i - 1]) {
            ties.pairs += t * (t - 1) / 2;
            ties.triples += t * (t - 1) * (t - 2);
            ties.spread += t * (t - 1) * (2 * t + 5);
            t = 0;
        }
    return ties;
}

static void test(double *x, long n, double *y, long m, double *out) {
    Point *points = take(2 * n);
    double score = 0, both = 0, run = 0, pairs = n * (n - 1) / 2;
    for (long i = 0; i < n; i++)
        points[i] = (Point){x[i], y[i]};
    for (long i = 0; i < n && n <= 40; i++)
        for (long j = i + 1; j < n; j++)
            score += ((x[i] > x[j]) - (x[i] < x[j])) * ((y[i] > y[j]) - (y[i] < y[j]));
    qsort(points, n, sizeof *points, by_x_then_y);
    for (long i = 0; i < n; i++) {
        x[i] = points[i].x;
        y[i] = points[i].y;
        run = i > 0 && x[i] == x[i - 1] && y[i] == y[i - 1] ? run + 1 : 0;
        both += run;
    }
    long discordant = exchanges(y, take(n), n);
    Ties a = ties_of(x, n), b = ties_of(y, n);
    if (n > 40)
        score = pairs - a.pairs - b.pairs + both - 2 * discordant;
    double variance = (2 * pairs * (2 * n + 5) - a.spread - b.spread) / 18;
    variance += a.pairs * b.pairs / pairs + a.triples * b.triples / (18 * pairs * (n - 2));
    out[0] = score / sqrt((pairs - a.pairs) * (pairs - b.pairs));
    out[1] = erfc(fabs(score) / sqrt(2 * variance));
}
