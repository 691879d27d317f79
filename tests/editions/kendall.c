#include <stddef.h>
#include "formulas.h"

double tau(const double *x, const double *y, size_t n)
{
    double out[3];
    kendall(x, y, NULL, n, out);
    return out[0];
}
