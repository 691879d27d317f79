"""One call of a user's function, whose true values come from a routine or another function."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import mpmath
import numpy as np

from nr_port.textbook._running.analysis.function_runs import FunctionRuns
from nr_port.textbook._running.analysis.runs import Runs, Values
from nr_port.textbook._running.arithmetic.values import right_digits, value_of
from nr_port.textbook._running.following.refusals import Interruption
from nr_port.textbook._running.following.running import run_as_it_stands
from nr_port.textbook._running.following.subject import MOST_STEPS, Subject
from nr_port.textbook._running.following.widening import Widened

# Doubles can judge a result of at most this many digits.
_MOST_DIGITS_JUDGED_BY_DOUBLES = 10


def _paired(subject: Subject, true_names: list[str], takes_their_names: bool) -> dict[str, Any]:
    """For each output that is reported: its name in the function's result, and in the truth's."""
    own = list(subject.outputs)
    pairs = [(name, name) for name in own if name in true_names and not name.startswith("value")]
    pairs = pairs or list(zip(own, true_names, strict=False))
    if left_out := [name for name in subject.real_outputs if name not in dict(pairs)]:
        subject.notes.append(f"The output {left_out[0]} has no true value to be compared with.")
    return {pair[takes_their_names]: pair for pair in pairs}


def _int_if_whole(number: Any) -> Any:
    return int(number) if number == int(number) else float(number)


class _PairedRuns(FunctionRuns):
    # As `_paired` gives them.
    _pairs: dict[str, Any]

    @cached_property
    def names(self) -> dict[str, str]:
        return {shown: own for shown, (own, _) in self._pairs.items()}


class ComparedRuns(_PairedRuns):
    def __init__(self, subject: Subject, truth: Runs) -> None:
        super().__init__(subject)
        self._truth = truth
        self._pairs = _paired(subject, list(truth.true), not isinstance(truth, FunctionRuns))
        self.notes += [
            f"In the true function: {note}" for note in truth.notes if "not followed" in note
        ]

    @cached_property
    def true(self) -> Values:
        return {shown: self._truth.true[name] for shown, (_, name) in self._pairs.items()}

    @cached_property
    def true_when_rounded(self) -> Values:
        found = self._truth.true_when_rounded
        return {shown: found[name] for shown, (_, name) in self._pairs.items()}

    def true_function(self, name: str) -> tuple[Runs, str] | None:
        return self._truth, self._pairs[name][1]


class TrustingRuns(_PairedRuns):
    """The true function cannot be followed, as one from SciPy or mpmath cannot."""

    def __init__(self, subject: Subject, true: Any) -> None:
        super().__init__(subject)
        self._true, self._own = true, FunctionRuns(subject)
        found, is_in_doubles = self._answer(self.given)
        self._pairs = _paired(subject, list(found), False)
        if is_in_doubles and self.format.digits > _MOST_DIGITS_JUDGED_BY_DOUBLES:
            raise ValueError(
                f"the true function works in doubles, which cannot judge {self.format.name}; "
                "write it with math, NumPy or mpmath"
            )
        self.notes.append("The true function could not be followed, and is taken on trust.")

    @cached_property
    def _widened(self) -> Widened:
        return self._own._widened

    def _answer(self, arguments: Sequence[Any]) -> tuple[Values, bool]:
        """Also says whether it is in doubles."""
        for real in (mpmath.mpmathify, np.float64, _int_if_whole):
            try:
                with mpmath.workprec(2 * self.wide_format.bits):
                    found = run_as_it_stands(self._true, arguments, False, MOST_STEPS, real)
                break
            except Interruption as stop:
                why = stop.reason or "a loop that does not end"
        else:
            raise ValueError(f"the true function fails on these arguments, with {why}")
        try:
            values = {name: value_of(each, self.wide_format.bits) for name, each in found.items()}
        except (AttributeError, TypeError):
            values = {}
        if not values:
            raise ValueError("the true function must return real numbers")
        return values, not all(isinstance(each, mpmath.mpf | int) for each in found.values())

    def oracle(self, arguments: Sequence[Any], digits: int) -> Values:
        found = self._answer(arguments)[0]
        return {shown: found.get(name, math.nan) for shown, (_, name) in self._pairs.items()}

    def true_function(self, name: str) -> tuple[Runs, str] | None:
        """The function itself serves for the condition number, if it is the same function."""
        own = self._widened.as_given.get(name)
        is_same = own and right_digits(own.value, self.true[name]) > _MOST_DIGITS_JUDGED_BY_DOUBLES
        is_known = name in self._widened.settled
        return (self._own, name) if is_same and is_known else None
