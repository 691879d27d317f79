"""A table of counts."""

from fractions import Fraction

import numpy as np

from nr_port._support.types import Array
from nr_port._variants.shapes.paired import coefficient_of
from nr_port._variants.truth import Truth, of_the_data
from nr_port.oracle.internal import (
    Correlation,
    Mpf,
    PairCounts,
    correlation_of,
    table_pair_counts,
    variance_with_ties,
)


class Table(Truth):
    @of_the_data
    def table(self) -> Array:
        return np.array(self.arguments["table"], float)

    @of_the_data
    def filled(self) -> Array:
        """The table without its empty rows and columns."""
        return self.table[self.table.any(axis=1)][:, self.table.any(axis=0)]

    @property
    def filled_shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns that are not empty."""
        return int(self.table.any(axis=1).sum()), int(self.table.any(axis=0).sum())

    def in_order(self) -> "OrderedTable":
        return OrderedTable("kendl2", self.arguments, self.precision, self.options)


class OrderedTable(Table):
    """Its rows and columns are ordered categories, so it has a Kendall's tau, as `Paired` has."""

    statistic = "kendall"

    @of_the_data
    def _cells(self) -> list[list[Fraction]]:
        return [[Fraction(cell) for cell in row] for row in self.arguments["table"]]

    @of_the_data
    def n(self) -> Fraction:
        """The number of observations, which weights can leave fractional."""
        return Fraction(sum(map(sum, self._cells)))

    @property
    def work(self) -> Fraction:
        return self.n

    @of_the_data
    def pairs(self) -> PairCounts:
        return table_pair_counts(self._cells)

    @property
    def tied_in_both(self) -> float:
        return float(np.sum(self.table**2) - self.n) / 2

    @property
    def classes(self) -> int:
        """The length of the shorter side, without its empty rows or columns."""
        return min(self.filled_shape)

    @of_the_data
    def score_variance(self) -> Fraction:
        lines = self._cells, zip(*self._cells, strict=True)
        rows, columns = (list(map(sum, each)) for each in lines)
        return variance_with_ties(self.n, rows, columns)

    @of_the_data
    def correlation(self) -> Correlation | None:
        return correlation_of(*self.pairs)

    @of_the_data
    def coefficient(self) -> Mpf:
        return coefficient_of(self.correlation)
