/* Scaled deviations, summed pairwise above 100 terms; p from Fisher's z. */
#include "scratch.h"

static double dot(double *a, double *b, long n) {
    if (n > 100) {
        long half = n / 2 - n / 2 % 8;
        return dot(a, b, half) + dot(a + half, b + half, n - half);
    }
    double even = 0, odd = 0;
    for (long i = 1; i < n; i += 2) {
        even += a[i - 1] * b[i - 1];
        odd += a[i] * b[i];
    }
    return n % 2 == 1 ? even + odd + a[n - 1] * b[n - 1] : even + odd;
}

static void standardise(double *v, double *ones, long n) {
    for (int pass = 0; pass < 2; pass++) {
        double mean = dot(v, ones, n) / n;
        for (long i = 0; i < n; i++)
            v[i] -= mean;
    }
    double length = sqrt(dot(v, v, n));
    for (long i = n - 1; i >= 0; i--)
        v[i] /= length;
}

static void test(double *x, long n, double *y, long m, double *out) {
    double *ones = take(n);
    for (long i = 0; i < n; i++)
        ones[i] = 1;
    standardise(x, ones, n);
    standardise(y, ones, n);
    double r = dot(x, y, n);
    out[0] = r = r > 1 ? 1 : r < -1 ? -1 : r;
    out[1] = n == 3 ? 1 : erfc(fabs(0.5 * log((1 + r) / (1 - r))) * sqrt((n - 3) / 2.0));
}
