"""The shapes of a matrix's pairs, by which their p is judged. A matrix product gives none."""

import math
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._matrix.cells import Cells
from nr_port.stats._pvalues.choice import Chooser
from nr_port.stats._pvalues.fitness import is_unfit
from nr_port.stats._sums.block_estimates import pearson_block, touches_inexact
from nr_port.stats._sums.blocks import Block
from nr_port.stats._sums.estimate import Estimate

# With gaps, a column's own shape serves if n could be this many times larger or smaller without
# changing the verdict. It never does in fewer shared rows than the second.
_MARGIN, _FEWEST_SHARED = 3, 30
_PRECISION = 0.02
_SHAPES = "x_skewness", "x_kurtosis", "y_skewness", "y_kurtosis"


def least_doubtful_size(cells: Cells, chooser: Chooser) -> float:
    """A coefficient that is smaller in size is fit in any cell, and need not be judged."""
    own = np.concatenate([cells.x.summaries, cells.y.summaries])
    own, n = own[own["varies"] > 0], cells.x.rows
    if (
        n < 3
        or cells.has_gaps
        or cells.x.inexact
        or cells.y.inexact
        or np.isnan(own["length"]).any()
    ):
        return 0
    # A pair is no worse than the worse of its columns would be with itself.
    shape, tied = (own["skewness"], own["kurtosis"]), _tied_shares(own["variance"], n)
    alone = Estimate(n, math.nan, math.nan, 0, *shape, *shape, tied, tied)
    low, high = 0.0, 1.0
    while high - low > _PRECISION:
        middle = (low + high) / 2
        is_doubtful = np.any(chooser.screen(alone._replace(statistic=np.full(len(own), middle))))
        low, high = (low, middle) if is_doubtful else (middle, high)
    return low


def with_shapes(
    cells: Cells, tile: Block, found: Estimate, chosen: Array, is_changed: Array
) -> Estimate:
    """For the chosen cells. Each column's own shape serves, except where that could mislead."""
    found, (i, j) = found.at(chosen), (places[chosen] for places in tile.places())
    n, of_x, of_y = found.n, cells.x.summaries, cells.y.summaries
    shapes = [of_x["skewness"][i], of_x["kurtosis"][i], of_y["skewness"][j], of_y["kurtosis"][j]]
    unknown = np.isnan(of_x["length"][i] + of_y["length"][j])
    if cells.x.inexact or cells.y.inexact:
        unknown |= touches_inexact(tile, cells.x.values, cells.y.values)[chosen]
    if cells.has_gaps:
        present = np.maximum(of_x["present"][i], of_y["present"][j])
        unknown |= is_changed[chosen] | (n < np.maximum(present / 2, _FEWEST_SHARED))
        unknown |= is_unfit(n / _MARGIN, *shapes) & ~is_unfit(n * _MARGIN, *shapes)
    if unknown.any():
        wanted = np.zeros(tile.size, bool)
        wanted[chosen[unknown]] = True
        again = pearson_block(tile, cells.x.values, cells.y.values, wanted).at(chosen)
        shapes = list(np.where(unknown, again.shapes, shapes))
    x_tied, y_tied = _tied_shares(of_x["variance"][i], n), _tied_shares(of_y["variance"][j], n)
    return found._replace(**dict(zip(_SHAPES, shapes, strict=True)), x_tied=x_tied, y_tied=y_tied)


def _tied_shares(variance: Array, n: Any) -> Array:
    """From the variance of doubled midranks. Pearson's test takes no notice of it."""
    return np.asarray(np.maximum(1 - 3 * variance / n**2, 1 / n**2))
