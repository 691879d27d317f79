"""The cells of a correlation matrix, a tile at a time."""

from typing import Any, NamedTuple

import numpy as np

from nr_port.stats._blocks import Block, Layout
from nr_port.stats._fitness import is_too_short, is_unfit
from nr_port.stats._kept import HighMoments, Kept, Spread
from nr_port.stats._kernels import kernels
from nr_port.stats._many import (
    JACKKNIFE_TERMS,
    PAIR_TERMS,
    Found,
    jackknife_block,
    pearson_block,
    rank_block,
    touches_inexact,
)
from nr_port.stats._matrix_columns import Columns
from nr_port.stats._work import in_threads, thread_count

# A product's terms are that much quicker than a pair's.
_PRODUCT_TERMS = 25 * PAIR_TERMS
_FEW_PAIRS = 28


class Cells(NamedTuple):
    """Every column of x against every column of y, which may be the same."""

    coefficient: str
    x: Columns
    y: Columns
    workers: int | None

    @property
    def layout(self) -> Layout:
        return Layout((len(self.x.table), len(self.y.table)), self.x is self.y)

    @property
    def has_gaps(self) -> bool:
        return bool(self.x.lacking.any() or self.y.lacking.any())

    @property
    def is_product(self) -> bool:
        """Spearman's rho is Pearson's r on the ranks, unless each pair must be ranked anew."""
        return self.coefficient == "pearson" or (
            self.coefficient == "spearman" and not self.has_gaps
        )

    def tiles(self, most_terms: int | None = None) -> tuple[list[Block], int]:
        """With the number of threads for them."""
        most_terms = most_terms or (_PRODUCT_TERMS if self.is_product else PAIR_TERMS)
        rows, pairs = self.x.rows, self.layout.pairs
        threads = thread_count(self.workers, pairs * (1 + rows * JACKKNIFE_TERMS / most_terms))
        return self.layout.tiles(rows, threads, most_terms), threads

    def find(self, tile: Block, continuity: bool) -> Found:
        if not self.is_product:
            return rank_block(
                tile, self.x.table, self.y.table, self.coefficient == "kendall", continuity
            )
        n, r, t = (np.empty(tile.size) for _ in range(3))
        of_x, of_y = self.x.summaries[tile.x], self.y.summaries[tile.y]
        is_changed = np.zeros(tile.size, bool)
        kernels.pearson_tile(tile.of(self.x.table, self.y.table), of_x, of_y, n, r, t, is_changed)
        found, diagonal = Found(n, r, t, {}, is_changed=is_changed), tile.diagonal()
        if len(diagonal):
            r[diagonal[~np.isnan(of_x["length"])]] = 1

        unsure = np.isnan(r)
        if unsure.any():
            unsure &= tile.cells(np.outer(of_x["varies"] > 0, of_y["varies"] > 0)) & (n > 1)
        if self.x.inexact or self.y.inexact:
            unsure |= touches_inexact(tile, self.x.values, self.y.values)
        if not unsure.any():
            return found
        if self.coefficient == "spearman":
            return rank_block(tile, self.x.table, self.y.table, False, False)
        again = pearson_block(tile, self.x.values, self.y.values, unsure)
        r[unsure], t[unsure] = again.statistic[unsure], again.tested[unsure]
        return found._replace(log_t=again.log_t)

    def is_plainly_fit(self) -> bool:
        """Whether the columns alone show that `unfit` will find nothing in any tile."""
        if not self.is_product or self.has_gaps or self.x.inexact or self.y.inexact:
            return False
        own = np.concatenate([self.x.summaries, self.y.summaries])
        own = own[own["varies"] > 0]
        n, shape = self.x.rows, (own["skewness"], own["kurtosis"])
        is_doubtful = np.isnan(own["length"]) | is_unfit(n, *shape, *shape)
        return not (is_doubtful.any() or is_too_short(n, 1, self.coefficient != "pearson"))

    def unfit(self, tile: Block, found: Found) -> Any:
        """The cells whose asymptotic p is not to be trusted, or False if there is none."""
        n, is_ranked = found.n, self.coefficient != "pearson"
        fewest = max(n.min(), 3)
        too_short = is_too_short(fewest, 1, is_ranked) and is_too_short(
            n, found.statistic, is_ranked
        )
        if found.shapes is not None:
            return too_short | is_unfit(n, *found.shapes)

        of_x, of_y = self.x.summaries[tile.x], self.y.summaries[tile.y]
        x, y = ((own["skewness"], own["kurtosis"]) for own in (of_x, of_y))
        unknown = touches_inexact(tile, self.x.values, self.y.values)
        if any((np.isnan(own["length"]) & (own["varies"] > 0)).any() for own in (of_x, of_y)):
            unknown |= tile.cells(np.isnan(np.outer(of_x["length"], of_y["length"])))
        # On the rows that they share, two columns have roughly their own shapes, unless those are
        # few, or the gaps of one have changed how much the other varies.
        margin = 3 if self.has_gaps else 1
        if self.has_gaps:
            present = np.maximum.outer(of_x["present"], of_y["present"])
            unknown |= found.is_changed | (n < tile.cells(present / 2).clip(30))
        unfit: Any = False
        # A pair is unfit only if one of its columns would be so with itself.
        if any(is_unfit(max(fewest / margin, 3), *own, *own).any() for own in (x, y)):
            shapes = [tile.cells(own[:, None]) for own in x] + [tile.cells(own) for own in y]
            unfit = is_unfit(n * margin, *shapes) & (n > 2)
            if self.has_gaps:
                unknown |= is_unfit(n / margin, *shapes) & ~unfit
        if np.any(unknown):
            shapes = pearson_block(
                tile, self.x.values, self.y.values, unknown & ~np.isnan(found.statistic)
            ).shapes
            unfit = np.where(unknown, is_unfit(n, *shapes), unfit)
        return too_short | unfit

    def spread(self, coefficient: str) -> Spread:
        """As `Kept` asks."""
        is_pearson, layout = coefficient == "pearson", self.layout
        fields = np.empty((3 if is_pearson else len(Spread._fields), *layout.shape))

        def work(tile: Block) -> None:
            if is_pearson:
                wanted = np.ones(tile.size, bool)
                wanted[tile.diagonal()] = False
                found = pearson_block(tile, self.x.values, self.y.values, wanted)
                records: Any = found.more[0], found.shapes[1], found.shapes[3]
            else:
                records = jackknife_block(tile, self.x.table, self.y.table, coefficient)
            for field, cells in zip(fields, records, strict=True):
                layout.put(field, tile, cells)

        in_threads(work, *self.tiles(PAIR_TERMS if is_pearson else JACKKNIFE_TERMS))
        return Spread(*fields)

    def kept(self) -> Kept:
        """Pearson's copy of the data is given up if there are few cells to find the moments of."""
        is_small = self.coefficient == "pearson" and self.layout.pairs <= _FEW_PAIRS
        return HighMoments(*self._moments()) if is_small else self

    def _moments(self) -> tuple[Any, ...]:
        variance, x_kurtosis, y_kurtosis, *_ = self.spread("pearson")
        return np.nan, x_kurtosis, np.nan, y_kurtosis, variance

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds ranks or moments, but never the user's values."""
        return (
            (HighMoments, self._moments())
            if self.coefficient == "pearson"
            else (Cells, tuple(self))
        )
