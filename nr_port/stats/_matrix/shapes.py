"""The skewness and kurtosis of a tile's pairs, which a product of matrices does not give."""

from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._matrix.cells import Cells
from nr_port.stats._pvalues.fitness import is_unfit
from nr_port.stats._sums.block_estimates import pearson_block, touches_inexact
from nr_port.stats._sums.blocks import Block
from nr_port.stats._sums.estimate import Estimate

# With gaps, the shared rows' shapes count as known if n could be this many times larger or smaller
# without changing the verdict. They are never so in fewer rows than the second.
_MARGIN, _FEWEST_SHARED = 3, 30
_NORMAL = {"x_skewness": 0.0, "x_kurtosis": 3.0, "y_skewness": 0.0, "y_kurtosis": 3.0}


def with_shapes(cells: Cells, tile: Block, found: Estimate, is_changed: Array) -> Estimate:
    """Each column's own shape serves, except where that could mislead `is_unfit`."""
    n, of_x, of_y = found.n, cells.x.summaries[tile.x], cells.y.summaries[tile.y]
    unknown = touches_inexact(tile, cells.x.values, cells.y.values)
    if any((np.isnan(own["length"]) & (own["varies"] > 0)).any() for own in (of_x, of_y)):
        unknown |= tile.cells(np.isnan(np.outer(of_x["length"], of_y["length"])))
    if cells.has_gaps:
        present = np.maximum.outer(of_x["present"], of_y["present"])
        unknown |= is_changed | (n < tile.cells(present / 2).clip(_FEWEST_SHARED))

    shapes: dict[str, Any] = dict(_NORMAL)
    # A pair is unfit only if one of its columns would be so with itself.
    fewest = max(n.min() / (_MARGIN if cells.has_gaps else 1), 3)
    own = [np.r_[of_x[name], of_y[name]] for name in ("skewness", "kurtosis")]
    if is_unfit(fewest, *own, *own).any():
        for name in ("skewness", "kurtosis"):
            shapes[f"x_{name}"] = tile.cells(of_x[name][:, None])
            shapes[f"y_{name}"] = tile.cells(of_y[name])
        if cells.has_gaps:
            listed = shapes.values()
            unknown |= is_unfit(n / _MARGIN, *listed) & ~is_unfit(n * _MARGIN, *listed)
    if np.any(unknown):
        wanted = unknown & ~np.isnan(found.statistic)
        again = pearson_block(tile, cells.x.values, cells.y.values, wanted)
        shapes = {name: np.where(unknown, getattr(again, name), shapes[name]) for name in shapes}
    return found._replace(**shapes)
