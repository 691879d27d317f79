"""nr-port pearson: Stata's pwcorr."""

from typing import Annotated

import typer

from nr_port.cli._correlate import correlate
from nr_port.cli._files import reads_files
from nr_port.cli._stata_flags import ColumnsArgument, FileArgument, Request, takes_stata_flags
from nr_port.tables import ReadOptions


@reads_files
@takes_stata_flags
def command(
    file: FileArgument,
    columns: ColumnsArgument = None,
    *,
    obs: Annotated[bool, typer.Option("--obs", help="Add obs to --stats.")] = False,
    sig: Annotated[bool, typer.Option("--sig", help="Add p to --stats.")] = False,
    casewise: Annotated[
        bool, typer.Option("--casewise", "--listwise", help="Use only the complete rows.")
    ] = False,
    request: Request,
    reading: ReadOptions,
) -> None:
    """Pearson's r, as in Stata's pwcorr. It is pairwise, and --stats takes r, obs and p."""
    if casewise and request.pairwise:
        raise ValueError("give only one of --pw and --casewise")
    request.pairwise = not casewise
    stats = ["r" if name == "rho" else name for name in request.display.stats or ["r"]]
    stats += [name for name, is_asked in (("p", sig), ("obs", obs)) if is_asked]
    request.display.stats = list(dict.fromkeys(stats))
    correlate("pearson", file, columns, request, reading)
