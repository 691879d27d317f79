"""The type of the numbers that the oracle returns."""

from typing import Any

import mpmath

from nr_port._support.exact_numbers import mantissa_and_exponent


class _Whole(mpmath.mpf):  # type: ignore[misc]
    """An `mpmath.mpf` that keeps all its digits when it is pickled or copied.

    From version 1.4, mpmath rounds its own numbers to the precision of whoever loads them.
    """

    __slots__ = ()

    def __reduce__(self) -> tuple[Any, ...]:
        if not mpmath.isfinite(self):
            return _Whole, (float(self),)
        return _from_parts_v1, mantissa_and_exponent(self)


def _from_parts_v1(mantissa: int, exponent: int) -> Any:
    """Users' pickles name this function and `_Whole`, so neither may move or change."""
    return _Whole(mpmath.ldexp(mantissa, exponent), prec=max(mantissa.bit_length(), 1))


def published(value: Any) -> Any:
    """The same number, digit for digit, as the `mpmath.mpf` that callers compute with."""
    if not mpmath.isfinite(value):
        return _Whole(float(value))
    return _from_parts_v1(*mantissa_and_exponent(value))
