#include <nrutil.h>
#include "../../formulas.h"

void pearsn(real x[], real y[], length n, real *r, real *prob, real *z)
{
    real betai(real a, real b, real x);
    double found = correlation(widened(x, n), widened(y, n), n);
    *r = found, *prob = p_of_r(found, n), *z = atanh(found);
}

void spear(x, y, n, d, zd, probd, rs, probrs)
real *probrs, x[], *d, *zd, *probd, y[], *rs;
unsigned long n;
{
    double out[5];
    spearman(widened(x, n), widened(y, n), n, out);
    *d = out[0], *zd = out[1], *probd = out[2], *rs = out[3], *probrs = out[4];
}

void crank(length n, real w[], real *s)
{
    double ranks[n];
    *s = midranks(widened(w, n), n, ranks);
    narrow_into(w, ranks, n);
}

void sort2(int n, real *restrict a, real *restrict b)
{
    double *keys = widened(a, n), *others = widened(b, n);
    sort_pairs(keys, others, n);
    narrow_into(a, keys, n), narrow_into(b, others, n);
}

void kendl1(const real *x, const real *y, length n, real *tau, real *z, real *prob)
{
    double out[3];
    kendall(widened(x, n), widened(y, n), 0, n, out);
    *tau = out[0], *z = out[1], *prob = out[2];
}
