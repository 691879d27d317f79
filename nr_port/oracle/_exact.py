"""Sums, ranks and counts, in integers and fractions."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from operator import mul
from typing import Any, NamedTuple

import numpy as np

from nr_port._book.routines import ROUTINES
from nr_port._support.exact_numbers import as_fraction
from nr_port._support.types import Number
from nr_port.oracle._confirm import Exact


def exact(value: Number) -> Any:
    """Return a number, or nested lists of numbers, as int, float or Fraction."""
    if isinstance(value, int | float | Fraction):
        return value
    if isinstance(value, list):
        return [exact(element) for element in value]
    return as_fraction(value)


def _with_text_read(value: Any) -> Any:
    """Text such as "0.1" or "1/3" means exactly that number. Other text is left to be refused."""
    if isinstance(value, str):
        with suppress(ValueError, ZeroDivisionError):
            return Fraction(value)
    elif isinstance(value, list | tuple) and set(map(type, value)) - {int, float}:
        return list(map(_with_text_read, value))
    elif type(value) is np.ndarray and value.dtype.kind in "UO":
        return _with_text_read(value.tolist())
    return value


def exact_arguments(name: str, *values: Any) -> list[Any]:
    checked = ROUTINES[name].checked(list(map(_with_text_read, values))).values()

    def exact_array(array: Any) -> Any:
        is_exact_already = array.dtype != object and array.itemsize <= 8
        return array.tolist() if is_exact_already else exact(array.tolist())

    return [value if callable(value) else exact_array(value) for value in checked]


class Correlation(NamedTuple):
    """A coefficient as its sign and its square, which is rational."""

    sign: int
    square: Fraction


def correlation_of(cross: Exact, spread_x: Exact, spread_y: Exact) -> Correlation | None:
    """cross/√(spread_x·spread_y), or None where that is undefined."""
    if spread_x == 0 or spread_y == 0:
        return None
    square = Fraction(cross) ** 2 / (Fraction(spread_x) * Fraction(spread_y))
    return Correlation((cross > 0) - (cross < 0), square)


def pearson(x: Sequence[Exact], y: Sequence[Exact]) -> Correlation | None:
    u, v = scaled_to_integers(x), scaled_to_integers(y)

    def centred(a: list[int], b: list[int]) -> int:
        return len(a) * sum(map(mul, a, b)) - sum(a) * sum(b)

    return correlation_of(centred(u, v), centred(u, u), centred(v, v))


def scaled_to_integers(values: Sequence[Exact]) -> list[int]:
    ratios = [value.as_integer_ratio() for value in values]
    scale = math.lcm(*{denominator for _, denominator in ratios})
    return [numerator * (scale // denominator) for numerator, denominator in ratios]


def doubled_ranks(values: Sequence[Exact]) -> list[int]:
    """Twice the midranks, which makes them integers."""
    counts = Counter(values)
    doubled, smaller = {}, 0
    for value in sorted(counts):
        doubled[value] = 2 * smaller + counts[value] + 1
        smaller += counts[value]
    return [doubled[value] for value in values]


def tie_sizes(values: Sequence[Any]) -> list[int]:
    return [size for size in Counter(values).values() if size > 1]


class QuadrantCounts(NamedTuple):
    upper_right: int
    upper_left: int
    lower_left: int
    lower_right: int


def quadrant_counts(
    origins: Sequence[tuple[Exact, Exact]], points: Sequence[tuple[Exact, Exact]]
) -> list[QuadrantCounts]:
    """Count the points around each origin, borders going left or lower, in O(n log n).

    A sweep from left to right enters each point in a Fenwick tree indexed by height.
    """
    points = sorted(points)
    heights = sorted(y for _, y in points)
    tree = [0] * (len(points) + 1)
    counts = {}
    left = 0
    for x, y in sorted(set(origins)):
        while left < len(points) and points[left][0] <= x:
            node = bisect_right(heights, points[left][1])
            while node < len(tree):
                tree[node] += 1
                node += node & -node
            left += 1
        lower = node = bisect_right(heights, y)
        both = 0
        while node:
            both += tree[node]
            node -= node & -node
        neither = len(points) - left - lower + both
        counts[x, y] = QuadrantCounts(neither, left - both, both, lower - both)
    return [counts[origin] for origin in origins]


class PairCounts(NamedTuple):
    """Concordant minus discordant pairs, and the pairs not tied in x and not tied in y."""

    score: Exact
    untied_x: Exact
    untied_y: Exact


def pair_counts(x: Sequence[Exact], y: Sequence[Exact]) -> PairCounts:
    points = list(zip(x, y, strict=True))
    pairs = math.comb(len(points), 2)
    tied_x, tied_y, tied_both = (
        sum(math.comb(size, 2) for size in tie_sizes(values)) for values in (x, y, points)
    )
    # Each concordant pair has one member strictly to the upper right of the other.
    concordant = sum(counts.upper_right for counts in quadrant_counts(points, points))
    discordant = pairs - tied_x - tied_y + tied_both - concordant
    return PairCounts(concordant - discordant, pairs - tied_x, pairs - tied_y)


def table_pair_counts(table: Sequence[Sequence[Fraction]]) -> PairCounts:
    column_totals = [Fraction(0)] * len(table[0])
    score = Fraction(0)
    for row in table:
        above_left, above_right = Fraction(0), sum(column_totals)
        for column, cell in enumerate(row):
            above_right -= column_totals[column]
            score += cell * (above_left - above_right)
            above_left += column_totals[column]
            column_totals[column] += cell

    def untied(totals: Sequence[Exact]) -> Fraction:
        return Fraction(sum(totals) ** 2 - sum(total**2 for total in totals)) / 2

    return PairCounts(score, untied([sum(row) for row in table]), untied(column_totals))
