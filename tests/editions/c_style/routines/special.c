#include "nrutil.h"
#include "../../formulas.h"

real gammln(real x) { return lgamma(x); }
real gammq(const real a, const real x) { return gamma_tail(a, x); }
real betacf(real a, real b, real x) { return series((double)a + b, 1, a + 1.0, x); }
static inline real probks(real x) { return kolmogorov(x); }

real
betai(real a, real b, /* in [0, 1] */ real x)
{
    if (x < 0 || x > 1)
        nrerror("x is out of range {");
    return beta_share(a, b, x);
}

/* Without a prototype, so x arrives as a double. */
real erfcc(x)
real x;
{
    return erfc(x);
}
