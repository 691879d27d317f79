"""Tail probabilities at the oracle's current precision."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

from nr_port.oracle._confirm import Mpf, OracleError, to_mpf
from nr_port.oracle._context import mp

_MOST_ROUNDS = 200_000

# Two fractions, each as a numerator and a denominator.
_Ratios = tuple[tuple[int, int], tuple[int, int]]


def incomplete_beta(a: Fraction, b: Fraction, x: Fraction) -> Mpf:
    """I_x(a, b). x is a fraction so that 1 − x loses nothing."""
    if x in (0, 1):
        return to_mpf(x)
    with mp.extraprec(cancelling_bits(a, b)):
        if x * (a + b + 2) < a + 1:
            return fraction_factor(a, b, x) * fraction_limit(a, b, x)
        return 1 - fraction_factor(b, a, 1 - x) * fraction_limit(b, a, 1 - x)


def cancelling_bits(*values: Fraction) -> int:
    """Large parameters cancel in the logarithms, and small ones in 1 − tail."""
    return sum(abs(v.numerator.bit_length() - v.denominator.bit_length()) for v in values) + 16


def beta_front(a: Fraction, b: Fraction, x: Fraction) -> Mpf:
    """x^a·(1 − x)^b/B(a, b)."""
    with mp.extraprec(cancelling_bits(a, b)):
        return fraction_factor(a, b, x) * to_mpf(a)


def gamma_front(a: Fraction, x: Fraction) -> Mpf:
    """x^a·exp(−x)/Γ(a)."""
    with mp.extraprec(cancelling_bits(a, x)):
        return _gamma_front(a, x)


def _gamma_front(a: Fraction, x: Fraction) -> Mpf:
    return mp.exp(to_mpf(a) * mp.log(to_mpf(x)) - to_mpf(x) - mp.loggamma(to_mpf(a)))


def fraction_factor(a: Fraction, b: Fraction, x: Fraction) -> Mpf:
    """x^a·|1 − x|^b/(a·B(a, b)), which turns the continued fraction into I_x(a, b)."""
    p, q = to_mpf(a), to_mpf(b)
    log_beta = _log_beta(a, b, mp.prec)
    return mp.exp(p * mp.log(to_mpf(x)) + q * mp.log(to_mpf(abs(1 - x))) - log_beta) / p


@lru_cache(64)  # samples of one size share it
def _log_beta(a: Fraction, b: Fraction, _precision: int) -> Mpf:
    return mp.loggamma(to_mpf(a)) + mp.loggamma(to_mpf(b)) - mp.loggamma(to_mpf(a + b))


def fraction_limit(a: Fraction, b: Fraction, x: Fraction) -> Mpf:
    """mpmath's betainc sums a series whose length grows with a; this needs √a rounds at worst."""
    scale = a.denominator * b.denominator
    p, q = a.numerator * b.denominator, b.numerator * a.denominator

    def ratios(m: int) -> _Ratios:
        k = m * scale
        odd = (-(p + k) * (p + q + k), (p + 2 * k) * (p + 2 * k + scale))
        even = ((k + scale) * (q - k - scale), (p + 2 * k + scale) * (p + 2 * k + 2 * scale))
        return odd, even

    return _continued_fraction("beta", ratios, x, cancelling_bits(a, b))


def upper_gamma(a: Fraction, x: Fraction) -> Mpf:
    """Q(a, x), by two continued fractions. mpmath's gammainc fails or crawls when a is large."""
    if x == 0:
        return mp.one
    p, scale = a.as_integer_ratio()

    def lower_ratios(m: int) -> _Ratios:
        k, middle = m * scale, p + (2 * m + 1) * scale
        odd = (-(p + k) * scale, (middle - scale) * middle)
        return odd, ((k + scale) * scale, middle * (middle + scale))

    def upper_ratios(m: int) -> _Ratios:
        return ((m + 1) * scale - p, scale), (m + 1, 1)

    # The upper fraction is slow for a small x. Taking 1 − P that far out costs under 64 bits.
    is_near = x < a + 30
    lost = cancelling_bits(a if is_near else x)
    with mp.extraprec(64 + lost):
        front = _gamma_front(a, x)
        if is_near:
            return 1 - front / to_mpf(a) * _continued_fraction("gamma", lower_ratios, x, lost)
        return front / to_mpf(x) * _continued_fraction("gamma", upper_ratios, 1 / x, lost)


def _continued_fraction(name: str, ratios: Callable[[int], _Ratios], x: Fraction, lost: int) -> Mpf:
    """1/(1 + d1·x/(1 + d2·x/(1 + …))), where round m takes two d's from `ratios(m)`.

    The recurrence for the convergents runs on integers, rescaled as they grow, which is many
    times faster than on mpmath's numbers. A step may cancel `lost` bits. Without that many spare
    bits for both steps of a round, rounding noise would keep the value from ever settling.
    """
    bits = mp.prec + 2 * lost
    fixed_x = (x.numerator << bits) // x.denominator
    top, bottom = (0, 1 << bits), (1 << bits, 1 << bits)
    previous = 0
    for m in range(_MOST_ROUNDS):
        for numerator, denominator in ratios(m):
            d = numerator * fixed_x // denominator
            top = (top[1], top[1] + (d * top[0] >> bits))
            bottom = (bottom[1], bottom[1] + (d * bottom[0] >> bits))
        if not bottom[1]:  # a convergent may be infinite, as the lower gamma's first is at a + 2
            continue
        value = (top[1] << bits) // bottom[1]
        if abs(value - previous) << mp.prec <= abs(value):
            return mp.ldexp(value, -bits)
        previous = value
        size = bottom[1].bit_length()
        top = ((top[0] << bits) >> size, (top[1] << bits) >> size)
        bottom = ((bottom[0] << bits) >> size, (bottom[1] << bits) >> size)
    raise OracleError(f"the incomplete {name} function needs over {_MOST_ROUNDS:,} rounds here")


def student_tail(r_squared: Fraction, freedom: int) -> Mpf:
    """The two-sided p of a correlation: t² = ν·r²/(1 − r²) makes ν/(ν + t²) equal 1 − r²."""
    return incomplete_beta(Fraction(freedom, 2), Fraction(1, 2), 1 - r_squared)


def erfc(x: Mpf) -> Mpf:
    if x > 2**64:
        # mpmath's erfc overflows a float while it sizes its own series.
        return mp.gammainc(0.5, mp.fmul(x, x, exact=True)) / mp.sqrt(mp.pi)
    return mp.erfc(max(x, -(2**64)) + mp.zero)


def normal_tail(z_squared: Fraction) -> Mpf:
    """The two-sided p of a standard normal deviate."""
    with mp.extraprec(int(z_squared).bit_length()):  # the tail magnifies an error in z by z²
        return erfc(mp.sqrt(to_mpf(z_squared / 2)))


def kolmogorov_tail(lam: Mpf) -> Mpf:
    if lam <= 0:
        return mp.one
    # Jacobi's identity gives two series; each is short on its own side of 1.
    # A term is under 2^−prec from j = 0.38·λ·√prec in the first, and 0.59·√prec/λ in the other.
    count = int(math.sqrt(mp.prec) * float(0.4 * lam if lam < 1 else 0.6 / lam)) + 2
    if lam < 1:
        rate = -((mp.pi / lam) ** 2) / 8
        terms = (mp.exp(rate * (2 * j + 1) ** 2) for j in range(count))
        return 1 - mp.sqrt(2 * mp.pi) / lam * mp.fsum(terms)
    with mp.extraprec(2 * mp.mag(lam)):
        rate = -2 * lam * lam
        return 2 * mp.fsum((-1) ** (j - 1) * mp.exp(rate * j * j) for j in range(1, count))
