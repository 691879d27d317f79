"""check's --fortran and --c: the user's own copy of the book's code, beside ours."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager

import numpy as np

from nr_port._book.inputs import working_type
from nr_port.cli._arguments import Call
from nr_port.cli._progress import working
from nr_port.textbook.internal import CrossCheck, cross_check, flat_outputs, reason_to_skip
from nr_port.validation.internal import Entry, OwnCopy, Source, run_own_copy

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
    source = Source(None, None, fortran, c, prefix)
    seconds = _SECONDS_IF_FORCED if force else _SECONDS
    with source.entries(named, precision, seconds, preferred=usual) as made, ExitStack() as stack:
        built: list[Entry] = []
        with working(f"building {source.name}"):
            for entry in made:
                stack.enter_context(closing(entry.subject))
                # Of several versions the likeliest comes first, and its notes name the others.
                if all(each.target != entry.target for each in built):
                    built.append(entry)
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
