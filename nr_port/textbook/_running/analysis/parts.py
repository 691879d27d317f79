"""Splits the error of one output into input, method and rounding, and the last two further."""

import math
from functools import cached_property, reduce
from typing import Any

from nr_port.textbook._running.analysis.approximations import Approximation
from nr_port.textbook._running.analysis.experiments import Approximations, Experiments, Places
from nr_port.textbook._running.analysis.watchers import Incident
from nr_port.textbook._running.arithmetic.values import (
    Value,
    as_float,
    calculate,
    difference,
    log10_size,
    right_digits,
)
from nr_port.textbook._running.places import Place

# The shares add up if what they leave is under this part of their total size.
_LEFT_OVER = 0.02


class Parts:
    def __init__(self, experiments: Experiments, name: str, rounding_places: Places) -> None:
        self.experiments, self.name, self._places = experiments, name, rounding_places
        self.runs = runs = experiments.runs
        self.output = runs.watched.outputs[name]
        self.value, self.true = self.output.value, runs.true[name]
        self.true_when_rounded = runs.true_when_rounded[name]
        self.total = runs.gap(self.value, self.true)
        self.input = runs.gap(self.true_when_rounded, self.true)
        wide = runs.wide.outputs[name].value
        self.method = runs.gap(wide, self.true_when_rounded)
        self.wide = wide if self.method != 0 else self.true_when_rounded
        self.rounding = runs.gap(self.value, self.wide)

    @property
    def right_digits(self) -> float:
        return math.inf if self.total == 0 else right_digits(self.value, self.true)

    @property
    def has_lost_a_digit(self) -> bool:
        return self.total != 0 and self.right_digits < max(self.runs.format.digits - 1, 0.3)

    @property
    def largest(self) -> str:
        """Where several have no finite size, the first of them has spoilt the others."""
        parts = {"input": self.input, "method": self.method, "rounding": self.rounding}
        return max(parts, key=lambda name: log10_size(parts[name]))

    def of_statements(self, places: Places) -> Value:
        """The error if these statements make their rounding errors, and no other makes any."""
        return self.runs.gap(self.experiments.only_errors_of(places)[self.name], self.wide)

    def of_approximations(self, approximations: Approximations) -> Value:
        """How far they move the output in wide arithmetic."""
        return self.runs.gap(self.wide, self.experiments.wide_without(approximations)[self.name])

    @cached_property
    def by_statement(self) -> dict[Place, Value]:
        return _ranked({place: self.of_statements((place,)) for place in self._places})

    @cached_property
    def approximations_used(self) -> list[Approximation]:
        # The wide run may take another branch, to a helper that is not in the output's history.
        files = {place.file for place, _ in self.output.history}
        files |= {place.file for place in self.runs.wide_notes.results}
        return [
            each
            for each in self.runs.approximations
            if each.file in files and each.converged in (None, self.runs.wide.converged)
        ]

    @cached_property
    def by_approximation(self) -> dict[Approximation, Value]:
        used = self.approximations_used if self.method != 0 else []
        return _ranked({each: self.of_approximations((each,)) for each in used})

    @property
    def _sum_of_shares(self) -> Value:
        return reduce(lambda a, b: calculate("+", [a, b], 64), self.by_statement.values(), 0.0)

    @property
    def shares_add_up(self) -> bool:
        left_over = difference(self._sum_of_shares, self.rounding)
        scale = max(map(log10_size, [self.rounding, *self.by_statement.values()]))
        return left_over == 0 or log10_size(left_over) < scale + math.log10(_LEFT_OVER)

    @property
    def is_spread(self) -> bool:
        """Whether the statements' shares explain most of the error, and none is half of them."""
        unexplained = log10_size(difference(self.total, self._sum_of_shares))
        largest = max(weights(list(self.by_statement.values())), default=1)
        return unexplained < log10_size(self.total) + math.log10(1 / 2) and largest < 1 / 2

    @cached_property
    def incidents(self) -> list[Incident]:
        """Those that the output depends on. An underflow may act on it through a branch."""
        return [
            incident
            for key, incident in self.runs.ledger.incidents.items()
            if key in self.output.history
            or (incident.kind == "underflow" and incident.place in self.by_statement)
        ]


def _ranked(errors: dict[Any, Value]) -> dict[Any, Value]:
    """Those that are not 0, with the largest first."""

    def size(key: Any) -> tuple[float, float]:
        # The logarithm tells apart those that are too small for a double.
        near = abs(as_float(errors[key]))
        return math.inf if math.isnan(near) else near, log10_size(errors[key])

    return {key: errors[key] for key in sorted(errors, key=size, reverse=True) if errors[key] != 0}


def weights(errors: list[Value]) -> list[float]:
    """Each one's part of the sum of their sizes. Any that are infinite or NaN have it all."""
    logs = list(map(log10_size, errors))
    top = max(logs, default=0)
    sizes = [float(each == top) if top == math.inf else 10 ** (each - top) for each in logs]
    return [size / sum(sizes) for size in sizes]
