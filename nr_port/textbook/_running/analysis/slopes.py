"""Which way an output moves with each number of the arguments, by reverse differentiation."""

import heapq
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from nr_port.textbook._running.analysis.watchers import values_in
from nr_port.textbook._running.arithmetic.any_precision import Arithmetical, answer_of
from nr_port.textbook._running.arithmetic.simulated import Simulated, Watcher
from nr_port.textbook._running.arithmetic.values import (
    Value,
    is_ordinary,
    negated,
    stand_in,
    value_of,
)

_ONE, _TWO, _STEP = value_of(1), value_of(2), value_of(2.0**-100)
# A user's function may work in double precision, and would not feel a much smaller step.
_CALLBACKS_STEP = 2.0**-36


class Tape(Watcher):
    """Notes how each number was made. A number's index is greater than those of its operands."""

    def __init__(self) -> None:
        self._index: dict[int, int] = {}
        # Holding each number keeps its id from being used again.
        self._entries: list[tuple[Simulated, str, Sequence[Any]]] = []

    def given(self, number: Simulated) -> None:
        self.computed("given", (), number)

    def signed(self, number: Simulated, result: Simulated) -> None:
        self.computed("round" if result.value == number.value else "negate", (number,), result)

    def computed(self, symbol: str, operands: Sequence[Any], result: Simulated) -> None:
        self._index[id(result)] = len(self._entries)
        self._entries.append((result, symbol, operands))

    def signs(self, output: Simulated) -> dict[int, float]:
        """The sign of x·∂f/∂x for each x on which the output f depends, by x's position."""
        if (start := self._index.get(id(output))) is None:  # it is a constant
            return {}
        slopes, waiting, signs = {start: _ONE}, [-start], {}

        def work(symbol: str, *operands: Value) -> Value:
            return output.format.calculate(symbol, operands)

        while waiting:
            index = -heapq.heappop(waiting)
            slope, (result, symbol, operands) = slopes.pop(index), self._entries[index]
            if symbol == "given":
                if is_ordinary(slope) and is_ordinary(result.value):
                    signs[index] = stand_in(slope) * stand_in(result.value)
                continue
            partials = _partials(symbol, values_in(result.format, operands), result.value, work)
            for operand, partial in zip(operands, partials, strict=True):
                if (earlier := self._index.get(id(operand))) is not None:
                    if earlier not in slopes:
                        heapq.heappush(waiting, -earlier)
                    slopes[earlier] = work("+", slopes.get(earlier, 0.0), work("×", slope, partial))
        return signs


def _partials(symbol: str, x: list[Value], f: Value, work: Callable[..., Value]) -> list[Value]:
    """The derivative of the result f with respect to each operand."""
    match symbol:
        case "+" | "fsum" | "round":
            return [_ONE] * len(x)
        case "mean":
            return [value_of(1 / len(x))] * len(x)
        case "−":
            return [_ONE, negated(_ONE)]
        case "×":
            return [x[1], x[0]]
        case "/":
            return [work("/", _ONE, x[1]), negated(work("/", f, x[1]))]
        case "sqrt":
            return [work("/", _ONE, work("×", _TWO, f))]
        case "exp":
            return [f]
        case "log":
            return [work("/", _ONE, x[0])]
        case "negate":
            return [negated(_ONE)]
    return [_difference_quotient(symbol, x, place, f, work) for place in range(len(x))]


def _difference_quotient(
    symbol: str, x: list[Value], place: int, f: Value, work: Callable[..., Value]
) -> Value:
    step = work("×", x[place], _STEP)
    moved = work(symbol, *x[:place], work("+", x[place], step), *x[place + 1 :])
    slope = work("/", work("−", moved, f), step)
    return slope if is_ordinary(slope) else 0.0


class Tangent(Arithmetical):
    """A user's model or cdf, replaced near each double by its tangent there."""

    def __init__(self, kind: str, function: Callable[..., Any]) -> None:
        self._kind, self._function = kind, function

    def __call__(self, *point: Any) -> Any:
        shares = self.shares(*map(Fraction, point))
        return shares[0] if self._kind == "cdf" else shares

    def shares(self, *point: Any) -> list[Any]:
        near = list(map(float, point))
        shares = answer_of(self._kind, self._function, near)
        for axis, x in enumerate(point):
            away = x - Fraction(near[axis])
            slopes = self._slopes(near, axis)
            shares = [share + slope * away for share, slope in zip(shares, slopes, strict=True)]
        return shares

    def _slopes(self, point: list[float], axis: int) -> list[Fraction]:
        ends = [point[axis] * (1 + step) for step in (-_CALLBACKS_STEP, _CALLBACKS_STEP)]
        low, high = (self._at(point, axis, end) for end in ends)
        width = Fraction(ends[1]) - Fraction(ends[0]) or 1
        return [(b - a) / width for a, b in zip(low, high, strict=True)]

    def _at(self, point: list[float], axis: int, x: float) -> list[Fraction]:
        return answer_of(self._kind, self._function, [*point[:axis], x, *point[axis + 1 :]])
