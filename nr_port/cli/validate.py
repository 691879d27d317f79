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

EXAMPLES = [
    "nr-port validate mine.py:rho --as spearman",
    "nr-port validate scipy --as pearson",
    "nr-port validate --fortran FOLDER",
]


def command(
    target: Annotated[
        str | None,
        typer.Argument(
            metavar="FUNCTION",
            help="What to test: FILE:FUNCTION for a .py, .js, .R, .m, C, C++ or Fortran file, or a "
            "pattern of "
            "files such as 'class/*.py:rho'; MODULE:FUNCTION; or one of scipy, numpy, "
            "pandas, polars, r, port, fortran and stats.",
        ),
    ] = None,
    as_: Annotated[
        list[str] | None,
        typer.Option(
            "--as",
            metavar="NAME",
            help="What it computes: pearson, spearman, kendall, ks2d, or one of the book's "
            "routines.",
        ),
    ] = None,
    cmd: Annotated[
        str | None,
        typer.Option(
            metavar="COMMAND",
            help="Test a program that reads cases and writes answers as lines of JSON.",
        ),
    ] = None,
    fortran: Annotated[
        str | None,
        typer.Option(
            metavar="FOLDER",
            help="Test a copy of the book's Fortran: a folder of sources, or a library.",
        ),
    ] = None,
    c: Annotated[
        str | None,
        typer.Option("--c", metavar="FOLDER", help="Test a copy of the book's C or C++."),
    ] = None,
    prefix: Annotated[
        str,
        typer.Option(
            metavar="TEXT", help="The prefix of the routines' names in that copy, such as nr_."
        ),
    ] = "",
    precision: Annotated[
        Precision | None, typer.Option(help="The precision in which the tested code computes.")
    ] = None,
    faithful: Annotated[
        bool,
        typer.Option(
            "--faithful",
            help="Require the book's results, bit for bit, rather than the right ones.",
        ),
    ] = False,
    locate: Annotated[
        bool,
        typer.Option(
            "--locate",
            help="If Python code fails, look for the faulty line, for up to 30 seconds. This runs "
            "altered copies of the code.",
        ),
    ] = False,
    strict: Annotated[
        bool,
        typer.Option(
            "--strict", help="Let the edge cases (extreme or degenerate input) cause a failure too."
        ),
    ] = False,
    edge: Annotated[bool, typer.Option(help="Whether to run the edge cases.")] = True,
    random: Annotated[
        int, typer.Option(min=0, metavar="N", help="Add this many randomly generated test cases.")
    ] = 0,
    seed: Annotated[
        int, typer.Option(min=0, metavar="N", help="The seed of the random cases.")
    ] = 0,
    suite: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="Which released set of test cases to run. By default, that of the "
            "known-failures file, or else the latest.",
        ),
    ] = None,
    min_n: Annotated[
        int, typer.Option(min=0, metavar="N", help="Skip the cases with fewer rows than this.")
    ] = 0,
    p_floor: Annotated[
        float,
        typer.Option(
            metavar="P", help="Where the true p-value is below this, accept any answer below it."
        ),
    ] = 0,
    largest: Annotated[
        float | None,
        typer.Option(
            metavar="NUMBER",
            help="Skip the cases with an argument, a table total or a sample size above this.",
        ),
    ] = None,
    check: Annotated[
        list[str] | None,
        typer.Option(metavar="OUTPUTS", help="Judge only these outputs, such as chisq,prob."),
    ] = None,
    timeout: Annotated[
        float,
        typer.Option(min=0.01, max=1e6, metavar="SECONDS", help="The time allowed for each case."),
    ] = 10,
    jobs: Annotated[
        int | None,
        typer.Option(
            min=1, max=64, metavar="N", help="How many routines or files to test at once."
        ),
    ] = None,
    known: Annotated[
        str | None,
        typer.Option(
            "--known-failures",
            metavar="FILE",
            help="Do not count the failures that this file lists.",
        ),
    ] = None,
    write_known: Annotated[
        str | None,
        typer.Option(
            "--write-known-failures",
            metavar="FILE",
            help="Record the present failures in this file, so that later runs fail only on "
            "new ones.",
        ),
    ] = None,
    junit: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write the report as JUnit XML.")
    ] = None,
    html: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write the report as a web page.")
    ] = None,
    csv: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write a table of the verdicts as CSV.")
    ] = None,
    pages: Annotated[
        str | None,
        typer.Option(
            "--reports",
            metavar="FOLDER",
            help="When testing a pattern of files, write a web page for each into this folder.",
        ),
    ] = None,
    show_lines: Annotated[
        bool,
        typer.Option(
            "--show-lines", help="Let the pages of --reports show the lines that --locate finds."
        ),
    ] = False,
    plot: PlotOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Test an implementation against the true values, and name its mistake.

    It calls the function on many test cases, and compares each answer with an exact calculation.
    It exits with 1 if the function is wrong, and with 2 if any of it could not be tested.

    For pearson, spearman and kendall, the function takes (x, y), and returns the coefficient, or
    that and its p-value. Any other takes the arguments of the book's routine, such as
    betai(a, b, x), gammq(a, x) or erfcc(x).
    """
    from nr_port._variants.targets import FUNCTIONS
    from nr_port.validation import internal as validation

    source = validation.Source(target, cmd, fortran, c, prefix)
    targets = listed(as_)
    for name in targets:
        validation.check_target(name)
    files = validation.ReportFiles(
        junit, html, csv, write_known, plot, pages, source.class_files, locate, show_lines
    )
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
        locate=locate,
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
    _conclude(reports, source, as_json, locate)


def _conclude(reports: list["Report"], source: "Source", as_json: bool, locate: bool) -> None:
    from nr_port.validation.internal import json_document, marks, summaries

    judged = [report for report in reports if not report.not_judged]
    reasons = {report.not_judged for report in reports}
    is_one_error = len(reports) == 1 or (len(reasons) == 1 and not source.folder)
    is_only_an_error = not judged and is_one_error and not source.class_files
    if as_json:
        emit_json("validate", json_document(reports))
    elif not is_only_an_error:
        emit(marks(reports, locate) if source.class_files else summaries(reports))
    if is_only_an_error:
        raise ValueError(f"not judged: {reports[0].not_judged}")
    if not judged:
        raise ValueError("nothing was judged; the report says why")
    if not all(report.ok for report in reports):
        raise typer.Exit(1 if len(judged) == len(reports) else 2)
