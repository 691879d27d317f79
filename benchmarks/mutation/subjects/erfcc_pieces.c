/* Four pieces: two series, a continued fraction and an asymptotic series. */
#include "scratch.h"

static double right_half(double x) {
    double square = x * x, root_pi = sqrt(M_PI);
    if (x < 0.05)
        return 1 - 2 / root_pi * x * (1 - square / 3 + square * square / 10);
    if (x < 2.25) {
        double term = x, sum = x;
        for (long k = 1; k < 45; k++) {
            term *= 2 * square / (2 * k + 1);
            sum += term;
        }
        return 1 - 2 / root_pi * exp(-square) * sum;
    }
    if (x < 9) {
        double tail = 0;
        for (long k = x < 4 ? 40 : 14; k >= 1; k--)
            tail = 0.5 * k / (x + tail);
        return exp(-square) / root_pi / (x + tail);
    }
    if (x > 27.3)
        return 0;
    double w = 1 / (2 * square);
    return exp(-square) / (x * root_pi) * (1 - w * (1 - 3 * w * (1 - 5 * w * (1 - 7 * w))));
}

static void test(double *x, long n, double *y, long m, double *out) {
    out[0] = x[0] < 0 ? 2 - right_half(-x[0]) : right_half(x[0]);
}
