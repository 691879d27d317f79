"""A correlation matrix for each group of rows: in batches where that pays, and else one by one."""

import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from nr_port._support.text import first_few
from nr_port._support.types import Array
from nr_port.stats._intervals.interval import ConfidenceInterval
from nr_port.stats._matrix.correlate import matrix
from nr_port.stats._matrix.groups import batches_of, matrices
from nr_port.stats._matrix.result import MatrixResult
from nr_port.stats._threads import progress_to

_MOST_GROUPS_NAMED = 5

_Found = tuple[MatrixResult, ConfidenceInterval | None]


class ByGroup(NamedTuple):
    # For each group, its matrix, and its intervals if they were asked for.
    results: list[_Found]
    # Each warning once, with the groups that drew it. Those are empty if it names them itself.
    doubts: dict[str, str]


def matrix_by_group(
    data: dict[str, Array],
    members: list[Any],
    titles: list[str],
    coefficient: Any,
    limits: Any,
    advance: Callable[[float], None],
    **keywords: Any,
) -> ByGroup:
    """`members` has an index of rows for each group, and `keywords` are those of `matrix`.

    `limits` are the level and the method of the intervals, or None. `advance` is told the share
    of the work that is done.
    """

    def named(groups: list[int], places: list[int]) -> str:
        return _listed([titles[groups[place]] for place in places])

    def worked_out(groups: list[int]) -> list[_Found]:
        rows = [members[group] for group in groups]
        if len(groups) > 1:
            naming = partial(named, groups)
            return list(matrices(data, rows, naming, coefficient, limits=limits, **keywords))
        result = matrix({name: data[name][rows[0]] for name in data}, coefficient, **keywords)
        return [(result, limits and result.confidence_interval(*limits))]

    def advance_batch(before: int, count: int, done: float) -> None:
        advance((before + done * count) / len(members))

    batches = batches_of(data, members, keywords["method"])
    batches += [[group] for group in sorted(set(range(len(members))).difference(*batches))]
    found: dict[int, _Found] = {}
    doubts: dict[str, list[str]] = {}
    for groups in batches:
        share = partial(advance_batch, len(found), len(groups))
        with progress_to(share), warnings.catch_warnings(record=True, action="always") as caught:
            found |= zip(groups, worked_out(groups), strict=True)
        share(1)
        # A batch names the groups in its own warnings.
        own = [titles[groups[0]]] if len(groups) == 1 and titles[0] else []
        for warning in caught or ():
            doubts.setdefault(str(warning.message), []).extend(own)
    results = [found[group] for group in range(len(members))]
    return ByGroup(results, {message: _listed(own) for message, own in doubts.items()})


def _listed(titles: list[str]) -> str:
    return first_few(titles, _MOST_GROUPS_NAMED, "; ") if titles else ""
