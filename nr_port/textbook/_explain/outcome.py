"""Ends an explanation with how the book's own code fares on the same arguments."""

import warnings
from collections.abc import Sequence
from typing import Any

from mpmath import mp

from nr_port import PauseWarning, fortran, oracle
from nr_port._book.inputs import precision_name
from nr_port._book.routines import Routine
from nr_port._support.compare import format_digits, right_digits
from nr_port._support.text import first_few
from nr_port.textbook._explain.blackboard import Blackboard, figure
from nr_port.textbook._running.arithmetic.any_precision import run_port
from nr_port.textbook._running.arithmetic.formats import SINGLE, Format
from nr_port.textbook._running.cross_check import flat_outputs, reason_to_skip

_FEWEST_RIGHT_DIGITS = 3
# A coefficient this near to a true value of about 0 is not far from it, whatever its digits.
_NEGLIGIBLE = 1e-5
# So many passes take the port some ten seconds, with NumPy's numbers and with simulated ones.
_MOST_PASSES, _MOST_SIMULATED_PASSES = 20_000_000, 500_000
_MOST_NAMED = 3


def name_the_arguments(
    board: Blackboard, routine: Routine, given: Sequence[Any], rounded: Sequence[Any]
) -> None:
    """Rounding the arguments of a special function changes its true value."""
    true = getattr(oracle, routine.name)(*given)
    board.written.values["true value as given"] = float(true)
    if list(given) != list(rounded):
        board.written.conclusion += (
            f" For the arguments as given, the true value is {figure(true, 17)}."
        )


def compare_with_the_port(
    board: Blackboard, routine: Routine, given: Sequence[Any], format: Format
) -> None:
    try:
        with warnings.catch_warnings(action="ignore", category=PauseWarning):
            found = flat_outputs(routine.unpack(_books_result(routine, given, format)))
    except Exception as error:  # a user's model may fail on NumPy's numbers, and not on Python's
        board.caution(f"The book's own {routine.name} was not run on these data: {error}.")
        return
    true = flat_outputs(routine.unpack(getattr(oracle, routine.name)(*given, digits=20)))
    if routine.book_keywords:  # equal keys may come in any order
        true = {name: value for name, value in true.items() if name.startswith("a")}
    names = list(true)
    if format is not SINGLE and routine.result:
        board.say(
            f"The book's own code, in {format.name}, beside the true values for the data as given:"
        )

        def row(place: int) -> list[str]:
            value, right = found[names[place]], true[names[place]]
            digits = format_digits(right_digits(value, right))
            return [names[place], str(value), figure(right, 17), digits]

        board.tabulate(["output", "book", "true", "right digits"], len(names), row)
    far = [
        f"{name} = {figure(float(found[name]))} in place of {figure(true[name])}"
        for name in names
        if _is_far(name, found[name], true[name], format)
    ]
    if far:
        board.caution(
            f"In {format.name} the book's {routine.name} is far from the true answer for the "
            f"arguments as given: it gives {first_few(far, _MOST_NAMED, '; ')}. To see why, add "
            "--errors, or call textbook.errors."
        )


def _books_result(routine: Routine, given: Sequence[Any], format: Format) -> Any:
    checked = routine.checked(given)
    if (
        format.native
        and fortran.available()
        and not reason_to_skip(routine, checked, "fortran", False)
    ):
        return getattr(fortran, routine.name)(*given, precision=precision_name(format.native))
    routine.check_limits(checked)
    if routine.passes(checked) > (_MOST_PASSES if format.native else _MOST_SIMULATED_PASSES):
        raise ValueError("it would take too long")
    return run_port(routine, given, format)


def _is_far(name: str, value: Any, true: Any, format: Format) -> bool:
    if right_digits(value, true) >= min(_FEWEST_RIGHT_DIGITS, format.digits - 1):
        return False
    is_a_tail = name.startswith(("prob", "value"))
    is_negligible = abs(mp.mpf(float(value)) - true) < _NEGLIGIBLE
    return not is_negligible or (is_a_tail and true != 0)
