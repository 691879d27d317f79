/* A merge sort over insertion-sorted runs, skipped for sorted data; the shortcut without ties. */
#include "scratch.h"

static void insert_each(double *v, long *rows, long start, long end) {
    for (long i = start + 1; i < end; i++) {
        long row = rows[i], j = i;
        for (; j > start && v[rows[j - 1]] > v[row]; j--)
            rows[j] = rows[j - 1];
        rows[j] = row;
    }
}

static long *sorted_rows(double *v, long n) {
    long *rows = take(n), *spare = take(n), falls = 0, rises = 0;
    for (long i = 1; i < n; i++) {
        falls += v[i] < v[i - 1];
        rises += v[i] > v[i - 1];
    }
    for (long i = 0; i < n; i++)
        rows[i] = rises == 0 ? n - 1 - i : i;
    if (falls == 0 || rises == 0)
        return rows;
    for (long start = 0; start < n; start += 32)
        insert_each(v, rows, start, start + 32 < n ? start + 32 : n);
    for (long width = 32; width < n; width *= 2) {
        for (long start = 0; start < n; start += 2 * width) {
            long middle = start + width < n ? start + width : n;
            long end = middle + width < n ? middle + width : n, i = start, j = middle;
            for (long k = start; k < end; k++)
                if (j >= end || (i < middle && v[rows[i]] <= v[rows[j]]))
                    spare[k] = rows[i++];
                else
                    spare[k] = rows[j++];
        }
        long *filled = spare;
        spare = rows;
        rows = filled;
    }
    return rows;
}

static double ranked(double *v, long n, double *ranks) {
    long *rows = sorted_rows(v, n);
    double ties = 0;
    for (long start = 0, end; start < n; start = end) {
        for (end = start + 1; end < n && v[rows[end]] == v[rows[start]];)
            end++;
        for (long k = start; k < end; k++)
            ranks[rows[k]] = (start + end + 1) / 2.0;
        double length = end - start;
        ties += (length * length - 1) * length;
    }
    return ties;
}

static void test(double *x, long n, double *y, long m, double *out) {
    double *u = take(n), *v = take(n), gaps = 0, cubic = (n * n - 1.0) * n;
    double tx = ranked(x, n, u), ty = ranked(y, n, v);
    for (long i = 0; i < n; i++)
        gaps += (u[i] - v[i]) * (u[i] - v[i]);
    if (tx == 0 && ty == 0)
        out[0] = 1 - 6 * gaps / cubic;
    else
        out[0] = (cubic - (tx + ty) / 2 - 6 * gaps) / sqrt((cubic - tx) * (cubic - ty));
    out[1] = erfc(fabs(out[0]) * sqrt((n - 1) / 2.0));
}
