"""`check`: the port, the Fortran and the oracle side by side."""

import contextlib
from typing import Any

from nr_port._book.routines import routine_named
from nr_port._support.types import Precision
from nr_port.textbook._running.cross_check import CrossCheck, cross_check


def check(
    routine: str, *arguments: Any, precision: Precision = "single", force: bool = False
) -> CrossCheck:
    """Run a routine in the port, the Fortran and the oracle, and compare their results.

    This is what `nr-port check` does. The oracle is given the arguments after they have been
    rounded to `precision`, so the comparison leaves out the error of that rounding.

    Args:
        routine: The name of one of the book's routines, such as "pearsn".
        *arguments: The arguments of that routine, such as x and y.
        precision: "single" (as in the book) or "double".
        force: Run an implementation even if it is expected to take more than a minute. Otherwise it
            is skipped.

    Returns:
        A `CrossCheck`. Print it to see a table, or index it by the name of an output.

    >>> r = check("pearsn", [1, 2, 4, 7], [3, 1, 6, 5])["r"]
    >>> print(r.port, r.oracle, round(r.digits))
    0.6534196 0.653419638186207 7
    """
    return cross_check(routine_named(routine), arguments, precision, force, contextlib.nullcontext)
