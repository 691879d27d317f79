"""nr-port validate: judges somebody's implementation."""

import os
from typing import TYPE_CHECKING, Annotated

import typer

from nr_port._support.text import joined
from nr_port.cli._arguments import Precision
from nr_port.cli._output import JsonFlag, emit, emit_json, listed, note
from nr_port.cli._plotting import PlotOption, check_plot
from nr_port.cli._progress import working

if TYPE_CHECKING:
    from nr_port.validation import Report
    from nr_port.validation.internal import Source


def command(
    target: Annotated[
        str | None,
        typer.Argument(
            help="module:function; file:function for a .py, .js, .R or .c file, or for a pattern "
            "such as 'class/*.py'; or one of scipy, "
            "numpy, pandas, polars, r, port, fortran and stats."
        ),
    ] = None,
    as_: Annotated[
        list[str] | None,
        typer.Option("--as", help="pearson, spearman, kendall, ks2d or a book routine."),
    ] = None,
    cmd: Annotated[str | None, typer.Option(help="A program that speaks JSON lines.")] = None,
    fortran: Annotated[str | None, typer.Option(help="Fortran sources, or a library.")] = None,
    c: Annotated[str | None, typer.Option("--c", help="The book's C or C++ sources.")] = None,
    prefix: Annotated[str, typer.Option(help="What a fork puts before each routine's name.")] = "",
    precision: Annotated[Precision | None, typer.Option(help="The subject's precision.")] = None,
    faithful: Annotated[bool, typer.Option("--faithful", help="Ask for the book's bits.")] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Count the edge cases too.")] = False,
    edge: Annotated[bool, typer.Option(help="Run the edge cases.")] = True,
    random: Annotated[int, typer.Option(min=0, help="Add this many generated cases.")] = 0,
    seed: Annotated[int, typer.Option(min=0, help="Their seed.")] = 0,
    suite: Annotated[
        int | None, typer.Option(help="The cases to run: the known failures' suite, or the latest.")
    ] = None,
    min_n: Annotated[int, typer.Option(min=0, help="Leave out cases with fewer rows.")] = 0,
    p_floor: Annotated[float, typer.Option(help="A p under this may be any other under it.")] = 0,
    largest: Annotated[
        float | None, typer.Option(help="Leave out cases with a larger argument, total or n.")
    ] = None,
    check: Annotated[
        list[str] | None, typer.Option(help="The outputs to judge, such as chisq,prob.")
    ] = None,
    timeout: Annotated[float, typer.Option(min=0.01, max=1e6, help="Seconds a case.")] = 10,
    jobs: Annotated[
        int | None, typer.Option(min=1, max=64, help="How many targets to judge at once.")
    ] = None,
    known: Annotated[
        str | None, typer.Option("--known-failures", help="A file of failures not to count.")
    ] = None,
    write_known: Annotated[
        str | None, typer.Option("--write-known-failures", help="Create or update that file.")
    ] = None,
    junit: Annotated[str | None, typer.Option(help="Write JUnit XML to this file.")] = None,
    html: Annotated[str | None, typer.Option(help="Write an HTML page to this file.")] = None,
    csv: Annotated[
        str | None, typer.Option(help="Write the table of verdicts to this file.")
    ] = None,
    pages: Annotated[
        str | None, typer.Option("--reports", help="Write a page for each file of a class here.")
    ] = None,
    plot: PlotOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Say whether an implementation is right and, if not, why.

    It exits with 1 if it is not, and with 2 if any of it could not be judged.
    """
    from nr_port._variants.targets import FUNCTIONS
    from nr_port.validation import internal as validation

    source = validation.Source(target, cmd, fortran, c, prefix)
    targets = listed(as_)
    for name in targets:
        validation.check_target(name)
    files = validation.ReportFiles(junit, html, csv, write_known, plot, pages, source.class_files)
    files.check(source.files(), known)
    check_plot(plot, [])
    if plot and (faithful or (targets and not set(targets) & set(FUNCTIONS))):
        raise ValueError(f"--plot draws the right digits of {joined(FUNCTIONS, 'or')}")
    if known and write_known and os.path.realpath(known) != os.path.realpath(write_known):
        raise ValueError("--write-known-failures also reads its file, so give only that")
    known = known or (write_known if write_known and os.path.isfile(write_known) else None)
    earlier = validation.read_known(known, faithful) if known else validation.Known()
    settings = validation.Settings(
        faithful=faithful,
        strict=strict,
        edge=edge,
        random=random,
        seed=seed,
        suite=earlier.suite_to_run(suite),
        min_n=min_n,
        p_floor=p_floor,
        check=listed(check) or "all",
        largest=largest,
        most_hangs=source.most_hangs,
    )
    for name in targets:
        settings.checked(name)
    files.make_folders()

    try:
        with (
            source.entries(targets, precision and precision.value, timeout) as entries,
            working(f"validating {source.name}") as advance,
        ):
            jobs = jobs or source.usual_jobs
            reports = validation.run_all(entries, settings, earlier, jobs, advance)
    except validation.NotJudgedError as error:
        raise ValueError(f"not judged: {error}") from None
    files.write(reports, earlier)
    if plot and not any(map(validation.has_picture, reports)):
        note(f"{plot} was not written, as no special function was judged")
    _conclude(reports, source, as_json)


def _conclude(reports: list["Report"], source: "Source", as_json: bool) -> None:
    from nr_port.validation.internal import json_document, marks, summaries

    judged = [report for report in reports if not report.not_judged]
    reasons = {report.not_judged for report in reports}
    is_one_error = len(reports) == 1 or (len(reasons) == 1 and not source.folder)
    is_only_an_error = not judged and is_one_error and not source.class_files
    if as_json:
        emit_json("validate", json_document(reports))
    elif not is_only_an_error:
        emit(marks(reports) if source.class_files else summaries(reports))
    if is_only_an_error:
        raise ValueError(f"not judged: {reports[0].not_judged}")
    if not judged:
        raise ValueError("nothing was judged; the report says why")
    if not all(report.ok for report in reports):
        raise typer.Exit(1 if len(judged) == len(reports) else 2)
