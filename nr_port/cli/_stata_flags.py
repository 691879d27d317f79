"""The arguments and flags that pearson, spearman and ktau share."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated, Any

import typer

from nr_port.cli import _stata_layout as layout
from nr_port.cli._files import IfOption, InOption
from nr_port.cli._flags import with_flags
from nr_port.cli._interval_flags import IntervalRequest, asks_for_intervals
from nr_port.cli._output import DigitsOption, JsonFlag, listed
from nr_port.cli._plotting import PlotOption
from nr_port.cli._testing import Method, takes_draws

ColumnsArgument = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="COLUMN",
        help="Columns by name or number, or a range such as mpg-weight. By default, all "
        "the numeric ones.",
    ),
]


Adjustment = StrEnum("Adjustment", "bonferroni sidak holm bh by")


class Alternative(StrEnum):
    two_sided = "two-sided"
    greater = "greater"
    less = "less"


@dataclass
class Request:
    display: layout.Display
    adjust: str | None
    pairwise: bool
    by: list[str]
    conditions: list[str]
    row_ranges: list[str]
    alternative: str
    interval: IntervalRequest | None
    testing: dict[str, Any]
    plot: str | None
    as_json: bool

    @property
    def missing(self) -> str:
        return "pairwise" if self.pairwise else "casewise"


@takes_draws
@asks_for_intervals
def _request(
    stats: Annotated[
        str | None,
        typer.Option(metavar="NAMES", help="What each cell of a matrix shows, as in rho,obs,p."),
    ] = None,
    print_: Annotated[
        float | None,
        typer.Option(
            "--print", metavar="LEVEL", help="Leave blank the cells whose p-value is above this."
        ),
    ] = None,
    star: Annotated[
        float | None,
        typer.Option(
            metavar="LEVEL", help="Put a star on the cells whose p-value is at most this."
        ),
    ] = None,
    adjust: Annotated[
        Adjustment | None,
        typer.Option(
            help="Adjust the p-values for the number of pairs tested. bh and by control the "
            "false discovery rate."
        ),
    ] = None,
    bonferroni: Annotated[
        bool, typer.Option("--bonferroni", help="Short for --adjust bonferroni.")
    ] = False,
    sidak: Annotated[bool, typer.Option("--sidak", help="Short for --adjust sidak.")] = False,
    holm: Annotated[bool, typer.Option("--holm", help="Short for --adjust holm.")] = False,
    bh: Annotated[bool, typer.Option("--bh", help="Short for --adjust bh.")] = False,
    yekutieli: Annotated[bool, typer.Option("--yekutieli", help="Short for --adjust by.")] = False,
    pw: Annotated[
        bool,
        typer.Option(
            "--pw",
            help="For each pair of columns, use all the rows that have both values (pairwise "
            "deletion).",
        ),
    ] = False,
    matrix: Annotated[
        bool, typer.Option("--matrix", help="Print a matrix even for two columns.")
    ] = False,
    by: Annotated[
        list[str] | None,
        typer.Option(
            metavar="COLUMNS",
            help="Repeat the analysis for each group, as in --by sex or --by sex,smoker.",
        ),
    ] = None,
    if_: IfOption = None,
    in_: InOption = None,
    alternative: Annotated[
        Alternative,
        typer.Option(
            help="A two-sided test, or a one-sided test for a positive (greater) or negative "
            "(less) correlation."
        ),
    ] = Alternative.two_sided,
    *,
    interval: IntervalRequest | None,
    method: Annotated[Method, typer.Option(help="How to find the p-value.")] = Method.asymptotic,
    drawing: dict[str, Any],
    digits: DigitsOption = 4,
    plot: PlotOption = None,
    as_json: JsonFlag = False,
) -> Request:
    flags = {"bonferroni": bonferroni, "sidak": sidak, "holm": holm, "bh": bh, "by": yekutieli}
    adjustments = [name for name, given in flags.items() if given or name == adjust]
    if len(adjustments) > 1:
        raise ValueError(
            "give only one of --bonferroni, --sidak, --holm, --bh, --yekutieli and --adjust"
        )
    for flag, level in (("--print", print_), ("--star", star)):
        if level is not None and not 0 < level <= 1:
            raise ValueError(f"{flag} must be a level between 0 and 1, such as 0.05, not {level:g}")
    display = layout.Display(listed([stats or ""]), print_, star, matrix, digits)
    return Request(
        display,
        adjustments[0] if adjustments else None,
        pw,
        by or [],
        if_ or [],
        in_ or [],
        alternative.value,
        interval,
        {"method": method.value, **drawing},
        plot,
        as_json,
    )


takes_stata_flags = with_flags("request", _request)
