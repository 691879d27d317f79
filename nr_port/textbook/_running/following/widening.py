"""Finds an arithmetic that is so wide that a user's function gives its true values in it."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import Any, NamedTuple

from nr_port.textbook._running.arithmetic.forgiving import forgiving
from nr_port.textbook._running.arithmetic.formats import Format
from nr_port.textbook._running.arithmetic.simulated import Simulated, Watcher
from nr_port.textbook._running.arithmetic.values import (
    Value,
    difference,
    is_ordinary,
    leading_exponent,
    log10_size,
    right_digits,
    rounded,
)
from nr_port.textbook._running.following.refusals import Interruption
from nr_port.textbook._running.following.subject import MOST_STEPS, Subject

# Numbers within 2^±this need no more bits than the usual.
_ORDINARY_REACH, _FARTHEST_REACH = 40, 1100
_MOST_BITS = 12_000
_BITS_COMPARED, _DIGITS_ON_THE_WAY = 40, 6
_GROWING = "×", "/", "**", "exp", "exp2", "expm1", "sinh", "cosh", "gamma", "erfc"


class Widened(NamedTuple):
    format: Format
    as_given: dict[str, Simulated]
    when_rounded: dict[str, Simulated]
    # The outputs that twice the bits leave as they are.
    settled: set[str]


class _Course(Watcher):
    """Notes the results of a run's operations and comparisons, in order."""

    def __init__(self) -> None:
        self.results: list[Any] = []
        # How far from 1 its numbers lie, in bits.
        self.reach, self.left_the_range = 0, False

    def given(self, number: Simulated) -> None:
        self._see(number.value)

    def compared(self, operands: Sequence[Any], outcome: bool) -> None:
        self.results.append(outcome)

    def computed(self, symbol: str, operands: Sequence[Any], result: Simulated) -> None:
        values = list(map(result.held, operands))
        for value in (result.value, *values):
            self._see(value)
        self.results.append(rounded(result.value, _BITS_COMPARED))
        if symbol in _GROWING and result.value in (0, inf, -inf) and all(map(is_ordinary, values)):
            self.left_the_range = True

    def _see(self, value: Value) -> None:
        if is_ordinary(value):
            self.reach = max(self.reach, abs(leading_exponent(value)))

    def keeps_to(self, wider: "_Course", format: Format) -> bool:
        """Whether its numbers are the wider run's, for as long as both take the same branches."""
        for ours, theirs in zip(self.results, wider.results, strict=False):
            if isinstance(ours, bool) or isinstance(theirs, bool):
                if ours is not theirs:
                    break
            elif ours != theirs and _are_apart(ours, theirs, format):
                return False
        return True


def _are_apart(ours: Value, theirs: Value, format: Format) -> bool:
    """What is left at the end of an iteration is tiny, and may be no more than rounding errors."""
    is_tiny = log10_size(difference(ours, theirs)) < -format.digits / 2
    return right_digits(ours, theirs) < _DIGITS_ON_THE_WAY and not is_tiny


class _Run(NamedTuple):
    format: Format
    outputs: dict[str, Simulated]
    course: _Course


def widened(subject: Subject, digits: int) -> Widened:
    """A value is trusted once twice the bits give so many of the same digits.

    Two runs can agree on a wrong value. Both could lose x² beside 1, so the bits are first made to
    span the square of the smallest number that the function meets. And an unstable recurrence
    could lead both to the same false limit, so they must agree on the way there too.
    """
    try:
        first = _run(subject, subject.wide, MOST_STEPS)
        # An infinity or a 0 may then stand for a number that is neither.
        wanted = {
            name
            for name in first.outputs.keys() & set(subject.real_outputs)
            if is_ordinary(first.outputs[name].value) or not first.course.left_the_range
        }
        if wanted and first.course.reach > _ORDINARY_REACH:
            bits = first.format.bits + 2 * min(first.course.reach, _FARTHEST_REACH)
            first = _run(subject, forgiving(bits), MOST_STEPS)
        run, settled = max(
            _doublings(subject, first, wanted, digits), key=lambda each: len(each[1])
        )
        is_same = subject.rounded == subject.given
        when_rounded = (
            run.outputs
            if is_same
            else subject.run(run.format, subject.rounded, most_steps=MOST_STEPS)
        )
    except Interruption as stop:
        raise subject.error_for(stop, subject.wide) from stop.__cause__
    return Widened(run.format, run.outputs, when_rounded, settled)


def _run(subject: Subject, format: Format, most_steps: int = 0) -> _Run:
    course = _Course()
    return _Run(format, subject.run(format, subject.given, course, most_steps=most_steps), course)


def _doublings(
    subject: Subject, run: _Run, wanted: set[str], digits: int
) -> Iterator[tuple[_Run, set[str]]]:
    """Each run, with those of its outputs that the next confirms."""
    yield run, set()
    while wanted and run.format.bits <= _MOST_BITS:
        try:
            wider = _run(subject, forgiving(2 * run.format.bits))
        except Interruption:
            return
        if run.course.keeps_to(wider.course, run.format):
            settled = {
                name
                for name in wanted & run.outputs.keys() & wider.outputs.keys()
                if right_digits(run.outputs[name].value, wider.outputs[name].value) >= digits
            }
            yield run, settled
            if settled == wanted:
                return
        run = wider
