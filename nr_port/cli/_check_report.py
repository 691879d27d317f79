"""What `nr-port check` found, as a table with notes and as JSON."""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

from nr_port import __version__
from nr_port._support.compare import format_digits, format_steps
from nr_port._support.text import aligned, counted, joined, shown_rows
from nr_port.cli._arguments import (
    Call,
)
from nr_port.textbook.internal import HEADINGS, CrossCheck, Output

if TYPE_CHECKING:
    from nr_port.validation.internal import OwnCopy


class Run(NamedTuple):
    call: Call
    check: CrossCheck
    copy: "OwnCopy | None" = None


def _sizes(call: Call) -> list[int]:
    """The length of each sample, or the rows of a table."""
    width = len(call.routine.samples[0]) if call.routine.samples else len(call.data.arrays)
    return [len(array) for array in call.data.arrays[:: width or 1]]


def report(runs: list[Run]) -> list[str]:
    titles, notes, on_copies = [], [], []
    rows = [["routine", *HEADINGS]]
    rows[0] += ["yours", "ulp from port", "its right digits"] if runs[0].copy else []
    for call, check, copy in runs:
        data = call.data
        if data.arrays:
            sizes = " and ".join(f"{size:,}" for size in _sizes(call))
            size = f"n = {sizes}"
            if "table" in call.routine.arguments:
                size = f"counts in {sizes} rows by {len(data.arrays)} columns"
            left_out = f", {counted(data.left_out, 'row')} left out" if data.left_out else ""
            titles.append(f"{call.title} ({size}{left_out})")
        if call.scalars:
            titles.append(f"{check.routine} at {', '.join(map(repr, call.scalars))}")
        for place, cells in zip(shown_rows(len(check.outputs)), check.rows(), strict=True):
            cells += _your_cells(check.outputs[place]) if copy and place is not None else []
            rows.append([check.routine if place == 0 else "", *cells])
        notes += check.notes()
        on_copies += _verdict(check, copy) if copy else []
    notes.append(f"This is nr-port {__version__}.")
    verdicts = {run.check.faithful for run in runs}
    if False in verdicts:
        notes.append("Port and Fortran DISAGREE.")
    elif True in verdicts:
        where = " where both ran" if None in verdicts else ""
        notes.append(f"Port and Fortran agree bit for bit{where}.")
    precision = " or ".join(dict.fromkeys(run.check.precision for run in runs))
    notes.append(f"The oracle is exact for the data as rounded to {precision} precision.")
    table = aligned(rows, left=(0, 1))
    return [
        *dict.fromkeys(titles),
        "",
        *table,
        "",
        *dict.fromkeys(notes),
        *(["", *on_copies] if on_copies else []),
    ]


def _your_cells(output: Output) -> list[str]:
    ulps, digits = output.your_ulps, output.your_digits
    return [
        "-" if output.yours is None else str(output.yours),
        "-" if ulps is None else format_steps(ulps),
        "-" if digits is None else format_digits(digits),
    ]


def _verdict(check: CrossCheck, copy: "OwnCopy") -> list[str]:
    if copy.not_judged:
        return [f"Your {check.routine} was NOT JUDGED: {copy.not_judged}."]
    has_our_bits = all(output.your_ulps == 0 for output in check.outputs)
    words = f"Your {copy.origin or check.routine}"
    if copy.is_right:
        words += " is right on these data" + (", and has the book's bits." if has_our_bits else ".")
    else:
        cause = copy.trouble or f"rounding does not explain its {joined(copy.wrong_outputs)}"
        words += f" is NOT RIGHT on these data: {cause}."
        words += " It has the book's bits, so the fault is the book's." if has_our_bits else ""
    return [words, *(f"  {note}" for note in copy.notes)]


def _your_document(output: Output) -> dict[str, Any]:
    digits = output.your_digits
    return {
        "yours": output.yours,
        "yours_hex": None if output.yours is None else float(output.yours).hex(),
        "yours_ulps": output.your_ulps,
        "yours_exact": None if digits is None else digits == math.inf,
        "yours_right_digits": digits,
    }


def document(run: Run) -> dict[str, Any]:
    call, check, copy = run
    outputs = {
        output.name: _output_document(output) | (_your_document(output) if copy else {})
        for output in check.outputs
    }
    about_copy = {}
    if copy:
        fields = {name: value for name, value in vars(copy).items() if name != "outputs"}
        about_copy["yours"] = {"right": copy.is_right} | fields
    return {
        "routine": check.routine,
        "variables": call.data.variables,
        "n": _sizes(call),
        "at": call.scalars,
        "rows_left_out": call.data.left_out,
        "merged_values": check.merged,
        "skipped": check.skipped,
        "paused": check.paused,
        "same_bits": check.faithful,
        "precision": check.precision,
        **about_copy,
        "outputs": outputs,
    }


def _output_document(output: Output) -> dict[str, Any]:
    from mpmath import mp

    document: dict[str, Any] = {}
    for label, value in (("port", output.port), ("fortran", output.fortran)):
        document[label] = value
        document[f"{label}_hex"] = None if value is None else float(value).hex()
    undefined = mp.isnan(output.oracle)
    return document | {
        "oracle": float(output.oracle),
        "oracle_text": None if undefined else mp.nstr(output.oracle, 50),
        "same_bits": output.same_bits,
        "exact": None if undefined or output.digits is None else output.digits == math.inf,
        "right_digits": None if undefined else output.digits,
    }
