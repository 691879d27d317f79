"""Finds the cause of an error, by taking each suspect away and running the routine again.

A suspect is confirmed if at least half of the error goes with it. Since any change also shuffles
the later roundings, that can happen by luck. So the suspect must make half of the error by itself
too, in wide arithmetic. Sizes are held as their logarithms, in which NaN counts as infinite.
"""

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from nr_port.textbook._running.analysis.parts import Parts
from nr_port.textbook._running.analysis.runs import Values
from nr_port.textbook._running.analysis.watchers import Incident
from nr_port.textbook._running.arithmetic.values import (
    Value,
    absolute,
    calculate,
    compare,
    is_ordinary,
    log10_size,
    stand_in,
)

_HALF, _QUARTER, _TENTH = math.log10(1 / 2), math.log10(1 / 4), -1
_MOST_STATEMENTS, _MOST_CANCELLATIONS = 3, 4
_MOST_IN_A_SHORT_FUNCTION = 12


@dataclass(frozen=True)
class Finding:
    """What came of taking something away."""

    kind: str
    # The statements that were changed or, for the method, the approximations.
    members: tuple[Any, ...]
    # The output then, and the true value that it is to be compared with.
    value: Value
    true: Value
    error: Value
    # The cancellation that magnifies the statements' errors, if there is one.
    magnifier: Incident | None = None

    @property
    def size(self) -> float:
        return log10_size(self.error)


def find_cause(parts: Parts) -> Finding | None:
    return _Search(parts).cause()


class _Search:
    def __init__(self, parts: Parts) -> None:
        self.parts, self.experiments = parts, parts.experiments
        self.size = log10_size(parts.total)
        # An experiment that wins a digit, and gets the first digit right, needs no bettering.
        self.enough = min(self.size, log10_size(parts.true or parts.total)) + _TENTH

    def cause(self) -> Finding | None:
        best = None
        for found in self._suspects():
            if found and (best is None or found.size < best.size + _QUARTER):
                best = found
            if best and best.size <= self.enough:
                break
        if best is None and not self.parts.runs.approximations:
            best = self._rounding_passed_along()
        if best is None and self.size == math.inf:
            best = min(self._cures_of_an_infinite_error(), key=lambda f: f.size, default=None)
        return self._with_its_mechanism(best) if best and best.kind == "rounding" else best

    def _suspects(self) -> Iterator[Finding | None]:
        """Each is tried only when its turn comes, and is None if it is not confirmed."""
        parts = self.parts
        if parts.rounding != 0 and (places := tuple(self.experiments.out_of_range())):
            yield self._fewest(places, self._range)
        yield self._input()
        if not parts.runs.approximations:
            yield self._formula()
        for group in self._groups(parts.by_approximation):
            yield self._fewest(group, self._method)
        for group in self._groups(parts.by_statement):
            yield self._fewest(group, self._rounding)

    def _rounding_passed_along(self) -> Finding | None:
        """Once a statement is exact, the next may round off just the digits that it has kept."""
        parts = self.parts
        places = [
            p for p in parts.runs.ledger.roundings if (p, "operation") in parts.output.history
        ]
        if not parts.by_statement or len(places) > _MOST_IN_A_SHORT_FUNCTION:
            return None
        largest = next(iter(parts.by_statement))
        if not _is_half_of(parts.of_statements((largest,)), parts.total):
            return None
        found = self._fewest((*(p for p in places if p != largest), largest), self._rounding)
        if not found or len(found.members) > _MOST_STATEMENTS or largest not in found.members:
            return None
        return replace(found, members=(largest, *found.members[:-1]))

    def _groups(self, errors: dict[Any, Value]) -> list[tuple[Any, ...]]:
        """Of the few largest: each by itself, and then together."""
        sizes = {key: log10_size(error) for key, error in errors.items()}
        least = min(self.size, max(sizes.values(), default=0)) + _TENTH
        large = tuple(key for key, size in sizes.items() if size >= least)[:_MOST_STATEMENTS]
        return [(each,) for each in large] + [large[:k] for k in range(2, len(large) + 1)]

    def _fewest(
        self, members: tuple[Any, ...], trial: Callable[[Any], Finding | None]
    ) -> Finding | None:
        """The trial of these members, less any that it does nearly as well without."""
        if not (found := trial(members)):
            return None
        good = max(found.size - _HALF, self.enough)
        for member in members:
            others = tuple(each for each in found.members if each != member)
            if others and (fewer := trial(others)) and fewer.size <= good:
                found = fewer
        return found

    def _input(self) -> Finding | None:
        parts = self.parts
        if not _is_half_of(parts.input, parts.total):
            return None
        if log10_size(parts.true_when_rounded) == math.inf:
            return self._judged("input", (), self.experiments.on_the_arguments_as_given())
        # This is the same run, for one who had meant the rounded arguments all along.
        found = self._judged("input", (), {parts.name: parts.value}, parts.true_when_rounded)
        # An output that underflows is as wrong as ever, though its true value may have shrunk.
        is_lost = parts.runs.format.is_out_of_range(parts.true_when_rounded)
        return None if is_lost else found

    def _formula(self) -> Finding | None:
        """This is the same run, for one who had meant to compute just what the code says."""
        parts = self.parts
        if not _is_half_of(parts.method, parts.total):
            return None
        meant = self.experiments.wide_on_the_arguments_as_given()[parts.name]
        return self._judged("method", (), {parts.name: parts.value}, meant)

    def _range(self, places: tuple[Any, ...]) -> Finding | None:
        kind = self.experiments.out_of_range()[places[0]]
        return self._judged(kind, places, self.experiments.unlimited_in(places))

    def _method(self, approximations: tuple[Any, ...]) -> Finding | None:
        if not _is_half_of(self.parts.of_approximations(approximations), self.parts.total):
            return None
        return self._judged("method", approximations, self.experiments.without(approximations))

    def _rounding(self, places: tuple[Any, ...]) -> Finding | None:
        if not _is_half_of(self.parts.of_statements(places), self.parts.total):
            return None
        return self._judged("rounding", places, self.experiments.exact_in(places))

    def _cures_of_an_infinite_error(self) -> Iterator[Finding]:
        """A lost term or a guard may decide whether a result is finite, though not by itself."""
        experiments = self.experiments
        for incident in self.parts.incidents:
            if incident.kind == "absorption":
                places = (incident.place,)
                if found := self._judged("absorption", places, experiments.unabsorbed_in(places)):
                    yield found
        if log10_size(self.parts.true) == math.inf:
            for each in self.parts.approximations_used:
                if found := self._judged("method", (each,), experiments.without((each,))):
                    yield found

    def _judged(
        self, kind: str, members: tuple[Any, ...], outputs: Values, true: Value | None = None
    ) -> Finding | None:
        """The finding, if at least half of the error has gone."""
        value, true = outputs[self.parts.name], self.parts.true if true is None else true
        found = Finding(kind, members, value, true, self.parts.runs.gap(value, true))
        return found if _is_halved(self.parts.total, found.error) else None

    def _with_its_mechanism(self, found: Finding) -> Finding:
        """Do these statements' errors come from lost terms, or does a cancellation magnify them?"""
        parts, places = self.parts, found.members
        absorbing = {each.place for each in parts.incidents if each.kind == "absorption"}
        if sums := tuple(place for place in places if place in absorbing):
            lesser = self._judged("absorption", sums, self.experiments.unabsorbed_in(sums))
            if lesser and lesser.size <= max(found.size - _HALF, self.enough):
                return lesser
        for incident in _cancellations_after(places, parts.incidents):
            outputs = self.experiments.uncancelled_in(incident.place)
            if self._judged("cancellation", places, outputs):
                return replace(found, kind="cancellation", magnifier=incident)
        return found


def _cancellations_after(places: Sequence[Any], incidents: Sequence[Incident]) -> list[Incident]:
    """The worst few of those whose operands carry an error from one of the places."""
    fed = [
        each
        for each in incidents
        if each.kind == "cancellation" and any(map(each.is_fed_by, places))
    ]
    return sorted(fed, key=lambda each: -each.size)[:_MOST_CANCELLATIONS]


def _is_halved(before: Value, after: Value) -> bool:
    """Far out in a tail, logarithms are too coarse to tell."""
    if math.inf in (log10_size(before), log10_size(after)):
        return log10_size(after) < math.inf
    doubled = calculate("+", [after, after], 64)
    return compare(operator.le, absolute(doubled), absolute(before))


def _is_half_of(part: Value, whole: Value) -> bool:
    """Whether it is at least half as large, and in the same direction."""
    if is_ordinary(part) and is_ordinary(whole) and stand_in(part) != stand_in(whole):
        return False
    return log10_size(part) >= log10_size(whole) + _HALF
