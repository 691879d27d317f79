"""The statements of the port as they ran, each with its Fortran twin and its values."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from types import FrameType
from typing import Any

import numpy as np

from nr_port._book.routines import routine_named
from nr_port._support.display import Shown, html_table
from nr_port._support.text import counted
from nr_port.textbook._running.tracing import Twin, run_traced

_VISITS_SHOWN, _LINES_SHOWN = 2, 30
_MOST_PASSES = 200_000


@dataclass
class Step:
    """One statement of the port, as it ran.

    Attributes:
        file, line: Where the statement is in `nr_port/port/`. The file's name has no ".py".
        depth: How many calls deep it is. A statement of the routine itself has the depth 0.
        python: The text of the statement.
        fortran: The text of the matching statement in our Fortran.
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

    def _rows(self) -> Iterator[tuple[Step, str, str]]:
        """With what to say of the steps that were left out before it, and its values as text."""
        for step in self:
            skipped = f"... {counted(step.skipped, 'step')} more" if step.skipped else ""
            yield step, skipped, ", ".join(f"{k} = {_text(v)}" for k, v in step.values.items())

    def lines(self, how_to_see_all: str = "full=True") -> list[str]:
        """The printed listing, line by line. Where steps are left out, it quotes the argument."""
        lines = []
        for step, skipped, values in self._rows():
            indent, place = "    " * step.depth, f"{step.file}.py:{step.line}"
            if skipped:
                lines.append(f"{indent}{skipped} ({how_to_see_all} shows them)")
            equation = f"  # ({step.equation})" if step.equation else ""
            lines.append(f"{indent}{place:<19}{step.python}{equation}")
            lines.append(f"{indent}{f'{step.file}.f90':<19}{step.fortran}")
            if values:
                lines.append(f"{indent}{'':<19}-> {values}")
        return lines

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
            place = f"{'› ' * step.depth}{step.file}.py:{step.line}"
            rows.append([place, step.python, step.fortran, values])
        box = "max-height: 30em; overflow: auto; font-family: monospace"
        return f'<div style="{box}">{html_table(rows, "text-align: left")}</div>'


def _text(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return f"[{', '.join(map(str, value[:5]))}{', ...' if len(value) > 5 else ''}]"
    return str(value)


def _named_values(twin: Twin, scope: dict[str, Any]) -> dict[str, Any]:
    values = {}
    for name, index in twin.variables:
        value = scope.get(name)
        if isinstance(value, np.ndarray) and index:
            values[f"{name}[{scope[index]}]"] = value[scope[index]]
        elif isinstance(value, np.ndarray):
            values[name] = value[:6].copy()
        elif not callable(value) and hasattr(value, "__float__") and type(value) is not float:
            values[name] = value
    return values


def trace(
    routine: str,
    *arguments: Any,
    precision: str | int = "single",
    full: bool = False,
    depth: int | None = None,
) -> Trace:
    """Run a routine of the port, and record each statement with the values of its variables.

    Args:
        routine: The name of one of the book's routines, such as "pearsn".
        *arguments: The arguments of that routine, such as x and y.
        precision: "half", "bfloat16", "single", "double", or a number of significant bits.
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
    from nr_port.textbook._running.arithmetic.any_precision import run_port, visible
    from nr_port.textbook._running.arithmetic.formats import format_of

    described, format = routine_named(routine), format_of(precision)
    checked = described.checked(arguments)
    if described.passes(checked) > _MOST_PASSES:
        points = described.points(checked)
        raise ValueError(f"{points:,} points are too many to trace {routine}; take a few of them")
    steps = Trace()
    visits: Counter[tuple[int, ...]] = Counter()
    skipped = 0

    def begin(frame: FrameType, stem: str, twin: Twin) -> Any:
        nonlocal skipped
        lines, caller = [], frame
        while caller.f_back and caller.f_code.co_name != "call_kernel":
            if caller.f_globals["__name__"].startswith("nr_port.port."):
                lines.append(caller.f_lineno)
            caller = caller.f_back
        if depth is not None and len(lines) - 1 > depth:
            return None
        visits[tuple(lines)] += 1
        if not full and visits[tuple(lines)] > _VISITS_SHOWN:
            skipped += 1
            return None
        step = Step(
            stem,
            frame.f_lineno,
            len(lines) - 1,
            twin.python,
            twin.fortran,
            {},
            skipped,
            twin.equation,
        )
        steps.append(step)
        skipped = 0
        return lambda scope: step.values.update(
            {k: visible(v) for k, v in _named_values(twin, scope).items()}
        )

    run_traced(lambda: run_port(described, arguments, format), begin)
    return steps
