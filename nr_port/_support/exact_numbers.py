"""Reads the exact value of a number of any type, mpmath's included."""

import numbers
from fractions import Fraction
from typing import Any


def as_fraction(value: Any) -> Fraction:
    """The exact value of a finite real number."""
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if hasattr(value, "as_integer_ratio"):
        return Fraction(*map(int, value.as_integer_ratio()))
    mantissa, exponent = mantissa_and_exponent(value)
    return mantissa * Fraction(2) ** exponent


def mantissa_and_exponent(value: Any) -> tuple[int, int]:
    """Write a finite number of mpmath's as mantissa·2^exponent. The mantissa is odd, or else 0.

    No step rounds, so mpmath's precision plays no part.
    """
    import mpmath

    fraction, exponent = mpmath.frexp(value)
    bits = 256
    while not mpmath.isint(mpmath.ldexp(fraction, bits)):
        bits *= 2
    mantissa = int(mpmath.ldexp(fraction, bits))
    trailing_zeros = (mantissa & -mantissa).bit_length() - 1 if mantissa else bits
    return mantissa >> trailing_zeros, int(exponent) - bits + trailing_zeros
