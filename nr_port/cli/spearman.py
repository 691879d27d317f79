"""nr-port spearman: Stata's spearman, and the table of critical values."""

from typing import Annotated

import typer

from nr_port.cli._correlate import correlate
from nr_port.cli._critical_table import print_critical_values
from nr_port.cli._files import FileArgument, reads_files
from nr_port.cli._stata_flags import ColumnsArgument, Request, takes_stata_flags
from nr_port.cli._typed import Typed, file_or_typed, required, takes_typed_data
from nr_port.tables import ReadOptions

EXAMPLES = [
    "nr-port spearman twinning --method exact",
    "nr-port spearman auto mpg price rep78 --stats rho,p",
]


@reads_files
@takes_typed_data
@takes_stata_flags
def command(
    file: FileArgument = None,
    columns: ColumnsArgument = None,
    *,
    typed: Typed | None,
    critical: Annotated[
        bool,
        typer.Option(
            "--critical",
            help="Print the table of critical values, as 'nr-port critical spearman' does.",
        ),
    ] = False,
    request: Request,
    reading: ReadOptions,
) -> None:
    """Compute Spearman's rank correlation, rho, and its p-value.

    Two columns give a short report, and more give a matrix, as in Stata's spearman. --stats takes
    rho, obs and p.
    """
    file = file_or_typed(file, typed)
    if not critical:
        correlate("spearman", required(file), columns, request, reading)
    elif file is not None:
        raise ValueError("give either a FILE or --critical")
    elif request.plot:
        raise ValueError("there is no plot for --critical")
    else:
        digits = request.display.digits
        print_critical_values(
            "spearman --critical", "spearman", None, None, digits, request.as_json
        )
