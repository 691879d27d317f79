"""nr-port ktau: Stata's ktau."""

from typing import Annotated

import typer

from nr_port.cli._correlate import correlate
from nr_port.cli._files import FileArgument, reads_files
from nr_port.cli._stata_flags import ColumnsArgument, Request, takes_stata_flags
from nr_port.cli._typed import (
    Typed,
    file_or_typed,
    required,
    takes_typed_data,
)
from nr_port.tables import ReadOptions

EXAMPLES = ["nr-port ktau auto mpg rep78", 'nr-port ktau --table "21,9;12,18"']


@reads_files
@takes_typed_data
@takes_stata_flags
def command(
    file: FileArgument = None,
    columns: ColumnsArgument = None,
    *,
    typed: Typed | None,
    continuity: Annotated[
        bool,
        typer.Option(
            help="Apply a continuity correction to the asymptotic p-value, as Stata does."
        ),
    ] = True,
    request: Request,
    reading: ReadOptions,
) -> None:
    """Compute Kendall's rank correlation, tau, and its p-value.

    Two columns give a short report, and more give a matrix, as in Stata's ktau. --stats takes taua,
    taub, score, se, obs and p.
    """
    correlate("ktau", required(file_or_typed(file, typed)), columns, request, reading, continuity)
