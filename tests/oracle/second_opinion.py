"""The special functions in Arb's ball arithmetic, which shares no code with mpmath.

Each function takes exact fractions and returns a ball: a midpoint with a bound on its error.
"""

from fractions import Fraction

from flint import arb, ctx, fmpq

from nr_port._support.exact_numbers import mantissa_and_exponent

# With parameters above this or below its reciprocal, Arb's own betai can take minutes.
ARBS_REACH = 10**7
_PRECISIONS = 250, 1500, 6000, 25_000
_MOST_TERMS = 5000


def ball(value):
    value = Fraction(value)
    return arb(fmpq(value.numerator, value.denominator))


def betai(a, b, x):
    if x in (0, 1):
        return ball(x)
    if max(a, b, 1 / a, 1 / b) > ARBS_REACH:
        return _tightest(_beta_series(a, b, x), 1 - _beta_series(b, a, 1 - x))
    if x < a / (a + b):
        return ball(x).beta_lower(ball(a), ball(b), regularized=1)
    return 1 - ball(1 - x).beta_lower(ball(b), ball(a), regularized=1)


def _beta_series(a, b, x):
    """By DLMF 8.17.8 or 8.17.9, whichever series is of use here."""
    series = _tightest(_series(a + b, a + 1, x), _series(1 - b, a + 1, x / (x - 1)) / ball(1 - x))
    return _beta_factor(a, b, x) * series


def _beta_factor(a, b, x):
    log_beta = ball(a).lgamma() + ball(b).lgamma() - ball(a + b).lgamma()
    return (ball(a) * ball(x).log() + ball(b) * ball(1 - x).log() - log_beta).exp() / ball(a)


def _series(top, bottom, z):
    """Σ z^n·(top)_n/(bottom)_n up to its first negligible term, or NaN if none comes."""
    total = term = arb(1)
    top, bottom, z, negligible = ball(top), ball(bottom), ball(z), arb(2) ** -ctx.prec
    for n in range(_MOST_TERMS):
        term *= z * (top + n) / (bottom + n)
        total += term
        if abs(term) < negligible:
            return total + arb(0, negligible * _MOST_TERMS)
    return arb("nan")


def _tightest(*balls):
    return max(balls, key=lambda each: each.rel_accuracy_bits())


def betacf(a, b, x):
    if 0 < x < 1:
        return betai(a, b, x) / _beta_factor(a, b, x)
    power = ball(1 - x) ** (int(b) if x > 1 else ball(b))
    return ball(x).hypgeom_2f1(ball(1 - b), ball(a), ball(a + 1)) / power


def gammq(a, x):
    return ball(x).gamma_upper(ball(a), regularized=1)


def gammln(x):
    return ball(x).lgamma()


def erfcc(x):
    return erfc(ball(x))


def erfc(z):
    """Far into the tail, Arb's erfc gives only a bound."""
    return z.erfc() if z < 1e6 else (z * z).gamma_upper(0.5, regularized=1)


def probks(lam):
    if lam < 0.05:  # the other tail is under 1e-200
        return arb(1, 1e-200)
    return 2 * sum((-1) ** (j - 1) * (-2 * ball(j * lam) ** 2).exp() for j in range(1, 250))


def confirms(value, function, *arguments, digits=50):
    """Whether the oracle's value has that many right digits. Arb must be able to tell."""
    mantissa, exponent = mantissa_and_exponent(value)
    for bits in _PRECISIONS:
        with ctx.workprec(bits + exponent.bit_length()):
            true = function(*arguments)
            error = abs(mantissa * arb(2) ** exponent - true)
            allowed = abs(true) * arb(10) ** -digits
            if error <= allowed or error > allowed:  # neither holds while the balls overlap
                return error <= allowed
    raise AssertionError(f"Arb gives no opinion on {function.__name__}{arguments}")
