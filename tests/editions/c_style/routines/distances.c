#include "nrutil.h"
#include "../../formulas.h"

typedef void (*model_type)(real, real, real *, real *, real *, real *);

void ksone(real x[], length n, real (*cdf)(real), real *d, real *prob)
{
    double due[n], gap;
    for (int i = 0; i < n; i++)
        due[i] = cdf(x[i + 1]);
    *d = gap = gap_from_cdf(widened(x, n), due, n), *prob = p_of_line(gap, n);
}

void kstwo(real x[], length n, real y[], length m, real *d, real *prob)
{
    double gap = gap_between(widened(x, n), n, widened(y, m), m);
    *d = gap, *prob = p_of_line(gap, n * m / (double)(n + m));
}

void quadct(real x, real y, real xs[], real ys[], length n, real *a, real *b, real *c, real *d)
{
    double out[4];
    shares_around(x, y, widened(xs, n), widened(ys, n), n, 0, out);
    *a = out[0], *b = out[1], *c = out[2], *d = out[3];
}

void quadvl(real x, real y, real *a, real *b, real *c, real *d)
{
    double out[4];
    uniform_shares(x, y, out);
    *a = out[0], *b = out[1], *c = out[2], *d = out[3];
}

void ks2d1s(real x[], real y[], length n, model_type quadvl, real *d1, real *prob)
{
    double *u = widened(x, n), *v = widened(y, n), most = 0, own[4];
    for (int i = 0; i < n; i++) {
        real a, b, c, d;
        quadvl(u[i], v[i], &a, &b, &c, &d);
        shares_around(u[i], v[i], u, v, n, 0, own);
        most = fmax(most, widest(own, (double[]){a, b, c, d}, 0));
    }
    *d1 = most, *prob = p_of_plane(most, n, pow(correlation(u, v, n), 2));
}

void ks2d2s(real x1[], real y1[], length n, real x2[], real y2[], length m, real *d, real *prob)
{
    double *x = widened(x1, n), *y = widened(y1, n), *u = widened(x2, m), *v = widened(y2, m);
    double gap = (plane_gap(x, y, n, u, v, m, 0) + plane_gap(u, v, m, x, y, n, 0)) / 2;
    *d = gap, *prob = p_of_plane(gap, n * m / (double)(n + m), mean_r_squared(x, y, n, u, v, m));
}
