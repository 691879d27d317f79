"""Works out the correlations of each group of --by, under one display of progress."""

import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

from nr_port._support.text import first_few
from nr_port._support.types import Array
from nr_port.cli._output import note
from nr_port.cli._progress import working
from nr_port.cli._stata_flags import Request
from nr_port.cli._stata_layout import STYLES, Interval
from nr_port.cli._testing import in_flags

_MOST_GROUPS_NAMED = 5


def each_group(
    command: str,
    data: dict[str, Array],
    members: list[Any],
    titles: list[str],
    request: Request,
    continuity: bool,
) -> list[tuple[Any, Interval | None]]:
    """A matrix for each index of rows in `members`. Without --by there is one, with no title."""
    from nr_port.stats import matrix
    from nr_port.stats.internal import batches_of, matrices, progress_to

    limits, coefficient = request.interval, STYLES[command].coefficient
    keywords: dict[str, Any] = request.testing | {
        "missing": request.missing,
        "adjust": request.adjust,
        "alternative": request.alternative,
        "continuity": continuity,
    }

    def named(groups: list[int], places: list[int]) -> str:
        return first_few([titles[groups[place]] for place in places], _MOST_GROUPS_NAMED, "; ")

    def worked_out(groups: list[int]) -> list[tuple[Any, Any]]:
        rows = [members[group] for group in groups]
        if len(groups) > 1:
            naming = partial(named, groups)
            return list(matrices(data, rows, naming, coefficient, limits=limits, **keywords))
        result = matrix({name: data[name][rows[0]] for name in data}, coefficient, **keywords)
        return [(result, limits and result.confidence_interval(*limits))]

    batches = batches_of(data, members, request.testing["method"])
    batches += [[group] for group in sorted(set(range(len(members))).difference(*batches))]
    found: dict[int, tuple[Any, Any]] = {}
    doubts: dict[str, list[str]] = {}
    with working(f"{command}, {len(members):,} groups" if len(members) > 1 else command) as advance:
        for groups in batches:
            share = partial(_advance, advance, len(found), len(groups), len(members))
            with (
                progress_to(share),
                warnings.catch_warnings(record=True, action="always") as caught,
            ):
                found |= zip(groups, worked_out(groups), strict=True)
            share(1)
            # A batch names the groups in its own warnings.
            own = [titles[groups[0]]] if len(groups) == 1 and titles[0] else []
            for warning in caught or ():
                doubts.setdefault(str(warning.message), []).extend(own)
    for message, own in doubts.items():
        note((f"{first_few(own, _MOST_GROUPS_NAMED, '; ')}: " if own else "") + in_flags(message))
    in_order = (found[group] for group in range(len(members)))
    return [(result, limits and Interval(limits.level, ends)) for result, ends in in_order]


def _advance(
    advance: Callable[[float], None], before: int, count: int, total: int, done: float
) -> None:
    advance((before + done * count) / total)
