"""The tables that share two margins: how they are scored, and what counting them would take."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from nr_port._support.types import Array

# Work is in partial tables, each of which takes some 70 ns, and 80 bytes while it is held.
MOST_WORK, _MOST_HELD = 150_000_000, 15_000_000
_WORK_OF_A_CELL, _WORK_OF_MEETING = 1_500, 7
_MOST_OUTSIDE_LARGEST_ROW = 5_000_000
_KEY_BITS = 62


class Margin(NamedTuple):
    """The sizes of a column's tie groups in order, with integer scores unless it is Kendall's."""

    sizes: list[int]
    scores: list[int] | None = None

    def reversed(self) -> "Margin":
        return Margin(self.sizes[::-1], self.scores and self.scores[::-1])


class Plan(NamedTuple):
    """The first `split` columns are to be filled from the left, and the others from the right.

    A table's score is Σ count·row score·column score, or without scores Kendall's S.
    """

    work: int
    rows: Margin
    columns: Margin
    split: int


def fits(x_groups: int, y_groups: int, most_work: int) -> bool:
    """A first test, which spares listing the groups of a long column."""
    return (
        min(x_groups, y_groups) <= _KEY_BITS and x_groups * y_groups * _WORK_OF_A_CELL < most_work
    )


def cheapest_plan(x: Margin, y: Margin, most_work: int) -> Plan | None:
    """None if there is none within that much work."""
    best = min((*_plans(x, y, most_work), *_plans(y, x, most_work)), default=None)
    return best if best and best.work <= most_work else None


def _plans(rows: Margin, columns: Margin, most_work: int) -> Iterator[Plan]:
    *others, largest = sorted(rows.sizes)
    if len(others) > _KEY_BITS or sum(others) > _MOST_OUTSIDE_LARGEST_ROW:
        return
    # A state must fit in an integer, and so must a state's place together with a score.
    states = math.prod(size + 1 for size in others)
    scores = max(largest, *_spans(rows, columns))
    if max(states, 2 * min(states, _MOST_HELD) * scores).bit_length() > _KEY_BITS:
        return
    running = _running_ways(others)
    last = len(running) - 1

    def ways(total: int) -> int:
        """How many ways the rows can share this many observations."""
        return int(running[min(total + 1, last)] - running[min(max(total - largest, 0), last)])

    left, right = (_costs(rows, side, ways, most_work) for side in (columns, columns.reversed()))
    count = len(columns.sizes)
    for split in range(max(count + 1 - len(right), 1), min(len(left), count)):
        yield Plan(left[split] + right[count - split], rows, columns, split)


def _running_ways(sizes: list[int]) -> Array:
    """At k, how many ways rows of these sizes can share fewer than k observations."""
    running = np.ones(sum(sizes) + 1, np.int64)
    for size in sizes:
        running[size + 1 :] = running[size + 1 :] - running[: -size - 1]
        running = running.cumsum()
    return np.concatenate([[0], running])


def _costs(rows: Margin, columns: Margin, ways: Callable[[int], int], most_work: int) -> list[int]:
    """The work to fill 0, 1, 2, ... columns and meet the rest, while that is within reach."""
    costs, work, held, filled = [0], 0, 1, 0
    for size, span in zip(columns.sizes, _spans(rows, columns), strict=True):
        made, steps = held * ways(size), ways(filled) * ways(size)
        work += made + len(rows.sizes) * (steps + _WORK_OF_A_CELL)
        filled += size
        if max(made + steps, len(rows.sizes) * ways(filled) // 2) > _MOST_HELD or work > most_work:
            break
        costs.append(work + _WORK_OF_MEETING * made)
        held = min(made, ways(filled) * span)
    return costs


def _spans(rows: Margin, columns: Margin) -> Iterator[int]:
    """Bounds on how many scores the first 1, 2, ... columns can give, from given rows."""
    filled, minority = 0, sum(rows.sizes) - max(rows.sizes)
    if rows.scores is None or columns.scores is None:
        for size in columns.sizes:
            filled += size
            yield min(filled, 2 * minority) * filled + 1
        return
    by_rows = sum(size * abs(a) for size, a in zip(rows.sizes, rows.scores, strict=True))
    middle = below = distances = 0  # the median column, the rows before it, and Σ|score − its|
    sizes, scores = columns.sizes, columns.scores
    for size, score in zip(sizes, scores, strict=True):
        filled += size
        distances += size * abs(score - scores[middle])
        while 2 * (below + sizes[middle]) < filled:
            below += sizes[middle]
            distances -= (filled - 2 * below) * abs(scores[middle + 1] - scores[middle])
            middle += 1
        by_columns = (rows.scores[-1] - rows.scores[0]) * distances
        yield min(by_rows * abs(score - scores[0]), by_columns) + 1
