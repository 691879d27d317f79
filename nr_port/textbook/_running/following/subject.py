"""A user's function with its arguments. Making one checks that it can be followed."""

import math
import numbers
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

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
from nr_port.textbook._running.following.reals import INTEGERS, Whole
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
        self.steps, self.notes = 0, list[str]()
        given = [read(each, place) for place, each in enumerate(arguments, 1)]
        self._as_lists = self._needs_lists(given)
        self.given = mapped_numbers(format.meant, self._with_counts_apart(given))
        self.rounded = self.rounded_to(format)
        first = self.wide if is_truth else format
        try:
            follower, self._results = self._run(first, self.rounded, most_steps=MOST_STEPS)
            self.notes += follower.notes
            self.outputs = _as_numbers(self._results)
            if not self.outputs:
                raise ValueError(f"{self.name} returns no number in {format.name}")
            self._check_a_second_run(first)
        except Interruption as stop:
            raise self.error_for(stop, format) from stop.__cause__
        self._check_against_the_plain_function(any(type(each) is list for each in arguments))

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
        return _as_numbers(self._run(format, arguments, watcher, wide, most_steps)[1])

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

    def _needs_lists(self, given: list[Any]) -> bool:
        """A function that asks `if not x`, or calls `x.pop()`, is given lists and not arrays."""
        arguments = [Passed(each) if type(each) is int else each for each in given]

        def fails(as_lists: bool) -> bool:
            follower = Follower(DOUBLE, Watcher(), self.wide, _SPARE_STEPS)
            try:
                run_followed(follower, self.function, arguments, as_lists, False)
            except Interruption as stop:
                return not isinstance(stop, DoesNotEnd)
            return False

        return _has_arrays(given) and fails(as_lists=False) and not fails(as_lists=True)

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
            is_smooth = next((each for each in verdicts if each is not None), None)
            if is_smooth:
                decided[place] = as_reals[place]
            elif is_smooth is not None:
                self.notes.append(
                    f"The argument {given[place]} is taken for a count, and is not rounded. If it "
                    f"is a real, write {given[place]}.0."
                )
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
        # It may lie at the edge of the function's domain, so one side is enough.
        sides = []
        for step in (_NUDGE, -_NUDGE):
            with suppress(Interruption):
                moved = values(1 + step)
                if not moved or any(each == each for each in moved.values()):
                    names = [k for k in unmoved.keys() & moved.keys() if moved[k] == moved[k]]
                    sides.append(all(_is_near(unmoved[k], moved[k]) for k in names))
        return all(sides) and (bool(sides) or any(each != each for each in unmoved.values()))

    def _check_a_second_run(self, format: Format) -> None:
        again = _as_numbers(self._run(format, self.rounded, is_guarded=True)[1])
        if again.keys() != self.outputs.keys() or any(
            difference(again[name].value, each.value) != 0 for name, each in self.outputs.items()
        ):
            raise CannotFollow(
                "it gives another result each time. If it draws random numbers, draw them first "
                "and pass them in"
            )

    def _check_against_the_plain_function(self, was_given_lists: bool) -> None:
        """Our run in double precision must give what Python itself gives."""
        try:
            doubles = self.rounded_to(DOUBLE)
            ours = {name: each.value for name, each in self.run(DOUBLE, doubles).items()}
            theirs = self._as_it_stands(doubles)
        except (Interruption, ValueError):
            self.notes.append(
                "The function gives no result in double precision, so we could not check our "
                "run against Python's own."
            )
            return
        if name := self._differing(ours, theirs, doubles):
            raise ValueError(
                f"cannot follow {self.name}: in double precision Python gets {theirs[name]} and "
                f"we get {as_text(ours[name], 17)}"
            )
        if was_given_lists and not self._as_lists:
            with suppress(Interruption):
                on_lists = self._as_it_stands(doubles, as_lists=True)
                if on_lists.keys() != theirs.keys() or self._differing(ours, on_lists, doubles):
                    self.notes.append(
                        "Your lists were passed as NumPy arrays. On lists the function gives "
                        "another result, as it does if it joins two with +."
                    )

    def _differing(self, ours: dict[str, Value], theirs: dict[str, Any], doubles: list[Any]) -> str:
        """The first output that differs by more than a library's own roundings could explain."""
        for name in self.real_outputs:
            if name in ours and isinstance(their := theirs.get(name), numbers.Real):
                exact = int(their) if isinstance(their, INTEGERS) else float(their)
                gap = difference(value_of(exact), ours[name])
                if gap != 0 and log10_size(gap) > self._spread(doubles, name, ours[name]) + _SLACK:
                    return name
        return ""

    def _as_it_stands(self, arguments: list[Any], as_lists: bool = False) -> dict[str, Any]:
        """On Python's floats or, if it fails on those, on NumPy's, which can be divided by 0."""
        call = self.function, arguments, as_lists or self._as_lists, _GROWTH * MOST_STEPS
        try:
            return run_as_it_stands(*call, float)
        except Failure:
            return run_as_it_stands(*call, np.float64)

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
        if isinstance(stop, Failure) and self._works_in_double():
            return ValueError(f"in {format.name}, {self.name} stops{at} with {stop.reason}")
        return ValueError(f"cannot follow {self.name}{at}: {stop.reason}")

    def _works_in_double(self) -> bool:
        with suppress(Interruption, ValueError):
            return bool(self.run(DOUBLE, self.rounded_to(DOUBLE), most_steps=MOST_STEPS))
        return False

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


def _has_arrays(arguments: list[Any]) -> bool:
    return any(isinstance(each, list) for each in arguments)


def _as_numbers(results: dict[str, Any]) -> dict[str, Simulated]:
    return {
        name: Whole.holding(value_of(int(each))) if isinstance(each, INTEGERS) else each
        for name, each in results.items()
    }


def _is_near(value: Value, moved: Value) -> bool:
    if value == 0:
        return log10_size(moved) < -_FEWEST_DIGITS_UNMOVED
    return right_digits(moved, value) > _FEWEST_DIGITS_UNMOVED
