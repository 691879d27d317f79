"""The decimal arithmetic of textbooks, such as four digits with chopping.

A decimal is carried as the nearest binary number of very many bits, so that all the tools can
handle it. Each operation first recovers the decimals exactly.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

from nr_port.oracle.internal import mp
from nr_port.textbook._running.arithmetic.formats import Format, wide_beside
from nr_port.textbook._running.arithmetic.values import (
    BASIC,
    Value,
    as_float,
    as_ratio,
    as_text,
    goes_away_from_zero,
    is_ordinary,
    leading_exponent,
    log10_size,
    ratio,
    rounded,
    stand_in,
    unrounded,
    value_of,
)

_LARGEST_POWER = 999
_BEYOND_THE_LARGEST = 10 ** (_LARGEST_POWER + 1)
_DIGITS_OF_A_DOUBLE, _RANGE_OF_A_DOUBLE = 15, 307
# Beyond this power of two a number is far out of any range, and is not worth writing in full.
_FAR_EXPONENT = 50_000


def _rounded_to_digits(
    top: int, bottom: int, digits: int, rounding: str = "nearest", least_power: float = -math.inf
) -> tuple[int, int]:
    """A ratio that is not 0, as another. A tie for the nearest goes away from 0.

    Under 10^least_power there are fewer digits.
    """
    size = abs(top)
    power = round(math.log10(size) - math.log10(bottom))
    power -= size * 10 ** max(-power, 0) < bottom * 10 ** max(power, 0)
    last = int(max(power, least_power)) - digits + 1
    up, down = 10 ** max(-last, 0), 10 ** max(last, 0)
    kept, rest = divmod(size * up, bottom * down)
    if rounding == "nearest":
        kept += 2 * rest >= bottom * down
    elif rest:
        kept += goes_away_from_zero(rounding, top < 0)
    return (kept if top > 0 else -kept) * down, up


@lru_cache(2**15)
def decimal_within(value: Value, bits: int) -> Fraction:
    """The decimal that an ordinary number stands for, if only so many of its bits are right."""
    return Fraction(*_rounded_to_digits(*as_ratio(value), int(bits * math.log10(2)) - 2))


@dataclass(frozen=True, eq=False)
class DecimalFormat(Format):
    decimals: int = 0
    # The bits of the binary numbers that carry its decimals.
    carrier: int = 0

    @classmethod
    def of(cls, decimals: int) -> "DecimalFormat":
        bits = math.ceil(decimals * math.log2(10))
        largest = int((_LARGEST_POWER + 1) * math.log2(10))
        name = f"{decimals}-digit arithmetic"
        return cls(name, bits, largest, decimals=decimals, carrier=wide_beside(bits).bits)

    @property
    def digits(self) -> float:
        return self.decimals

    @property
    def sure_digits(self) -> float:
        return self.decimals - 1 + (math.log10(2) if self.rounding == "nearest" else 0)

    @property
    def log10_smallest(self) -> float:
        return 1 - self._largest_power - self.decimals

    @property
    def _largest_power(self) -> float:
        return _LARGEST_POWER if self.largest_exponent < math.inf else math.inf

    @cached_property
    def _finest(self) -> Format:
        decimals = int(self.carrier * math.log10(2)) - 10
        bits = int(decimals * math.log2(10))
        return DecimalFormat(self.name, bits, decimals=decimals, carrier=self.carrier)

    def finer(self, wide: Format) -> Format:
        return self._finest

    def keeps_all_bits(self, value: Value) -> bool:
        return is_ordinary(value) and log10_size(value) > -self._largest_power - 1e-9

    def round(self, exact: Value) -> Value:
        if not is_ordinary(exact):
            return exact
        if self._is_far(exact):
            return self._round_far(exact)
        return self.round_number(self.exact(exact))

    def round_number(self, number: Any) -> Value:
        if not isinstance(number, int | Fraction) and not is_ordinary(value_of(number)):
            return float(number)
        top, bottom = number.as_integer_ratio()
        if not top:
            return 0.0
        sign, least = -1 if top < 0 else 1, -self._largest_power
        top, bottom = _rounded_to_digits(top, bottom, self.decimals, self.rounding, least)
        if abs(top) >= _BEYOND_THE_LARGEST and bottom == 1 and self._largest_power < math.inf:
            if self.rounding == "nearest" or goes_away_from_zero(self.rounding, sign < 0):
                return sign * math.inf
            top = sign * (_BEYOND_THE_LARGEST - _BEYOND_THE_LARGEST // 10**self.decimals)
        return rounded(ratio(top, bottom, self.carrier), self.carrier) if top else sign * 0.0

    @staticmethod
    def _is_far(value: Value) -> bool:
        return is_ordinary(value) and abs(leading_exponent(value)) > _FAR_EXPONENT

    def _round_far(self, value: Value) -> Value:
        if self._largest_power == math.inf:
            return rounded(value, self.bits, rounding=self.rounding)
        size = Fraction(2) ** (_FAR_EXPONENT if value[1] > 0 else -_FAR_EXPONENT)
        return self.round_number(int(stand_in(value)) * size)

    def meant(self, number: Any) -> Any:
        """Else 0.3 would be chopped to 0.2999."""
        is_double = isinstance(number, float) and math.isfinite(number)
        return Fraction(repr(float(number))) if is_double else number

    def exact(self, value: Value) -> Any:
        return decimal_within(value, self.carrier) if is_ordinary(value) else value

    def plain(self, value: Value) -> Any:
        fits = self.decimals <= _DIGITS_OF_A_DOUBLE and abs(log10_size(value)) < _RANGE_OF_A_DOUBLE
        return as_float(value) if fits or not is_ordinary(value) else Decimal(self.text(value))

    def text(self, value: Value) -> str:
        return as_text(value, self.decimals)

    def calculate(self, symbol: str, operands: Sequence[Value]) -> Value:
        if symbol in BASIC:
            # With a zero or an infinity, or as x − x, a basic operation is the same in any base.
            is_x_less_x = symbol in ("+", "−") and unrounded(symbol, operands, 0) == 0
            if (
                is_x_less_x
                or not all(map(is_ordinary, operands))
                or any(map(self._is_far, operands))
            ):
                return self.round(self._binary.calculate(symbol, operands))
        return self._remembered(symbol, operands)

    @cached_property
    def _binary(self) -> Format:
        return Format(self.name, self.carrier, rounding=self.rounding)

    def _round_approximation(self, near: Value, bits: int) -> tuple[Value, bool]:
        if not is_ordinary(near) or self._is_far(near):
            return self.round(near), False
        result = self.round_number(sure := decimal_within(near, bits))
        return result, self.exact(result) == sure

    def _bits_for(self, operands: Sequence[Value]) -> int:
        """The operands are not exact in binary, and a function magnifies that."""
        return super()._bits_for(operands) + self.bits + self._reach(operands)

    def _for_mpmath(self, value: Value) -> Any:
        if self._is_far(value):
            return super()._for_mpmath(value)
        top, bottom = self.exact(value).as_integer_ratio()
        return mp.mpf(top) / bottom
