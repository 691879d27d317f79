// C and C++ libraries, each called in its documented way. `out` takes the coefficient and any p.
#include <math.h> // Boost 1.74 calls sqrt without including it

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/statistics/bivariate_statistics.hpp>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf.h>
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

// A special function takes its arguments in x. GSL's status for an underflow is no refusal.
template <class Function, class... Arguments> double gsl(Function function, Arguments... arguments) {
    gsl_sf_result result;
    gsl_set_error_handler_off();
    int status = function(arguments..., &result);
    if (status != GSL_SUCCESS && status != GSL_EUNDRFLW)
        throw status;
    return result.val;
}

SUBJECT(gsl_betai, 1, *out = gsl(gsl_sf_beta_inc_e, x[0], x[1], x[2]))
SUBJECT(gsl_gammq, 1, *out = gsl(gsl_sf_gamma_inc_Q_e, x[0], x[1]))
SUBJECT(gsl_gammln, 1, *out = gsl(gsl_sf_lngamma_e, x[0]))
SUBJECT(gsl_erfcc, 1, *out = gsl(gsl_sf_erfc_e, x[0]))
SUBJECT(boost_betai, 1, *out = boost::math::ibeta(x[0], x[1], x[2]))
SUBJECT(boost_gammq, 1, *out = boost::math::gamma_q(x[0], x[1]))
SUBJECT(boost_gammln, 1, *out = boost::math::lgamma(x[0]))
SUBJECT(boost_erfcc, 1, *out = boost::math::erfc(x[0]))
