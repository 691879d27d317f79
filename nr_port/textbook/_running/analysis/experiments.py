"""Runs a routine again with one thing changed. Each experiment is made once, for all outputs."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeAlias, TypeVar, cast

from nr_port.textbook._running.analysis.approximations import Approximation
from nr_port.textbook._running.analysis.meddlers import (
    Exact,
    Finite,
    Replay,
    ReplayResults,
    Unabsorbed,
    Uncancelled,
    Unlimited,
)
from nr_port.textbook._running.analysis.runs import Runs, Values
from nr_port.textbook._running.arithmetic.simulated import Watcher
from nr_port.textbook._running.places import Place

Places: TypeAlias = tuple[Place, ...]
Approximations: TypeAlias = tuple[Approximation, ...]
_Method = TypeVar("_Method", bound=Callable[..., Any])


def _once(method: _Method) -> _Method:
    @wraps(method)
    def remembering(self: "Experiments", *arguments: Any) -> Any:
        key = method, arguments
        if key not in self.made:
            self.made[key] = method(self, *arguments)
        return self.made[key]

    return cast(_Method, remembering)


class Experiments:
    def __init__(self, runs: Runs) -> None:
        self.runs = runs
        self.made: dict[Any, Any] = {}

    # These take something away from the run in the working precision.

    @_once
    def exact_in(self, places: Places) -> Values:
        return self._again(Exact(places))

    @_once
    def unabsorbed_in(self, places: Places) -> Values:
        return self._again(Unabsorbed(places))

    @_once
    def unlimited_in(self, places: Places) -> Values:
        return self.runs.run(self.runs.format, Unlimited(places)).values

    @_once
    def uncancelled_in(self, place: Place) -> Values:
        return self._again(Uncancelled(place, self.runs.wide_notes))

    @_once
    def finite_in(self, place: Place) -> Values:
        return self._again(Finite(place))

    @_once
    def without(self, approximations: Approximations) -> Values:
        return self._again(undone=approximations)

    @_once
    def on_the_arguments_as_given(self) -> Values:
        return self._again(arguments=self.runs.given)

    @_once
    def out_of_range(self) -> dict[Place, str]:
        """The statements that need a wider range, once those before them have it."""
        watcher = Unlimited()
        self._again(watcher)
        return watcher.met

    def _again(self, watcher: Watcher | None = None, **changes: Any) -> Values:
        """However many digits reach them, the outputs are stored in the working precision."""
        format = self.runs.format
        found = self.runs.run(format, watcher, **changes).values
        return {name: format.round(value) for name, value in found.items()}

    # These are in wide arithmetic, to see what one thing does by itself.

    @_once
    def only_errors_of(self, places: Places) -> Values:
        found = self._in_wide(Replay(self.runs.ledger, places))
        # A result that was exactly 1, say, may be replayed as just over it, and out of range.
        real = self.runs.watched.values
        if any(value != value and real[name] == real[name] for name, value in found.items()):
            found = self._in_wide(ReplayResults(self.runs.ledger, places))
        return found

    @_once
    def wide_without(self, approximations: Approximations) -> Values:
        return self.runs.run(self.runs.wide_format, undone=approximations).values

    @_once
    def wide_on_the_arguments_as_given(self) -> Values:
        return self.runs.run(self.runs.wide_format, arguments=self.runs.given).values

    def _in_wide(self, watcher: Watcher) -> Values:
        return self.runs.run(self.runs.wide_format, watcher).values
