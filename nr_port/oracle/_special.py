"""The special functions."""

from collections.abc import Callable
from fractions import Fraction

from nr_port._support.types import Number
from nr_port.oracle import _tails
from nr_port.oracle._confirm import Mpf, confirmed, to_mpf
from nr_port.oracle._context import mp
from nr_port.oracle._exact import exact_arguments

__all__ = ["betacf", "betai", "erfcc", "gammln", "gammq", "probks"]


def betai(a: Number, b: Number, x: Number, *, digits: int = 50) -> Mpf:
    """The regularised incomplete beta function I_x(a, b).

    >>> print(betai(2, 1, 0.5))  # x²
    0.25
    """
    arguments = [Fraction(value) for value in exact_arguments("betai", a, b, x)]
    return confirmed(digits, lambda: [_tails.incomplete_beta(*arguments)])[0]


def betacf(a: Number, b: Number, x: Number, *, digits: int = 50) -> Mpf:
    """The limit of the continued fraction, 2F1(a + b, 1; a + 1; x). NaN where it has none.

    >>> print(betacf(2, 1, 0.5))  # 1/(1 − x)
    2.0
    """
    arguments = [Fraction(value) for value in exact_arguments("betacf", a, b, x)]
    return confirmed(digits, lambda: [_tails.beta_fraction(*arguments)])[0]


def gammln(x: Number, *, digits: int = 50) -> Mpf:
    """ln Γ(x) for x > 0."""
    return _of_one_argument("gammln", mp.loggamma, x, digits)


def gammq(a: Number, x: Number, *, digits: int = 50) -> Mpf:
    """The upper regularised incomplete gamma function Q(a, x)."""
    arguments = [Fraction(value) for value in exact_arguments("gammq", a, x)]
    return confirmed(digits, lambda: [_tails.upper_gamma(*arguments)])[0]


def erfcc(x: Number, *, digits: int = 50) -> Mpf:
    """The complementary error function itself, not the book's fit."""
    return _of_one_argument("erfcc", _tails.erfc, x, digits)


def probks(lam: Number, *, digits: int = 50) -> Mpf:
    """P(K > lam) for Kolmogorov's K. It is 1 for lam ≤ 0, where the book uses |lam|."""
    return _of_one_argument("probks", _tails.kolmogorov_tail, lam, digits)


def _of_one_argument(name: str, function: Callable[[Mpf], Mpf], x: Number, digits: int) -> Mpf:
    value = Fraction(exact_arguments(name, x)[0])

    def compute() -> list[Mpf]:
        # Enough bits that no precision rounds the argument onto a zero of the function.
        with mp.extraprec(value.numerator.bit_length()):
            return [function(to_mpf(value))]

    return confirmed(digits, compute)[0]
