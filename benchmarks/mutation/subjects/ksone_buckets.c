/* One sample against the uniform distribution. Long ones go into buckets, with no sort. */
#include "scratch.h"

static double tail(double d, double n) {
    double lam = (sqrt(n) + 0.12 + 0.11 / sqrt(n)) * d, sum = 0;
    if (lam < 0.18)
        return 1;
    for (long j = 1 + 4.5 / lam; j > 0; j--)
        sum = exp(-2 * j * j * lam * lam) - sum;
    return 2 * sum;
}

static double by_counting(double *u, long n) {
    double d = 0;
    for (long i = 0; i < n; i++) {
        long under = 0, upto = 0;
        for (long k = 0; k < n; k++) {
            under += u[k] < u[i];
            upto += u[k] <= u[i];
        }
        d = fmax(d, fmax((double)upto / n - u[i], u[i] - (double)under / n));
    }
    return d;
}

static double by_buckets(double *u, long n) {
    double *least = take(n + 1), *most = take(n + 1), *count = take(n + 1), d = 0, seen = 0;
    for (long k = 0; k <= n; k++) {
        least[k] = 1;
        most[k] = count[k] = 0;
    }
    for (long i = 0; i < n; i++) {
        long k = ceil(u[i] * n);
        least[k] = fmin(least[k], u[i]);
        most[k] = fmax(most[k], u[i]);
        count[k] += 1;
    }
    for (long k = 0; k <= n; k++) {
        if (count[k] > 0) {
            d = fmax(d, least[k] - seen / n);
            seen += count[k];
            d = fmax(d, seen / n - most[k]);
        }
    }
    return d;
}

static void test(double *x, long n, double *y, long m, double *out) {
    for (long i = 0; i < n; i++)
        x[i] = x[i] < 0 ? 0 : x[i] > 1 ? 1 : x[i];
    out[0] = n < 30 ? by_counting(x, n) : by_buckets(x, n);
    out[1] = tail(out[0], n);
}
