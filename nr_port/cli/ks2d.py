"""nr-port ks2d: the two-dimensional Kolmogorov-Smirnov test."""

import os
from dataclasses import asdict
from enum import StrEnum
from functools import partial
from typing import Annotated, Any

import typer

from nr_port._support.text import aligned, format_p
from nr_port.cli._files import reads_files
from nr_port.cli._output import DigitsOption, JsonFlag, emit, emit_json
from nr_port.cli._plotting import PlotOption, check_plot, panels
from nr_port.cli._progress import working
from nr_port.cli._samples import Data, Source, one_sample, two_samples
from nr_port.cli._testing import (
    Ks2dMethod,
    draws_of,
    method_text,
    speaking_of_flags,
    takes_draws,
)
from nr_port.cli._typed import (
    Typed,
    file_or_typed,
    is_a_table,
    required,
    takes_typed_data,
)
from nr_port.tables import ReadOptions
from nr_port.textbook import DATASETS

_MODEL_FORMS = "uniform[:XMIN,XMAX,YMIN,YMAX] or normal[:MEANX,MEANY,SDX,SDY,RHO]"

EXAMPLES = ["nr-port ks2d sn1987a time_s energy_mev --by detector"]


class Borders(StrEnum):
    LOWER = "lower"
    DROP = "drop"
    SPLIT = "split"
    WIDEN = "widen"


@reads_files
@takes_typed_data
@takes_draws
def command(
    inputs: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="FILE [FILE2] X Y",
            help="The file and its two columns. The second sample comes from FILE2 or --by, "
            "unless you give --model.",
        ),
    ] = None,
    *,
    typed: Typed | None,
    by: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN", help="The column that splits the rows into two samples."),
    ] = None,
    model: Annotated[
        str | None,
        typer.Option(
            metavar="SPEC", help=f"Compare one sample with a distribution: {_MODEL_FORMS}."
        ),
    ] = None,
    borders: Annotated[
        Borders,
        typer.Option(
            help="In which quadrant to count a point that lies on a border. lower is the "
            "book's rule."
        ),
    ] = Borders.LOWER,
    method: Annotated[
        Ks2dMethod, typer.Option(help="How to find the p-value.")
    ] = Ks2dMethod.asymptotic,
    drawing: dict[str, Any],
    digits: DigitsOption = 4,
    plot: PlotOption = None,
    as_json: JsonFlag = False,
    reading: ReadOptions,
) -> None:
    """Compare two samples of points, with the 2-D Kolmogorov-Smirnov test.

    It can also compare one sample with a distribution.
    """
    from nr_port import stats
    from nr_port.stats.internal import QUICK_METHODS, progress_to, side_by_side

    file, names = required(file_or_typed(inputs[0] if inputs else None, typed)), (inputs or [])[1:]
    check_plot(plot, [file, *names])
    if is_a_table(file):
        raise ValueError("ks2d compares points, not counts; type them in with --x and --y")
    if by and model:
        raise ValueError("give only one of --by and --model")
    if model:
        against: Any = _model(model)
        data = one_sample(file, Source(file, names, reading), 2)
    else:
        second = None if by or typed else _take_second_file(names)
        data = two_samples(Source(file, names, reading, by, second))
        against = dict(enumerate(data.arrays[2:]))
    points = dict(enumerate(data.arrays[:2]))
    testing = {"method": method.value, **drawing}
    with speaking_of_flags(), working("ks2d") as advance, progress_to(advance):
        test = partial(
            stats.ks2d_model if model else stats.ks2d, points, against, borders=borders.value
        )
        tests = side_by_side(test, testing)
    result = tests[0][0]

    if plot:
        from nr_port.textbook.plots import quadrants

        with panels(plot, 1, 1) as axes:
            about: dict[str, Any] = {"names": data.variables, "samples": data.samples}
            quadrants(points, against, borders=borders.value, ax=axes[0, 0], **about)
    if as_json:
        fields = asdict(result)
        renamed = {"statistic": "d", "pvalue": "p", "log10_pvalue": "log10_p"}
        document = {renamed.get(name, name): value for name, value in fields.items()}
        about = {"variables": data.variables, "samples": data.samples}
        about_model = {"model": asdict(against)} if model else {}
        document |= draws_of(testing)
        for found, keywords in tests:
            if found is not result or found.method in QUICK_METHODS:
                beside: dict[str, Any] = draws_of(keywords) or {"log10_p": found.log10_pvalue}
                document[found.method] = {"p": found.pvalue} | beside
        emit_json("ks2d", about | about_model | document)
    else:
        emit(_report(data, repr(against) if model else "", tests, digits))


def _take_second_file(names: list[str]) -> str:
    """It may come before X and Y, or after them."""
    for place in (0, -1) if len(names) in (1, 3) else ():
        if names[place] in ("-", *DATASETS) or os.path.exists(names[place]):
            return names.pop(place)
    if len(names) in (1, 3):
        return names.pop(0)
    raise ValueError("ks2d needs --by GROUP, a second file, or --model")


def _model(text: str) -> Any:
    from nr_port.stats import BivariateNormal, UniformRectangle

    name, _, listed = text.partition(":")
    kinds = {
        "uniform": (UniformRectangle, 4),
        "quadvl": (UniformRectangle, 0),
        "normal": (BivariateNormal, 5),
    }
    try:
        kind, count = kinds[name]
        numbers = [float(number) for number in listed.split(",")] if listed else []
    except (KeyError, ValueError):
        raise ValueError(f"--model must be {_MODEL_FORMS}, not {text!r}") from None
    if len(numbers) not in (0, count):
        raise ValueError(f"--model {name} takes {count} numbers, not {len(numbers)}")
    return kind(*numbers)


def _report(
    data: Data, model: str, tests: list[tuple[Any, dict[str, Any]]], digits: int
) -> list[str]:
    result = tests[0][0]
    rows = [["Number of obs", "=", f"{result.n1}" + ("" if model else f" and {result.n2}")]]
    parts = "" if model else f"  (D1 = {result.d1:.{digits}f}, D2 = {result.d2:.{digits}f})"
    rows.append(["D", "=", f"{result.statistic:.{digits}f}{parts}"])
    if result.quadrant:
        origin = ", ".join(map("{} = {}".format, data.variables, result.origin))
        rows.append(["Largest gap", "=", f"{result.quadrant} of {origin}"])
    rows.append(["Borders", "=", result.borders])
    for found, testing in tests:
        p = format_p(found.pvalue, found.log10_pvalue, digits)
        rows.append(["Prob", "=", f"{p}  ({method_text(found.method, testing)})"])
    return [
        data.title + (f" against {model}" if model else ""),
        "",
        *aligned(rows, left=(2,), gap=" "),
    ]
