"""Wide arithmetic that stands in for exact arithmetic, even at a branch.

Ten times 0.1 is not 1 in any number of bits, so `while t < 1: t += 0.1` could make eleven passes.
Here a difference that is no more than the arithmetic's own rounding counts as 0.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from nr_port.textbook._running.arithmetic.decimals import decimal_within
from nr_port.textbook._running.arithmetic.formats import Format
from nr_port.textbook._running.arithmetic.values import (
    Value,
    compare,
    is_ordinary,
    leading_exponent,
)

# So many last bits may have been spoilt by earlier operations.
_NOISY_BITS = 48
# These can be 0 where their operands are not.
_VANISHING = frozenset(["+", "−", "sin", "cos", "tan", "log", "log2", "log10", "lgamma", "fma"])
# A limit to the exponent keeps a diverging iteration from filling the memory.
_LARGEST_EXPONENT = 2**17


@dataclass(frozen=True, eq=False)
class Forgiving(Format):
    def calculate(self, symbol: str, operands: Sequence[Value]) -> Value:
        result = super().calculate(symbol, operands)
        if symbol in _VANISHING and is_ordinary(result) and is_ordinary(operands[-1]):
            size = leading_exponent(operands[-1])
            size = size if symbol in ("+", "−", "fma") else min(size, 0)
            if leading_exponent(result) < size - self.bits + _NOISY_BITS:
                return 0.0
        return result

    def finer(self, wide: Format) -> Format:
        return self

    def compare(self, relation: Callable[[Any, Any], bool], first: Value, second: Value) -> bool:
        if is_ordinary(first) and is_ordinary(second):
            return compare(relation, self.calculate("−", [first, second]), 0.0)
        return compare(relation, first, second)

    def exact(self, value: Value) -> Any:
        """So that floor(10 × 0.1) is 1."""
        return decimal_within(value, self.bits - _NOISY_BITS) if is_ordinary(value) else value

    def _bits_for(self, operands: Sequence[Value]) -> int:
        return self.bits + _NOISY_BITS


@lru_cache
def forgiving(bits: int) -> Format:
    return Forgiving("wide arithmetic", bits, _LARGEST_EXPONENT)
