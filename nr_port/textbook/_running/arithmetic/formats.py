"""Floating-point arithmetic with any number of significant bits, by the rules of IEEE 754."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from nr_port.oracle.internal import mp
from nr_port.port import precision as built_in
from nr_port.textbook._running.arithmetic.functions import RATIONAL, approximation, at_the_edge
from nr_port.textbook._running.arithmetic.values import (
    BASIC,
    Value,
    as_exact,
    as_float,
    as_text,
    compare,
    is_finite,
    is_ordinary,
    leading_exponent,
    negated,
    rounded,
    unrounded,
    value_of,
)

# mpmath's last bits are not to be trusted.
_UNSURE_BITS = 24
# Enough to tell erf(40) from 1.
_BITS_FOR_A_CLOSER_LOOK = 3000
_FARTHEST_EXPONENT = 40_000


@dataclass(frozen=True, eq=False)
class Format:
    name: str
    bits: int
    # Numbers overflow at 2^(this + 1), and start to lose bits under 2^(1 − this).
    largest_exponent: float = math.inf
    # NumPy's type, if the port itself runs in this format.
    native: Any = None
    rounding: str = "nearest"

    @property
    def digits(self) -> float:
        return self.bits * math.log10(2)

    @property
    def sure_digits(self) -> float:
        """The digits that are still right after one rounding, at worst."""
        return self.digits if self.rounding == "nearest" else self.digits - math.log10(2)

    @property
    def log10_smallest(self) -> float:
        """Of the smallest number above 0."""
        return (2 - self.largest_exponent - self.bits) * math.log10(2)

    @cached_property
    def unlimited(self) -> "Format":
        """With no overflow and no underflow."""
        return replace(self, largest_exponent=math.inf, native=None)

    def finer(self, wide: "Format") -> "Format":
        """The format in which one of its operations is made exact."""
        return wide

    def keeps_all_bits(self, value: Value) -> bool:
        return is_ordinary(value) and leading_exponent(value) >= 1 - self.largest_exponent

    def overflows(self, value: Value) -> bool:
        """It then becomes infinite or, if it is rounded towards 0, the largest number."""
        if not is_ordinary(value) or leading_exponent(value) < self.largest_exponent:
            return False
        return bool(self.round(value) != self.unlimited.round(value))

    def is_out_of_range(self, value: Value) -> bool:
        """Whether it overflows, or is so small that it has fewer bits than the others."""
        return is_ordinary(value) and (self.overflows(value) or not self.keeps_all_bits(value))

    def round(self, exact: Value) -> Value:
        return rounded(exact, self.bits, self.largest_exponent, self.rounding)

    def round_number(self, number: Any) -> Value:
        """Any of Python's numbers."""
        return self.round(self._close_to(number))

    def cannot_hold(self, number: Any) -> bool:
        """Whether that number of Python's would overflow."""
        return self.overflows(self._close_to(number))

    def _close_to(self, number: Any) -> Value:
        return value_of(number, 2 * self.bits + 64)

    def meant(self, number: Any) -> Any:
        """The number that a user means by this argument."""
        return number

    def exact(self, value: Value) -> Any:
        """As one of Python's numbers."""
        return as_exact(value)

    def plain(self, value: Value) -> Any:
        """As users get it: in NumPy's type, as a float, or beyond 53 bits as a Decimal."""
        if self.bits > DOUBLE.bits and is_ordinary(value):
            return Decimal(self.text(value))
        return (self.native or float)(as_float(value))

    def text(self, value: Value) -> str:
        """With enough digits to tell it from its neighbours."""
        return as_text(value, math.ceil(self.digits) + 1)

    def compare(self, relation: Callable[[Any, Any], bool], first: Value, second: Value) -> bool:
        return compare(relation, first, second)

    def calculate(self, symbol: str, operands: Sequence[Value]) -> Value:
        """The correctly rounded result."""
        if symbol not in BASIC:
            return self._remembered(symbol, operands)
        result = unrounded(symbol, operands, self.bits)
        if self.rounding == "down" and result == 0 and symbol in ("+", "−"):
            return negated(unrounded(symbol, list(map(negated, operands)), self.bits))  # x − x = −0
        return self.round(result)

    def calculate_as_the_port(self, symbol: str, operand: Value) -> Value:
        """Its exp and log are the C library's. An experiment may pass more bits than C takes."""
        if self.native and self.round(operand) == operand:
            return value_of(float(getattr(built_in, symbol)(self.native(as_float(operand)))))
        return self.calculate(symbol, [operand])

    def _remembered(self, symbol: str, operands: Sequence[Value]) -> Value:
        """For a slow operation, since each experiment repeats most of them."""
        if all(map(is_ordinary, operands)):  # a cache takes −0 for 0
            return _remembered(self, symbol, tuple(operands))
        return self._function(symbol, operands)

    def _function(self, symbol: str, operands: Sequence[Value]) -> Value:
        if not all(map(is_finite, operands)) or (symbol in _DIVIDING and operands[-1] == 0):
            return self.round(at_the_edge(symbol, operands))
        if symbol in RATIONAL:
            return self.round_number(RATIONAL[symbol](*map(self._fraction, operands)))
        bits = self._bits_for(operands)
        result, looks_exact = self._irrational(symbol, operands, bits)
        # In a fixed direction, exp(1e-99) does not round as 1 does.
        if looks_exact and self.rounding != "nearest":
            bits += _BITS_FOR_A_CLOSER_LOOK + 2 * self._reach(operands)
            result, _ = self._irrational(symbol, operands, bits)
        return result

    def _irrational(self, symbol: str, operands: Sequence[Value], bits: int) -> tuple[Value, bool]:
        near = approximation(symbol, lambda: list(map(self._for_mpmath, operands)), bits)
        if near is None or (near == 0 and not any(operands)):  # a 0 keeps its sign
            return self.round(at_the_edge(symbol, operands)), False
        return self._round_approximation(near, bits - _UNSURE_BITS)

    def _round_approximation(self, near: Value, bits: int) -> tuple[Value, bool]:
        """From so many of its bits. Also says whether those needed no rounding."""
        result = self.round(sure := rounded(near, bits))
        return result, result == sure

    def _bits_for(self, operands: Sequence[Value]) -> int:
        """With over twice the bits, mpmath's own rounding does not change ours."""
        return 2 * self.bits + 64 + _UNSURE_BITS

    def _fraction(self, value: Value) -> Fraction:
        exact = self.exact(value)
        return exact if isinstance(exact, Fraction) else Fraction(exact)

    def _for_mpmath(self, value: Value) -> Any:
        return mp.ldexp(*value) if is_ordinary(value) else mp.zero

    @staticmethod
    def _reach(operands: Sequence[Value]) -> int:
        """How far from 1 they lie, in bits."""
        exponents = (abs(leading_exponent(each)) for each in operands if is_ordinary(each))
        return min(max(exponents, default=0), _FARTHEST_EXPONENT)


_remembered = lru_cache(2**16)(Format._function)
_DIVIDING = "//", "%", "fmod"
SINGLE = Format("single precision", 24, 127, np.float32)
DOUBLE = Format("double precision", 53, 1023, np.float64)


@lru_cache(2**16, typed=True)
def _constant(format: Format, number: Any) -> Value:
    is_as_compiled = format.bits <= DOUBLE.bits and format.rounding == "nearest"
    if isinstance(number, float) and not is_as_compiled:
        number = Decimal(repr(float(number)))
    return format.round_number(format.meant(number))


def constant(format: Format, number: Any) -> Value:
    """A number in a function's source. Where it matters, its decimals count and not its double."""
    return _constant(format, number) if number else float(number)  # a cache takes −0 for 0


@lru_cache
def wide_beside(bits: int) -> Format:
    """So wide that its own rounding does not matter, even after a square root."""
    return Format("wide arithmetic", max(320, 4 * bits))
