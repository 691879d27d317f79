"""Runs one routine through the port, the Fortran and the oracle, for `nr-port check`."""

import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from nr_port import PauseWarning, fortran, port
from nr_port._book.routines import Routine
from nr_port._support.compare import format_digits, right_digits, same_bits, steps_apart
from nr_port._support.display import Block, Shown
from nr_port._support.text import shown_rows
from nr_port._support.types import Array

# Rough costs of one pass of an inner loop. They only decide what is skipped.
_SECONDS_A_STEP = {"port": 4e-7, "fortran": 3e-9}
_LONGEST_SECONDS = 60

HEADINGS = ["output", "port", "Fortran", "oracle", "same bits", "right digits"]
OPEN_TIES = "Equal keys may come in any order, so b is undefined there. The port has the book's."

Stage = Callable[[str], AbstractContextManager[Any]]


@dataclass
class Output:
    name: str
    port: Any
    fortran: Any
    oracle: Any
    # From the user's own copy of the book's code, if it gave one.
    yours: Any = None

    @property
    def same_bits(self) -> bool | None:
        if self.port is None or self.fortran is None:
            return None
        return same_bits(self.port, self.fortran)

    @property
    def faithful(self) -> Any:
        """The port's value, or the Fortran's if the port did not run."""
        return self.fortran if self.port is None else self.port

    @property
    def digits(self) -> float | None:
        return None if self.faithful is None else right_digits(self.faithful, self.oracle)

    @property
    def your_digits(self) -> float | None:
        is_known = self.yours is not None and self.oracle == self.oracle
        return right_digits(self.yours, self.oracle) if is_known else None

    @property
    def your_ulps(self) -> float | None:
        """How far the user's value lies from the book's."""
        if self.yours is None or self.faithful is None:
            return None
        return steps_apart(self.yours, self.faithful, type(self.faithful))

    def cells(self, precision: str) -> list[str]:
        faithful = ["-" if value is None else str(value) for value in (self.port, self.fortran)]
        true, digits = self.truth_in_words(precision)
        same_bits = {True: "yes", False: "NO", None: "-"}[self.same_bits]
        return [self.name, *faithful, true, same_bits, digits]

    def truth_in_words(self, precision: str) -> tuple[str, str]:
        """The true value and the right digits, as they are printed."""
        from mpmath import mp

        if mp.isnan(self.oracle):
            return "undefined", "-"
        true = mp.nstr(self.oracle, 12 if precision == "single" else 20, min_fixed=-5)
        return true, "-" if self.digits is None else format_digits(self.digits)


@dataclass(repr=False)
class CrossCheck(Shown):
    """The results of the port, the Fortran and the oracle side by side, as `check` returns them.

    Index it by the name of an output, as in `found["r"]`. That gives an object with the three
    values as `port`, `fortran` and `oracle`. Its `same_bits` says whether the first two are
    identical, and its `digits` is the number of significant digits that they have right.

    Attributes:
        routine: The name of the routine.
        precision: "single" or "double".
        outputs: The list of all those objects, one for each output.
        paused: For "port" and "fortran", whether it reached a PAUSE of the book's code.
        skipped: For "port" or "fortran", if it was not run, the reason why.
        merged: For each argument in which rounding made distinct values equal, how many distinct
            values were lost.
        has_open_ties: Whether sort2 met equal values, whose order has no single correct answer.
    """

    routine: str
    precision: str
    outputs: list[Output] = field(default_factory=list)
    paused: dict[str, bool] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)
    merged: dict[str, int] = field(default_factory=dict)
    has_open_ties: bool = False

    def __getitem__(self, name: str) -> Output:
        return {output.name: output for output in self.outputs}[name]

    def rows(self) -> list[list[str]]:
        """The cells of the printed table, row by row. A long table is cut in the middle."""
        places = shown_rows(len(self.outputs))
        return [["..."] if i is None else self.outputs[i].cells(self.precision) for i in places]

    def notes(self) -> list[str]:
        """The remarks that are printed under the table."""
        notes = [OPEN_TIES] if self.has_open_ties else []
        for label, reason in self.skipped.items():
            skipped = (
                f"{self.routine} was skipped in {'the port' if label == 'port' else 'Fortran'}"
            )
            notes.append(reason if reason.startswith("The Fortran") else f"{skipped}: {reason}.")
        if any(self.paused.values()):
            notes.append(
                f"The book's {self.routine} pauses here; shown is what it returns if resumed."
            )
        return notes + [
            f"Rounding to {self.precision} precision merged distinct values of {name} "
            f"({lost:,} lost)."
            for name, lost in self.merged.items()
        ]

    def _blocks(self) -> list[Block]:
        title = f"{self.routine} in {self.precision} precision"
        oracle = "The oracle is exact for the arguments as rounded to that precision."
        return [title, [HEADINGS, *self.rows()], *self.notes(), oracle]

    @property
    def faithful(self) -> bool | None:
        """Whether port and Fortran gave identical results and pauses. None unless both ran."""
        if self.skipped:
            return None
        return all(output.same_bits for output in self.outputs) and (
            self.paused["port"] == self.paused["fortran"]
        )


def cross_check(
    routine: Routine,
    arguments: Sequence[Any],
    precision: str,
    force: bool,
    stage: Stage,
    in_book_order: bool = False,
) -> CrossCheck:
    """`in_book_order` asks for the book's order of equal keys, where sort2 would keep theirs."""
    from nr_port import oracle

    working = routine.working(arguments, precision)
    check = CrossCheck(routine.name, precision)
    for (name, kind), given in zip(routine.arguments.items(), arguments, strict=True):
        if kind in ("vector", "sorted") and (lost := _distinct(given) - _distinct(working[name])):
            check.merged[name] = lost

    results, keywords = {}, routine.book_keywords if in_book_order else {}
    for label, module in (("port", port), ("fortran", fortran)):
        if reason := reason_to_skip(routine, working, label, force):
            check.skipped[label] = reason
            continue
        with stage(f"{routine.name}, {label}"), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", PauseWarning)
            try:
                result = getattr(module, routine.name)(
                    *working.values(), precision=precision, **keywords
                )
            except fortran.FortranUnavailableError as error:
                check.skipped[label] = str(error)
                continue
        results[label] = flat_outputs(routine.unpack(result))
        check.paused[label] = any(warning.category is PauseWarning for warning in caught)

    with stage(f"{routine.name}, oracle"):
        true = flat_outputs(routine.unpack(getattr(oracle, routine.name)(*working.values())))
    ported, compiled = results.get("port", {}), results.get("fortran", {})
    check.outputs = [
        Output(name, ported.get(name), compiled.get(name), true[name]) for name in true
    ]
    if keywords:
        _leave_ties_open(check)
    return check


def _leave_ties_open(check: CrossCheck) -> None:
    """The oracle's order is one of several right ones, so b has no true value at a tie."""
    from mpmath import mp

    half = len(check.outputs) // 2
    counts = Counter(key.oracle for key in check.outputs[:half])
    for key, moved in zip(check.outputs[:half], check.outputs[half:], strict=True):
        if counts[key.oracle] > 1:
            moved.oracle, check.has_open_ties = mp.nan, True


def _distinct(values: Array) -> int:
    return len(np.unique(values))


def flat_outputs(outputs: dict[str, Any]) -> dict[str, Any]:
    """The outputs by name, with an array's elements named w[0], w[1] and so on."""
    flat: dict[str, Any] = {}
    for name, value in outputs.items():
        if isinstance(value, list | np.ndarray):
            flat |= {f"{name}[{index}]": element for index, element in enumerate(value)}
        else:
            flat[name] = value
    return flat


def reason_to_skip(routine: Routine, working: dict[str, Any], label: str, force: bool) -> str:
    try:
        routine.check_limits(working)
    except ValueError as error:
        return str(error)
    seconds = _SECONDS_A_STEP[label] * routine.quadratic_steps * routine.points(working) ** 2
    if seconds > _LONGEST_SECONDS and not force:
        return (
            f"its time grows as n², to roughly {seconds / 60:,.0f} min here; "
            "--force runs it all the same"
        )
    return ""
