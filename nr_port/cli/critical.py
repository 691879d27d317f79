"""nr-port critical: how large a coefficient must be to be significant."""

from enum import StrEnum
from typing import Annotated

import typer

from nr_port.cli._critical_table import print_critical_values
from nr_port.cli._output import DigitsOption, JsonFlag

Coefficient = StrEnum("Coefficient", "pearson spearman kendall")

EXAMPLES = ["nr-port critical spearman --n 19 --alpha 0.025"]


def command(
    coefficient: Annotated[
        Coefficient, typer.Argument(metavar="COEFFICIENT", help="pearson, spearman or kendall.")
    ],
    *,
    n: Annotated[
        list[int] | None,
        typer.Option(
            "--n",
            metavar="N",
            help="The sample size. Repeatable; by default, a whole table is printed.",
        ),
    ] = None,
    alpha: Annotated[
        list[float] | None,
        typer.Option(
            metavar="LEVEL",
            help="A one-sided significance level; for a two-sided test at 5%, give 0.025. "
            "Repeatable.",
        ),
    ] = None,
    digits: DigitsOption = 4,
    as_json: JsonFlag = False,
) -> None:
    """Print how large r, rho or tau must be to be significant."""
    print_critical_values("critical", coefficient.value, n, alpha, digits, as_json)
