"""nr-port check: the port, the Fortran and the oracle side by side."""

import math
from itertools import zip_longest
from typing import Annotated, Any

import typer

from nr_port._book.routines import routine_named
from nr_port._support.text import aligned, counted, shown_rows
from nr_port.cli._arguments import (
    Call,
    ColumnsArgument,
    Precision,
    RoutineFlags,
    calls_for,
    takes_routine_flags,
)
from nr_port.cli._files import FILE_HELP, reads_files
from nr_port.cli._output import JsonFlag, emit, emit_json, listed
from nr_port.cli._plotting import PlotOption, check_plot, panels
from nr_port.cli._progress import working
from nr_port.cli._samples import Source
from nr_port.tables import ReadOptions
from nr_port.textbook._cross_check import CrossCheck, Output, cross_check


@reads_files
@takes_routine_flags
def command(
    file: Annotated[str | None, typer.Argument(help=FILE_HELP)] = None,
    columns: ColumnsArgument = None,
    *,
    precision: Annotated[Precision, typer.Option(help="The book's is single.")] = Precision.single,
    routine: Annotated[
        list[str] | None,
        typer.Option(help="Routines, with commas. The default is pearsn,spear,kendl1."),
    ] = None,
    flags: RoutineFlags,
    force: Annotated[bool, typer.Option("--force", help="Run even what takes minutes.")] = False,
    plot: PlotOption = None,
    as_json: JsonFlag = False,
    reading: ReadOptions,
) -> None:
    """Show the port, the Fortran and the oracle side by side.

    Without FILE it uses a bundled example. It exits with 1 if port and Fortran differ.
    """
    default = ["ks2d2s"] if flags.by or flags.against else ["pearsn", "spear", "kendl1"]
    routines = [routine_named(name) for name in listed(routine) or default]
    check_plot(plot, [file, flags.against])
    source = Source(file, columns or [], reading, flags.by, flags.against)
    runs = [
        (cross_check(call.routine, call.arguments, precision, force, working), call)
        for call in calls_for(routines, source, flags)
    ]

    if plot:
        _draw(plot, [each.name for each in routines], precision.value)
    if as_json:
        documents = [_document(*run) for run in runs]
        emit_json("check", {"precision": precision, "routines": documents})
    else:
        emit(_report(runs, precision))
    if any(check.faithful is False for check, _ in runs):
        raise typer.Exit(1)


def _draw(path: str, names: list[str], precision: Any) -> None:
    """How each routine fares in general, rather than on these data."""
    from nr_port.textbook import plots
    from nr_port.textbook.plots._accuracy import BY_SIZE, SPECIAL

    if others := [name for name in names if name not in BY_SIZE | SPECIAL]:
        raise ValueError(
            f"there is no plot for {others[0]}, only for {', '.join(BY_SIZE | SPECIAL)}"
        )
    with panels(path, math.ceil(len(names) / 3), min(len(names), 3)) as axes:
        for ax, name in zip_longest(axes.flat, names):
            if name in BY_SIZE:
                plots.right_digits(name, ax=ax)
            elif name:
                plots.ulp_error(name, precision=precision, ax=ax)
            else:
                ax.set_axis_off()


def _sizes(call: Call) -> list[int]:
    """The length of each sample, or the rows of a table."""
    width = len(call.routine.samples[0]) if call.routine.samples else len(call.data.arrays)
    return [len(array) for array in call.data.arrays[:: width or 1]]


def _report(runs: list[tuple[CrossCheck, Call]], precision: str) -> list[str]:
    titles, notes = [], []
    rows = [["routine", "output", "port", "Fortran", "oracle", "same bits", "right digits"]]
    for check, call in runs:
        data = call.data
        if data.arrays:
            sizes = " and ".join(f"{size:,}" for size in _sizes(call))
            size = f"n = {sizes}"
            if "table" in call.routine.arguments:
                size = f"counts in {sizes} rows by {len(data.arrays)} columns"
            left_out = f", {counted(data.left_out, 'row')} left out" * bool(data.left_out)
            titles.append(f"{call.title} ({size}{left_out})")
        if call.scalars:
            titles.append(f"{check.routine} at {', '.join(map(repr, call.scalars))}")
        for place in shown_rows(len(check.outputs)):
            cells = ["..."] if place is None else _cells(check.outputs[place], precision)
            rows.append([check.routine * (place == 0), *cells])
        notes += _notes(check, precision)
    verdicts = {check.faithful for check, _ in runs}
    if False in verdicts:
        notes.append("Port and Fortran DISAGREE.")
    elif True in verdicts:
        notes.append(f"Port and Fortran agree bit for bit{' where both ran' * (None in verdicts)}.")
    notes.append(f"The oracle is exact for the data as rounded to {precision} precision.")
    table = aligned(rows, left=(0, 1))
    return [*dict.fromkeys(titles), "", *table, "", *dict.fromkeys(notes)]


def _cells(output: Output, precision: str) -> list[str]:
    faithful = ["-" if value is None else str(value) for value in (output.port, output.fortran)]
    true, digits = output.truth_in_words(precision)
    same_bits = {True: "yes", False: "NO", None: "-"}[output.same_bits]
    return [output.name, *faithful, true, same_bits, digits]


def _notes(check: CrossCheck, precision: str) -> list[str]:
    notes = []
    for label, reason in check.skipped.items():
        skipped = f"{check.routine} was skipped in {'the port' if label == 'port' else 'Fortran'}"
        notes.append(reason if reason.startswith("The Fortran") else f"{skipped}: {reason}.")
    if any(check.paused.values()):
        notes.append(
            f"The book's {check.routine} pauses here; shown is what it returns if resumed."
        )
    notes += [
        f"Rounding to {precision} precision merged distinct values of {name} ({lost:,} lost)."
        for name, lost in check.merged.items()
    ]
    return notes


def _document(check: CrossCheck, call: Call) -> dict[str, Any]:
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
        "outputs": {output.name: _output_document(output) for output in check.outputs},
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
