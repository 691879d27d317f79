/* Finite sums for small whole and half-whole a, a series, a continued fraction, and the first
   terms of Temme's expansion near the mean of a large a. */
#include "scratch.h"

static double finite_sum(double a, double x) {
    int is_whole = a == floor(a);
    double sum = is_whole ? 0 : erfc(sqrt(x));
    double term = is_whole ? exp(-x) : exp(-x) * 2 * sqrt(x / M_PI);
    for (double k = is_whole ? 1 : 1.5; k <= a; k += 1) {
        sum += term;
        term *= x / k;
    }
    return sum;
}

static double near_the_mean(double a, double x) {
    double excess = (x - a) / a, half_square = excess - log1p(excess);
    double eta = copysign(sqrt(2 * half_square), excess);
    double first = -1.0 / 3 + eta * (1.0 / 12 - eta * (2.0 / 135 - eta / 864));
    double rest = exp(-a * half_square) / sqrt(2 * M_PI * a) * (first - 1 / (540 * a));
    return erfc(eta * sqrt(a / 2)) / 2 + rest;
}

static double gammq(double a, double x) {
    if (x == 0)
        return 1;
    if (a < 30 && x < 600 && 2 * a == floor(2 * a))
        return finite_sum(a, x);
    if (a > 500 && fabs(x - a) < 0.1 * a)
        return near_the_mean(a, x);
    double front = exp(a * log(x) - x - lgamma(a));
    if (x < a + 2) {
        double term = 1 / a, sum = term;
        for (long k = 1; term > 1e-16 * sum; k++) {
            term *= x / (a + k);
            sum += term;
        }
        return 1 - front * sum;
    }
    double tail = 0;
    for (long k = 150; k > 0; k--)
        tail = k * (a - k) / (x - a + 2 * k + 1 + tail);
    return front / (x - a + 1 + tail);
}

static void test(double *x, long n, double *y, long m, double *out) {
    out[0] = gammq(x[0], x[1]);
}
