"""Watchers that only take notes of a simulated run: its branches, roundings and incidents."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from nr_port.textbook._running.arithmetic.formats import Format, constant
from nr_port.textbook._running.arithmetic.simulated import Simulated, Watcher
from nr_port.textbook._running.arithmetic.values import (
    Value,
    absolute,
    difference,
    is_ordinary,
    log10_size,
)
from nr_port.textbook._running.places import Place, here

# A subtraction is called a cancellation once it loses this many digits.
FEWEST_DIGITS_LOST = 1
SUMS = "+", "−"
_LARGEST_GUARD = 1e-20


class Rounding(NamedTuple):
    """Of one operation. `exact` is None if it made no error."""

    symbol: str
    result: Value
    exact: Value | None
    log10_error: float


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

    def is_fed_by(self, place: Place) -> bool:
        """Whether its operands carry a rounding error of that statement's."""
        return (place, "rounding") in self.history


class Path(Watcher):
    """Notes which way each branch goes."""

    def __init__(self) -> None:
        self.branches: list[tuple[Place, bool]] = []

    def compared(self, operands: Sequence[Any], outcome: bool) -> None:
        place = here()
        if place.text.startswith(("if", "elif", "while")):  # and not a comparison inside max or min
            self.branches.append((place, outcome))


class Sums(Path):
    """Notes the result of each addition and subtraction too."""

    def __init__(self) -> None:
        super().__init__()
        self.results: dict[Place, list[Value]] = defaultdict(list)

    def computed(self, symbol: str, operands: Sequence[Any], result: Simulated) -> None:
        if symbol in SUMS:
            self.results[here()].append(result.value)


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
                self._steering[here().file] |= each.history

    def signed(self, number: Simulated, result: Simulated) -> None:
        result.history = number.history

    def computed(self, symbol: str, operands: Sequence[Any], result: Simulated) -> None:
        place, values = here(), values_in(result.finer, operands)
        exact = result.finer.calculate(symbol, values)
        history = self._steering[place.file].union(
            *(getattr(each, "history", ()) for each in operands)
        )
        entries = {(place, "operation")}

        error = difference(result.value, exact) if is_ordinary(exact) else 0.0
        if error != 0:
            entries.add((place, "rounding"))
        kind, size = _kind_of(symbol, operands, values, exact, result, history)
        rounding = Rounding(symbol, result.value, exact if error != 0 else None, log10_size(error))
        self.roundings[place].append(rounding)
        if kind:
            entries.add((place, kind))
            held = map(result.held, operands)  # a constant is shown as rounded, if that kept it
            shown = [h if is_ordinary(h) else v for h, v in zip(held, values, strict=True)]
            about = symbol, shown, exact, result.value, result.format
            if kind in ("overflow", "underflow") and (lost := _lost_constant(operands, result)):
                entries.add((place, kind := "overflow" if lost[1] else "underflow"))
                about = "round", [lost[0]], *lost, result.format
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
    if is_ordinary(exact) and (log10_size(got) == math.inf or result.format.overflows(exact)):
        return "overflow", 0
    # That a constant such as the guard is lost is no news.
    has_a_variable = any(isinstance(v, Simulated) and v.value != 0 for v in operands)
    is_inexact = is_ordinary(exact) and got != exact
    if has_a_variable and is_inexact and not result.format.keeps_all_bits(got):
        return "underflow", 0
    if (term := absorbed_term(symbol, operands, result)) is not None:
        return "absorption", log10_size(term)
    # Exact numbers have no wrong digits for a cancellation to bring forward.
    lost = min(digits_cancelled(symbol, values, got), result.format.digits)
    if lost >= FEWEST_DIGITS_LOST and any(kind == "rounding" for _, kind in history):
        return "cancellation", lost
    return "", 0


def _lost_constant(operands: Sequence[Any], result: Simulated) -> tuple[Value, Value] | None:
    """An operand that is out of range before the operation begins, and what it becomes."""
    pairs = zip(values_in(result.finer, operands), map(result.held, operands), strict=True)
    return next(((v, held) for v, held in pairs if is_ordinary(v) and not is_ordinary(held)), None)


def values_in(format: Format, operands: Sequence[Any]) -> list[Value]:
    """The operands, with the constants among them as that format holds them."""
    return [v.value if isinstance(v, Simulated) else constant(format, v) for v in operands]


def absorbed_term(symbol: str, operands: Sequence[Any], result: Simulated) -> Value | None:
    """The term of a sum that left the other term as it was, if either did."""
    if symbol not in SUMS or not is_ordinary(result.value):
        return None
    format, values = result.format, list(map(result.held, operands))
    smaller = min((0, 1), key=lambda k: log10_size(values[k]))
    # That a guard is lost is what the book intends.
    if not isinstance(operands[smaller], Simulated) and abs(operands[smaller]) <= _LARGEST_GUARD:
        return None
    term, total, got = values[smaller], format.round(values[1 - smaller]), result.value
    if total != values[1 - smaller]:  # an experiment has given it more bits than the format has
        got = format.calculate(symbol, list(map(format.round, values)))
    return term if is_ordinary(term) and absolute(got) == absolute(total) else None


def digits_cancelled(symbol: str, values: Sequence[Value], result: Value) -> float:
    """By how many digits a sum is smaller than its larger term."""
    if symbol not in SUMS or not all(map(is_ordinary, values)):
        return 0
    return max(map(log10_size, values)) - log10_size(result)
