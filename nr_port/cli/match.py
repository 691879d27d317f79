"""nr-port match: whether each printed figure is right, a mistake or unexplained."""

import sys
from dataclasses import asdict
from enum import StrEnum
from typing import Annotated, Any

import numpy as np
import typer

from nr_port._book.routines import ROUTINES
from nr_port._support.text import counted
from nr_port.cli._arguments import AgainstOption, ByOption, ColumnsArgument, scalars_of
from nr_port.cli._files import FileArgument, IfOption, InOption, reads_files
from nr_port.cli._match_report import report
from nr_port.cli._output import JsonFlag, emit, emit_json
from nr_port.cli._progress import working
from nr_port.cli._samples import Source, read_shape
from nr_port.cli._typed import Typed, file_or_typed, takes_typed_data
from nr_port.tables import ReadOptions
from nr_port.textbook import Matches, match
from nr_port.textbook.internal import CDF_FORMS, distribution_named

Test = StrEnum("Test", "pearson spearman kendall table ks ks2d betai erfcc gammq gammln probks")
# The number of columns in each sample, where it is not one sample of two.
_SHAPES = {"table": None, "ks": (1, 1), "ks2d": (2, 2)}

EXAMPLES = [
    "nr-port match spearman twinning --printed 0.677 --printed p=0.0014",
    "nr-port match pearson --printed 'r(18) = .45, p = .046'",
    "nr-port match betai --at 30,10,0.8 --printed 0.7586405",
]


@reads_files
@takes_typed_data
def command(
    test: Annotated[
        Test,
        typer.Argument(
            metavar="TEST",
            help="The kind of test: pearson, spearman, kendall, table, ks or ks2d. Or a function: "
            "betai, erfcc, gammq, gammln or probks.",
        ),
    ],
    file: FileArgument = None,
    columns: ColumnsArgument = None,
    *,
    printed: Annotated[
        list[str],
        typer.Option(
            metavar="TEXT",
            help="Exactly what was printed: a figure such as 0.594 or p=.07, a sentence, or a "
            "program's output; - reads it from standard input. Repeatable.",
        ),
    ],
    typed: Typed | None,
    r: Annotated[
        str | None,
        typer.Option(
            "--r",
            metavar="R",
            help="The coefficient as it was printed, when you do not have the data.",
        ),
    ] = None,
    n: Annotated[
        int | None,
        typer.Option("--n", metavar="N", help="The sample size, when you do not have the data."),
    ] = None,
    by: ByOption = None,
    against: AgainstOption = None,
    cdf: Annotated[
        str | None,
        typer.Option(
            "--cdf",
            metavar="SPEC",
            help=f"The distribution to test one sample against: {CDF_FORMS}. A plain normal tries "
            "both N(0, 1) and a normal fitted to the data.",
        ),
    ] = None,
    at: Annotated[
        str | None,
        typer.Option("--at", metavar="NUMBERS", help="A function's arguments, as in 2,3,0.5."),
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 1 for a mistake as well.")
    ] = False,
    if_: IfOption = None,
    in_: InOption = None,
    as_json: JsonFlag = False,
    reading: ReadOptions,
) -> None:
    """Say whether each printed figure is right, a mistake or unexplained.

    It names the convention or the mistake that gives the figure. Without data, it checks the
    figures against one another. It exits with 1 if any figure is unexplained.
    """
    file = file_or_typed(file, typed)
    source = Source(file, columns or [], reading, by, against, None, if_ or [], in_ or [])
    if file is not None and (r is not None or n is not None):
        raise ValueError("give either the data, as FILE, --x and --y or --table; or --r and --n")
    if file is None and (by or against or cdf or if_ or in_):
        raise ValueError("--by, --against, --cdf, --if and --in need the data")
    if cdf and (test != "ks" or by or against):
        raise ValueError("--cdf is for ks with one sample")
    if (by and test not in _SHAPES) or (against and test not in ("ks", "ks2d")):
        raise ValueError(f"--by and --against are for tests of two samples, not {test}")
    if "-" in printed and file == "-":
        raise ValueError("standard input can hold either the data or --printed, but not both")
    if test in ROUTINES:
        title, data = _arguments(test, source, at)
    elif at:
        raise ValueError(f"--at is for a function such as betai, not {test}")
    else:
        title, data = _without_data(test, r, n) if file is None else _data(test, source, cdf)
    texts = [sys.stdin.read() if each == "-" else each for each in printed]
    with working("trying the variants"):
        found = match(test.value, *data, printed=texts, r=r, n=n)
    if as_json:
        emit_json("match", {"test": test.value, "figures": list(map(_document, found))})
    else:
        emit([title, *report(found)])
    failing = ("unexplained", "mistake") if strict else ("unexplained",)
    if any(each.verdict in failing for each in found):
        raise typer.Exit(1)


def _arguments(function: str, source: Source, at: str | None) -> tuple[str, list[Any]]:
    if source.file is not None:
        raise ValueError(f"{function} reads no data; give its arguments with --at")
    scalars = scalars_of(ROUTINES[function], at, is_example=False)
    return f"{function}({', '.join(f'{each:.15g}' for each in scalars)})", scalars


def _without_data(test: str, r: str | None, n: int | None) -> tuple[str, list[Any]]:
    given = ", ".join(f"{name} = {value}" for name, value in (("r", r), ("n", n)) if value)
    no_ties = ", as if there were no ties" if test in ("spearman", "kendall") else ""
    title = f"No data: the figures are checked against {given or 'one another'}{no_ties}."
    return title, []


def _data(test: str, source: Source, cdf: str | None) -> tuple[str, list[Any]]:
    read = read_shape(source, (1,) if cdf else _SHAPES.get(test, (2,)))
    arrays: list[Any] = list(read.arrays)
    if test == "table":
        arrays = [np.column_stack(arrays)]
    elif test == "ks2d":
        arrays = [np.column_stack(arrays[:2]), np.column_stack(arrays[2:])]
    elif cdf:
        arrays.append(cdf if cdf == "normal" else distribution_named(cdf))
        either = "N(0, 1), and against a normal fitted to the data"
        read.title += f" against {either if cdf == 'normal' else arrays[-1]}"
    left_out = f"; {counted(read.left_out, 'row')} with missing values left out"
    return read.title + (left_out if read.left_out else ""), arrays


def _document(matches: Matches) -> dict[str, Any]:
    return {
        "printed": matches.printed,
        "verdict": matches.verdict,
        "is_understood": matches.is_understood,
        "matches": [asdict(each) | {"could_be_chance": each.could_be_chance} for each in matches],
        "nearest": list(map(asdict, matches.nearest)),
        "in_brackets": list(map(_document, matches.in_brackets)),
    }
