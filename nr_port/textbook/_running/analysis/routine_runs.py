"""One call of a routine, and the ways in which it is run: as it is, widely, and by the oracle."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import Any

from nr_port import oracle
from nr_port._book import inputs, status
from nr_port._book.routines import Routine
from nr_port.oracle.internal import exact_arguments
from nr_port.textbook._running.analysis.approximations import (
    APPROXIMATIONS,
    Approximation,
    kernel_without,
)
from nr_port.textbook._running.analysis.runs import Outcome, Runs, Values
from nr_port.textbook._running.analysis.slopes import Tangent
from nr_port.textbook._running.arithmetic.any_precision import (
    as_meant,
    rounded_arguments,
    run_port,
    simulate,
)
from nr_port.textbook._running.arithmetic.formats import Format
from nr_port.textbook._running.arithmetic.simulated import Watcher
from nr_port.textbook._running.arithmetic.values import value_of
from nr_port.textbook._running.cross_check import flat_outputs


class RoutineRuns(Runs):
    noun, approximations = "routine", APPROXIMATIONS

    def __init__(self, routine: Routine, arguments: Sequence[Any], format: Format) -> None:
        self.routine, self.arguments = routine, arguments
        given = list(map(_remembering, as_meant(exact_arguments(routine.name, *arguments), format)))
        super().__init__(routine.name, format, given, rounded_arguments(routine, given, format))

    @property
    def passes(self) -> float:
        return self.routine.passes(self.routine.checked(self.rounded))

    def run(
        self,
        format: Format,
        watcher: Watcher | None = None,
        undone: Collection[Approximation] = (),
        arguments: Sequence[Any] | None = None,
    ) -> Outcome:
        # As in the public function, sort2 keeps equal keys in order, and so does the oracle.
        stem = ("stable_" if self.routine.book_keywords else "") + self.routine.name
        kernel, watcher = kernel_without(stem, frozenset(undone)), watcher or Watcher()
        outputs, ending = simulate(self.routine, arguments or self.rounded, format, watcher, kernel)
        return Outcome(
            flat_outputs(dict(zip(self.routine.outputs, outputs, strict=True))),
            ending not in (status.NOT_CONVERGED, status.GAMMA_NOT_CONVERGED),
            watcher,
        )

    def execute(self, format: Format | None = None, watcher: Watcher | None = None) -> None:
        if format is None:
            run_port(self.routine, self.arguments, self.format)
        else:
            simulate(self.routine, self.rounded, format, watcher or Watcher())

    def values_in(self, format: Format) -> Values:
        return self.run(
            format, arguments=rounded_arguments(self.routine, self.given, format)
        ).values

    def oracle(self, arguments: Sequence[Any], digits: int) -> Values:
        result = getattr(oracle, self.routine.name)(*arguments, digits=digits)
        return {k: value_of(v) for k, v in flat_outputs(self.routine.unpack(result)).items()}

    def for_nudging(self) -> list[Any]:
        pairs = zip(self.routine.arguments.values(), self.given, strict=True)
        return [Tangent(kind, each) if _is_users(each) else each for kind, each in pairs]

    def after_nudging(self, arguments: list[Any]) -> list[Any]:
        pairs = zip(self.routine.arguments.values(), arguments, strict=True)
        return [sorted(each) if kind == "sorted" else each for kind, each in pairs]


def _is_users(argument: Any) -> bool:
    return callable(argument) and not inputs.is_bundled_model(argument)


def _remembering(argument: Any) -> Any:
    """A user's model or cdf is asked for each point once, and not again in every run."""
    if not _is_users(argument):
        return argument
    return lru_cache(None, typed=True)(lambda *point: _whole(argument(*point)))


def _whole(answer: Any) -> Any:
    return list(answer) if hasattr(answer, "__next__") else answer
