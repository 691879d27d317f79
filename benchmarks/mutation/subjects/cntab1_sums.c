/* Chi-square, with a closed form for 2 by 2, and p from finite sums. y holds the table's shape. */
#include "scratch.h"

static double chi_square_tail(double chisq, long df) {
    double x = chisq / 2, sum = df % 2 == 1 ? erfc(sqrt(x)) : 0;
    if (x == 0)
        return 1;
    for (double k = df / 2.0 - 1; k >= 0; k -= 1)
        sum += exp(k * log(x) - x - lgamma(k + 1));
    return sum;
}

static void test(double *x, long n, double *y, long m, double *out) {
    long rows = y[0], columns = y[1], used_rows = 0, used_columns = 0;
    double *down = take(rows), *across = take(columns), total = 0, chisq = 0;
    for (long i = 0; i < rows; i++)
        down[i] = 0;
    for (long j = 0; j < columns; j++)
        across[j] = 0;
    for (long k = 0; k < n; k++) {
        used_rows += down[k / columns] == 0 && x[k] > 0;
        used_columns += across[k % columns] == 0 && x[k] > 0;
        down[k / columns] += x[k];
        across[k % columns] += x[k];
        total += x[k];
    }
    if (rows == 2 && columns == 2) {
        double cross = x[0] * x[3] - x[1] * x[2];
        chisq = total * cross * cross / (down[0] * down[1] * across[0] * across[1]);
    } else {
        for (long k = 0; k < n; k++) {
            double expected = down[k / columns] * across[k % columns] / total;
            if (x[k] == 0)
                chisq += expected;
            else
                chisq += (x[k] - expected) * (x[k] - expected) / expected;
        }
    }
    long df = (used_rows - 1) * (used_columns - 1);
    long shorter = used_rows < used_columns ? used_rows : used_columns;
    out[0] = chisq;
    out[1] = df;
    out[2] = chi_square_tail(chisq, df);
    out[3] = sqrt(chisq / total / (shorter - 1));
    out[4] = sqrt(chisq / (chisq + total));
}
