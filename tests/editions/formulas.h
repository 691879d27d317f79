/* The mathematics behind the test subjects in C and C++, in double precision and from index 0.
   It goes by the definitions, and not by the book's methods. */
#ifndef FORMULAS_H
#define FORMULAS_H
#include <math.h>

/* Sums a series that starts at 1, and whose term k + 1 is term k times x(top + k·step)/(bottom + k). */
static double series(double top, double step, double bottom, double x)
{
    double total = 1, term = 1, k;
    for (k = 0; term > 1e-17 * total; k++)
        total += term *= x * (top + k * step) / (bottom + k);
    return total;
}

static double beta_share(double a, double b, double x)
{
    if (x > (a + 1) / (a + b + 2))
        return 1 - beta_share(b, a, 1 - x);
    return exp(lgamma(a + b) - lgamma(a + 1) - lgamma(b) + a * log(x) + b * log1p(-x))
        * series(a + b, 1, a + 1, x);
}

static double gamma_tail(double a, double x)
{
    double rest = 0;
    int k;
    if (x < a + 3)
        return 1 - exp(a * log(x) - x - lgamma(a + 1)) * series(1, 0, a + 1, x);
    for (k = 400; k > 0; k--)
        rest = k * (a - k) / (x + 2 * k + 1 - a + rest);
    return exp(a * log(x) - x - lgamma(a)) / (x + 1 - a + rest);
}

static double kolmogorov(double x)
{
    double total = 0;
    int k;
    for (k = 100; k > 0; k--)
        total = 2 * exp(-2 * x * x * k * k) - total;
    return x < 0.1 ? 1 : total;
}

static double two_tails(double z) { return erfc(fabs(z) / sqrt(2.0)); }
static double p_of_r(double r, int n) { return beta_share(n / 2.0 - 1, 0.5, fmax((1 - r) * (1 + r), 0)); }
static double z_of_tau(double tau, double n) { return tau * sqrt(9 * n * (n - 1) / (4 * n + 10)); }
static double p_of_line(double d, double n) { return kolmogorov(d * (sqrt(n) + 0.12 + 0.11 / sqrt(n))); }
static int order_of(double a, double b) { return (a > b) - (a < b); }

static double p_of_plane(double d, double n, double r_squared)
{
    return kolmogorov(d * sqrt(n) / (1 + sqrt(1 - r_squared) * (0.25 - 0.75 / sqrt(n))));
}

static double correlation(const double *x, const double *y, int n)
{
    long double mx = 0, my = 0, xx = 0, yy = 0, xy = 0;
    int i;
    for (i = 0; i < n; i++)
        mx += x[i], my += y[i];
    for (i = 0; i < n; i++) {
        long double u = x[i] - mx / n, v = y[i] - my / n;
        xx += u * u, yy += v * v, xy += u * v;
    }
    return xy / sqrtl(xx * yy);
}

static int count_to(const double *x, int n, double limit, int with_equal)
{
    int i, count = 0;
    for (i = 0; i < n; i++)
        count += x[i] < limit || (with_equal && x[i] == limit);
    return count;
}

/* Returns the sum of t³ − t over the runs of ties. */
static double midranks(const double *x, int n, double *ranks)
{
    double ties = 0;
    int i;
    for (i = 0; i < n; i++) {
        double below = count_to(x, n, x[i], 0), run = count_to(x, n, x[i], 1) - below;
        ranks[i] = below + (run + 1) / 2;
        ties += run * run - 1;
    }
    return ties;
}

static void sort_pairs(double *a, double *b, int n)
{
    int i, j;
    for (i = 1; i < n; i++) {
        double key = a[i], other = b[i];
        for (j = i; j > 0 && a[j - 1] > key; j--)
            a[j] = a[j - 1], b[j] = b[j - 1];
        a[j] = key, b[j] = other;
    }
}

/* d, zd, probd, rs and probrs. */
static void spearman(const double *x, const double *y, int n, double *out)
{
    double u[n], v[n];
    int i;
    midranks(x, n, u), midranks(y, n, v);
    for (out[0] = i = 0; i < n; i++)
        out[0] += (u[i] - v[i]) * (u[i] - v[i]);
    out[3] = correlation(u, v, n);
    out[1] = -out[3] * sqrt(n - 1.0), out[2] = two_tails(out[1]), out[4] = p_of_r(out[3], n);
}

/* tau, z and prob, of points that each have a weight if `weights` is given. */
static void kendall(const double *x, const double *y, const double *weights, int n, double *out)
{
    double score = 0, in_x = 0, in_y = 0, total = 0;
    int i, j;
    for (i = 0; i < n; i++) {
        total += weights ? weights[i] : 1;
        for (j = 0; j < i; j++) {
            double w = weights ? weights[i] * weights[j] : 1;
            int u = order_of(x[i], x[j]), v = order_of(y[i], y[j]);
            score += w * u * v, in_x += w * u * u, in_y += w * v * v;
        }
    }
    out[0] = score / sqrt(in_x * in_y), out[1] = z_of_tau(out[0], total), out[2] = two_tails(out[1]);
}

/* A table's cells come row by row. */
static void table_kendall(const double *cells, int rows, int columns, double *out)
{
    double x[rows * columns], y[rows * columns];
    int k;
    for (k = 0; k < rows * columns; k++)
        x[k] = k / columns, y[k] = k % columns;
    kendall(x, y, cells, rows * columns, out);
}

static double entropy(const double *counts, int n, double total)
{
    return n ? entropy(counts + 1, n - 1, total) - (*counts ? *counts / total * log(*counts / total) : 0) : 0;
}

/* cntab1's five outputs, and then cntab2's eight. */
static void association(const double *cells, int rows, int columns, double *out)
{
    double across[rows], down[columns], total = 0, chi = 0, h, hx, hy;
    int k, p, q;
    for (k = 0; k < rows * columns; k++)
        across[k / columns] = down[k % columns] = 0;
    for (k = 0; k < rows * columns; k++)
        across[k / columns] += cells[k], down[k % columns] += cells[k], total += cells[k];
    for (k = 0; k < rows * columns; k++) {
        double due = across[k / columns] * down[k % columns] / total;
        chi += due ? (cells[k] - due) * (cells[k] - due) / due : 0;
    }
    p = rows - count_to(across, rows, 0, 1) - 1, q = columns - count_to(down, columns, 0, 1) - 1;
    out[0] = chi, out[1] = p * q, out[2] = gamma_tail(p * q / 2.0, chi / 2);
    out[3] = sqrt(chi / total / (p < q ? p : q)), out[4] = sqrt(chi / (chi + total));
    out[5] = h = entropy(cells, rows * columns, total);
    out[6] = hx = entropy(across, rows, total), out[7] = hy = entropy(down, columns, total);
    out[8] = h - hx, out[9] = h - hy;
    out[10] = (hx + hy - h) / hy, out[11] = (hx + hy - h) / hx, out[12] = 2 * (hx + hy - h) / (hx + hy);
}

/* `due` is the cdf at each point. */
static double gap_from_cdf(const double *x, const double *due, int n)
{
    double most = 0;
    int i, side;
    for (i = 0; i < n; i++)
        for (side = 0; side < 2; side++)
            most = fmax(most, fabs(count_to(x, n, x[i], side) / (double)n - due[i]));
    return most;
}

static double gap_between(const double *x, int n, const double *y, int m)
{
    double most = 0;
    int i;
    for (i = 0; i < n + m; i++) {
        double at = i < n ? x[i] : y[i - n];
        most = fmax(most, fabs(count_to(x, n, at, 1) / (double)n - count_to(y, m, at, 1) / (double)m));
    }
    return most;
}

static void shares_around(double x, double y, const double *xs, const double *ys, int n, int without_origin, double *out)
{
    int i, counts[4] = {0, 0, 0, 0};
    for (i = 0; i < n; i++)
        counts[ys[i] > y ? xs[i] <= x : 2 + (xs[i] > x)] += !(without_origin && xs[i] == x && ys[i] == y);
    for (i = 0; i < 4; i++)
        out[i] = counts[i] / (double)n;
}

static void uniform_shares(double x, double y, double *out)
{
    double left = fmin(fmax((x + 1) / 2, 0), 1), low = fmin(fmax((y + 1) / 2, 0), 1);
    out[0] = (1 - left) * (1 - low), out[1] = left * (1 - low), out[2] = left * low, out[3] = (1 - left) * low;
}

/* An own share that exceeds the other gains `gain`. */
static double widest(const double *own, const double *other, double gain)
{
    double most = 0;
    int k;
    for (k = 0; k < 4; k++)
        most = fmax(most, own[k] > other[k] ? own[k] + gain - other[k] : other[k] - own[k]);
    return most;
}

/* With a `gain`, origins are left out of the counts. */
static double plane_gap(const double *x, const double *y, int n, const double *u, const double *v, int m, double gain)
{
    double most = 0, own[4], other[4];
    int i;
    for (i = 0; i < n; i++) {
        shares_around(x[i], y[i], x, y, n, gain > 0, own);
        shares_around(x[i], y[i], u, v, m, gain > 0, other);
        most = fmax(most, widest(own, other, gain));
    }
    return most;
}

static double mean_r_squared(const double *x, const double *y, int n, const double *u, const double *v, int m)
{
    return (pow(correlation(x, y, n), 2) + pow(correlation(u, v, m), 2)) / 2;
}
#endif
