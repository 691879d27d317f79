"""The special functions."""

from collections.abc import Callable
from fractions import Fraction

from nr_port._support.types import Number
from nr_port.oracle import _tails
from nr_port.oracle._betacf import beta_fraction
from nr_port.oracle._confirm import Mpf, confirmed, to_mpf
from nr_port.oracle._context import mp
from nr_port.oracle._exact import exact_arguments

__all__ = ["betacf", "betai", "erfcc", "gammln", "gammq", "probks"]


def betai(a: Number, b: Number, x: Number, *, digits: int = 50) -> Mpf:
    """The true value of the regularised incomplete beta function I_x(a, b).

    Args:
        a, b: The parameters of the beta distribution, both positive.
        x: The upper limit of the integral, from 0 to 1.
        digits: How many significant digits must be correct.

    >>> print(betai(2, 1, 0.5))  # x²
    0.25
    """
    arguments = [Fraction(value) for value in exact_arguments("betai", a, b, x)]
    return confirmed(digits, lambda: [_tails.incomplete_beta(*arguments)])[0]


def betacf(a: Number, b: Number, x: Number, *, digits: int = 50) -> Mpf:
    """The limit of the continued fraction behind `betai`, or NaN where it has none.

    The limit is the hypergeometric function 2F1(a + b, 1; a + 1; x).

    Args:
        a, b: The parameters of the beta function, both positive.
        x: The argument.
        digits: How many significant digits must be correct.

    >>> print(betacf(2, 1, 0.5))  # 1/(1 − x)
    2.0
    """
    arguments = [Fraction(value) for value in exact_arguments("betacf", a, b, x)]
    return confirmed(digits, lambda: [beta_fraction(*arguments)])[0]


def gammln(x: Number, *, digits: int = 50) -> Mpf:
    """The true value of the natural logarithm of the gamma function, ln Γ(x).

    Args:
        x: A positive number.
        digits: How many significant digits must be correct.

    >>> print(gammln(5))  # ln 24
    3.17805383034795
    """
    return _of_one_argument("gammln", mp.loggamma, x, digits)


def gammq(a: Number, x: Number, *, digits: int = 50) -> Mpf:
    """The true value of the upper regularised incomplete gamma function Q(a, x).

    Args:
        a: The shape parameter, which must be positive.
        x: The lower limit of the integral, 0 or more.
        digits: How many significant digits must be correct.

    >>> print(gammq(1, 2))  # exp(−x)
    0.135335283236613
    """
    arguments = [Fraction(value) for value in exact_arguments("gammq", a, x)]
    return confirmed(digits, lambda: [_tails.upper_gamma(*arguments)])[0]


def erfcc(x: Number, *, digits: int = 50) -> Mpf:
    """The true value of the complementary error function erfc(x), not of the book's fitted formula.

    Args:
        x: Any finite number.
        digits: How many significant digits must be correct.

    >>> print(erfcc(1))
    0.157299207050285
    """
    return _of_one_argument("erfcc", _tails.erfc, x, digits)


def probks(lam: Number, *, digits: int = 50) -> Mpf:
    """The true probability that a variable with Kolmogorov's distribution exceeds `lam`.

    Args:
        lam: The Kolmogorov-Smirnov distance after scaling. For a negative value the probability is
            1, whereas the book's routine ignores the sign.
        digits: How many significant digits must be correct.

    >>> print(probks(1))
    0.269999671677355
    """
    return _of_one_argument("probks", _tails.kolmogorov_tail, lam, digits)


def _of_one_argument(name: str, function: Callable[[Mpf], Mpf], x: Number, digits: int) -> Mpf:
    value = Fraction(exact_arguments(name, x)[0])

    def compute() -> list[Mpf]:
        # Enough bits that no precision rounds the argument onto a zero of the function.
        with mp.extraprec(value.numerator.bit_length()):
            return [function(to_mpf(value))]

    return confirmed(digits, compute)[0]
