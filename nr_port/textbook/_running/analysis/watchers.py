"""Watchers of a simulated run: one keeps a ledger of its roundings, and another replays them."""

import math
import sys
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from nr_port.port.cntab1 import GUARD as TABLES_GUARD
from nr_port.port.pearsn import GUARD
from nr_port.textbook._running.arithmetic.formats import Format, constant, wide_beside
from nr_port.textbook._running.arithmetic.simulated import Simulated, Watcher
from nr_port.textbook._running.arithmetic.values import (
    Value,
    absolute,
    calculate,
    difference,
    is_ordinary,
    log10_size,
)
from nr_port.textbook._running.tracing import twins_by_line

# A subtraction is called a cancellation once it loses this many digits.
_FEWEST_DIGITS_LOST = 1


class Place(NamedTuple):
    """Where a statement of the port stands."""

    file: str
    line: int

    @property
    def text(self) -> str:
        return twins_by_line(self.file)[self.line].python


def _here() -> tuple[str, int]:
    """The place of the statement that is running."""
    frame: Any = sys._getframe(2)
    while frame.f_globals["__name__"] != "nr_port.port." + frame.f_code.co_name:
        frame = frame.f_back
    return frame.f_code.co_name, frame.f_lineno


class Rounding(NamedTuple):
    """Of one operation. The result is the exact one times `factor`, which is None if that is 1."""

    result: Value
    factor: Value | None
    log10_error: float
    # Of incident, or "".
    kind: str


@dataclass
class Incident:
    """The worst operation of one kind in one statement, and how many there were."""

    kind: str
    place: Place
    symbol: str
    operands: list[Value]
    exact: Value
    result: Value
    format: Format
    # For a cancellation, the digits lost. For an absorption, log10 of the term.
    size: float
    history: frozenset[tuple[Place, str]]
    count: int = 1


class Path(Watcher):
    """Notes which way each branch goes."""

    def __init__(self) -> None:
        self.branches: list[tuple[Place, bool]] = []

    def compared(self, operands: Sequence[Any], outcome: bool) -> None:
        place = Place(*_here())
        if place.text.endswith(":"):  # and not a comparison inside max or min
            self.branches.append((place, outcome))


class Ledger(Path):
    """Notes each rounding and incident, and enters it in the history of what is computed from it.

    An entry in a history is a place with "operation", "rounding" or the kind of an incident.
    """

    def __init__(self) -> None:
        super().__init__()
        self.roundings: dict[Place, list[Rounding]] = defaultdict(list)
        self.incidents: dict[tuple[Place, str], Incident] = {}
        # A NaN that decides a branch has a part in all that follows in that kernel.
        self._steering: dict[str, frozenset[tuple[Place, str]]] = defaultdict(frozenset)

    def compared(self, operands: Sequence[Any], outcome: bool) -> None:
        super().compared(operands, outcome)
        for each in operands:
            if isinstance(each, Simulated) and each.value != each.value:
                self._steering[_here()[0]] |= each.history

    def computed(self, symbol: str, operands: Sequence[Any], result: Simulated) -> None:
        place, wide = Place(*_here()), wide_beside(result.format.bits)
        values = [v.value if isinstance(v, Simulated) else constant(wide, v) for v in operands]
        exact = wide.calculate(symbol, values)
        history = self._steering[place.file].union(
            *(getattr(each, "history", ()) for each in operands)
        )
        entries = {(place, "operation")}

        error = difference(result.value, exact) if is_ordinary(exact) else 0.0
        factor = None if error == 0 else calculate("/", [result.value, exact], wide.bits)
        if factor is not None:
            entries.add((place, "rounding"))
        kind, size = _kind_of(symbol, operands, values, exact, result, history)
        self.roundings[place].append(Rounding(result.value, factor, log10_size(error), kind))
        if kind:
            entries.add((place, kind))
            held = map(result.held, operands)  # a constant is shown as rounded, if that kept it
            shown = [h if is_ordinary(h) else v for h, v in zip(held, values, strict=True)]
            about = symbol, shown, exact, result.value, result.format
            self._enter(Incident(kind, place, *about, size, history))
        result.history = history | entries

    def _enter(self, incident: Incident) -> None:
        earlier = self.incidents.setdefault((incident.place, incident.kind), incident)
        if earlier is not incident:
            earlier.count = incident.count = earlier.count + 1
            if incident.size > earlier.size:
                self.incidents[incident.place, incident.kind] = incident


def _kind_of(
    symbol: str,
    operands: Sequence[Any],
    values: list[Value],
    exact: Value,
    result: Simulated,
    history: frozenset[tuple[Place, str]],
) -> tuple[str, float]:
    """The kind of incident that an operation is, if any, and its size."""
    got, sizes = result.value, list(map(log10_size, values))
    is_new_nan = got != got and all(each == each for each in values)
    if is_new_nan or (log10_size(exact) == math.inf and max(sizes) < math.inf):
        return "invalid", 0
    if is_ordinary(exact) and log10_size(got) == math.inf:
        return "overflow", 0
    # That a constant such as the guard is lost is no news.
    has_a_variable = any(isinstance(v, Simulated) and v.value != 0 for v in operands)
    is_inexact = is_ordinary(exact) and got != exact
    if has_a_variable and is_inexact and not result.format.keeps_all_bits(got):
        return "underflow", 0
    if symbol in ("+", "−") and all(map(is_ordinary, values)):
        smaller = sizes.index(min(sizes))
        larger = result.held(operands[1 - smaller])
        is_unchanged = is_ordinary(got) and absolute(got) == absolute(larger)
        if is_unchanged and sizes[0] != sizes[1] and isinstance(operands[smaller], Simulated):
            return "absorption", min(sizes)
        # Exact numbers have no wrong digits for a cancellation to bring forward.
        lost = min(max(sizes) - log10_size(got), result.format.digits)
        if lost >= _FEWEST_DIGITS_LOST and any(kind == "rounding" for _, kind in history):
            return "cancellation", lost
    return "", 0


class Replay(Watcher):
    """For a wide run: one statement errs as it did in the ledger's run, in proportion."""

    def __init__(self, ledger: Ledger, place: Place) -> None:
        self._place, self._roundings = place, iter(ledger.roundings[place])

    def computed(self, symbol: str, operands: Sequence[Any], result: Simulated) -> None:
        if _here() == self._place and (rounding := next(self._roundings, None)):
            result.value = self._replayed(rounding, result)

    def _replayed(self, rounding: Rounding, result: Simulated) -> Value:
        if rounding.factor is None:
            return result.value
        return result.format.calculate("×", [result.value, rounding.factor])


class ReplayResults(Replay):
    """The statement gives its old results, with the errors that came into it too."""

    def _replayed(self, rounding: Rounding, result: Simulated) -> Value:
        return rounding.result


class ReplayCancellations(Replay):
    """Only its cancellations give their old results. That shows how much error passes by them."""

    def _replayed(self, rounding: Rounding, result: Simulated) -> Value:
        return rounding.result if rounding.kind == "cancellation" else result.value


class Unguarded(Watcher):
    """Leaves out the tiny constants that the book adds so as never to divide by 0."""

    def computed(self, symbol: str, operands: Sequence[Any], result: Simulated) -> None:
        if symbol == "+" and type(operands[1]) is float and operands[1] in (GUARD, TABLES_GUARD):
            result.value = operands[0].value
