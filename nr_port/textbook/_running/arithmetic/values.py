"""Binary numbers of any length and any size, and their arithmetic, in Python's integers."""

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import mpmath
import numpy as np

from nr_port.oracle.internal import mp

# An ordinary number is finite and not 0. It is the pair (m, e) for m × 2^e, where m is odd, so that
# equal numbers are equal pairs. The two zeros, the two infinities and NaN are Python's floats.
Value: TypeAlias = Any
_Pair: TypeAlias = tuple[int, int]


def is_ordinary(value: Value) -> bool:
    """Whether it is finite, and not 0."""
    return type(value) is tuple


def is_finite(value: Value) -> bool:
    return type(value) is tuple or value == 0


def stand_in(value: Value) -> float:
    """Beside 0, an infinity or NaN, all that matters of an ordinary number is its sign."""
    return (-1.0 if value[0] < 0 else 1.0) if is_ordinary(value) else float(value)


def leading_exponent(value: _Pair) -> int:
    """The power of two that its first bit stands for."""
    return value[1] + value[0].bit_length() - 1


def negated(value: Value) -> Value:
    return (-value[0], value[1]) if is_ordinary(value) else -value


def absolute(value: Value) -> Value:
    return (abs(value[0]), value[1]) if is_ordinary(value) else abs(value)


def _scaled(mantissa: int, exponent: int) -> Value:
    """The value of mantissa × 2^exponent."""
    if not mantissa:
        return 0.0
    zeros = (mantissa & -mantissa).bit_length() - 1
    return mantissa >> zeros, exponent + zeros


def goes_away_from_zero(rounding: str, is_negative: bool) -> bool:
    """For an inexact result, in any way of rounding but "nearest"."""
    return rounding == ("down" if is_negative else "up")


def rounded(
    value: Value, bits: int, largest_exponent: float = math.inf, rounding: str = "nearest"
) -> Value:
    """To a number of so many bits, as IEEE 754 has it. A tie for the nearest goes to the even."""
    if type(value) is not tuple:
        return value
    mantissa, exponent = value
    sign, size, length = -1 if mantissa < 0 else 1, abs(mantissa), mantissa.bit_length()
    dropped = length - bits
    if exponent + length <= 1 - largest_exponent:  # the smallest numbers have fewer bits
        dropped = 2 - int(largest_exponent) - bits - exponent
    if dropped > 0:
        kept = size >> dropped if dropped <= length else 0
        if rounding != "nearest":
            kept += goes_away_from_zero(rounding, sign < 0)
        elif dropped <= length:
            rest, half = size - (kept << dropped), 1 << (dropped - 1)
            kept += rest > half or (rest == half and kept & 1)
        if not kept:
            return sign * 0.0
        mantissa, exponent = value = _scaled(sign * kept, exponent + dropped)
    if exponent + mantissa.bit_length() <= largest_exponent + 1:
        return value
    if rounding == "nearest" or goes_away_from_zero(rounding, sign < 0):
        return sign * math.inf
    return sign * (2**bits - 1), int(largest_exponent) + 1 - bits


# Each of the next functions gives its result either exactly, or with at least two bits more than
# are wanted, of which the last is set to show that something is missing. In any direction, that
# rounds as the exact result does.


def _sum(bits: int, first: _Pair, second: _Pair) -> Value:
    (high, high_exponent), (low, low_exponent) = (
        (first, second) if first[1] >= second[1] else (second, first)
    )
    gap = high_exponent - low_exponent
    if gap > low.bit_length() + bits + 2:  # the smaller term can only tip the rounding
        return (high << bits + 2) + (1 if low > 0 else -1), high_exponent - bits - 2
    return _scaled((high << gap) + low, low_exponent)


def _difference(bits: int, first: _Pair, second: _Pair) -> Value:
    return _sum(bits, first, (-second[0], second[1]))


def _product(bits: int, first: _Pair, second: _Pair) -> Value:
    return first[0] * second[0], first[1] + second[1]


def _quotient(bits: int, top: _Pair, bottom: _Pair) -> Value:
    shift = bits + 3 + bottom[0].bit_length()
    whole, rest = divmod(top[0] << shift, bottom[0])
    return _scaled(whole | bool(rest), top[1] - bottom[1] - shift)


def _root(bits: int, value: _Pair) -> Value:
    shift = 2 * bits + 4 + value[1] % 2
    square = value[0] << shift
    whole = math.isqrt(square)
    return _scaled(whole | (whole * whole != square), (value[1] - shift) // 2)


# By symbol: the operation on ordinary numbers, and on the rest.
BASIC: dict[str, tuple[Callable[..., Value], Callable[..., Any]]] = {
    "+": (_sum, operator.add),
    "−": (_difference, operator.sub),
    "×": (_product, operator.mul),
    "/": (_quotient, operator.truediv),
    "sqrt": (_root, np.sqrt),
    "round": (lambda _, value: value, operator.pos),
}


def unrounded(symbol: str, operands: Sequence[Value], bits: int) -> Value:
    """The result of a basic operation, close enough to be rounded correctly to so many bits."""
    on_ordinary, on_the_rest = BASIC[symbol]
    first, last = operands[0], operands[-1]
    if type(first) is type(last) is tuple and not (first[0] < 0 and symbol == "sqrt"):
        return on_ordinary(bits, *operands)
    if symbol in ("+", "−") and is_ordinary(first) and last == 0:
        return first
    if symbol in ("+", "−") and is_ordinary(last) and first == 0:
        return last if symbol == "+" else negated(last)
    with np.errstate(all="ignore"):
        return value_of(float(on_the_rest(*(np.float64(stand_in(each)) for each in operands))))


def calculate(symbol: str, operands: Sequence[Value], bits: int) -> Value:
    """To so many bits, with no limit on the exponent."""
    return rounded(unrounded(symbol, operands, bits), bits)


def compare(relation: Callable[[Any, Any], bool], first: Value, second: Value) -> bool:
    if is_ordinary(first) and is_ordinary(second):
        return relation(stand_in(_difference(0, first, second)), 0)
    return relation(stand_in(first), stand_in(second))


def value_of(number: Any, bits: int = 53) -> Value:
    """A binary number is taken exactly, and any other fraction to at least so many bits."""
    if not isinstance(number, int | Fraction):
        if number == 0 or number != number or number in (math.inf, -math.inf):
            return float(number)
        if isinstance(number, mpmath.mpf | mp.mpf):
            return value_of_mpf(number)
    top, bottom = number.as_integer_ratio()
    return ratio(top, bottom, bits)


def ratio(top: int, bottom: int, bits: int) -> Value:
    """Close enough to be rounded correctly to so many bits."""
    return _quotient(bits, (top, 0), (bottom, 0))


def as_ratio(value: _Pair) -> tuple[int, int]:
    mantissa, exponent = value
    return mantissa << max(exponent, 0), 1 << max(-exponent, 0)


def value_of_mpf(number: Any) -> Value:
    """It must be finite."""
    fraction, exponent = mp.frexp(number)
    length = 1024
    while not mp.isint(mantissa := mp.ldexp(fraction, length)):
        length *= 2
    return _scaled(int(mantissa), int(exponent) - length)


def as_float(value: Value) -> float:
    near = rounded(value, 53, 1023)
    return math.ldexp(*near) if is_ordinary(near) else float(near)


def as_exact(value: Value) -> float | Fraction:
    if value_of(near := as_float(value)) == value or not is_ordinary(value):
        return near
    return Fraction(*as_ratio(value))


def mapped_numbers(function: Callable[[Any], Any], nested: Any) -> Any:
    """The same lists, with the function applied to each number in turn."""
    if isinstance(nested, list):
        return [mapped_numbers(function, each) for each in nested]
    return function(nested) if isinstance(nested, int | float | Fraction) else nested


def as_text(value: Value, digits: int) -> str:
    if not is_ordinary(value):
        return f"{value:g}"
    text: str = mp.nstr(mp.ldexp(*value), digits, min_fixed=-5, max_fixed=max(digits, 4) + 1)
    return text.replace(".0e", "e").removesuffix(".0")


def log10_size(value: Value) -> float:
    """log10|value|, even beyond the range of doubles. NaN counts as infinite."""
    if not is_ordinary(value):
        return -math.inf if value == 0 else math.inf
    mantissa, exponent = value
    return math.log10(abs(mantissa)) + float(max(min(exponent, 2**999), -(2**999))) * math.log10(2)


def difference(first: Value, second: Value) -> Value:
    """It is 0 for two equal infinities, and for two NaNs."""
    if first == second or (first != first and second != second):
        return 0.0
    return calculate("−", [first, second], 64)


def right_digits(value: Value, true: Value) -> float:
    if (error := difference(value, true)) == 0:
        return math.inf
    return max(0.0, log10_size(true) - log10_size(error)) if is_ordinary(true) else 0.0
