"""nr-port check: the port, the Fortran and the oracle side by side."""

import math
from itertools import zip_longest
from typing import Annotated, Any

import typer

from nr_port._book.routines import ROUTINES, routine_named
from nr_port.cli._arguments import (
    ColumnsArgument,
    Precision,
    RoutineFlags,
    calls_for,
    takes_routine_flags,
)
from nr_port.cli._check_report import Run, document, report
from nr_port.cli._files import FileArgument, reads_files
from nr_port.cli._output import JsonFlag, emit, emit_json, listed
from nr_port.cli._plotting import PlotOption, check_plot, panels
from nr_port.cli._progress import working
from nr_port.cli._samples import Source
from nr_port.cli._typed import (
    Typed,
    file_or_typed,
    has_two_samples,
    is_a_table,
    takes_typed_data,
)
from nr_port.tables import ReadOptions
from nr_port.textbook.internal import cross_check

EXAMPLES = [
    "nr-port check",
    "nr-port check auto mpg price --routine spear --precision double",
    "nr-port check --routine betai --at 2,3,0.5",
]


@reads_files
@takes_typed_data
@takes_routine_flags
def command(
    file: FileArgument = None,
    columns: ColumnsArgument = None,
    *,
    typed: Typed | None,
    precision: Annotated[
        Precision | None,
        typer.Option(
            help="The precision to compute in. By default it is single, as in the book, or "
            "that of your own copy."
        ),
    ] = None,
    routine: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAMES",
            help="Which of the book's routines to run. The default is pearsn,spear,kendl1.",
        ),
    ] = None,
    flags: RoutineFlags,
    fortran: Annotated[
        str | None,
        typer.Option(
            metavar="FOLDER", help="Also run your own copy of the book's Fortran, from this folder."
        ),
    ] = None,
    c: Annotated[
        str | None,
        typer.Option(
            "--c",
            metavar="FOLDER",
            help="Also run your own copy of the book's C or C++, from this folder.",
        ),
    ] = None,
    prefix: Annotated[
        str,
        typer.Option(
            metavar="TEXT", help="The prefix of the routines' names in your copy, such as nr_."
        ),
    ] = "",
    force: Annotated[
        bool, typer.Option("--force", help="Run a routine even if it would take minutes.")
    ] = False,
    plot: PlotOption = None,
    as_json: JsonFlag = False,
    reading: ReadOptions,
) -> None:
    """Run the book's routines in Python and Fortran, beside the true values.

    Each output is shown from our Python version (the port), from our Fortran, and from an exact
    calculation (the oracle), with the number of digits that the book gets right. Without FILE it
    uses a bundled example. It exits with 1 if the port and the Fortran differ or your own copy is
    wrong, and with 2 if your copy could not be built or run.
    """
    file = file_or_typed(file, typed)
    usual = ["pearsn", "spear", "kendl1"]
    if flags.by or flags.against or has_two_samples(file):
        usual = ["ks2d2s"]
    elif is_a_table(file):
        usual = ["kendl2", "cntab1", "cntab2"]
    named = list(dict.fromkeys(routine_named(name).name for name in listed(routine)))
    check_plot(plot, [file, flags.against])
    source = Source(file, columns or [], reading, flags.by, flags.against)
    asked = precision and precision.value
    if fortran is None and c is None:
        if prefix:
            raise ValueError("--prefix goes with --c or --fortran")
        runs = [
            Run(call, cross_check(call.routine, call.arguments, asked or "single", force, working))
            for call in calls_for([ROUTINES[name] for name in named or usual], source, flags)
        ]
    else:
        from nr_port.cli._own_copy import beside_ours, built_copies

        with built_copies(fortran, c, prefix, named, usual, asked, force) as entries:
            calls = calls_for([ROUTINES[entry.target] for entry in entries], source, flags)
            runs = [
                Run(call, *beside_ours(entry, call, force))
                for entry, call in zip(entries, calls, strict=True)
            ]

    if plot:
        _draw(plot, [run.check.routine for run in runs], runs[0].check.precision)
    if as_json:
        documents = list(map(document, runs))
        emit_json("check", {"precision": runs[0].check.precision, "routines": documents})
    else:
        emit(report(runs))
    copies = [run.copy for run in runs if run.copy]
    if reasons := dict.fromkeys(copy.not_judged for copy in copies if copy.not_judged):
        raise ValueError(f"not judged: {'; '.join(reasons)}")
    if any(run.check.faithful is False for run in runs) or not all(c.is_right for c in copies):
        raise typer.Exit(1)


def _draw(path: str, names: list[str], precision: Any) -> None:
    """How each routine fares in general, rather than on these data."""
    from nr_port.textbook import plots
    from nr_port.textbook.plots.internal import BY_SIZE, SPECIAL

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
