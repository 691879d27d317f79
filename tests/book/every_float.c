/* Calls a one-argument routine on every float of one sign and exponent. */

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    uint64_t digest;
    /* The largest error, and the argument that has it. */
    double error;
    float at;
} Binade;

/* These have some fifteen digits, enough to find the worst place. The oracle then measures it. */
double true_erfcc(double x) { return erfc(x); }

double true_gammln(double x)
{
    int sign;
    return lgamma_r(x, &sign);
}

double true_probks(double lam)
{
    double sum = 0;
    if (lam < 1) {
        for (int j = 1; j <= 9; j += 2)
            sum += exp(-j * j * M_PI * M_PI / (8 * lam * lam));
        return 1 - sqrt(2 * M_PI) / lam * sum;
    }
    for (int j = 1; j * lam < 10; j++)
        sum += (j % 2 ? 2 : -2) * exp(-2 * j * j * lam * lam);
    return sum;
}

/* `key` is the top nine bits, and the rest count up from `first`. An error is relative to the
   true value, or to `least_size` if that is larger. */
Binade sweep(void (*routine)(const float *, float *), double (*true_value)(double),
             double least_size, uint32_t key, uint32_t first)
{
    Binade found = {0, 0, 0};
    for (uint32_t rest = first; rest < 1u << 23; rest++) {
        uint32_t bits = key << 23 | rest;
        float x, value;
        memcpy(&x, &bits, sizeof x);
        routine(&x, &value);
        memcpy(&bits, &value, sizeof bits);
        found.digest += (uint64_t)(isnan(value) ? 0x7fc00000 : bits) * (2 * rest + 1);

        double right = true_value(x);
        if (right > FLT_MAX && value == INFINITY)
            continue;
        double error = isnan(value) ? INFINITY : fabs(value - right) / fmax(fabs(right), least_size);
        if (error > found.error) {
            found.error = error;
            found.at = x;
        }
    }
    return found;
}
