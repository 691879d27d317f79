/* Stands in for the C edition's nrutil.h, in a folder that lacks it. */
#ifndef NR_PORT_UTILITIES
#define NR_PORT_UTILITIES

/* The type of vector and matrix, which forks change. */
#ifndef NR_PORT_REAL
#define NR_PORT_REAL float
#endif

/* Forks use these in every precision, so each works in double or in its arguments' type, whichever
   is wider. They are functions underneath, so that an argument is worked out once. */
#define NR_PORT_FOR(type, ending)                                                                  \
    static type nr_port_square##ending(type a) { return a * a; }                                   \
    static type nr_port_larger##ending(type a, type b) { return a > b ? a : b; }                   \
    static type nr_port_smaller##ending(type a, type b) { return a < b ? a : b; }                  \
    static type nr_port_signed##ending(type a, type b) { return (a < 0) == (b < 0) ? a : -a; }
NR_PORT_FOR(long long, _whole)
NR_PORT_FOR(double, _double)
NR_PORT_FOR(long double, _wide)

#ifdef __cplusplus
extern "C++" {
template <class D, class W> static D nr_port_pick(double *, D plain, W) { return plain; }
template <class D, class W> static W nr_port_pick(void *, D, W wide) { return wide; }
}
#define NR_PORT_FORM(name, sum) nr_port_pick((decltype(sum) *)0, name##_double, name##_wide)
#else
#define NR_PORT_FORM(name, sum) _Generic(sum, double: name##_double, default: name##_wide)
#endif

#define SQR(a) NR_PORT_FORM(nr_port_square, (a) + 0.0)(a)
#define FMAX(a, b) NR_PORT_FORM(nr_port_larger, (a) + 0.0 + (b))(a, b)
#define FMIN(a, b) NR_PORT_FORM(nr_port_smaller, (a) + 0.0 + (b))(a, b)
#define SIGN(a, b) NR_PORT_FORM(nr_port_signed, (a) + 0.0 + (b))(a, b)
#define DSQR(a) NR_PORT_FORM(nr_port_square, (a) + 0.0)(a)
#define DMAX(a, b) NR_PORT_FORM(nr_port_larger, (a) + 0.0 + (b))(a, b)
#define DMIN(a, b) NR_PORT_FORM(nr_port_smaller, (a) + 0.0 + (b))(a, b)
#define LMAX nr_port_larger_whole
#define LMIN nr_port_smaller_whole
#define IMAX nr_port_larger_whole
#define IMIN nr_port_smaller_whole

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
