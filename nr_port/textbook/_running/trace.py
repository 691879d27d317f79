"""The statements of the port or a user's function as they ran, each with its values."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from traceback import walk_stack
from types import FrameType
from typing import Any

import numpy as np

from nr_port._support.display import Shown, html_table, tag
from nr_port._support.text import counted, place_in_file
from nr_port.textbook._running.tracing import FOLLOWER, Twin, run_traced, statements_of

_VISITS_SHOWN, _LINES_SHOWN = 2, 30
_ELEMENTS_KEPT = 6
_MOST_PASSES = 200_000


@dataclass
class Step:
    """One statement, as it ran.

    Attributes:
        file, line: Where the statement is, as in a `StatementShare`.
        depth: How many calls deep it is. A statement of the routine itself has the depth 0.
        python: The text of the statement.
        fortran: The text of the matching statement in our Fortran, or "" for your own function.
        values: The values of its variables after it ran, by name. An array is cut to its first six
            elements.
        skipped: How many steps were left out just before this one.
        equation: The number of the book's equation that it computes, or "" if there is none.
    """

    file: str
    line: int
    depth: int
    python: str
    fortran: str
    values: dict[str, Any] = field(default_factory=dict)
    skipped: int = 0
    equation: str = ""


class Trace(Shown, list[Step]):
    """What `trace` returns: a list of `Step`. Print it, or display it in a notebook."""

    notes: tuple[str, ...] = ()

    def _rows(self) -> Iterator[tuple[Step, str, str]]:
        """With what to say of the steps that were left out before it, and its values as text."""
        for step in self:
            skipped = f"... {counted(step.skipped, 'step')} more" if step.skipped else ""
            yield step, skipped, ", ".join(f"{k} = {_text(v)}" for k, v in step.values.items())

    def lines(self, how_to_see_all: str = "full=True") -> list[str]:
        """The printed listing, line by line. Where steps are left out, it quotes the argument."""
        lines = []
        for step, skipped, values in self._rows():
            indent, place = "    " * step.depth, place_in_file(step.file, step.line)
            if skipped:
                lines.append(f"{indent}{skipped} ({how_to_see_all} shows them)")
            equation = f"  # ({step.equation})" if step.equation else ""
            lines.append(f"{indent}{place:<18} {step.python}{equation}")
            if step.fortran:
                lines.append(f"{indent}{f'{step.file}.f90':<19}{step.fortran}")
            if values:
                lines.append(f"{indent}{'':<19}-> {values}")
        return [*lines, *self.notes]

    def __repr__(self) -> str:
        lines = self.lines()
        more = f"... {len(self):,} steps in all; print() shows every one"
        return "\n".join(lines if len(lines) <= _LINES_SHOWN else [*lines[:_LINES_SHOWN], more])

    def __str__(self) -> str:
        return "\n".join(self.lines())

    def _repr_html_(self) -> str:
        rows = [["where", "Python", "Fortran", "values afterwards"]]
        for step, skipped, values in self._rows():
            rows += [[skipped, "", "", ""]] if skipped else []
            place = f"{'› ' * step.depth}{place_in_file(step.file, step.line)}"
            rows.append([place, step.python, step.fortran, values])
        if not any(step.fortran for step in self):
            rows = [[*row[:2], row[3]] for row in rows]
        box = "max-height: 30em; overflow: auto; font-family: monospace"
        notes = "".join(tag("p", note) for note in self.notes)
        return f'<div style="{box}">{html_table(rows, "text-align: left")}</div>{notes}'


def _text(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return f"[{', '.join(map(str, value[:5]))}{', ...' if len(value) > 5 else ''}]"
    return str(value)


def _named_values(twin: Twin, scope: dict[str, Any]) -> dict[str, Any]:
    from nr_port.textbook._running.arithmetic.simulated import plain
    from nr_port.textbook._running.variables import is_shown, numbers_in

    values = {}
    for name, index in twin.variables:
        value, place = scope.get(name), scope.get(index or "")
        if (first := numbers_in(value, _ELEMENTS_KEPT)) is not None:
            if (
                isinstance(place, int)
                and getattr(value, "ndim", 1) == 1
                and 0 <= place < len(scope[name])
            ):
                values[f"{name}[{place}]"] = plain(scope[name][place])
            else:
                values[name] = np.array(list(map(plain, first)))
        elif is_shown(value):
            values[name] = plain(value)
    return values


def trace(
    routine: str | Callable[..., Any],
    *arguments: Any,
    precision: str | int = "single",
    rounding: str = "nearest",
    full: bool = False,
    depth: int | None = None,
) -> Trace:
    """Run a routine or your own function, and record each statement with its variables' values.

    Args:
        routine: The name of one of the book's routines, such as "pearsn", or a Python function.
        *arguments: Its arguments, such as x and y.
        precision: "half", "bfloat16", "single", "double", a number of significant bits, or a
            number of decimal digits, as in "4 digits".
        rounding: "nearest", "chop", "up" or "down".
        full: Record every pass through a loop. Otherwise a statement is recorded only the first two
            times that it runs.
        depth: How many levels of calls to follow. 0 records only the statements of the routine
            itself, and None follows every call.

    Returns:
        A `Trace`, which is a list with one `Step` for each statement that was recorded.

    >>> step = trace("quadvl", 0.5, 0)[0]
    >>> print(step.fortran, "gives", step.values["right"])
    right = min(max(1.0_wp - x, 0.0_wp), 2.0_wp) gives 0.5
    """
    if depth is not None and depth < 0:
        raise ValueError(f"depth must be 0 or more, not {depth}")
    from nr_port.textbook._running.analysis.choosing import runs_of
    from nr_port.textbook._running.arithmetic.choosing import format_of

    runs = runs_of(routine, arguments, format_of(precision, rounding))
    if runs.passes > _MOST_PASSES:
        raise ValueError(f"the points are too many to trace {runs.name}; take a few of them")
    steps = Trace()
    if runs.notes:
        steps.notes = tuple(runs.notes)
    visits: Counter[tuple[int, ...]] = Counter()
    skipped = 0

    def begin(frame: FrameType, stem: str, twin: Twin) -> Any:
        nonlocal skipped
        callers = (each for each, _ in walk_stack(frame.f_back) if statements_of(each))
        lines = twin.line, *(each.f_lineno for each in callers)
        if depth is not None and len(lines) - 1 > depth:
            return None
        visits[lines] += 1
        if not full and visits[lines] > _VISITS_SHOWN:
            skipped += 1
            return None
        follower = frame.f_globals.get(FOLLOWER)
        file = follower.source_of(frame).file if follower else stem
        texts = twin.python, twin.fortran
        step = Step(file, twin.line, len(lines) - 1, *texts, {}, skipped, twin.equation)
        steps.append(step)
        skipped = 0
        return lambda scope: step.values.update(_named_values(twin, scope))

    run_traced(runs.execute, begin)
    return steps
