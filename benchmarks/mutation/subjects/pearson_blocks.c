/* Two passes over blocks of 512, merged by their means; p from a hypergeometric series. */
#include "scratch.h"

typedef struct {
    double n, x, y, xx, yy, xy;
} Moments;

static Moments of_block(double *x, double *y, long n) {
    Moments m = {n, 0, 0, 0, 0, 0};
    long i = 0;
    for (; i + 4 <= n; i += 4) {
        m.x += x[i] + x[i + 1] + x[i + 2] + x[i + 3];
        m.y += y[i] + y[i + 1] + y[i + 2] + y[i + 3];
    }
    for (; i < n; i++) {
        m.x += x[i];
        m.y += y[i];
    }
    m.x /= n;
    m.y /= n;
    for (i = 0; i < n; i++) {
        double dx = x[i] - m.x, dy = y[i] - m.y;
        m.xx += dx * dx;
        m.yy += dy * dy;
        m.xy += dx * dy;
    }
    return m;
}

static void merge(Moments *a, Moments b) {
    double total = a->n + b.n, dx = b.x - a->x, dy = b.y - a->y, weight = a->n * b.n / total;
    a->xx += b.xx + weight * dx * dx;
    a->yy += b.yy + weight * dy * dy;
    a->xy += b.xy + weight * dx * dy;
    a->x += dx * b.n / total;
    a->y += dy * b.n / total;
    a->n = total;
}

static double beta_share(double a, double b, double x, double rest) {
    double term = 1, sum = 1;
    for (long k = 0; term > 1e-17 * sum; k++) {
        term *= (a + b + k) / (a + 1 + k) * x;
        sum += term;
    }
    double front = a * log(x) + b * log(rest) + lgamma(a + b) - lgamma(a + 1) - lgamma(b);
    return exp(front + log(sum));
}

static void test(double *x, long n, double *y, long m, double *out) {
    double x0 = x[0], y0 = y[0];
    for (long i = 0; i < n; i++) {
        x[i] -= x0;
        y[i] -= y0;
    }
    Moments all = of_block(x, y, n < 512 ? n : 512);
    for (long start = 512; start < n; start += 512)
        merge(&all, of_block(x + start, y + start, n - start < 512 ? n - start : 512));
    double r = all.xy / sqrt(all.xx * all.yy), a = (n - 2) / 2.0, rest = (1 - r) * (1 + r);
    out[0] = r;
    if (r * r * (a + 2.5) > 1.5)
        out[1] = beta_share(a, 0.5, rest, r * r);
    else
        out[1] = 1 - beta_share(0.5, a, r * r, rest);
}
