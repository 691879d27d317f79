/* Jacobi's two series, each on its own side, and a single term far out. */
#include "scratch.h"

static double probks(double lam) {
    double sum = 0, square = lam * lam;
    if (lam < 0.15)
        return 1;
    if (lam < 1.1) {
        for (long j = 1; j <= 7; j += 2)
            sum += exp(-(j * j) * M_PI * M_PI / (8 * square));
        return 1 - sqrt(2 * M_PI) / lam * sum;
    }
    if (lam > 3)
        return lam > 19.4 ? 0 : 2 * exp(-2 * square);
    for (long j = 4; j > 0; j--)
        sum = exp(-2 * j * j * square) - sum;
    return 2 * sum;
}

static void test(double *x, long n, double *y, long m, double *out) { out[0] = probks(x[0]); }
