/* Stands in for the C edition's nrutil.h, in a folder that lacks it. */
#ifndef NR_PORT_UTILITIES
#define NR_PORT_UTILITIES

/* Functions, so that an argument is worked out once, and rounded to its type. */
#define NR_PORT_FOR(type, square, larger, smaller)                                                 \
    static type square(type a) { return a * a; }                                                   \
    static type larger(type a, type b) { return a > b ? a : b; }                                   \
    static type smaller(type a, type b) { return a < b ? a : b; }
NR_PORT_FOR(float, SQR, FMAX, FMIN)
NR_PORT_FOR(double, DSQR, DMAX, DMIN)
NR_PORT_FOR(long, nr_port_long_square, LMAX, LMIN)
NR_PORT_FOR(int, nr_port_int_square, IMAX, IMIN)
static double SIGN(double size, double like) { return (size < 0) == (like < 0) ? size : -size; }

void nrerror(char *);

#define NR_PORT_ARRAYS(type, vector, matrix)                                                       \
    type *vector(long, long);                                                                      \
    type **matrix(long, long, long, long);                                                         \
    void free_##vector(type *, long, long);                                                        \
    void free_##matrix(type **, long, long, long, long);
NR_PORT_ARRAYS(float, vector, matrix)
NR_PORT_ARRAYS(double, dvector, dmatrix)
NR_PORT_ARRAYS(int, ivector, imatrix)
NR_PORT_ARRAYS(unsigned long, lvector, lmatrix)
NR_PORT_ARRAYS(unsigned char, cvector, cmatrix)

#endif
