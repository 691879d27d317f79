"""How sensitive the true function is to its arguments, measured by nudging those of the oracle."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property, reduce
from itertools import count
from typing import Any, NamedTuple, cast

from nr_port.textbook._running.analysis.approximations import GUARDS
from nr_port.textbook._running.analysis.runs import Outcome, Runs, Values
from nr_port.textbook._running.analysis.slopes import Tape
from nr_port.textbook._running.arithmetic.values import (
    Value,
    absolute,
    calculate,
    difference,
    is_ordinary,
    log10_size,
    mapped_numbers,
    stand_in,
    value_of,
)

# So many numbers are nudged one at a time. More are nudged at once, each the way that raises f.
_FEW = 8
# Of so many numbers or fewer, this many tied ones are nudged alone.
_MOST_WITH_TIES_TRIED, _MOST_TIES = 100, 12
# The small step is so many digits shorter than the large one.
_SHORTER = 5
# Two slopes are alike if their logarithms are this close.
_ALIKE = 0.01
_TIE_BREAK = Fraction(1, 2**50)


class _Direction(NamedTuple):
    """The one number that moves or, if that is None, those that shrink while the others grow."""

    only: int | None
    shrinking: frozenset[int] = frozenset()

    def rate(self, position: int) -> Fraction:
        if self.only is not None:
            return Fraction(position == self.only)
        # No two rates are quite the same, so that every tie is broken.
        return (-1 if position in self.shrinking else 1) * (1 + position * _TIE_BREAK)


class Conditioning:
    def __init__(self, runs: Runs) -> None:
        self._runs = runs
        self._arguments = runs.for_nudging()
        self._numbers = list(_numbers(self._arguments))
        digits = 15 + math.ceil(max(runs.format.digits, 15))
        self._large, self._small = (Fraction(1, 10**k) for k in (digits, digits + _SHORTER))
        self._digits = digits + _SHORTER + 25
        self._answers: dict[tuple[_Direction, Fraction], Values | None] = {}

    def sensitivity(self, name: str) -> Value:
        """Σ|x·∂f/∂x| over all the numbers x. It is infinite at a jump, and NaN if it is unknown."""
        if log10_size(self._runs.true[name]) == math.inf or not self._numbers:
            return math.nan
        if self._unmoved is None:
            return math.nan
        if any(self._slope(name, each) == math.inf for each in self._ties):
            return math.inf
        slopes = (self._slope(name, each) for each in self._directions(name))
        return reduce(lambda a, b: calculate("+", [a, b], 64), slopes, 0.0)

    @cached_property
    def _ties(self) -> list[_Direction]:
        """When all ties are broken at once their jumps may cancel, so some are also tried alone."""
        if len(self._numbers) > _MOST_WITH_TIES_TRIED:
            return []
        counts = Counter(self._numbers)
        tied = [k for k, x in enumerate(self._numbers) if x != 0 and counts[x] > 1]
        return list(map(_Direction, tied[:: len(tied) // _MOST_TIES + 1]))

    def _directions(self, name: str) -> list[_Direction]:
        if len(self._numbers) <= _FEW:
            return list(map(_Direction, range(len(self._numbers))))
        signs = cast(Tape, self._taped.watcher).signs(self._taped.outputs[name])
        first = signs[min(signs)] if signs else 1
        return [_Direction(None, frozenset(k for k, sign in signs.items() if sign != first))]

    @cached_property
    def _taped(self) -> Outcome:
        """A guard would turn the slopes of tiny data, so it is kept only to prevent a NaN."""
        for undone in (GUARDS, ()):
            outcome = self._runs.run(self._runs.wide_format, Tape(), undone, self._arguments)
            true = self._runs.true
            if all(v == v or true[k] != true[k] for k, v in outcome.values.items()):
                break
        return outcome

    def _slope(self, name: str, direction: _Direction) -> Value:
        def over(step: Fraction) -> Value:
            return self._quotient(name, direction, step)

        forward, backward = over(self._large), over(-self._small)
        if _are_alike(forward, backward):
            return backward
        sides = [_limit(forward, over(self._small)), _limit(over(-self._large), backward)]
        return max((each for each in sides if each == each), key=log10_size, default=math.nan)

    def _quotient(self, name: str, direction: _Direction, step: Fraction) -> Value:
        """The size of f's change, over that of the step. It is NaN outside f's domain."""
        if self._unmoved is None or (moved := self._answer(direction, step)) is None:
            return math.nan
        before, after = self._unmoved[name], moved[name]
        change = difference(after, before)
        if log10_size(change) < log10_size(before) + 5 - self._digits:
            return 0.0  # it is only the oracle's rounding
        if is_ordinary(before) and is_ordinary(after) and stand_in(before) == stand_in(after):
            # Far out in a tail even this step changes f manyfold, but its logarithm is straight.
            ratio = calculate("/", [after, before], 4 * self._digits)
            change = calculate("×", [before, self._runs.wide_format.calculate("log", [ratio])], 64)
        return absolute(calculate("/", [change, value_of(step)], 64))

    @cached_property
    def _unmoved(self) -> Values | None:
        return self._oracle(self._arguments)

    def _answer(self, direction: _Direction, step: Fraction) -> Values | None:
        if (direction, step) not in self._answers:
            positions = count()
            moved = mapped_numbers(
                lambda x: Fraction(x) * (1 + step * direction.rate(next(positions))),
                self._arguments,
            )
            self._answers[direction, step] = self._oracle(self._runs.after_nudging(moved))
        return self._answers[direction, step]

    def _oracle(self, arguments: Sequence[Any]) -> Values | None:
        """None if the oracle, or a user's function, has no answer there."""
        try:
            return self._runs.oracle(arguments, self._digits)
        except (ValueError, ArithmeticError):
            return None


def _are_alike(first: Value, second: Value) -> bool:
    return first == second == 0 or abs(log10_size(first) - log10_size(second)) < _ALIKE


def _limit(over_large_step: Value, over_small_step: Value) -> Value:
    """A quotient that grows as the step shrinks is a jump's, and one that shrinks tends to 0."""
    if over_large_step != over_large_step or over_small_step != over_small_step:
        return math.nan
    growth = log10_size(over_small_step) - log10_size(over_large_step)
    if growth > _ALIKE or log10_size(over_small_step) == math.inf:
        return math.inf
    return 0.0 if growth < -_ALIKE else over_small_step


def _numbers(nested: Any) -> Iterator[Any]:
    for each in nested:
        if isinstance(each, list):
            yield from _numbers(each)
        elif isinstance(each, int | float | Fraction):
            yield each
