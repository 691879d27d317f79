"""The limit of betai's continued fraction, also for an x outside [0, 1]."""

import math
from fractions import Fraction

from nr_port.oracle._confirm import Mpf, OracleError, to_mpf
from nr_port.oracle._context import mp
from nr_port.oracle._tails import cancelling_bits, fraction_factor, fraction_limit, incomplete_beta

_MOST_EXACT_TERMS = 64
_MOST_GROWING_TERMS = 500


def beta_fraction(a: Fraction, b: Fraction, x: Fraction) -> Mpf:
    """2F1(a + b, 1; a + 1; x)."""
    if x == 0:
        return mp.one
    if x == 1:
        return mp.inf
    if x > 1 and b.denominator != 1:
        return mp.nan  # on the branch cut; only a whole b ends the fraction
    with mp.extraprec(cancelling_bits(a, b, 1 - x)):
        if 0 < x < 1:
            return incomplete_beta(a, b, x) / fraction_factor(a, b, x)
        growing_terms = b * abs(x) / (1 + abs(x))  # of Euler's series
        if growing_terms <= max(_MOST_GROWING_TERMS, 2 * mp.prec):
            return _euler_series(a, b, x) / to_mpf(abs(1 - x)) ** to_mpf(b) * _sign_of_power(b, x)
        if x < 0 and growing_terms < 2 * a:
            return fraction_limit(a, b, x)
        # This is I_x(a, b) = 1 − I_(1−x)(b, a), divided by the fraction's factor. At a negative x,
        # the 1 contributes about exp(−growing_terms) of the result, which is past the last bit.
        one = _sign_of_power(b, x) / fraction_factor(a, b, x) if x > 1 else 0
        return one - to_mpf(a / b) * fraction_limit(b, a, 1 - x)


def _sign_of_power(b: Fraction, x: Fraction) -> int:
    """The sign of (1 − x)^b. mpmath's power would be complex for a large whole b."""
    return -1 if x > 1 and b % 2 else 1


def _euler_series(a: Fraction, b: Fraction, x: Fraction) -> Mpf:
    """2F1(1 − b, a; a + 1; x), which is a polynomial in x if b is whole."""
    if b.denominator == 1 and b <= _MOST_EXACT_TERMS:  # only an exact sum can confirm a zero
        terms = (math.comb(int(b) - 1, k) * (-x) ** k * a / (a + k) for k in range(int(b)))
        return to_mpf(sum(terms))
    try:
        # On its way to this real value, mpmath may pass through complex numbers.
        return mp.re(mp.hyp2f1(to_mpf(1 - b), to_mpf(a), to_mpf(a + 1), to_mpf(x)))
    except Exception as error:  # mpmath gives up with exceptions of several types
        raise OracleError("mpmath could not sum the hypergeometric series for betacf") from error
