"""One call of a user's function, and the ways in which it is run."""

import math
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any

from nr_port.textbook._running.analysis.approximations import Approximation
from nr_port.textbook._running.analysis.runs import Outcome, Runs, Values
from nr_port.textbook._running.arithmetic.formats import Format
from nr_port.textbook._running.arithmetic.simulated import Watcher
from nr_port.textbook._running.following.refusals import Interruption
from nr_port.textbook._running.following.subject import Subject
from nr_port.textbook._running.following.widening import Widened, widened


class FunctionRuns(Runs):
    """Its true values are its own results in wide arithmetic."""

    noun = "function"

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject.name, subject.format, subject.given, subject.rounded)
        self.subject, self.notes = subject, subject.notes

    @cached_property
    def _widened(self) -> Widened:
        return widened(self.subject, self.true_digits + 20)

    @cached_property
    def wide_format(self) -> Format:
        return self._widened.format

    @cached_property
    def names(self) -> dict[str, str]:
        """For each output that is reported, what the function's result calls it."""
        names, widened = self.subject.real_outputs, self._widened
        kept = [name for name in names if name in widened.settled and name in widened.when_rounded]
        if left_out := [name for name in names if name not in kept]:
            why = "does not settle on one value as the arithmetic is made wider"
            if not (left_out[0] in widened.as_given and left_out[0] in widened.when_rounded):
                why = "is not among those that it returns when nothing is rounded"
            said = f"`{left_out[0]}` of {self.name} {why}, so it has no true value"
            if not kept:
                raise ValueError(f"the output {said}; you can still trace the function")
            self.notes.append(f"The output {said}.")
        return {name: name for name in kept}

    @property
    def passes(self) -> float:
        return self.subject.steps / 4

    def execute(self, format: Format | None = None, watcher: Watcher | None = None) -> None:
        self.subject.run(format or self.format, self.rounded, watcher)

    def run(
        self,
        format: Format,
        watcher: Watcher | None = None,
        undone: Collection[Approximation] = (),
        arguments: Sequence[Any] | None = None,
    ) -> Outcome:
        watcher, names = watcher or Watcher(), self.names
        try:
            found = self.subject.run(format, arguments or self.rounded, watcher, self.wide_format)
        except Interruption:
            found = {}
        if any(name not in found for name in names.values()):
            # An experiment that breaks the function counts as having changed nothing.
            is_wide = format is self.wide_format
            found = self._widened.when_rounded if is_wide else self.subject.outputs
        return Outcome({shown: found[own] for shown, own in names.items()}, True, watcher)

    def values_in(self, format: Format) -> Values:
        try:
            found = self.subject.run(format, self.subject.rounded_to(format))
        except Interruption as stop:
            raise self.subject.error_for(stop, format) from None
        return {shown: found[own].value for shown, own in self.names.items() if own in found}

    def oracle(self, arguments: Sequence[Any], digits: int) -> Values:
        known = (self.given, self._widened.as_given), (self.rounded, self._widened.when_rounded)
        found = next((outputs for these, outputs in known if these == arguments), None)
        try:
            found = found or self.subject.run(self.wide_format, arguments)
        except Interruption as stop:
            raise self.subject.error_for(stop, self.wide_format) from None
        return {k: found[own].value if own in found else math.nan for k, own in self.names.items()}
