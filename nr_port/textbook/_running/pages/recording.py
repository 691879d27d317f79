"""Records a run of the port or a user's function, statement by statement, for the stepper."""

import contextlib
import warnings
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from types import FrameType
from typing import Any, Literal, NamedTuple

import numpy as np

from nr_port import PauseWarning
from nr_port.textbook._running.arithmetic.simulated import Simulated
from nr_port.textbook._running.tracing import FOLLOWER, Twin, run_traced
from nr_port.textbook._running.variables import is_shown, numbers_in

MOST_STEPS = 10_000
MOST_ELEMENTS = 40

Phase = Literal["enters", "calls", "ran"]


class Moment(NamedTuple):
    """A kernel has been entered, or a statement is about to call one, or a statement has run."""

    stem: str
    line: int
    depth: int
    # The calls are numbered in the order in which they begin.
    call: int
    phase: Phase
    # An array is its length under "x[]", and its elements: "x[0]".
    values: dict[str, Any]
    # Those of them that are new.
    changes: dict[str, Any]
    # Equal in two runs for the same pass through the same statement, by the same calls.
    place: tuple[Any, ...]


@dataclass
class Recording:
    moments: list[Moment] = field(default_factory=list)
    is_whole: bool = False
    # The `Source` of each function of the user's, by its key.
    sources: dict[str, Any] = field(default_factory=dict)
    # While it is being made: the passes through statements that are under way, outermost first.
    running: list[tuple[Any, ...]] = field(default_factory=list)


class _LimitReachedError(BaseException):
    """It is no `Exception`, which a user's function may catch."""


@dataclass
class _Call:
    stem: str
    depth: int
    number: int
    place: tuple[Any, ...]
    line: int = 0
    # How many kernels its current statement has called.
    callees: int = 0
    visits: Counter[int] = field(default_factory=Counter)
    values: dict[str, Any] = field(default_factory=dict)

    @property
    def here(self) -> tuple[Any, ...]:
        return self.place, self.line, self.visits[self.line]

    def changes(self, scope: dict[str, Any], twin: Twin | None) -> dict[str, Any]:
        """What differs from the last look, and what was assigned even if it does not."""
        old, self.values = self.values, _numbers(scope)
        assigned = {f"{n}[{scope.get(i)}]" if i else n for n, i in (twin.targets if twin else ())}
        return {
            name: value
            for name, value in self.values.items()
            if name in assigned
            or name not in old
            or not (value is old[name] or _same(value, old[name]))
        }


def _same(new: Any, old: Any) -> bool:
    new, old = (each.value if isinstance(each, Simulated) else each for each in (new, old))
    return bool(new == old or (new != new and old != old))


def _numbers(scope: dict[str, Any]) -> dict[str, Any]:
    numbers: dict[str, Any] = {}
    for name, value in scope.items():
        if (elements := numbers_in(value, MOST_ELEMENTS)) is not None:
            numbers[f"{name}[]"] = value.size if isinstance(value, np.ndarray) else len(value)
            numbers |= {f"{name}[{i}]": each for i, each in enumerate(elements)}
        elif is_shown(value):
            numbers[name] = value
    return numbers


def record(run: Callable[[], Any], into: Recording | None = None) -> Recording:
    """The run is broken off after MOST_STEPS."""
    recording = into or Recording()
    calls: dict[FrameType, _Call] = {}

    def note(call: _Call, phase: Phase, changes: dict[str, Any]) -> None:
        if len(recording.moments) == MOST_STEPS:
            raise _LimitReachedError
        where = call.stem, call.line, call.depth, call.number, phase
        recording.moments.append(Moment(*where, call.values, changes, (call.here, phase)))

    def enter(frame: FrameType, stem: str) -> _Call:
        if FOLLOWER in frame.f_globals:
            recording.sources[stem] = frame.f_globals[FOLLOWER].source_of(frame)
        outer = frame.f_back
        while outer and outer not in calls:
            outer = outer.f_back
        if outer is None:
            call = _Call(stem, 0, len(calls), ())
        else:
            caller = calls[outer]
            if not caller.callees:
                note(caller, "calls", {})
            caller.callees += 1
            call = _Call(stem, caller.depth + 1, len(calls), (caller.here, caller.callees))
        note(call, "enters", call.changes(frame.f_locals, None))
        return call

    def begin(frame: FrameType, stem: str, twin: Twin) -> Any:
        call = calls[frame] = calls.get(frame) or enter(frame, stem)
        call.line, call.callees = twin.line, 0
        call.visits[call.line] += 1
        recording.running.append(call.here)

        def finish(scope: dict[str, Any]) -> None:
            recording.running.pop()
            note(call, "ran", call.changes(scope, twin))

        return finish

    with warnings.catch_warnings(), contextlib.suppress(_LimitReachedError):
        warnings.simplefilter("ignore", PauseWarning)
        run_traced(run, begin)
        recording.is_whole = True
    return recording
