"""Watches the real port run, from outside, through Python's tracing hook."""

import ast
import sys
import warnings
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial
from types import FrameType
from typing import Any, NamedTuple

import numpy as np

from nr_port import PauseWarning, port
from nr_port._book.routines import routine_named
from nr_port.textbook._running.twins import twins

_VISITS_SHOWN = 2
_MOST_PASSES = 200_000


@dataclass
class Step:
    """One statement of the port as it ran. `values` are its variables afterwards."""

    file: str
    line: int
    depth: int
    python: str
    fortran: str
    values: dict[str, Any] = field(default_factory=dict)
    # How many steps were left out just before this one.
    skipped: int = 0
    # The number of the book's equation that it computes, if any.
    equation: str = ""


class Twin(NamedTuple):
    python: str
    fortran: str
    # Each variable, with the name of its index if it is an element of an array.
    variables: list[tuple[str, str | None]]
    # Those of them that it assigns to.
    targets: list[tuple[str, str | None]]
    equation: str


@cache
def _twins_by_line(stem: str) -> dict[int, Twin]:
    found = {}
    for python, fortran in twins(stem):
        tree = ast.parse(
            python.text.removeprefix("el") + (" pass" if python.text.endswith(":") else "")
        )
        nodes = sorted(ast.walk(tree), key=lambda node: getattr(node, "col_offset", 0))
        indexed = {
            node.value: node.slice.id
            for node in nodes
            if isinstance(node, ast.Subscript) and isinstance(node.slice, ast.Name)
        }
        variables = [(node.id, indexed.get(node)) for node in nodes if isinstance(node, ast.Name)]
        left_side = python.text.partition(" = ")[0].split(", ") if " = " in python.text else []
        targets = [
            (name, i) for name, i in variables if (f"{name}[{i}]" if i else name) in left_side
        ]
        found[python.first_line] = Twin(
            python.text, fortran.text, variables, targets, python.equation
        )
    return found


def _named_values(twin: Twin, scope: dict[str, Any]) -> dict[str, Any]:
    values = {}
    for name, index in twin.variables:
        value = scope.get(name)
        if isinstance(value, np.ndarray) and index:
            values[f"{name}[{scope[index]}]"] = value[scope[index]]
        elif isinstance(value, np.ndarray | np.floating | int):
            values[name] = value[:6].copy() if isinstance(value, np.ndarray) else value
    return values


def run_traced(call: Callable[[], Any], begin: Callable[[FrameType, str, Twin], Any]) -> Any:
    """`begin` is told of each statement, and may return a function to get its variables after."""

    def on_call(frame: FrameType, event: str, argument: Any) -> Any:
        stem = frame.f_code.co_name
        if frame.f_globals.get("__name__") != f"nr_port.port.{stem}":
            return None
        finish = None

        def on_line(frame: FrameType, event: str, argument: Any) -> Any:
            nonlocal finish
            if finish:
                finish(frame.f_locals)
            twin = _twins_by_line(stem).get(frame.f_lineno) if event == "line" else None
            finish = begin(frame, stem, twin) if twin else None
            return on_line

        return on_line

    previous = sys.gettrace()
    sys.settrace(on_call)
    try:
        return call()
    finally:
        sys.settrace(previous)


def trace(
    routine: str,
    *arguments: Any,
    precision: str = "single",
    full: bool = False,
    depth: int | None = None,
) -> list[Step]:
    """Run a routine of the port, and return each statement with its Fortran twin and values.

    Unless `full`, a statement in a loop is shown on its first two passes only. `depth` is how
    many calls deep to follow: 0 steps over every helper.

    >>> step = trace("quadvl", 0.5, 0)[0]
    >>> print(step.fortran, "gives", step.values["right"])
    right = min(max(1.0_wp - x, 0.0_wp), 2.0_wp) gives 0.5
    """
    if depth is not None and depth < 0:
        raise ValueError(f"depth must be 0 or more, not {depth}")
    described = routine_named(routine)
    points = described.points(described.working(arguments, precision))
    if max(described.quadratic_steps * points**2, 20 * points) > _MOST_PASSES:
        raise ValueError(f"{points:,} points are too many to trace {routine}; take a few of them")
    steps: list[Step] = []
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
        return lambda scope: step.values.update(_named_values(twin, scope))

    function = partial(getattr(port, described.name), **described.book_keywords)
    run_traced(lambda: function(*arguments, precision=precision), begin)
    return steps


@dataclass
class Watched:
    result: Any
    paused: bool
    states: list[tuple[str, str, dict[str, Any]]]

    def after(self, stem: str, start: str) -> list[dict[str, Any]]:
        """The variables after each run of the statements that begin so."""
        return [s for file, text, s in self.states if file == stem and text.startswith(start)]


def watch(routine: str, precision: str, *arguments: Any) -> Watched:
    """For the scalar functions, whose every state is small enough to keep."""
    states = []

    def begin(frame: FrameType, stem: str, twin: Twin) -> Any:
        return lambda scope: states.append((stem, twin.python, dict(scope)))

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PauseWarning)
        result = run_traced(lambda: getattr(port, routine)(*arguments, precision=precision), begin)
    return Watched(result, any(warning.category is PauseWarning for warning in caught), states)
