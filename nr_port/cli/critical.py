"""nr-port critical: how large a coefficient must be to be significant."""

from enum import StrEnum
from typing import Annotated

import typer

from nr_port.cli._critical_table import print_critical_values
from nr_port.cli._output import DigitsOption, JsonFlag

Coefficient = StrEnum("Coefficient", "pearson spearman kendall")


def command(
    coefficient: Annotated[Coefficient, typer.Argument(help="pearson, spearman or kendall.")],
    *,
    n: Annotated[
        list[int] | None,
        typer.Option("--n", help="The number of rows. Repeatable; the default is the whole table."),
    ] = None,
    alpha: Annotated[
        list[float] | None, typer.Option(help="A one-sided level, such as 0.05. Repeatable.")
    ] = None,
    digits: DigitsOption = 4,
    as_json: JsonFlag = False,
) -> None:
    """Print critical values of r, rho or tau, for one n or as a table."""
    print_critical_values("critical", coefficient.value, n, alpha, digits, as_json)
