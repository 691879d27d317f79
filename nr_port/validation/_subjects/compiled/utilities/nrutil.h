/* Stands in for the C edition's nrutil.h, in a folder that lacks it. */
#ifndef NR_PORT_UTILITIES
#define NR_PORT_UTILITIES

/* The type of vector and matrix, which forks change. */
#ifndef NR_PORT_REAL
#define NR_PORT_REAL float
#endif

/* Forks use these macros in every precision, so each works in double or in its arguments' type,
   whichever is wider. An argument is worked out only once. */
#define NR_PORT_WITH(zero, a, b, result)                                                           \
    ({                                                                                             \
        __typeof__(zero) nr_port_a = (a), nr_port_b = (b);                                         \
        result;                                                                                    \
    })
#define NR_PORT_REALS(a, b, result) NR_PORT_WITH((a) + 0.0 + (b), a, b, result)
#define NR_PORT_LARGER (nr_port_a > nr_port_b ? nr_port_a : nr_port_b)
#define NR_PORT_SMALLER (nr_port_a < nr_port_b ? nr_port_a : nr_port_b)

#define SQR(a) NR_PORT_REALS(a, 0, (nr_port_a * nr_port_a))
#define DSQR(a) NR_PORT_REALS(a, 0, (nr_port_a * nr_port_a))
#define FMAX(a, b) NR_PORT_REALS(a, b, NR_PORT_LARGER)
#define FMIN(a, b) NR_PORT_REALS(a, b, NR_PORT_SMALLER)
#define DMAX(a, b) NR_PORT_REALS(a, b, NR_PORT_LARGER)
#define DMIN(a, b) NR_PORT_REALS(a, b, NR_PORT_SMALLER)
#define LMAX(a, b) NR_PORT_WITH(0LL, a, b, NR_PORT_LARGER)
#define LMIN(a, b) NR_PORT_WITH(0LL, a, b, NR_PORT_SMALLER)
#define IMAX(a, b) NR_PORT_WITH(0LL, a, b, NR_PORT_LARGER)
#define IMIN(a, b) NR_PORT_WITH(0LL, a, b, NR_PORT_SMALLER)
#define SIGN(a, b)                                                                                 \
    NR_PORT_REALS(a, b, ((nr_port_a < 0) == (nr_port_b < 0) ? nr_port_a : -nr_port_a))

void nrerror(char *);

#define NR_PORT_ARRAYS(type, vector, matrix)                                                       \
    type *vector(long, long);                                                                      \
    type **matrix(long, long, long, long);                                                         \
    void free_##vector(type *, long, long);                                                        \
    void free_##matrix(type **, long, long, long, long);
NR_PORT_ARRAYS(NR_PORT_REAL, vector, matrix)
NR_PORT_ARRAYS(double, dvector, dmatrix)
NR_PORT_ARRAYS(int, ivector, imatrix)
NR_PORT_ARRAYS(unsigned long, lvector, lmatrix)
NR_PORT_ARRAYS(unsigned char, cvector, cmatrix)

#endif
