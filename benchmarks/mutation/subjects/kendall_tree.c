/* A table of counts for few distinct values, and a Fenwick tree otherwise; the tie-free p. */
#include "scratch.h"

static int ascending(const void *p, const void *q) {
    double a = *(const double *)p, b = *(const double *)q;
    return (a > b) - (a < b);
}

static long coded(double *v, long n, long *codes, double *untied) {
    double *levels = memcpy(take(n), v, n * sizeof *v);
    long count = 1, *sizes = take(n);
    qsort(levels, n, sizeof *levels, ascending);
    for (long i = 1; i < n; i++)
        if (levels[i] > levels[count - 1])
            levels[count++] = levels[i];
    for (long i = 0; i < n; i++) {
        codes[i] = (double *)bsearch(v + i, levels, count, sizeof *v, ascending) - levels;
        *untied += i - sizes[codes[i]]++;
    }
    return count;
}

static long from_table(long *u, long rows, long *v, long columns, long n) {
    long *table = take(rows * columns), *above = take(columns), score = 0, total = 0;
    for (long i = 0; i < n; i++)
        table[u[i] * columns + v[i]]++;
    for (long r = 0; r < rows; r++) {
        long left = 0, right = total;
        for (long c = 0; c < columns; c++) {
            long cell = table[r * columns + c];
            right -= above[c];
            score += cell * (left - right);
            left += above[c];
            above[c] += cell;
            total += cell;
        }
    }
    return score;
}

static long up_to(long *tree, long node) {
    long sum = 0;
    for (; node > 0; node &= node - 1)
        sum += tree[node];
    return sum;
}

static long from_tree(long *u, long rows, long *v, long columns, long n) {
    long *ends = take(rows + 1), *order = take(n), *tree = take(columns + 1), score = 0;
    for (long i = 0; i < n; i++)
        ends[u[i] + 1]++;
    for (long r = 1; r < rows; r++)
        ends[r] += ends[r - 1];
    for (long i = 0; i < n; i++)
        order[ends[u[i]]++] = v[i];
    for (long r = 0, start = 0; r < rows; start = ends[r++]) {
        for (long k = start; k < ends[r]; k++)
            score += up_to(tree, order[k]) - (start - up_to(tree, order[k] + 1));
        for (long k = start; k < ends[r]; k++)
            for (long node = order[k] + 1; node <= columns; node += node & -node)
                tree[node]++;
    }
    return score;
}

static void test(double *x, long n, double *y, long m, double *out) {
    long *u = take(n), *v = take(n);
    double untied_x = 0, untied_y = 0;
    long rows = coded(x, n, u, &untied_x), columns = coded(y, n, v, &untied_y);
    int is_small = n >= 200 && rows * columns <= 1024;
    double score = (is_small ? from_table : from_tree)(u, rows, v, columns, n);
    out[0] = score / sqrt(untied_x * untied_y);
    out[1] = erfc(fabs(out[0]) * sqrt(9.0 * n * (n - 1) / (8 * n + 20)));
}
