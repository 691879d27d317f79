/* Two samples, by Shell's sort and a merge that takes whole runs of ties. */
#include "scratch.h"

static void sort(double *v, long n) {
    for (long gap = n / 3 + 1;; gap = gap / 3 + 1) {
        for (long i = gap; i < n; i++) {
            double held = v[i];
            long j = i;
            for (; j >= gap && v[j - gap] > held; j -= gap)
                v[j] = v[j - gap];
            v[j] = held;
        }
        if (gap == 1)
            return;
    }
}

static double tail(double d, double n) {
    double lam = (sqrt(n) + 0.12 + 0.11 / sqrt(n)) * d, sum = 0;
    if (lam < 0.18)
        return 1;
    for (long j = 1 + 4.5 / lam; j > 0; j--)
        sum = exp(-2 * j * j * lam * lam) - sum;
    return 2 * sum;
}

static void test(double *x, long n, double *y, long m, double *out) {
    long i = 0, j = 0, ahead = 0, behind = 0;
    sort(x, n);
    sort(y, m);
    while (i < n && j < m) {
        double value = x[i] < y[j] ? x[i] : y[j];
        while (i < n && x[i] == value)
            i++;
        while (j < m && y[j] == value)
            j++;
        long gap = n == m ? (i - j) * n : i * m - j * n;
        if (gap > ahead)
            ahead = gap;
        if (-gap > behind)
            behind = -gap;
    }
    out[0] = (double)(ahead > behind ? ahead : behind) / (n * m);
    out[1] = tail(out[0], (double)n * m / (n + m));
}
