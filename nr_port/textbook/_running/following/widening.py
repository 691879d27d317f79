"""Finds an arithmetic that is so wide that a user's function gives its true values in it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import inf
from typing import Any, NamedTuple

from nr_port.textbook._running.arithmetic.forgiving import forgiving
from nr_port.textbook._running.arithmetic.formats import Format
from nr_port.textbook._running.arithmetic.simulated import Simulated, Watcher
from nr_port.textbook._running.arithmetic.values import is_ordinary, leading_exponent, right_digits
from nr_port.textbook._running.following.refusals import Interruption
from nr_port.textbook._running.following.subject import MOST_STEPS, Subject

# Numbers within 2^±this need no more bits than the usual.
_ORDINARY_REACH, _FARTHEST_REACH = 40, 1100
_MOST_DOUBLINGS = 4
_GROWING = "×", "/", "**", "exp", "exp2", "expm1", "sinh", "cosh", "gamma", "erfc"


class Widened(NamedTuple):
    format: Format
    as_given: dict[str, Simulated]
    when_rounded: dict[str, Simulated]
    # The outputs that twice the bits leave as they are.
    settled: set[str]


class _Reach(Watcher):
    """Notes how far from 1 the numbers of a run lie, in bits."""

    bits, left_the_range = 0, False

    def given(self, number: Simulated) -> None:
        self._see(number.value)

    def computed(self, symbol: str, operands: Sequence[Any], result: Simulated) -> None:
        values = list(map(result.held, operands))
        for value in (result.value, *values):
            self._see(value)
        if symbol in _GROWING and result.value in (0, inf, -inf) and all(map(is_ordinary, values)):
            self.left_the_range = True

    def _see(self, value: Any) -> None:
        if is_ordinary(value):
            self.bits = max(self.bits, abs(leading_exponent(value)))


def widened(subject: Subject, digits: int) -> Widened:
    """A value is trusted once twice the bits give so many of the same digits.

    Both runs could lose x² beside 1, and agree on a wrong value. So the bits are first made to
    span the square of the smallest number that the function meets.
    """

    format, reach = subject.wide, _Reach()
    try:
        outputs = subject.run(format, subject.given, reach, most_steps=MOST_STEPS)
        # An infinity or a 0 may then stand for a number that is neither.
        wanted = {
            name
            for name in outputs.keys() & set(subject.real_outputs)
            if is_ordinary(outputs[name].value) or not reach.left_the_range
        }
        if wanted and reach.bits > _ORDINARY_REACH:
            format = forgiving(format.bits + 2 * min(reach.bits, _FARTHEST_REACH))
            outputs = subject.run(format, subject.given, most_steps=MOST_STEPS)
        tried = _doublings(subject, format, outputs, wanted, digits)
        format, outputs, settled = max(tried, key=lambda each: len(each[2]))
        is_same = subject.rounded == subject.given
        when_rounded = outputs if is_same else subject.run(format, subject.rounded)
    except Interruption as stop:
        raise subject.error_for(stop, format) from stop.__cause__
    return Widened(format, outputs, when_rounded, settled & when_rounded.keys())


def _doublings(
    subject: Subject, format: Format, outputs: dict[str, Simulated], wanted: set[str], digits: int
) -> Iterator[tuple[Format, dict[str, Simulated], set[str]]]:
    """Each format with its outputs, and those of them that the next format confirms."""
    for _ in range(_MOST_DOUBLINGS):
        wider, others = forgiving(2 * format.bits), {}
        with suppress(Interruption):
            others = subject.run(wider, subject.given) if wanted else {}
        settled = {
            name
            for name in wanted & outputs.keys() & others.keys()
            if right_digits(outputs[name].value, others[name].value) >= digits
        }
        yield format, outputs, settled
        if settled == wanted or not others:
            return
        format, outputs = wider, others
