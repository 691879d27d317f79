// C and C++ libraries, each called in its documented way. `out` takes the coefficient and any p.
#include <math.h> // Boost 1.74 calls sqrt without including it

#include <boost/math/statistics/bivariate_statistics.hpp>
#include <gsl/gsl_statistics_double.h>
#include <libalglib/statistics.h>
#include <vector>

using Test = void (*)(double, alglib::ae_int_t, double &, double &, double &, alglib::xparams);

static alglib::real_1d_array array(const double *values, size_t n) {
    alglib::real_1d_array made;
    made.setcontent(n, values);
    return made;
}

static void with_p(double coefficient, Test test, size_t n, double *out) {
    double left, right;
    out[0] = coefficient;
    test(coefficient, n, out[1], left, right, alglib::xdefault);
}

// Each returns how many outputs it gave, and 0 if the library threw.
#define SUBJECT(name, outputs, statement)                                                          \
    extern "C" int name(const double *x, const double *y, size_t n, double *out) {                 \
        try {                                                                                      \
            statement;                                                                             \
        } catch (...) {                                                                            \
            return 0;                                                                              \
        }                                                                                          \
        return outputs;                                                                            \
    }

SUBJECT(gsl_pearson, 1, *out = gsl_stats_correlation(x, 1, y, 1, n))
SUBJECT(gsl_spearman, 1, *out = gsl_stats_spearman(x, 1, y, 1, n, std::vector<double>(2 * n).data()))
SUBJECT(boost_pearson, 1,
        *out = boost::math::statistics::correlation_coefficient(std::vector<double>(x, x + n),
                                                                std::vector<double>(y, y + n)))
SUBJECT(alglib_pearson, 2,
        with_p(alglib::pearsoncorr2(array(x, n), array(y, n)),
               alglib::pearsoncorrelationsignificance, n, out))
SUBJECT(alglib_spearman, 2,
        with_p(alglib::spearmancorr2(array(x, n), array(y, n)),
               alglib::spearmanrankcorrelationsignificance, n, out))
