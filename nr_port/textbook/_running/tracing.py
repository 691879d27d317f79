"""Watches the real port run, from outside, through Python's tracing hook."""

import ast
import sys
from collections.abc import Callable
from functools import cache
from types import FrameType
from typing import Any, NamedTuple

from nr_port.textbook._running.twins import twins


class Twin(NamedTuple):
    python: str
    fortran: str
    # Each variable, with the name of its index if it is an element of an array.
    variables: list[tuple[str, str | None]]
    # Those of them that it assigns to.
    targets: list[tuple[str, str | None]]
    equation: str


@cache
def twins_by_line(stem: str) -> dict[int, Twin]:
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
            twin = twins_by_line(stem).get(frame.f_lineno) if event == "line" else None
            finish = begin(frame, stem, twin) if twin else None
            return on_line

        return on_line

    previous = sys.gettrace()
    sys.settrace(on_call)
    try:
        return call()
    finally:
        sys.settrace(previous)
