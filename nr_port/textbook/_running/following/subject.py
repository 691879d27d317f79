"""A user's function with its arguments: runs it, and says why a run was broken off."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from nr_port.textbook._running.arithmetic.forgiving import forgiving
from nr_port.textbook._running.arithmetic.formats import DOUBLE, Format, wide_beside
from nr_port.textbook._running.arithmetic.simulated import Simulated, Watcher
from nr_port.textbook._running.arithmetic.values import (
    mapped_numbers,
    value_of,
)
from nr_port.textbook._running.following.follower import Follower
from nr_port.textbook._running.following.reals import INTEGERS, Whole
from nr_port.textbook._running.following.refusals import DoesNotEnd, Interruption
from nr_port.textbook._running.following.running import (
    Failure,
    run_as_it_stands,
    run_followed,
)

# A step is an operation on reals, or a pass through a loop.
MOST_STEPS = 500_000
# A later run may take so many times the steps of the longest before it, and these few more.
_GROWTH, SPARE_STEPS = 8, 20_000


class Subject:
    # Its arguments, as the user gave them and as the format holds them, and its outputs there.
    given: list[Any]
    rounded: list[Any]
    outputs: dict[str, Simulated]
    # That of the run that was made last.
    latest: Follower

    def __init__(self, function: Any, format: Format) -> None:
        self.function, self.format = function, format
        self.name = getattr(function, "__name__", "the function").strip("<>")
        self.wide = forgiving(wide_beside(format.bits).bits)
        self.as_lists = False
        self.steps = 0
        self.notes: list[str] = []

    @property
    def real_outputs(self) -> list[str]:
        """A count of iterations, say, is left out if there is anything else."""
        reals = [name for name, each in self.outputs.items() if not isinstance(each, Whole)]
        return reals or list(self.outputs)

    def rounded_to(self, format: Format) -> list[Any]:
        def rounded(number: Any) -> Any:
            if format.cannot_hold(number):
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
        is_guarded: bool = False,
    ) -> dict[str, Simulated]:
        """Raises an `Interruption` if the function does not return."""
        limit = most_steps or _GROWTH * self.steps + SPARE_STEPS
        self.latest = follower = Follower(format, watcher or Watcher(), wide or self.wide, limit)
        results = run_followed(follower, self.function, arguments, self.as_lists, is_guarded)
        if most_steps:
            self.steps = max(self.steps, follower.steps)
        return {
            name: Whole.holding(value_of(int(each))) if isinstance(each, INTEGERS) else each
            for name, each in results.items()
        }

    def as_it_stands(self, arguments: list[Any], as_lists: bool = False) -> dict[str, Any]:
        """On Python's floats or, if it fails on those, on NumPy's, which can be divided by 0."""
        call = self.function, arguments, as_lists or self.as_lists, _GROWTH * MOST_STEPS
        try:
            return run_as_it_stands(*call, float)
        except Failure:
            return run_as_it_stands(*call, np.float64)

    def error_for(self, stop: Interruption, format: Format) -> ValueError:
        at = f" at `{stop.place.text}` ({stop.place.where})" if stop.place else ""
        if isinstance(stop, DoesNotEnd):
            return ValueError(self._why_it_does_not_end(at, format))
        try:
            self.as_it_stands(self.given)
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
                f"{said}. Rounding ends it sooner in {self.format.name}, but there is no "
                "exact run to compare with. Give the loop a number of passes or a tolerance"
            )
        try:
            self.run(self.wide, self.rounded, most_steps=MOST_STEPS // 2)
        except Interruption:
            return f"{said}. Either it never ends, or it is too long to follow"
        return (
            f"{said}. In wide arithmetic it ends after {self.latest.steps:,} steps, so it is the "
            "rounding that keeps it going, as when a tolerance is too small for the precision"
        )
