"""Floating-point arithmetic with any number of significant bits, by the rules of IEEE 754."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np

from nr_port.port import precision as built_in
from nr_port.textbook._running.arithmetic.values import (
    Value,
    as_float,
    as_text,
    is_ordinary,
    leading_exponent,
    rounded,
    unrounded,
    value_of,
)

_MOST_BITS = 1000


@dataclass(frozen=True, eq=False)
class Format:
    name: str
    bits: int
    # Numbers overflow at 2^(this + 1), and start to lose bits under 2^(1 − this).
    largest_exponent: float = math.inf
    # NumPy's type, if the port itself runs in this format.
    native: Any = None

    @property
    def digits(self) -> float:
        return self.bits * math.log10(2)

    @property
    def log10_smallest(self) -> float:
        """Of the smallest number above 0."""
        return (2 - self.largest_exponent - self.bits) * math.log10(2)

    def keeps_all_bits(self, value: Value) -> bool:
        return is_ordinary(value) and leading_exponent(value) >= 1 - self.largest_exponent

    def is_out_of_range(self, value: Value) -> bool:
        """Whether it overflows, or is so small that it has fewer bits than the others."""
        return is_ordinary(value) and not (
            self.keeps_all_bits(value) and is_ordinary(self.round(value))
        )

    def round(self, exact: Value) -> Value:
        return rounded(exact, self.bits, self.largest_exponent)

    def calculate(self, symbol: str, operands: Sequence[Value]) -> Value:
        # The C library's last bit is the port's. An experiment may pass more bits than C takes.
        if self.native and symbol in ("exp", "log") and self.round(operands[0]) == operands[0]:
            return value_of(float(getattr(built_in, symbol)(self.native(as_float(operands[0])))))
        return self.round(unrounded(symbol, operands, self.bits))

    def plain(self, value: Value) -> Any:
        """As users get it: in NumPy's type, as a float, or beyond 53 bits as a Decimal."""
        if self.bits > DOUBLE.bits and is_ordinary(value):
            return Decimal(as_text(value, math.ceil(self.digits) + 1))
        return (self.native or float)(as_float(value))


@lru_cache(4096, typed=True)
def constant(format: Format, number: Any) -> Value:
    """A number in the port's source. Beyond 53 bits its decimals count, and not its double."""
    if isinstance(number, float) and format.bits > DOUBLE.bits:
        number = Decimal(repr(float(number)))
    return format.round(value_of(number, 2 * format.bits + 64))


SINGLE = Format("single precision", 24, 127, np.float32)
DOUBLE = Format("double precision", 53, 1023, np.float64)
_NAMED = {
    "half": Format("half precision", 11, 15),
    "bfloat16": Format("bfloat16", 8, 127),
    "single": SINGLE,
    "double": DOUBLE,
}
_QUADRUPLES_EXPONENT = 16383


def format_of(precision: Any) -> Format:
    """A number of bits has the range of the smallest of single, double and quadruple to hold it."""
    if isinstance(precision, str) and precision in _NAMED:
        return _NAMED[precision]
    is_count = isinstance(precision, int | np.integer) or str(precision).isdecimal()
    if not (is_count and 2 <= (bits := int(precision)) <= _MOST_BITS):
        raise ValueError(
            f"precision must be {', '.join(map(repr, _NAMED))} or a number of bits from 2 to "
            f"{_MOST_BITS}, not {precision!r}"
        )
    ranges = (each.largest_exponent for each in (SINGLE, DOUBLE) if bits <= each.bits)
    return Format(f"{bits}-bit precision", bits, next(ranges, _QUADRUPLES_EXPONENT))


@lru_cache
def wide_beside(bits: int) -> Format:
    """So wide that its own rounding does not matter, even after a square root."""
    return Format("wide arithmetic", max(320, 4 * bits))


@lru_cache
def unlimited(bits: int) -> Format:
    """With no overflow and no underflow."""
    return Format(f"{bits}-bit precision with any exponent", bits)
