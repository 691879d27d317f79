/* A table's tau from running column totals, with ties in the variance. y holds its shape. */
#include "scratch.h"

static void add_total(double t, double *sums) {
    if (t < 2)
        return;
    sums[0] += t * (t - 1);
    sums[1] += t * (t - 1) * (t - 2);
    sums[2] += t * (t - 1) * (2 * t + 5);
}

static void test(double *x, long n, double *y, long m, double *out) {
    long rows = y[0], columns = y[1];
    double *above = take(columns), u[3] = {0, 0, 0}, v[3] = {0, 0, 0}, total = 0, score = 0;
    for (long j = 0; j < columns; j++)
        above[j] = 0;
    for (long i = 0; i < rows; i++) {
        double left = 0, right = total, row = 0;
        for (long j = 0; j < columns; j++) {
            double cell = x[i * columns + j];
            right -= above[j];
            if (cell > 0)
                score += cell * (left - right);
            left += above[j];
            above[j] += cell;
            row += cell;
        }
        add_total(row, u);
        total += row;
    }
    for (long j = 0; j < columns; j++)
        add_total(above[j], v);
    double pairs = total * (total - 1);
    double variance = (pairs * (2 * total + 5) - u[2] - v[2]) / 18 + u[0] * v[0] / (2 * pairs);
    if (total > 2)
        variance += u[1] * v[1] / (9 * pairs * (total - 2));
    out[0] = 2 * score / sqrt((pairs - u[0]) * (pairs - v[0]));
    out[1] = score / sqrt(variance);
    out[2] = erfc(fabs(out[1]) / sqrt(2));
}
