"""Floating-point arithmetic with any number of significant bits, by the rules of IEEE 754."""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from mpmath import libmp

from nr_port.port import precision as built_in

# A finite number other than 0 is mpmath's (sign, mantissa, exponent, bits of the mantissa). The
# rest are Python's floats, since mpmath has no −0.
Value: TypeAlias = Any

_MOST_BITS = 1000
# By symbol: the operation on finite numbers, and on the rest.
_OPERATIONS: dict[str, tuple[Callable[..., Any], Callable[..., Any]]] = {
    "+": (libmp.mpf_add, operator.add),
    "−": (libmp.mpf_sub, operator.sub),
    "×": (libmp.mpf_mul, operator.mul),
    "/": (libmp.mpf_div, operator.truediv),
    "sqrt": (libmp.mpf_sqrt, np.sqrt),
    "exp": (libmp.mpf_exp, np.exp),
    "log": (libmp.mpf_log, np.log),
    "round": (libmp.mpf_pos, operator.pos),
}


def is_ordinary(value: Value) -> bool:
    """Whether it is finite, and not 0."""
    return type(value) is tuple


def value_of(number: Any, bits: int = 53) -> Value:
    """A float or an integer is taken exactly, and a fraction to at least so many bits."""
    if number == 0 or number != number or number in (math.inf, -math.inf):
        return float(number)
    if hasattr(number, "_mpf_"):
        return number._mpf_
    top, bottom = number.as_integer_ratio()
    return libmp.from_rational(top, bottom, bits + top.bit_length() + bottom.bit_length(), "n")


def as_float(value: Value) -> float:
    return float(libmp.to_float(value, rnd="n") if is_ordinary(value) else value)


def as_exact(value: Value) -> float | Fraction:
    if value_of(near := as_float(value)) == value or not is_ordinary(value):
        return near
    return Fraction(*map(int, libmp.to_rational(value)))


def as_text(value: Value, digits: int) -> str:
    if not is_ordinary(value):
        return f"{value:g}"
    text: str = libmp.to_str(value, digits, min_fixed=-5, max_fixed=max(digits, 4) + 1)
    return text.replace(".0e", "e").removesuffix(".0")


def log10_size(value: Value) -> float:
    """log10|value|, even beyond the range of doubles. NaN counts as infinite."""
    if not is_ordinary(value):
        return -math.inf if value == 0 else math.inf
    _, mantissa, exponent, _ = value
    return math.log10(int(mantissa)) + float(max(min(exponent, 2**999), -(2**999))) * math.log10(2)


def stand_in(value: Value) -> float:
    """Beside 0, an infinity or NaN, all that matters of an ordinary number is its sign."""
    return (-1.0 if value[0] else 1.0) if is_ordinary(value) else float(value)


def calculate(symbol: str, operands: Sequence[Value], bits: int) -> Value:
    """To so many bits, with no limit on the exponent."""
    on_ordinary, on_the_rest = _OPERATIONS[symbol]
    first, last = operands[0], operands[-1]
    if type(first) is type(last) is tuple and not (first[0] and symbol in ("sqrt", "log")):
        result = on_ordinary(*operands, bits, "n")
        return result if result[1] else 0.0
    if symbol in ("+", "−") and is_ordinary(first) and last == 0:
        return first
    if symbol in ("+", "−") and is_ordinary(last) and first == 0:
        return last if symbol == "+" else libmp.mpf_neg(last)
    with np.errstate(all="ignore"):
        return value_of(float(on_the_rest(*(np.float64(stand_in(each)) for each in operands))))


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

    def keeps_all_bits(self, value: Value) -> bool:
        return is_ordinary(value) and value[2] + value[3] > 1 - self.largest_exponent

    def round(self, exact: Value) -> Value:
        """To the nearest number, and at a tie to the even one."""
        if not is_ordinary(exact):
            return exact
        is_negative, mantissa, exponent, length = exact
        bits = self.bits
        if not self.keeps_all_bits(exact):
            bits -= 2 - int(self.largest_exponent) - (exponent + length)
        if bits == 0 and mantissa > 1:  # over half of the smallest number
            return is_negative, libmp.MPZ_ONE, exponent + length, 1
        if bits < 1:
            return stand_in(exact) * 0.0
        rounded = libmp.mpf_pos(exact, bits, "n")
        overflows = rounded[2] + rounded[3] > self.largest_exponent + 1
        return stand_in(exact) * math.inf if overflows else rounded

    def calculate(self, symbol: str, operands: Sequence[Value]) -> Value:
        if self.native and symbol in ("exp", "log"):  # the C library's last bit is the port's
            return value_of(float(getattr(built_in, symbol)(self.native(as_float(operands[0])))))
        # With over twice the bits, a first rounding cannot change the second.
        return self.round(calculate(symbol, operands, 2 * self.bits + 64))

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


def difference(first: Value, second: Value) -> Value:
    """It is 0 for two equal infinities, and for two NaNs."""
    if first == second or (first != first and second != second):
        return 0.0
    return calculate("−", [first, second], 64)


def right_digits(value: Value, true: Value) -> float:
    if (error := difference(value, true)) == 0:
        return math.inf
    return max(0.0, log10_size(true) - log10_size(error)) if is_ordinary(true) else 0.0
