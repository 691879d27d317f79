"""One call of a routine or a function, and what the analysis asks of it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias, cast

from nr_port.textbook._running.analysis.approximations import Approximation
from nr_port.textbook._running.analysis.watchers import Ledger, Sums
from nr_port.textbook._running.arithmetic.formats import Format, wide_beside
from nr_port.textbook._running.arithmetic.simulated import Simulated, Watcher
from nr_port.textbook._running.arithmetic.values import Value, difference, log10_size

Values: TypeAlias = dict[str, Value]


class Outcome(NamedTuple):
    outputs: dict[str, Simulated]
    converged: bool
    watcher: Watcher

    @property
    def values(self) -> Values:
        return {name: each.value for name, each in self.outputs.items()}


class Runs(ABC):
    # What a report calls it.
    noun: str
    # Those that an experiment can undo.
    approximations: Collection[Approximation] = ()

    def __init__(self, name: str, format: Format, given: list[Any], rounded: list[Any]) -> None:
        self.name, self.format, self.given, self.rounded = name, format, given, rounded
        self.true_digits = 25 + math.ceil(max(format.digits, 15))
        # What a reader must know about how it was run.
        self.notes: list[str] = []

    @abstractmethod
    def run(
        self,
        format: Format,
        watcher: Watcher | None = None,
        undone: Collection[Approximation] = (),
        arguments: Sequence[Any] | None = None,
    ) -> Outcome:
        """On the rounded arguments, unless others are given."""

    @abstractmethod
    def execute(self, format: Format | None = None, watcher: Watcher | None = None) -> None:
        """For a tracer to see. With no format, it is the very run that a user would get."""

    @abstractmethod
    def values_in(self, format: Format) -> Values:
        """With the arguments rounded to that format."""

    @abstractmethod
    def oracle(self, arguments: Sequence[Any], digits: int) -> Values:
        """The true values."""

    @property
    @abstractmethod
    def passes(self) -> float:
        """Roughly how often its inner loops run."""

    def true_function(self, name: str) -> tuple["Runs", str] | None:
        """The runs, and the output of theirs, that have this output's condition number."""
        return self, name

    def for_nudging(self) -> list[Any]:
        return self.given

    def after_nudging(self, arguments: list[Any]) -> list[Any]:
        return arguments

    @cached_property
    def wide_format(self) -> Format:
        return wide_beside(self.format.bits)

    @cached_property
    def watched(self) -> Outcome:
        return self.run(self.format, Ledger())

    @cached_property
    def wide(self) -> Outcome:
        return self.run(self.wide_format, Sums())

    @property
    def ledger(self) -> Ledger:
        return cast(Ledger, self.watched.watcher)

    @property
    def wide_notes(self) -> Sums:
        return cast(Sums, self.wide.watcher)

    @cached_property
    def true(self) -> Values:
        return self.oracle(self.given, self.true_digits + 5)

    @cached_property
    def true_when_rounded(self) -> Values:
        is_same = self.rounded == self.given
        return self.true if is_same else self.oracle(self.rounded, self.true_digits + 5)

    def gap(self, value: Value, other: Value) -> Value:
        """Their difference, or 0 if it is only the rounding of the wide run or of the oracle."""
        gap = difference(value, other)
        if other == 0:  # the value may then be what a cancellation left
            is_noise = -2 * self.wide_format.digits < log10_size(gap) < -self.true_digits
        else:
            is_noise = (
                log10_size(gap) < min(log10_size(value), log10_size(other)) - self.true_digits
            )
        return 0.0 if is_noise else gap
