"""The arguments and flags that pearson, spearman and ktau share."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated, Any

import typer

from nr_port.cli import _stata_layout as layout
from nr_port.cli._files import FILE_HELP
from nr_port.cli._flags import with_flags
from nr_port.cli._interval_flags import IntervalRequest, asks_for_intervals
from nr_port.cli._output import DigitsOption, JsonFlag, listed
from nr_port.cli._plotting import PlotOption
from nr_port.cli._testing import Method, takes_draws

FileArgument = Annotated[str | None, typer.Argument(help=FILE_HELP)]
ColumnsArgument = Annotated[
    list[str] | None,
    typer.Argument(help="Names, numbers, mpg-weight or pr*. The default is all numeric ones."),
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
        str | None, typer.Option(help="What a matrix shows, with commas, as in rho,obs,p.")
    ] = None,
    print_: Annotated[
        float | None, typer.Option("--print", help="Blank the cells whose p is above this.")
    ] = None,
    star: Annotated[float | None, typer.Option(help="Star those whose p is at most this.")] = None,
    adjust: Annotated[
        Adjustment | None,
        typer.Option(
            help="Adjust p for the number of pairs. bh and by control the false discovery rate."
        ),
    ] = None,
    bonferroni: Annotated[
        bool, typer.Option("--bonferroni", help="As --adjust bonferroni.")
    ] = False,
    sidak: Annotated[bool, typer.Option("--sidak", help="As --adjust sidak.")] = False,
    holm: Annotated[bool, typer.Option("--holm", help="As --adjust holm.")] = False,
    bh: Annotated[bool, typer.Option("--bh", help="As --adjust bh.")] = False,
    yekutieli: Annotated[bool, typer.Option("--yekutieli", help="As --adjust by.")] = False,
    pw: Annotated[bool, typer.Option("--pw", help="Leave out missing values pairwise.")] = False,
    matrix: Annotated[bool, typer.Option("--matrix", help="A matrix even for two.")] = False,
    by: Annotated[
        list[str] | None, typer.Option(help="Repeat for each group of these columns: sex,smoker")
    ] = None,
    if_: Annotated[
        list[str] | None,
        typer.Option("--if", help="Use the rows that meet this: 'mpg > 20 & x < .' Repeatable."),
    ] = None,
    in_: Annotated[
        list[str] | None, typer.Option("--in", help="Use this range of rows: 1/20")
    ] = None,
    alternative: Annotated[Alternative, typer.Option(help="The side.")] = Alternative.two_sided,
    *,
    interval: IntervalRequest | None,
    method: Annotated[Method, typer.Option(help="How to find p.")] = Method.asymptotic,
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
