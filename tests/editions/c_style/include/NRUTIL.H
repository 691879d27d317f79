typedef float real;
typedef unsigned long length;

extern int allocations;
void nrerror(const char *why);
/* A copy from index 0, of an array from index 1. */
double *widened(const real *values, length n);
void narrow_into(real *values, double *copy, length n);
