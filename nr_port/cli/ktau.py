"""nr-port ktau: Stata's ktau."""

from typing import Annotated

import typer

from nr_port.cli._correlate import correlate
from nr_port.cli._files import reads_files
from nr_port.cli._stata_flags import ColumnsArgument, FileArgument, Request, takes_stata_flags
from nr_port.cli._typed import (
    Typed,
    file_or_typed,
    required,
    takes_typed_data,
)
from nr_port.tables import ReadOptions


@reads_files
@takes_typed_data
@takes_stata_flags
def command(
    file: FileArgument = None,
    columns: ColumnsArgument = None,
    *,
    typed: Typed | None,
    continuity: Annotated[
        bool, typer.Option(help="Correct the asymptotic p for continuity, as Stata does.")
    ] = True,
    request: Request,
    reading: ReadOptions,
) -> None:
    """Kendall's tau, as in Stata. --stats takes taua, taub, score, se, obs and p."""
    correlate("ktau", required(file_or_typed(file, typed)), columns, request, reading, continuity)
