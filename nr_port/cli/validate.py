"""nr-port validate: judges somebody's implementation."""

import math
import os
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from nr_port._support.command_line import split_command
from nr_port._support.cores import usable_cores
from nr_port._support.text import joined
from nr_port._support.writing import check_output, write_whole
from nr_port.cli._arguments import Precision
from nr_port.cli._output import JsonFlag, emit, emit_json, listed, note
from nr_port.cli._plotting import PlotOption, check_plot
from nr_port.cli._progress import working

# With more, the slowest routine alone decides the time.
_MOST_JOBS = 4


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
    from nr_port.validation._cases.case import check_target
    from nr_port.validation._jobs import run_all
    from nr_port.validation._reports.html_page import html_page
    from nr_port.validation._reports.json_document import json_document
    from nr_port.validation._reports.junit import junit_xml
    from nr_port.validation._reports.known import Known, known_text, read_known
    from nr_port.validation._reports.marks import marks, marks_csv
    from nr_port.validation._reports.overview import summaries
    from nr_port.validation._reports.picture import has_picture, picture
    from nr_port.validation._settings import Settings
    from nr_port.validation._subjects import choosing, whole_class
    from nr_port.validation._subjects.compiled import entries
    from nr_port.validation._subjects.entry import Entry
    from nr_port.validation._subjects.process import unwinding_on_signals
    from nr_port.validation._subjects.ready_made import READY_MADE
    from nr_port.validation._subjects.subject import NotJudgedError

    class_files = whole_class.files_of(target or "")
    kinds: list[tuple[Callable[..., Iterator[Entry]], str | None]] = [
        (whole_class.entries if class_files else choosing.named, target),
        (choosing.program, cmd),
        (partial(entries.fortran, prefix=prefix), fortran),
        (partial(entries.c_family, prefix=prefix), c),
    ]
    given = [(make, source) for make, source in kinds if source is not None]
    if len(given) != 1:
        raise ValueError("give one subject: TARGET, --cmd, --fortran or --c")
    if prefix and not (fortran or c):
        raise ValueError("--prefix goes with --c or --fortran")
    ((make, source),) = given
    targets = listed(as_)
    for name in targets:
        check_target(name)
    if pages and not class_files:
        raise ValueError("--reports is for a pattern such as 'class/*.py:pearson'; use --html")
    if pages and os.path.exists(pages) and not os.path.isdir(pages):
        raise ValueError(f"cannot write reports in {pages}: it is not a folder")
    outputs = [path for path in (junit, html, csv, write_known, plot) if path]
    if len(set(map(os.path.realpath, outputs))) < len(outputs):
        raise ValueError("the output files must differ")
    for path in outputs:
        check_output(
            path,
            [
                *class_files,
                *_subject_files(target, cmd, fortran or c),
                None if path == write_known else known,
            ],
        )
    check_plot(plot, [])
    if plot and (faithful or (targets and not set(targets) & set(FUNCTIONS))):
        raise ValueError(f"--plot draws the right digits of {joined(FUNCTIONS, 'or')}")
    if known and write_known and os.path.realpath(known) != os.path.realpath(write_known):
        raise ValueError("--write-known-failures also reads its file, so give only that")
    known = known or (write_known if write_known and os.path.isfile(write_known) else None)
    earlier = read_known(known, faithful) if known else Known()
    suite = earlier.suite_to_run(suite)
    settings = Settings(
        None,
        faithful,
        strict,
        edge,
        random,
        seed,
        suite,
        min_n,
        p_floor,
        listed(check) or "all",
        largest,
        whole_class.MOST_HANGS if class_files else math.inf,
    )

    for name in targets:
        settings.checked(name)
    page_paths = _pages(class_files, pages) if pages else {}
    for page in page_paths.values():
        page.parent.mkdir(parents=True, exist_ok=True)
        check_output(str(page), class_files)

    # A user's own program may not bear being run twice at once.
    is_ours_to_run = bool(fortran or c or class_files) or target in READY_MADE
    jobs = jobs or (min(usable_cores(), _MOST_JOBS) if is_ours_to_run else 1)
    with (
        unwinding_on_signals(),
        working(f"validating {source}") as advance,
        tempfile.TemporaryDirectory() as scratch,
    ):
        try:
            made = make(source, targets, precision and precision.value, timeout, Path(scratch))
            reports = run_all(made, settings, earlier, jobs, advance)
        except NotJudgedError as error:
            raise ValueError(f"not judged: {error}") from None

    judged = [report for report in reports if not report.not_judged]
    if junit:
        write_whole(junit, junit_xml(reports).encode())
    if html:
        write_whole(html, html_page(reports).encode())
    if csv:
        write_whole(csv, marks_csv(reports))
    for file, page in page_paths.items():
        write_whole(str(page), html_page([each for each in reports if each.file == file]).encode())
    if plot and (drawn := list(filter(has_picture, reports))):
        write_whole(plot, picture(drawn, Path(plot).suffix[1:].lower()))
    elif plot:
        note(f"{plot} was not written, as no special function was judged")
    if write_known and judged:
        write_whole(write_known, known_text(judged, earlier).encode())
    reasons = dict.fromkeys(report.not_judged for report in reports)
    is_one_error = len(reports) == 1 or (len(reasons) == 1 and not (fortran or c))
    is_only_an_error = not judged and is_one_error and not class_files
    if as_json:
        emit_json("validate", json_document(reports))
    elif not is_only_an_error:
        emit(marks(reports) if class_files else summaries(reports))
    if not judged:
        raise ValueError(
            f"not judged: {reports[0].not_judged}"
            if is_only_an_error
            else "nothing was judged; the report says why"
        )
    if not all(report.ok for report in reports):
        raise typer.Exit(1 if len(judged) == len(reports) else 2)


def _pages(files: list[str], folder: str) -> dict[str, Path]:
    """Each has its file's name and subfolder, so no two are the same."""
    root = os.path.commonpath([os.path.dirname(os.path.abspath(file)) for file in files])
    return {file: Path(folder, f"{os.path.relpath(file, root)}.html") for file in files}


def _subject_files(target: str | None, cmd: str | None, compiled: str | None) -> list[str]:
    from nr_port.validation._subjects.compiled.sources import sources_at

    module = (target or "").rpartition(":")[0]
    sources = sources_at(Path(compiled)) if compiled else []
    return [
        module,
        f"{module.replace('.', '/')}.py",
        *split_command(cmd or ""),
        compiled or "",
        *map(str, sources),
    ]
