/* A continued fraction by Lentz's method, with a series for small x and closed forms. */
#include "scratch.h"

static double log_gamma(double x) {
    double product = 1;
    for (; x < 12; x += 1)
        product *= x;
    double w = 1 / (x * x);
    double series = (1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w / 1680))) / x;
    return (x - 0.5) * log(x) - x + 0.91893853320467274 + series - log(product);
}

static double fraction(double a, double b, double x) {
    double c = 1e300, d = 1, value = 1;
    for (long k = 1; k < 20000; k++) {
        double m = k / 2;
        double top = k % 2 == 1 ? -(a + m) * (a + b + m) : m * (b - m);
        double term = top * x / ((a + k - 1) * (a + k));
        d = 1 / (1 + term * d);
        c = 1 + term / c;
        value *= c * d;
        if (k % 2 == 1 && fabs(c * d - 1) < 1e-13)
            break;
    }
    return value;
}

static double series(double a, double b, double x) {
    double term = 1, sum = 1;
    for (long k = 0; term > 1e-15 * sum; k++) {
        term *= (a + b + k) * x / (a + 1 + k);
        sum += term;
    }
    return sum;
}

static double lower(double a, double b, double x, double log_x, double log_rest) {
    double scale = log_gamma(a + b) - log_gamma(a + 1) - log_gamma(b);
    double front = exp(scale + a * log_x + b * log_rest);
    return front * (x < 0.3 && b * x < 1 ? series(a, b, x) : fraction(a, b, x));
}

static double betai(double a, double b, double x) {
    if (x == 0 || x == 1)
        return x;
    if (a == 1)
        return -expm1(b * log1p(-x));
    if (b == 1)
        return pow(x, a);
    if (a == 0.5 && b == 0.5)
        return asin(sqrt(x)) * 2 / M_PI;
    if (x * (a + b + 2) < a + 1)
        return lower(a, b, x, log(x), log1p(-x));
    return 1 - lower(b, a, 1 - x, log1p(-x), log(x));
}

static void test(double *x, long n, double *y, long m, double *out) {
    out[0] = betai(x[0], x[1], x[2]);
}
