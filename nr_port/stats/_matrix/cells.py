"""Works out the cells of a correlation matrix, a tile at a time."""

from typing import Any, NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._kernels import kernels
from nr_port.stats._matrix.side import Side
from nr_port.stats._sums.block_estimates import (
    JACKKNIFE_TERMS,
    PAIR_TERMS,
    jackknife_block,
    pearson_block,
    rank_block,
    touches_inexact,
)
from nr_port.stats._sums.blocks import Block, Tiling
from nr_port.stats._sums.estimate import Estimate
from nr_port.stats._sums.summaries import HighMoments, Spread, Summary
from nr_port.stats._threads import in_threads, thread_count

# A term in a product of matrices is about 25 times as quick as one in a single pair.
_PRODUCT_TERMS = 25 * PAIR_TERMS
# Up to here, as for eight columns, finding every pair's moments costs less than keeping the data.
_FEW_PAIRS = 28


class Cells(NamedTuple):
    """The pairs of every column of x with every column of y. x and y may be the same."""

    coefficient: str
    x: Side
    y: Side
    workers: int | None

    @property
    def tiling(self) -> Tiling:
        return Tiling((len(self.x.table), len(self.y.table)), self.x is self.y)

    @property
    def has_gaps(self) -> bool:
        return bool(self.x.lacking.any() or self.y.lacking.any())

    @property
    def is_product(self) -> bool:
        """Whether the cells can be found as a product of matrices.

        Spearman's rho is Pearson's r on the ranks, unless gaps mean that each pair is ranked anew.
        """
        return self.coefficient == "pearson" or (
            self.coefficient == "spearman" and not self.has_gaps
        )

    def tiles(self, most_terms: int | None = None) -> tuple[list[Block], int]:
        """Divide the cells into tiles, and choose the number of threads that work on them."""
        most_terms = most_terms or (_PRODUCT_TERMS if self.is_product else PAIR_TERMS)
        rows, pairs = self.x.rows, self.tiling.pairs
        threads = thread_count(self.workers, pairs * (1 + rows * JACKKNIFE_TERMS / most_terms))
        return self.tiling.tiles(rows, threads, most_terms), threads

    def estimate(self, tile: Block, continuity: bool) -> tuple[Estimate, Array | None]:
        """Find the coefficients of one tile.

        A product of matrices says nothing of the shape of each pair's data. So it also returns
        flags, for the cells in which one column's gaps have halved or doubled the other's variance.
        """
        if not self.is_product:
            return rank_block(tile, self.x.table, self.y.table, self.coefficient, continuity), None
        n, r, t = (np.empty(tile.size) for _ in range(3))
        of_x, of_y = self.x.summaries[tile.x], self.y.summaries[tile.y]
        is_changed = np.zeros(tile.size, bool)
        kernels.pearson_tile(tile.of(self.x.table, self.y.table), of_x, of_y, n, r, t, is_changed)
        if len(diagonal := tile.diagonal()):
            r[diagonal[~np.isnan(of_x["length"])]] = 1

        unsure = np.isnan(r)
        if unsure.any():
            unsure &= tile.cells(np.outer(of_x["varies"] > 0, of_y["varies"] > 0)) & (n > 1)
        if self.x.inexact or self.y.inexact:
            unsure |= touches_inexact(tile, self.x.values, self.y.values)
        if not unsure.any():
            return Estimate(n, r, t), is_changed
        if self.coefficient == "spearman":
            return rank_block(tile, self.x.table, self.y.table, "spearman", False), None
        again = pearson_block(tile, self.x.values, self.y.values, unsure)
        r[unsure], t[unsure] = again.statistic[unsure], again.tested[unsure]
        return Estimate(n, r, t, again.log_t), is_changed

    def spread(self, coefficient: str) -> Spread:
        """Find how much each cell varies between samples, for its confidence interval."""
        is_pearson, tiling = coefficient == "pearson", self.tiling
        names = ("variance", "x_kurtosis", "y_kurtosis") if is_pearson else Spread._fields
        fields = {name: np.empty(tiling.shape) for name in names}

        def work(tile: Block) -> None:
            found: Estimate | Spread
            if is_pearson:
                wanted = np.ones(tile.size, bool)
                wanted[tile.diagonal()] = False
                found = pearson_block(tile, self.x.values, self.y.values, wanted)
            else:
                found = jackknife_block(tile, self.x.table, self.y.table, coefficient)
            for name, field in fields.items():
                tiling.put(field, tile, getattr(found, name))

        in_threads(work, *self.tiles(PAIR_TERMS if is_pearson else JACKKNIFE_TERMS))
        return Spread(**fields)

    def summary(self) -> Summary:
        """Return what a result keeps for its intervals.

        A small Pearson matrix keeps each pair's moments. Any other keeps these cells and data.
        """
        is_small = self.coefficient == "pearson" and self.tiling.pairs <= _FEW_PAIRS
        return self._moments() if is_small else self

    def _moments(self) -> HighMoments:
        spread = self.spread("pearson")
        return HighMoments(np.nan, spread.x_kurtosis, np.nan, spread.y_kurtosis, spread.variance)

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds ranks or moments, but never the user's values."""
        kept = self._moments() if self.coefficient == "pearson" else self
        return type(kept), tuple(kept)
