"""One call of a routine, and the ways in which it is run: as it is, widely, and by the oracle."""

import math
from collections.abc import Collection, Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, TypeAlias, cast

from nr_port import oracle
from nr_port._book import inputs, status
from nr_port._book.routines import Routine
from nr_port.oracle.internal import exact_arguments
from nr_port.textbook._running.analysis.approximations import Approximation, kernel_without
from nr_port.textbook._running.analysis.watchers import Ledger, Sums
from nr_port.textbook._running.arithmetic.any_precision import rounded_arguments, simulate
from nr_port.textbook._running.arithmetic.formats import Format, wide_beside
from nr_port.textbook._running.arithmetic.simulated import Simulated, Watcher
from nr_port.textbook._running.arithmetic.values import Value, difference, log10_size, value_of
from nr_port.textbook._running.cross_check import flat_outputs

Values: TypeAlias = dict[str, Value]


class Outcome(NamedTuple):
    outputs: dict[str, Simulated]
    converged: bool
    watcher: Watcher

    @property
    def values(self) -> Values:
        return {name: each.value for name, each in self.outputs.items()}


class Runs:
    def __init__(self, routine: Routine, arguments: Sequence[Any], format: Format) -> None:
        self.routine, self.format = routine, format
        self.wide_format = wide_beside(format.bits)
        self._true_digits = 25 + math.ceil(max(format.digits, 15))
        self.given = list(map(_remembering, exact_arguments(routine.name, *arguments)))
        self.rounded = rounded_arguments(routine, self.given, format)

    def run(
        self,
        format: Format,
        watcher: Watcher | None = None,
        undone: Collection[Approximation] = (),
        arguments: Sequence[Any] | None = None,
    ) -> Outcome:
        """On the rounded arguments, unless others are given."""
        # As in the public function, sort2 keeps equal keys in order, and so does the oracle.
        stem = ("stable_" if self.routine.book_keywords else "") + self.routine.name
        kernel, watcher = kernel_without(stem, frozenset(undone)), watcher or Watcher()
        outputs, ending = simulate(self.routine, arguments or self.rounded, format, watcher, kernel)
        return Outcome(
            flat_outputs(dict(zip(self.routine.outputs, outputs, strict=True))),
            ending not in (status.NOT_CONVERGED, status.GAMMA_NOT_CONVERGED),
            watcher,
        )

    def oracle(self, arguments: Sequence[Any], digits: int) -> Values:
        result = getattr(oracle, self.routine.name)(*arguments, digits=digits)
        return {k: value_of(v) for k, v in flat_outputs(self.routine.unpack(result)).items()}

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
        return self.oracle(self.given, self._true_digits + 5)

    @cached_property
    def true_when_rounded(self) -> Values:
        is_same = self.rounded == self.given
        return self.true if is_same else self.oracle(self.rounded, self._true_digits + 5)

    def values(self) -> Values:
        return self.run(self.format).values

    def gap(self, value: Value, other: Value) -> Value:
        """Their difference, or 0 if it is only the rounding of the wide run or of the oracle."""
        gap = difference(value, other)
        if other == 0:  # the value may then be what a cancellation left
            is_noise = -2 * self.wide_format.digits < log10_size(gap) < -self._true_digits
        else:
            is_noise = (
                log10_size(gap) < min(log10_size(value), log10_size(other)) - self._true_digits
            )
        return 0.0 if is_noise else gap


def _remembering(argument: Any) -> Any:
    """A user's model or cdf is asked for each point once, and not again in every run."""
    is_users = callable(argument) and not inputs.is_bundled_model(argument)
    return (
        lru_cache(None, typed=True)(lambda *point: _whole(argument(*point)))
        if is_users
        else argument
    )


def _whole(answer: Any) -> Any:
    return list(answer) if hasattr(answer, "__next__") else answer
