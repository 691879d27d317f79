"""nr-port explain: a routine worked through, or the port stepped through."""

from dataclasses import asdict
from typing import Annotated, Any

import numpy as np
import typer

from nr_port import textbook
from nr_port._book.routines import routine_named
from nr_port._support.writing import check_output, write_whole
from nr_port.cli._arguments import (
    Call,
    ColumnsArgument,
    RoutineFlags,
    calls_for,
    takes_routine_flags,
)
from nr_port.cli._decimals import all_as_written, as_doubles, as_written, column_as_written
from nr_port.cli._files import FileArgument, reads_files
from nr_port.cli._output import JsonFlag, emit, emit_json, note
from nr_port.cli._plotting import PlotOption, check_plot, panels
from nr_port.cli._progress import working
from nr_port.cli._samples import Data, Source
from nr_port.cli._typed import (
    Typed,
    file_or_typed,
    takes_typed_data,
)
from nr_port.tables import ReadOptions
from nr_port.textbook.internal import stepper_page

_DRAWN_ON_DATA = ("pearsn", "spear", "kendl1", "ks2d1s", "ks2d2s")
# Fractions are slow, and the six digits of a worked explanation do not tell them from doubles.
_MOST_DECIMALS_WORKED = 10_000

EXAMPLES = [
    "nr-port explain spear",
    "nr-port explain pearsn --x 1,2,3,4 --y 2,1,4,3",
    "nr-port explain pearsn --errors --precision half",
]


@reads_files
@takes_typed_data
@takes_routine_flags
def command(
    routine: Annotated[
        str,
        typer.Argument(
            metavar="ROUTINE",
            help="One of the book's routines, such as pearsn, spear, kendl1 or betai.",
        ),
    ],
    file: FileArgument = None,
    columns: ColumnsArgument = None,
    *,
    typed: Typed | None,
    flags: RoutineFlags,
    errors: Annotated[
        bool,
        typer.Option(
            "--errors",
            help="Show how far the book's answer is from the true one, and where that error "
            "arises.",
        ),
    ] = False,
    trace: Annotated[
        bool,
        typer.Option(
            "--trace",
            help="List each statement that the routine's Python code runs, with its values.",
        ),
    ] = False,
    depth: Annotated[
        int | None,
        typer.Option(min=0, metavar="N", help="Follow the trace only this many calls deep."),
    ] = None,
    html: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Write a web page on which to step through the code."),
    ] = None,
    precision: Annotated[
        str,
        typer.Option(
            metavar="PRECISION",
            help="The precision to compute in: half, bfloat16, single, double, or a number "
            "of bits.",
        ),
    ] = "single",
    full: Annotated[
        bool, typer.Option("--full", help="Print long tables and loops in full.")
    ] = False,
    plot: PlotOption = None,
    as_json: JsonFlag = False,
    reading: ReadOptions,
) -> None:
    """Work through one of the book's routines, step by step.

    Without FILE it uses a bundled example.
    """
    file = file_or_typed(file, typed)
    described = routine_named(routine)
    name = described.name
    trace = trace or depth is not None
    if html is not None:
        if trace or plot or errors:
            raise ValueError(
                "--html cannot be given with --errors, --trace, --depth or --plot; "
                "run the command again for those"
            )
        check_output(html, [file, flags.against], (".html", ".htm"))
    check_plot(plot, [file, flags.against])
    if errors and trace:
        raise ValueError("give only one of --errors and --trace")
    if plot and not errors and described.result is None and precision not in ("single", "double"):
        raise ValueError("this plot is for single and double precision; add --errors for another")
    if plot and not errors and described.result and name not in _DRAWN_ON_DATA:
        raise ValueError(f"there is no plot for {name}")
    source = Source(file, columns or [], reading, flags.by, flags.against, column_as_written)
    (call,) = calls_for([described], source, flags)
    _take_the_rest_as_written(call, flags.at, is_example=file is None)
    if errors:
        _show_errors(call, precision, plot, as_json)
        return
    if html is not None:
        _write_stepper(html, call, precision, as_json)
        return

    data, arguments = call.data, call.arguments
    if precision == "single" and sum(map(len, data.arrays)) > _MOST_DECIMALS_WORKED:
        arguments = list(map(as_doubles, arguments))
    names = ["the row", "the column"] if "table" in described.arguments else data.variables
    names = list(map(str, data.samples)) if name == "kstwo" else names
    with working(f"working through {name}"):
        if trace:
            steps = textbook.trace(name, *arguments, precision=precision, full=full, depth=depth)
            document, lines = {"trace": list(map(asdict, steps))}, steps.lines("--full")
        else:
            worked = textbook.explain(name, *arguments, names=names, precision=precision, full=full)
            if call.title:
                worked.title += f" on {call.title}"
            document, lines = asdict(worked), repr(worked).split("\n")
    if plot:
        _draw(plot, name, data, precision)
        if flags.at and not data.arrays:
            note(f"{plot} covers a standard range of arguments; to plot yours, add --errors")
    if as_json:
        emit_json("explain", {"routine": name} | document)
    else:
        emit(lines)


def _take_the_rest_as_written(call: Call, at: str | None, is_example: bool) -> None:
    """The single numbers, and a bundled example's columns."""
    texts = at.split(",") if at else [""] * len(call.scalars)
    call.arguments[: len(texts)] = map(as_written, call.scalars, texts)
    for place, argument in enumerate(call.arguments):
        if is_example and isinstance(argument, np.ndarray) and argument.ndim == 1:
            call.arguments[place] = all_as_written(argument)
    # Beside the doubles of a binary file, a typed 0.2 must be the same number as a stored one.
    if any(isinstance(each, np.ndarray) and each.dtype.kind == "f" for each in call.arguments):
        call.arguments = list(map(as_doubles, call.arguments))


def _show_errors(call: Call, precision: str, plot: str | None, as_json: bool) -> None:
    name = call.routine.name
    with working(f"following the errors of {name}") as advance:
        found = textbook.errors(name, *call.arguments, precision=precision, progress=advance)
    if plot:
        from nr_port.textbook.plots import digits_by_bits

        with panels(plot, 1, 1) as axes:
            digits_by_bits(name, *call.arguments, ax=axes[0, 0])
    if as_json:
        outputs = {output: asdict(budget) for output, budget in found.items()}
        emit_json("explain", {"routine": name, "precision": precision, "errors": outputs})
    else:
        found.title += f", on {call.about}"
        emit(repr(found).split("\n"))


def _write_stepper(path: str, call: Call, precision: str, as_json: bool) -> None:
    page = stepper_page(call.routine.name, call.arguments, call.about, precision, working)
    write_whole(path, page.encode())
    if as_json:
        emit_json("explain", {"routine": call.routine.name, "html": path})
    else:
        note(f"wrote {path}; open it in a browser")


def _draw(path: str, name: str, data: Data, precision: Any) -> None:
    from nr_port import quadvl
    from nr_port.stats.internal import MOST_EXACT_ROWS
    from nr_port.textbook import plots

    arrays = list(map(as_doubles, data.arrays))
    if not arrays:
        with panels(path, 1, 1) as axes:
            plots.ulp_error(name, precision=precision, ax=axes[0, 0])
    elif name.startswith("ks2d"):
        first, second = dict(enumerate(arrays[:2])), dict(enumerate(arrays[2:]))
        with panels(path, 1, 1) as axes:
            plots.quadrants(
                first, second or quadvl, names=data.variables, samples=data.samples, ax=axes[0, 0]
            )
    else:
        x, y = arrays
        statistic: Any = {"spear": "spearman", "kendl1": "kendall"}.get(name)
        with_null = (
            bool(statistic)
            and 3 <= len(x) <= MOST_EXACT_ROWS
            and all(min(v) < max(v) for v in (x, y))
        )
        with panels(path, 1, 2 + with_null) as axes:
            plots.data_and_ranks(x, y, names=data.variables, labels=data.labels, axes=axes[0, :2])
            if with_null:
                plots.null_distribution(x, y, statistic, ax=axes[0, 2])
