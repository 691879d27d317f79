"""Chooses the worked explanation for a routine."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any

from nr_port._book.routines import routine_named
from nr_port.textbook._explain.blackboard import Blackboard, Explanation, printing_as_decimals

_TOPICS = ["correlation", "tables", "line", "plane", "special"]


def explain(
    routine: str,
    *arguments: Any,
    names: Sequence[str] = ("x", "y"),
    precision: str | int = "single",
    rounding: str = "nearest",
    full: bool = False,
) -> Explanation:
    """Work one of the book's routines through step by step, as a teacher would on a blackboard.

    A statistic is worked out with true values. For a special function, the explanation shows each
    term as the port computes it, beside the true value. It ends with a caution if the port's answer
    is far from the true one.

    Args:
        routine: The name of one of the book's routines, such as "pearsn".
        *arguments: The arguments of that routine, such as x and y.
        names: What to call the two variables in the text.
        precision: "half", "bfloat16", "single", "double", a number of significant bits, or a
            number of decimal digits, as in "4 digits".
        rounding: "nearest", "chop", "up" or "down".
        full: Show long tables whole. Otherwise their middle rows are left out.

    Returns:
        An `Explanation`. Print it, or display it in a notebook.

    >>> explain("spear", [10, 20, 30, 40], [1, 3, 2, 4]).values["rs"]
    0.8
    """
    from mpmath import mp

    from nr_port.oracle.internal import exact_arguments
    from nr_port.textbook._explain.outcome import compare_with_the_port, name_the_arguments
    from nr_port.textbook._running.arithmetic.any_precision import as_meant, rounded_arguments
    from nr_port.textbook._running.arithmetic.choosing import format_of
    from nr_port.textbook._running.arithmetic.values import value_of

    described, format = routine_named(routine), format_of(precision, rounding)
    name = described.name
    board, work = Blackboard(name, names, full), working_of(name)
    given = as_meant(exact_arguments(name, *arguments), format)
    with mp.workdps(30):
        if described.result is None:
            rounded = rounded_arguments(described, given, format)
            shown = (format.plain(value_of(each)) for each in rounded)
            board.written.title += (
                f"({', '.join(map('{} = {!s}'.format, described.arguments, shown))})"
            )
            work(board, format, *rounded)
            name_the_arguments(board, described, given, rounded)
        else:
            work(board, *printing_as_decimals(given))
        compare_with_the_port(board, described, given, format)
    return board.written


def working_of(name: str) -> Callable[..., None]:
    """The function that explains a routine has its name, in the module for its topic."""
    modules = (import_module(f"nr_port.textbook._explain.{topic}") for topic in _TOPICS)
    found: Callable[..., None] = next(getattr(m, name) for m in modules if hasattr(m, name))
    return found
