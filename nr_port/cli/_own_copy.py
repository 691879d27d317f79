"""check's --fortran and --c: the user's own copy of the book's code, beside ours."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import numpy as np

from nr_port._book.inputs import working_type
from nr_port.cli._arguments import Call
from nr_port.cli._progress import working
from nr_port.textbook._cross_check import (
    CrossCheck,
    cross_check,
    flat_outputs,
    reason_to_skip,
)
from nr_port.validation._own_data import OwnCopy, run_own_copy
from nr_port.validation._subjects.compiled import entries
from nr_port.validation._subjects.entry import Entry
from nr_port.validation._subjects.process import unwinding_on_signals

_SECONDS, _SECONDS_IF_FORCED = 60, 1e6


@contextmanager
def built_copies(
    fortran: str | None,
    c: str | None,
    prefix: str,
    named: Sequence[str],
    usual: Sequence[str],
    precision: str | None,
    force: bool,
) -> Iterator[list[Entry]]:
    """The named routines; or else those of the usual ones that the folder has; or else all."""
    if fortran is not None and c is not None:
        raise ValueError("give one copy: --fortran or --c")
    build, path = (entries.c_family, c or "") if fortran is None else (entries.fortran, fortran)
    seconds = _SECONDS_IF_FORCED if force else _SECONDS
    with unwinding_on_signals(), tempfile.TemporaryDirectory() as scratch, ExitStack() as stack:
        built: list[Entry] = []
        with working(f"building {path}"):
            for entry in build(path, named, precision, seconds, Path(scratch), prefix, usual):
                stack.enter_context(closing(entry.subject))
                # Of several versions the likeliest comes first, and its notes name the others.
                built += [entry] * all(each.target != entry.target for each in built)
        yield built


def beside_ours(entry: Entry, call: Call, force: bool) -> tuple[CrossCheck, OwnCopy]:
    routine, precision = call.routine, entry.precision or "single"
    check = cross_check(routine, call.arguments, precision, force, working, in_book_order=True)
    # The copy has the book's limits and about our Fortran's speed.
    if reason := reason_to_skip(
        routine, routine.working(call.arguments, precision), "fortran", force
    ):
        return check, OwnCopy(not_judged=reason)
    with working(f"{routine.name}, your copy"):
        copy = run_own_copy(entry, call.arguments)
    yours = flat_outputs(copy.outputs)
    for output in check.outputs:
        if (value := yours.get(output.name)) is not None:
            with np.errstate(over="ignore"):
                rounded = working_type(precision)(value)
            # A copy that mixes precisions may give more bits than its lowest has.
            output.yours = rounded if float(rounded) == value else value
    return check, copy
