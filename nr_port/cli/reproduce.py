"""nr-port reproduce: the published figures, recomputed."""

import math
from dataclasses import asdict
from itertools import groupby
from typing import Annotated

import typer

from nr_port import __version__
from nr_port._support.text import aligned
from nr_port.cli._files import read_file, reads_files
from nr_port.cli._output import JsonFlag, emit, emit_json, note
from nr_port.cli._progress import working
from nr_port.tables import ReadOptions
from nr_port.textbook import Figure, reproduce
from nr_port.textbook.internal import SOURCES, STATES_COLUMNS, why_no_stats

EXAMPLES = ["nr-port reproduce twinning"]


@reads_files
def command(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="NAME", help=f"Any of {', '.join(SOURCES)}. By default, all."),
    ] = None,
    *,
    data: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help="Your copy of Stata's states2.dta, which the states example needs."
        ),
    ] = None,
    as_json: JsonFlag = False,
    reading: ReadOptions,
) -> None:
    """Recompute the published figures of the bundled examples.

    It exits with 1 if any figure differs in its printed digits.
    """
    names = list(dict.fromkeys(names or SOURCES))
    states = None
    if data is not None:
        if "states" not in names:
            raise ValueError("--data is for the states example")
        states = read_file(
            data, reading, lambda table: {n: table.column(n).numbers() for n in STATES_COLUMNS}
        )
    with working("recomputing"):
        figures = [
            f for name in names for f in reproduce(name, states if name == "states" else None)
        ]
    if as_json:
        emit_json("reproduce", {"figures": [asdict(figure) for figure in figures]})
    else:
        emit(_report(figures))
    if missing := why_no_stats():
        note(f"these figures are the oracle's, as far as it can count. {missing}")
    if any(figure.outcome == "differs" for figure in figures):
        raise typer.Exit(1)


def _ours(figure: Figure) -> str:
    if figure.ours is None:
        return "-"
    if figure.printed in ("yes", "no"):
        return "yes" if figure.ours else "no"
    return "none" if math.isnan(figure.ours) else f"{figure.ours:.9g}"


def _report(figures: list[Figure]) -> list[str]:
    lines = [f"Recomputed by nr-port {__version__}.", ""]
    for (example, published, source), group in groupby(
        figures, lambda f: (f.example, f.published, f.source)
    ):
        rows = [["figure", "printed" if published else "recorded", "ours", ""]]
        rows += [
            [f.name, f.printed, _ours(f), f.outcome.replace("differs", "DIFFERS")] for f in group
        ]
        lines += [f"{example}: {'from ' if published else ''}{source}"]
        lines += [*(f"  {line}" for line in aligned(rows, left=(0, 3))), ""]
    for published, title in ((True, "Published figures"), (False, "Our own recorded figures")):
        outcomes = [figure.outcome for figure in figures if figure.published == published]
        counts = [outcomes.count(outcome) for outcome in ("agrees", "differs", "not run")]
        if outcomes:
            lines.append(f"{title}: {counts[0]} agree, {counts[1]} differ, {counts[2]} not run.")
    if any((figure.example, figure.outcome) == ("states", "not run") for figure in figures):
        lines.append("The states example needs your own copy of the data: --data states2.dta")
    return lines
