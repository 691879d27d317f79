"""Chooses the worked explanation for a routine."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any

from nr_port._book.routines import routine_named
from nr_port._support.types import Precision
from nr_port.textbook._explain.blackboard import Blackboard, Explanation

_TOPICS = ["correlation", "tables", "line", "plane", "special"]


def explain(
    routine: str,
    *arguments: Any,
    names: Sequence[str] = ("x", "y"),
    precision: Precision = "single",
    full: bool = False,
) -> Explanation:
    """Work a book routine through on its arguments, as on a blackboard.

    The statistics are worked with true values. The special functions show the port's own terms,
    in `precision`, beside the truth. `full` keeps long tables whole.

    >>> explain("spear", [10, 20, 30, 40], [1, 3, 2, 4]).values["rs"]
    0.8
    """
    from mpmath import mp

    from nr_port.oracle.internal import exact_arguments

    described = routine_named(routine)
    name = described.name
    board, work = Blackboard(name, names, full), working_of(name)
    with mp.workdps(30):
        if described.result is None:
            rounded = described.working(arguments, precision)
            board.written.title += f"({', '.join(f'{k} = {v!s}' for k, v in rounded.items())})"
            work(board, precision, *rounded.values())
        else:
            work(board, *exact_arguments(name, *arguments))
    return board.written


def working_of(name: str) -> Callable[..., None]:
    """The function that explains a routine has its name, in the module for its topic."""
    modules = (import_module(f"nr_port.textbook._explain.{topic}") for topic in _TOPICS)
    found: Callable[..., None] = next(getattr(m, name) for m in modules if hasattr(m, name))
    return found
