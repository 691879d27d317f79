"""nr-port explain: a routine worked through, or a run of it or of a user's function examined."""

from dataclasses import asdict, dataclass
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
from nr_port.cli._own_function import arguments_for, file_of, function_named, names_a_function
from nr_port.cli._plotting import PlotOption, check_plot, panels
from nr_port.cli._progress import working
from nr_port.cli._samples import Data, Source
from nr_port.cli._typed import (
    Typed,
    file_or_typed,
    takes_typed_data,
)
from nr_port.tables import ReadOptions
from nr_port.textbook.internal import stepper_of

_DRAWN_ON_DATA = ("pearsn", "spear", "kendl1", "ks2d1s", "ks2d2s")
# Fractions are slow, and the six digits of a worked explanation do not tell them from doubles.
_MOST_DECIMALS_WORKED = 10_000

EXAMPLES = [
    "nr-port explain spear",
    "nr-port explain pearsn --x 1,2,3,4 --y 2,1,4,3",
    "nr-port explain pearsn --errors --precision half",
    "nr-port explain erfcc --at 1.5 --errors --precision 4-digit --rounding chop",
]


@dataclass
class _Request:
    """A routine's name or the user's function, and how it is to be run."""

    subject: Any
    name: str
    arguments: list[Any]
    about: str
    precision: str
    rounding: str
    true: Any

    @property
    def arithmetic(self) -> dict[str, Any]:
        return {"precision": self.precision, "rounding": self.rounding}


@reads_files
@takes_typed_data
@takes_routine_flags
def command(
    routine: Annotated[
        str,
        typer.Argument(
            metavar="ROUTINE",
            help="One of the book's routines, such as pearsn, spear, kendl1 or betai. Or your own "
            "Python function, as FILE.py:NAME.",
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
            help="Show how far the answer is from the true one, and where that error arises.",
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
            help="The precision to compute in: half, bfloat16, single, double, a number of "
            'bits, or a number of decimal digits, as in "4 digits".',
        ),
    ] = "single",
    rounding: Annotated[
        str, typer.Option(metavar="WAY", help="How to round: nearest, chop, up or down.")
    ] = "nearest",
    true: Annotated[
        str | None,
        typer.Option(
            "--true",
            metavar="ROUTINE",
            help="The routine, or the FILE.py:NAME, that gives your function's true values. By "
            "default they are its own, in wide arithmetic.",
        ),
    ] = None,
    full: Annotated[
        bool, typer.Option("--full", help="Print long tables and loops in full.")
    ] = False,
    plot: PlotOption = None,
    as_json: JsonFlag = False,
    reading: ReadOptions,
) -> None:
    """Work through one of the book's routines step by step, or examine your own function.

    Without FILE a routine uses a bundled example.
    """
    file, trace = file_or_typed(file, typed), trace or depth is not None
    is_own = names_a_function(routine)
    inputs = [file, flags.against, *(file_of(each) for each in (routine, true) if each)]
    _check_views(errors, trace, html, plot, inputs)
    if true and (trace or not is_own):
        raise ValueError("--true is for the --errors or the --html of your own function")
    source = Source(file, columns or [], reading, flags.by, flags.against, column_as_written)
    subject: Any = function_named(routine) if is_own else routine_named(routine).name
    truth = function_named(true) if true and names_a_function(true) else true
    # A function that is compared with a routine takes that routine's arguments.
    if like := next((each for each in (subject, truth) if isinstance(each, str)), None):
        (call,) = calls_for([routine_named(like)], source, flags)
        _take_the_rest_as_written(call, flags.at, is_example=file is None)
        arguments, about = call.arguments, call.about
    else:
        arguments, about = arguments_for(subject, source, flags)
    name = routine.rpartition(":")[2] if is_own else subject
    request = _Request(subject, name, arguments, about, precision, rounding, truth)

    if html is not None:
        _write_stepper(html, request, as_json)
    elif errors or (is_own and not trace):
        _show_errors(request, plot, as_json)
    elif is_own:
        if plot:
            raise ValueError("--plot goes with --errors, for your own function")
        _emit(request, *_traced(request, full, depth), as_json)
    else:
        if plot:
            _check_it_is_drawn(call, request)
        if precision == "single" and sum(map(len, call.data.arrays)) > _MOST_DECIMALS_WORKED:
            request.arguments = list(map(as_doubles, arguments))
        shown = _traced(request, full, depth) if trace else _worked(call, request, full)
        if plot:
            _draw(plot, name, call.data, precision)
            if flags.at and not call.data.arrays:
                note(f"{plot} covers a standard range of arguments; to plot yours, add --errors")
        _emit(request, *shown, as_json)


def _check_views(
    errors: bool, trace: bool, html: str | None, plot: str | None, inputs: list[str | None]
) -> None:
    if html is not None:
        if trace or plot or errors:
            raise ValueError(
                "--html cannot be given with --errors, --trace, --depth or --plot; "
                "run the command again for those"
            )
        check_output(html, inputs, (".html", ".htm"))
    check_plot(plot, inputs)
    if errors and trace:
        raise ValueError("give only one of --errors and --trace")


def _check_it_is_drawn(call: Call, request: _Request) -> None:
    is_native = request.precision in ("single", "double") and request.rounding == "nearest"
    if call.routine.result is None and not is_native:
        raise ValueError("this plot is for single and double precision; add --errors for another")
    if call.routine.result and request.name not in _DRAWN_ON_DATA:
        raise ValueError(f"there is no plot for {request.name}")


def _traced(request: _Request, full: bool, depth: int | None) -> tuple[dict[str, Any], list[str]]:
    with working(f"working through {request.name}"):
        steps = textbook.trace(
            request.subject, *request.arguments, **request.arithmetic, full=full, depth=depth
        )
    return {"trace": list(map(asdict, steps)), "notes": steps.notes}, steps.lines("--full")


def _worked(call: Call, request: _Request, full: bool) -> tuple[dict[str, Any], list[str]]:
    name, data = request.name, call.data
    names = ["the row", "the column"] if "table" in call.routine.arguments else data.variables
    names = list(map(str, data.samples)) if name == "kstwo" else names
    with working(f"working through {name}"):
        worked = textbook.explain(
            name, *request.arguments, names=names, **request.arithmetic, full=full
        )
    if call.title:
        worked.title += f" on {call.title}"
    return asdict(worked), repr(worked).split("\n")


def _emit(request: _Request, document: dict[str, Any], lines: list[str], as_json: bool) -> None:
    if as_json:
        emit_json("explain", {"routine": request.name} | document)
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


def _show_errors(request: _Request, plot: str | None, as_json: bool) -> None:
    call, true = (request.subject, *request.arguments), request.true
    with working(f"following the errors of {request.name}") as advance:
        found = textbook.errors(*call, **request.arithmetic, true=true, progress=advance)
    if plot:
        from nr_port.textbook.plots import digits_by_bits

        with panels(plot, 1, 1) as axes:
            digits_by_bits(*call, rounding=request.rounding, true=true, ax=axes[0, 0])
    if about := request.about:
        found.title += f", {about}" if about.startswith("at ") else f", on {about}"
    outputs = {output: asdict(budget) for output, budget in found.items()}
    _emit(request, request.arithmetic | {"errors": outputs}, repr(found).split("\n"), as_json)


def _write_stepper(path: str, request: _Request, as_json: bool) -> None:
    call = request.subject, request.arguments, request.about
    stepper = stepper_of(*call, **request.arithmetic, true=request.true, stage=working)
    write_whole(path, stepper.html.encode())
    if as_json:
        emit_json("explain", {"routine": request.name, "html": path})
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
