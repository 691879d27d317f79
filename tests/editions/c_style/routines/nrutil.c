#include <stdio.h>
#include <stdlib.h>
#include "nrutil.h"

void nrerror(const char *why)
{
    fprintf(stderr, "Giving up:\n%s\n", why);
    exit(1);
}

double *widened(const real *values, length n)
{
    double *copy = malloc(n * sizeof *copy);
    allocations++;
    while (n--)
        copy[n] = values[n + 1];
    return copy;
}

void narrow_into(real *values, double *copy, length n)
{
    while (n--)
        values[n + 1] = copy[n];
}

void never_called(void) { defined_nowhere(); }
