"""Watches the real port, or a user's function, run from outside, through Python's tracing hook."""

import ast
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from types import FrameType
from typing import Any, NamedTuple

from nr_port.textbook._running.twins import twins

# The global name by which a user's function, once rewritten, reaches the `Follower` of its run.
FOLLOWER = "_nr_port_follower"


class Twin(NamedTuple):
    python: str
    fortran: str
    # Each variable, with the name of its index if it is an element of an array.
    variables: list[tuple[str, str | None]]
    # Those of them that it assigns to.
    targets: list[tuple[str, str | None]]
    equation: str
    line: int


def variables_of(parts: Sequence[ast.AST]) -> tuple[list[Any], list[Any]]:
    """The variables and the targets of a statement."""
    nodes = sorted(
        (node for part in parts for node in ast.walk(part) if hasattr(node, "col_offset")),
        key=lambda node: (node.lineno, node.col_offset),  # type: ignore[attr-defined]
    )
    elements = {
        node.value: node
        for node in nodes
        if isinstance(node, ast.Subscript) and isinstance(node.slice, ast.Name)
    }
    variables, targets = [], []
    for node in nodes:
        if isinstance(node, ast.Name):
            element: Any = elements.get(node)
            variables.append((node.id, element.slice.id if element else None))
            if isinstance((element or node).ctx, ast.Store):
                targets.append(variables[-1])
    return variables, targets


@cache
def twins_by_line(stem: str) -> dict[int, Twin]:
    found = {}
    for python, fortran in twins(stem):
        tree = ast.parse(
            python.text.removeprefix("el") + (" pass" if python.text.endswith(":") else "")
        )
        line = python.first_line
        found[line] = Twin(python.text, fortran.text, *variables_of([tree]), python.equation, line)
    return found


def statements_of(frame: FrameType) -> tuple[str, dict[int, Twin]] | None:
    """The key of its listing and its statements, if it is a frame to be traced."""
    name = frame.f_code.co_name
    if FOLLOWER in frame.f_globals:
        source = frame.f_globals[FOLLOWER].source_of(frame)
        # A comprehension or a lambda is part of the statement that holds it.
        is_part = name.startswith("<") and frame.f_code is not source.code
        return None if is_part else (source.key, source.twins)
    is_kernel = frame.f_globals.get("__name__") == f"nr_port.port.{name}"
    return (name, twins_by_line(name)) if is_kernel else None


def run_traced(call: Callable[[], Any], begin: Callable[[FrameType, str, Twin], Any]) -> Any:
    """`begin` is told of each statement, and may return a function to get its variables after."""

    def on_call(frame: FrameType, event: str, argument: Any) -> Any:
        if not (found := statements_of(frame)):
            return None
        stem, statements = found
        running, finish = None, None

        def on_line(frame: FrameType, event: str, argument: Any) -> Any:
            nonlocal running, finish
            twin = statements.get(frame.f_lineno) if event == "line" else None
            if twin is running and FOLLOWER in frame.f_globals:  # another of its lines
                return on_line
            if finish:
                finish(frame.f_locals)
            running, finish = twin, begin(frame, stem, twin) if twin else None
            return on_line

        return on_line

    with tracing_with(on_call):
        return call()


@contextmanager
def tracing_with(on_call: Callable[..., Any]) -> Iterator[None]:
    previous = sys.gettrace()
    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(previous)
