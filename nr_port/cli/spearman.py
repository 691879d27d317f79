"""nr-port spearman: Stata's spearman, and the table of critical values."""

import math
from typing import Annotated

import typer

from nr_port._support.text import aligned
from nr_port.cli._correlate import correlate
from nr_port.cli._files import FILE_HELP, reads_files
from nr_port.cli._output import emit, emit_json
from nr_port.cli._progress import working
from nr_port.cli._stata_flags import ColumnsArgument, Request, takes_stata_flags
from nr_port.tables import ReadOptions

_LEVELS = [0.05, 0.025, 0.01, 0.005]
_SIZES = [*range(4, 31), 35, 40, 45, *range(50, 101, 10)]


@reads_files
@takes_stata_flags
def command(
    file: Annotated[str | None, typer.Argument(help=FILE_HELP)] = None,
    columns: ColumnsArgument = None,
    *,
    critical: Annotated[
        bool, typer.Option("--critical", help="Print the table of critical values.")
    ] = False,
    request: Request,
    reading: ReadOptions,
) -> None:
    """Spearman's rho, as in Stata. --stats takes rho, obs and p."""
    if critical == (file is not None):
        raise ValueError("give either a FILE or --critical")
    if critical and request.plot:
        raise ValueError("there is no plot for --critical")
    if file is None:
        _critical_table(request.as_json)
    else:
        correlate("spearman", file, columns, request, reading)


def _critical_table(as_json: bool) -> None:
    from nr_port.stats.internal import MOST_EXACT_ROWS, critical_values

    with working("counting pairings"):
        table = [critical_values(n, _LEVELS) for n in _SIZES]
    if as_json:
        exact = [n <= MOST_EXACT_ROWS for n in _SIZES]
        document = {"alpha": _LEVELS, "n": _SIZES, "exact": exact, "critical": table}
        emit_json("spearman --critical", document)
        return
    rows = [["one-sided", *map(str, _LEVELS)], ["two-sided", *(str(2 * a) for a in _LEVELS)], ["n"]]
    for n, values in zip(_SIZES, table, strict=True):
        cells = ["-" if math.isnan(value) else f"{value:.4f}" for value in values]
        rows.append([str(n), *cells, "approximate" if n > MOST_EXACT_ROWS else ""])
    title = "Critical values of Spearman's rho, without ties. Reject at or above the value."
    emit([title, "", *aligned(rows, left=()), "", "- means that no rho is that rare."])
