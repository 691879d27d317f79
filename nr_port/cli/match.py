"""nr-port match: what a printed figure is, and which convention or mistake gives it."""

import math
import textwrap
from dataclasses import asdict
from enum import StrEnum
from typing import Annotated, Any

import numpy as np
import typer

from nr_port._support.text import counted, first_few
from nr_port.cli._arguments import AgainstOption, ByOption, CdfOption, ColumnsArgument
from nr_port.cli._files import FileArgument, reads_files
from nr_port.cli._output import JsonFlag, emit, emit_json
from nr_port.cli._progress import working
from nr_port.cli._samples import Source, read_shape
from nr_port.cli._typed import Typed, file_or_typed, takes_typed_data
from nr_port.tables import ReadOptions
from nr_port.textbook import Match, Matches, match
from nr_port.textbook.internal import distribution_named

Test = StrEnum("Test", "pearson spearman kendall table ks ks2d")
# The number of columns in each sample, where it is not one sample of two.
_SHAPES = {"table": None, "ks": (1, 1), "ks2d": (2, 2)}
_MOST_OTHERS, _WIDTH = 2, 96

EXAMPLES = [
    "nr-port match spearman twinning --printed 0.677 --printed p=0.0014",
    "nr-port match pearson --r 0.45 --n 20 --printed p=0.023",
]


@reads_files
@takes_typed_data
def command(
    test: Annotated[
        Test,
        typer.Argument(
            metavar="TEST", help="The kind of test: pearson, spearman, kendall, table, ks or ks2d."
        ),
    ],
    file: FileArgument = None,
    columns: ColumnsArgument = None,
    *,
    printed: Annotated[
        list[str],
        typer.Option(
            metavar="FIGURE",
            help="A figure exactly as it was printed, such as 0.594 or p=.07. Repeatable.",
        ),
    ],
    typed: Typed | None,
    r: Annotated[
        str | None,
        typer.Option(
            "--r",
            metavar="R",
            help="The coefficient as it was printed, when you do not have the data. It needs --n.",
        ),
    ] = None,
    n: Annotated[
        int | None, typer.Option("--n", metavar="N", help="The sample size that goes with --r.")
    ] = None,
    by: ByOption = None,
    against: AgainstOption = None,
    cdf: CdfOption = None,
    as_json: JsonFlag = False,
    reading: ReadOptions,
) -> None:
    """Find which formula, convention or mistake gives a printed figure.

    It exits with 1 if any figure matches nothing.
    """
    source = Source(file_or_typed(file, typed), columns or [], reading, by, against)
    if (r is None) != (n is None) or (r is None) == (source.file is None):
        raise ValueError("give either the data, as FILE, --x and --y or --table; or --r and --n")
    if cdf and (test != "ks" or by or against):
        raise ValueError("--cdf is for ks with one sample")
    if (by and test not in _SHAPES) or (against and test not in ("ks", "ks2d")):
        raise ValueError(f"--by and --against are for tests of two samples, not {test}")
    title, data = (f"r = {r}, n = {n}", []) if source.file is None else _data(test, source, cdf)
    with working("trying the variants"):
        found = match(test.value, *data, printed=printed, r=r, n=n)
    if as_json:
        emit_json("match", {"test": test.value, "figures": list(map(_document, found))})
    else:
        emit([title, *(line for matches in found for line in ["", *_report(matches)])])
    if not all(found):
        raise typer.Exit(1)


def _data(test: str, source: Source, cdf: str | None) -> tuple[str, list[Any]]:
    read = read_shape(source, (1,) if cdf else _SHAPES.get(test, (2,)))
    arrays: list[Any] = list(read.arrays)
    if test == "table":
        arrays = [np.column_stack(arrays)]
    elif test == "ks2d":
        arrays = [np.column_stack(arrays[:2]), np.column_stack(arrays[2:])]
    elif cdf:
        arrays.append(distribution_named(cdf))
    left_out = f"; {counted(read.left_out, 'row')} with missing values left out"
    return read.title + (left_out if read.left_out else ""), arrays


def _document(matches: Matches) -> dict[str, Any]:
    return {
        "printed": matches.printed,
        "matches": [asdict(each) | {"could_be_chance": each.could_be_chance} for each in matches],
        "nearest": list(map(asdict, matches.nearest)),
    }


def _report(matches: Matches) -> list[str]:
    if not matches:
        nearest = [f"{_name(each)} = {each.value:.10g}" for each in matches.nearest]
        lead = "The nearest right values are:" if nearest else "No such quantity is known here."
        return [f"{matches.printed} matches nothing. {lead}", *_indented(nearest)]
    best, *rest = matches
    remarks = [f"{'A mistake' if best.is_mistake else 'Variant'}: {best.variant}."]
    remarks = remarks if best.variant != "default" else []
    if best.right_value is not None:
        remarks.append(f"The right value is {best.right_value:.8g}.")
    if best.programs:
        remarks.append(f"Used by: {'; '.join(best.programs)}.")
    if best.fit == "within the bound":
        remarks.append("A bound says little about the variant.")
    elif best.could_be_chance:
        share = f"{min(best.chance, 0.99):.0%}"
        remarks.append(f"This could well be chance: {share} of such figures would match something.")
    same = [each for each in rest if math.isclose(each.value, best.value, rel_tol=1e-9)]
    if same:
        remarks.append(
            f"Here that is also: {first_few(list(map(_name, same)), _MOST_OTHERS, '; ')}."
        )
    others = [each for each in rest if each not in same]
    remarks += [
        f"Less likely: {_name(each)} = {each.value:.10g}." for each in others[:_MOST_OTHERS]
    ]
    if len(others) > _MOST_OTHERS:
        remarks.append(f"--json lists {len(others) - _MOST_OTHERS} more.")
    verdict = f"{matches.printed} matches {best.quantity} = {best.value:.10g}, {best.fit}."
    return [verdict, *_indented(remarks)]


def _name(found: Match) -> str:
    kind = "a mistake: " if found.is_mistake else ""
    return found.quantity + (f" ({kind}{found.variant})" if found.variant != "default" else "")


def _indented(remarks: list[str]) -> list[str]:
    wrapper = textwrap.TextWrapper(
        _WIDTH, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False
    )
    return [line for remark in remarks for line in wrapper.wrap(remark)]
