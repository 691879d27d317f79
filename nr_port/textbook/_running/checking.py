"""`check`: the port, the Fortran and the oracle side by side."""

import contextlib
from typing import Any

from nr_port._book.routines import routine_named
from nr_port._support.types import Precision
from nr_port.textbook._running.cross_check import CrossCheck, cross_check


def check(
    routine: str, *arguments: Any, precision: Precision = "single", force: bool = False
) -> CrossCheck:
    """Run a routine in the port, the Fortran and the oracle, as `nr-port check` does.

    The oracle gets the arguments as rounded to `precision`. `force` runs even what takes minutes.

    >>> r = check("pearsn", [1, 2, 4, 7], [3, 1, 6, 5])["r"]
    >>> print(r.port, r.oracle, round(r.digits))
    0.6534196 0.653419638186207 7
    """
    return cross_check(routine_named(routine), arguments, precision, force, contextlib.nullcontext)
