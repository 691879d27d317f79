"""Sample summaries: the ranks or moments that a result keeps, for its confidence interval."""

import math
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._input.variable import Pair
from nr_port.stats._kernels import kernels
from nr_port.stats._sums.estimate import Estimate


class Spread(NamedTuple):
    """How much a coefficient varies between samples. Numbers, or arrays of one shape."""

    # Of the coefficient for ranks, and of atanh r for Pearson. NaN if there is none.
    variance: Any
    x_kurtosis: Any
    y_kurtosis: Any
    # The share of pairs that are not tied. Only ranks need them.
    x_untied: Any = 1.0
    y_untied: Any = 1.0


class Summary(Protocol):
    def spread(self, coefficient: str) -> Spread: ...


class HighMoments(NamedTuple):
    """The summary for Pearson's r."""

    x_skewness: Any
    x_kurtosis: Any
    y_skewness: Any
    y_kurtosis: Any
    variance: Any

    @classmethod
    def of(cls, estimate: Estimate) -> "HighMoments":
        return cls(*estimate.shapes, estimate.variance)

    def spread(self, coefficient: str) -> Spread:
        return Spread(self.variance, self.x_kurtosis, self.y_kurtosis)


class Untied(NamedTuple):
    """The pairs that differ in x, and in both; and the fewer of the two counts of values."""

    x: int
    both: int
    fewest_values: int


class Codes(NamedTuple):
    """Ranks as uint32 codes, with 0 for an absent row. A table gives each cell's count too."""

    x: Array
    y: Array
    counts: Array | None = None

    def spread(self, coefficient: str) -> Spread:
        counts = b"" if self.counts is None else self.counts.astype(float)
        return Spread(**kernels.jackknife(self.x, self.y, counts, coefficient == "spearman"))

    def margins(self) -> tuple[Array, Array]:
        """The sizes of the tie groups of x and of y, in order."""
        return self._sizes(self.x), self._sizes(self.y)

    def untied(self) -> Untied:
        x, y, cells = *self.margins(), self._sizes(self.x.astype(np.int64) << 32 | self.y)
        x_tied, y_tied, both_tied = (int((u * (u - 1)).sum()) // 2 for u in (x, y, cells))
        pairs = math.comb(int(x.sum()), 2)
        return Untied(pairs - x_tied, pairs - x_tied - y_tied + both_tied, min(len(x), len(y)))

    def _sizes(self, keys: Array) -> Array:
        if self.counts is None:
            return np.unique(keys[(self.x > 0) & (self.y > 0)], return_counts=True)[1]
        order = np.argsort(keys)
        return np.add.reduceat(self.counts[order], np.unique(keys[order], return_index=True)[1])


class Rankings:
    """The kernels' own rankings, which cost nothing to keep. They are pickled as codes."""

    __slots__ = ("x", "y")

    def __init__(self, x: Any, y: Any) -> None:
        self.x, self.y = x, y

    def codes(self) -> Codes:
        x, y = np.frombuffer(kernels.paired_codes(self.x, self.y), np.uint32).reshape(2, -1)
        return Codes(x, y)

    def spread(self, coefficient: str) -> Spread:
        return self.codes().spread(coefficient)

    def rows_if_untied(self) -> int:
        """The number of rows if neither column has a tie, and otherwise 0."""
        (n, x_groups), (_, y_groups) = kernels.group_count(self.x), kernels.group_count(self.y)
        return int(n) if n == x_groups == y_groups else 0

    def margins(self) -> tuple[Array, Array]:
        x, y = kernels.group_sizes(self.x), kernels.group_sizes(self.y)
        return np.frombuffer(x, np.int32), np.frombuffer(y, np.int32)

    def untied(self) -> Untied:
        return self.codes().untied()

    def score(self) -> int:
        """Kendall's S, or for midranks the sum of the products of twice the centred ones."""
        return int(kernels.shuffled_scores(self.x, self.y, codes_of(self.y))[0])

    def __reduce__(self) -> tuple[Any, ...]:
        return Codes, tuple(self.codes())


def codes_of(ranking: Any) -> Array:
    """By row, twice the midrank or else the tie group from 1; 0 where the row is absent."""
    return np.frombuffer(kernels.codes(ranking), np.uint32)


class CountTable(NamedTuple):
    """A table of counts, which offers what Rankings offers for its rows."""

    cells: Array

    def codes(self) -> Codes:
        i, j = np.nonzero(self.cells)
        return Codes((i + 1).astype(np.uint32), (j + 1).astype(np.uint32), self.cells[i, j])

    def margins(self) -> tuple[Array, Array]:
        return self.codes().margins()

    def score(self) -> int:
        above = self.cells.cumsum(axis=0) - self.cells
        above_left = above.cumsum(axis=1) - above
        above_right = above.sum(axis=1, keepdims=True) - above_left - above
        return int((self.cells * (above_left - above_right)).sum())


# What an exact or a permutation p is counted on. Pearson's test needs the values themselves.
Sample: TypeAlias = Pair | Rankings | CountTable
