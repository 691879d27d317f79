"""Chooses the worked explanation for a routine."""

from collections.abc import Sequence
from typing import Any

from nr_port._book.routines import routine_named
from nr_port._support.types import Precision
from nr_port.textbook._blackboard import Blackboard, Explanation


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

    from nr_port.oracle._exact import exact_arguments
    from nr_port.textbook import _explain_correlation, _explain_plane, _explain_special

    described = routine_named(routine)
    name = described.name
    if len(arguments) != len(described.arguments):
        raise ValueError(
            f"{name} takes {', '.join(described.arguments)}, not {len(arguments)} arguments"
        )
    board = Blackboard(name, names, full)
    with mp.workdps(30):
        if described.result is None:
            rounded = described.working(arguments, precision)
            board.written.title += f"({', '.join(f'{k} = {v!s}' for k, v in rounded.items())})"
            getattr(_explain_special, name)(board, precision, *rounded.values())
        else:
            module = _explain_plane if name.startswith(("ks2d", "quad")) else _explain_correlation
            getattr(module, name)(board, *exact_arguments(name, *arguments))
    return board.written
