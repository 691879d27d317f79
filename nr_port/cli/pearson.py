"""nr-port pearson: Stata's pwcorr."""

import math
from typing import Annotated, Any, cast

import typer

from nr_port.cli._correlate import correlate
from nr_port.cli._files import FileArgument, reads_files
from nr_port.cli._output import emit, emit_json
from nr_port.cli._stata_flags import ColumnsArgument, Request, takes_stata_flags
from nr_port.cli._stata_layout import summary_report
from nr_port.cli._typed import (
    Typed,
    file_or_typed,
    required,
    takes_typed_data,
)
from nr_port.tables import ReadOptions

EXAMPLES = ["nr-port pearson auto mpg price --ci", "nr-port pearson --r 0.45 --n 20"]


@reads_files
@takes_typed_data
@takes_stata_flags
def command(
    file: FileArgument = None,
    columns: ColumnsArgument = None,
    *,
    typed: Typed | None,
    r: Annotated[
        float | None,
        typer.Option(
            "--r", metavar="R", help="Test this r, when you do not have the data. It needs --n."
        ),
    ] = None,
    n: Annotated[
        int | None, typer.Option("--n", metavar="N", help="The sample size that goes with --r.")
    ] = None,
    obs: Annotated[bool, typer.Option("--obs", help="Show each pair's number of rows.")] = False,
    sig: Annotated[bool, typer.Option("--sig", help="Show each pair's p-value.")] = False,
    casewise: Annotated[
        bool,
        typer.Option(
            "--casewise", "--listwise", help="Use only the rows that have a value in every column."
        ),
    ] = False,
    request: Request,
    reading: ReadOptions,
) -> None:
    """Compute Pearson's r and its p-value.

    Two columns give a short report, and more give a matrix, as in Stata's pwcorr. Each pair of
    columns uses all the rows that have both values. --stats takes r, obs and p.
    """
    file = file_or_typed(file, typed)
    if r is not None or n is not None:
        if r is None or n is None or file is not None:
            raise ValueError("give --r and --n together, in place of the data")
        _from_a_summary(r, n, request)
        return
    if casewise and request.pairwise:
        raise ValueError("give only one of --pw and --casewise")
    request.pairwise = not casewise
    stats = ["r" if name == "rho" else name for name in request.display.stats or ["r"]]
    stats += [name for name, is_asked in (("p", sig), ("obs", obs)) if is_asked]
    request.display.stats = list(dict.fromkeys(stats))
    correlate("pearson", required(file), columns, request, reading)


def _from_a_summary(r: float, n: int, request: Request) -> None:
    from nr_port.stats import pearson_t

    level, kind = request.interval or (0.95, "auto")
    of_rows = request.by or request.conditions or request.row_ranges or request.plot
    is_by_formula = kind != "robust" and request.testing["method"] in ("asymptotic", "auto")
    if of_rows or request.adjust or not is_by_formula:
        raise ValueError(
            "without the data, --r takes only --alternative, --ci, --digits and --json"
        )
    if math.isnan(r):
        raise ValueError("--r must be a number from -1 to 1")
    result = pearson_t(r, n, alternative=cast(Any, request.alternative))
    low, high = result.confidence_interval(level) if n > 3 else (-1.0, 1.0)
    if request.as_json:
        test = {"r": r, "obs": n, "t": result.statistic, "df": n - 2, "p": result.pvalue}
        test["log10_p"] = result.log10_pvalue
        interval = {"ci_level": level, "ci_low": low, "ci_high": high}
        emit_json("pearson --r", {"alternative": request.alternative} | test | interval)
    else:
        emit(summary_report(result, level, (low, high), request.display.digits))
