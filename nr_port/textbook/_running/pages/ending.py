"""The stepper's last screen: each output beside its true value, as `errors` counts them."""

from typing import Any

from nr_port._book.inputs import precision_name
from nr_port._support.compare import format_digits
from nr_port._support.text import shown_rows
from nr_port.textbook._running.analysis.routine_runs import RoutineRuns
from nr_port.textbook._running.analysis.runs import Runs
from nr_port.textbook._running.arithmetic.simulated import plain
from nr_port.textbook._running.arithmetic.values import Value, as_text, right_digits, value_of
from nr_port.textbook._running.cross_check import OPEN_TIES, Stage, cross_check


def ending_of(call: Runs, is_short: bool, stage: Stage) -> tuple[list[list[str]], list[str]]:
    """Each output's name, its value, the true one and the right digits; and any notes."""
    format = call.format
    if format.native and isinstance(call, RoutineRuns):
        found, unjudged, notes = _from_the_port(call, stage)
        values = {name: (str(each), value_of(each)) for name, each in found.items()}
    else:
        ran = call.watched.values if is_short else {}
        values, unjudged = {name: (_text(call, name), each) for name, each in ran.items()}, set()
        notes = [] if is_short else [f"The run in {format.name} would take too long to finish."]

    def row(name: str) -> list[str]:
        (text, value), true = values.get(name, ("-", None)), call.true[name]
        if true != true or name in unjudged:
            return [name, text, "undefined", "-"]
        digits = "-" if value is None else _digits(call, value, true)
        return [name, text, as_text(true, round(format.digits) + 5), digits]

    with stage(f"finding the true values for {format.name}"):
        names = list(call.true)
    return [
        ["…", "", "", ""] if k is None else row(names[k]) for k in shown_rows(len(names))
    ], notes


def _text(call: Runs, name: str) -> str:
    output = call.watched.outputs[name]
    return str(plain(output)) if output.format.native else output.format.text(output.value)


def _digits(call: Runs, value: Value, true: Value) -> str:
    return "exact" if call.gap(value, true) == 0 else format_digits(right_digits(value, true))


def _from_the_port(call: RoutineRuns, stage: Stage) -> tuple[dict[str, Any], set[str], list[str]]:
    """The book's values, the names of those that have no one true value, and notes."""
    precision = precision_name(call.format.native)
    check = cross_check(call.routine, call.arguments, precision, False, stage, in_book_order=True)
    notes = [OPEN_TIES] if check.has_open_ties else []
    if any(check.paused.values()):
        notes.append(f"In {precision} precision the book's code pauses, and is then resumed.")
    if "port" in check.skipped:
        source = "are left out" if "fortran" in check.skipped else "come from the compiled Fortran"
        notes.append(f"The port would take too long to finish, so the book's values {source}.")
    if check.faithful is False:
        notes.append("Port and Fortran DISAGREE here.")
    values = {each.name: each.faithful for each in check.outputs if each.faithful is not None}
    tied = {each.name for each in check.outputs if each.oracle != each.oracle}
    return values, tied if check.has_open_ties else set(), notes
