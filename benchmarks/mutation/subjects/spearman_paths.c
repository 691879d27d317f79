/* Ranks by comparing (small n), counting (narrow whole numbers), radix sort (large n) or heap sort. */
#include "scratch.h"

static int by_counting(double *v, long n, double *ranks) {
    double least = v[0], most = v[0];
    for (long i = 0; i < n; i++) {
        if (v[i] != floor(v[i]))
            return 0;
        least = v[i] < least ? v[i] : least;
        most = v[i] > most ? v[i] : most;
    }
    if (most - least >= 256)
        return 0;
    long *below = take(257);
    for (long i = 0; i < n; i++)
        below[(long)(v[i] - least) + 1]++;
    for (long k = 1; k <= 256; k++)
        below[k] += below[k - 1];
    for (long i = 0; i < n; i++)
        ranks[i] = below[(long)(v[i] - least)] + below[(long)(v[i] - least) + 1];
    return 1;
}

static uint64_t key_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return signbit(value) ? ~bits : bits | (uint64_t)1 << 63;
}

static void radix_sort(double *v, long n) {
    double *spare = take(n);
    for (int shift = 0; shift < 64; shift += 8) {
        long *starts = take(257);
        for (long i = 0; i < n; i++)
            starts[(key_of(v[i]) >> shift & 255) + 1]++;
        for (int k = 1; k < 256; k++)
            starts[k] += starts[k - 1];
        for (long i = 0; i < n; i++)
            spare[starts[key_of(v[i]) >> shift & 255]++] = v[i];
        memcpy(v, spare, n * sizeof *v);
    }
}

static void sink(double *v, long at, long n) {
    double value = v[at];
    for (long child = 2 * at + 1; child < n; child = 2 * at + 1) {
        child += child + 1 < n && v[child + 1] > v[child];
        if (v[child] <= value)
            break;
        v[at] = v[child];
        at = child;
    }
    v[at] = value;
}

static void heap_sort(double *v, long n) {
    for (long at = n / 2 - 1; at >= 0; at--)
        sink(v, at, n);
    for (long end = n - 1; end > 0; end--) {
        double top = v[0];
        v[0] = v[end];
        v[end] = top;
        sink(v, 0, end);
    }
}

static long count_below(double *sorted, long n, double value, int or_equal) {
    long low = 0, high = n;
    while (low < high) {
        long middle = (low + high) / 2;
        if (sorted[middle] < value || (or_equal && sorted[middle] == value))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Twice the midranks, less 1. */
static double *ranked(double *v, long n) {
    double *ranks = take(n), *sorted = memcpy(take(n), v, n * sizeof *v);
    if (n <= 12) {
        for (long i = 0; i < n; i++)
            for (long j = 0; j < n; j++)
                ranks[i] += (v[j] < v[i]) + (v[j] <= v[i]);
    } else if (!by_counting(v, n, ranks)) {
        if (n > 1500)
            radix_sort(sorted, n);
        else
            heap_sort(sorted, n);
        for (long i = 0; i < n; i++)
            ranks[i] = count_below(sorted, n, v[i], 0) + count_below(sorted, n, v[i], 1);
    }
    return ranks;
}

static void test(double *x, long n, double *y, long m, double *out) {
    double *u = ranked(x, n), *v = ranked(y, n), uu = 0, vv = 0, uv = 0;
    for (long i = 0; i < n; i++) {
        uu += (u[i] - n) * (u[i] - n);
        vv += (v[i] - n) * (v[i] - n);
        uv += (u[i] - n) * (v[i] - n);
    }
    out[0] = uv / sqrt(uu * vv);
    out[1] = n == 3 ? 1 : erfc(fabs(atanh(out[0])) * sqrt((n - 3) / 1.06 / 2));
}
