"""A user's function with its arguments. Making one checks that it can be followed."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from nr_port.textbook._running.arithmetic.forgiving import forgiving
from nr_port.textbook._running.arithmetic.formats import DOUBLE, Format, wide_beside
from nr_port.textbook._running.arithmetic.simulated import Simulated, Watcher
from nr_port.textbook._running.arithmetic.values import (
    Value,
    as_text,
    difference,
    is_finite,
    log10_size,
    mapped_numbers,
    right_digits,
    value_of,
)
from nr_port.textbook._running.following.arguments import read
from nr_port.textbook._running.following.follower import Follower
from nr_port.textbook._running.following.reals import INTEGERS
from nr_port.textbook._running.following.refusals import CannotFollow, DoesNotEnd, Interruption
from nr_port.textbook._running.following.running import (
    Failure,
    Passed,
    run_as_it_stands,
    run_followed,
)

# A step is an operation on reals, or a pass through a loop.
MOST_STEPS = 500_000
# A later run may take so many times the steps of the longest before it, and these few more.
_GROWTH, _SPARE_STEPS = 8, 20_000
_NUDGE, _FEWEST_DIGITS_UNMOVED = Fraction(1, 10**40), 15
# The plain function may lie this many digits further from ours than rounding up or down moves it.
_SLACK = 1.5


class Subject:
    def __init__(
        self, function: Any, arguments: Sequence[Any], format: Format, is_truth: bool = False
    ) -> None:
        """A function that gives the true values is never run in the format itself."""
        self.function, self.format = function, format
        self.name = getattr(function, "__name__", "the function").strip("<>")
        self.wide = forgiving(wide_beside(format.bits).bits)
        self.steps, self._as_lists = 0, False
        given = [read(each, place) for place, each in enumerate(arguments, 1)]
        if any(isinstance(each, list) for each in given) and not self._takes_arrays(given):
            self._as_lists = True
        self.given = mapped_numbers(format.meant, self._with_counts_apart(given))
        self.rounded = self.rounded_to(format)
        first = self.wide if is_truth else format
        try:
            follower, self._results = self._run(first, self.rounded, most_steps=MOST_STEPS)
            self.notes, self.outputs = list(follower.notes), _as_numbers(follower, self._results)
            if not self.outputs:
                raise ValueError(f"{self.name} returns no number in {format.name}")
            self._check_a_second_run(first)
        except Interruption as stop:
            raise self.error_for(stop, format) from stop.__cause__
        self._check_against_the_plain_function()

    @property
    def real_outputs(self) -> list[str]:
        """A count of iterations, say, is left out if there is anything else."""
        reals = [name for name, each in self._results.items() if not isinstance(each, INTEGERS)]
        return reals or list(self._results)

    def rounded_to(self, format: Format) -> list[Any]:
        def rounded(number: Any) -> Any:
            if format.overflows(value_of(number, 2 * format.bits + 64)):
                raise ValueError(f"an argument of {self.name} is too large for {format.name}")
            return format.exact(format.round_number(number))

        return list(mapped_numbers(rounded, self.given))

    def run(
        self,
        format: Format,
        arguments: Sequence[Any],
        watcher: Watcher | None = None,
        wide: Format | None = None,
        most_steps: int = 0,
    ) -> dict[str, Simulated]:
        """Raises an `Interruption` if the function does not return."""
        return _as_numbers(*self._run(format, arguments, watcher, wide, most_steps))

    def _run(
        self,
        format: Format,
        arguments: Sequence[Any],
        watcher: Watcher | None = None,
        wide: Format | None = None,
        most_steps: int = 0,
        is_guarded: bool = False,
    ) -> tuple[Follower, dict[str, Any]]:
        most_steps = most_steps or _GROWTH * self.steps + _SPARE_STEPS
        follower = Follower(format, watcher or Watcher(), wide or self.wide, most_steps)
        results = run_followed(follower, self.function, arguments, self._as_lists, is_guarded)
        if most_steps == MOST_STEPS:
            self.steps = max(self.steps, follower.steps)
        return follower, results

    def _takes_arrays(self, given: list[Any]) -> bool:
        """A function that asks `if not x`, or calls `x.pop()`, is given lists instead."""
        arguments = [Passed(each) if type(each) is int else each for each in given]

        def fails(as_lists: bool) -> bool:
            self._as_lists = as_lists
            try:
                self._run(DOUBLE, arguments)
            except Interruption as stop:
                return isinstance(stop, Failure) or (as_lists and isinstance(stop, CannotFollow))
            finally:
                self._as_lists = False
            return False

        return not fails(as_lists=False) or fails(as_lists=True)

    def _with_counts_apart(self, given: list[Any]) -> list[Any]:
        """An integer is a real like any other, unless the function fails or jumps if it is one."""
        integers = [place for place, each in enumerate(given) if type(each) is int]
        as_counts = [Passed(each) if type(each) is int else each for each in given]
        as_reals = [Fraction(each) if type(each) is int else each for each in given]
        decided = list(as_counts)
        for place in integers:
            alone = [*as_counts[:place], as_reals[place], *as_counts[place + 1 :]]
            trials = [as_reals, alone] if len(integers) > 1 else [alone]
            verdicts = (self._is_smooth_in(place, arguments) for arguments in trials)
            if next((each for each in verdicts if each is not None), False):
                decided[place] = as_reals[place]
        return decided

    def _is_smooth_in(self, place: int, arguments: list[Any]) -> bool | None:
        """None if the function fails on these arguments."""

        def values(factor: Any, most_steps: int = 0) -> dict[str, Value]:
            moved = [*arguments[:place], arguments[place] * factor, *arguments[place + 1 :]]
            outputs = self.run(self.wide, moved, most_steps=most_steps)
            return {name: each.value for name, each in outputs.items()}

        try:
            unmoved = values(1, MOST_STEPS)
        except CannotFollow:
            with suppress(Interruption):
                self._as_it_stands(arguments)
                return True  # as a count it would only hide the escape
            return None
        except Interruption:
            return None
        with suppress(Interruption):
            return all(_are_near(unmoved, values(1 + step)) for step in (_NUDGE, -_NUDGE))
        return False

    def _check_a_second_run(self, format: Format) -> None:
        again = _as_numbers(*self._run(format, self.rounded, is_guarded=True))
        if again.keys() != self.outputs.keys() or any(
            difference(again[name].value, each.value) != 0 for name, each in self.outputs.items()
        ):
            raise CannotFollow(
                "it gives another result each time. If it draws random numbers, draw them first "
                "and pass them in"
            )

    def _check_against_the_plain_function(self) -> None:
        """Our run in double precision must give what Python itself gives."""
        try:
            doubles = self.rounded_to(DOUBLE)
            ours = self.run(DOUBLE, doubles)
            theirs = self._as_it_stands(doubles)
        except (Interruption, ValueError):
            self.notes.append(
                "The function gives no result in double precision, so we could not check our "
                "run against Python's own."
            )
            return
        for name in self.real_outputs:
            if name in ours and name in theirs:
                our, their = ours[name].value, value_of(float(theirs[name]))
                gap = difference(their, our)
                if gap != 0 and log10_size(gap) > self._spread(doubles, name, our) + _SLACK:
                    raise ValueError(
                        f"cannot follow {self.name}: in double precision Python gets "
                        f"{as_text(their, 17)} and we get {as_text(our, 17)}. Perhaps it asks "
                        "for the type of a number, or its file has changed since it was loaded"
                    )

    def _as_it_stands(self, doubles: list[Any]) -> dict[str, Any]:
        most_lines = 100 * self.steps + 10 * MOST_STEPS
        return run_as_it_stands(self.function, doubles, self._as_lists, most_lines)

    def _spread(self, doubles: list[Any], name: str, our: Value) -> float:
        """log10 of how far other roundings can move an output, as a library's may."""
        gaps = [log10_size(our) - DOUBLE.digits if is_finite(our) else -math.inf]
        for rounding in ("up", "down"):
            try:
                other = self.run(replace(DOUBLE, native=None, rounding=rounding), doubles)
            except Interruption:
                return math.inf
            gaps.append(
                log10_size(difference(other[name].value, our)) if name in other else math.inf
            )
        return max(gaps)

    def error_for(self, stop: Interruption, format: Format) -> ValueError:
        at = f" at `{stop.place.text}` ({stop.place.where})" if stop.place else ""
        if isinstance(stop, DoesNotEnd):
            return ValueError(self._why_it_does_not_end(at, format))
        try:
            self._as_it_stands(self.given)
        except Failure as failure:
            return ValueError(f"{self.name} fails on these arguments{at}, with {failure.reason}")
        except DoesNotEnd:
            pass
        if isinstance(stop, Failure):
            return ValueError(f"in {format.name}, {self.name} stops{at} with {stop.reason}")
        return ValueError(f"cannot follow {self.name}{at}: {stop.reason}")

    def _why_it_does_not_end(self, at: str, format: Format) -> str:
        limit = f"{MOST_STEPS:,} steps in {format.name}"
        said = f"{self.name} did not end within {limit}, and was stopped{at}"
        if format is not self.format:
            return (
                f"{said}. It ends in {self.format.name} only because of rounding, so there is no "
                "exact run to compare with. Give the loop a number of passes or a tolerance"
            )
        try:
            steps = self._run(self.wide, self.rounded, most_steps=MOST_STEPS // 2)[0].steps
        except Interruption:
            return f"{said}. Either it never ends, or it is too long to follow"
        return (
            f"{said}. In wide arithmetic it ends after {steps:,} steps, so it is the rounding that "
            "keeps it going, as when a tolerance is too small for the precision"
        )


def _as_numbers(follower: Follower, results: dict[str, Any]) -> dict[str, Simulated]:
    """An integer that the function returns is exact."""
    return {
        name: follower.number.holding(value_of(int(each))) if isinstance(each, INTEGERS) else each
        for name, each in results.items()
    }


def _are_near(first: dict[str, Value], second: dict[str, Value]) -> bool:
    return first.keys() == second.keys() and all(
        right_digits(second[name], value) > _FEWEST_DIGITS_UNMOVED
        or (value == 0 and log10_size(second[name]) < -_FEWEST_DIGITS_UNMOVED)
        for name, value in first.items()
    )
