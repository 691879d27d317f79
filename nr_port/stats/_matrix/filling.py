"""Fills in a matrix's coefficients, and flags the cells that need more than the asymptotic p."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._matrix.cells import Cells
from nr_port.stats._matrix.missing import Propagation
from nr_port.stats._matrix.shapes import least_doubtful_size, with_shapes
from nr_port.stats._pvalues.choice import Chooser, Counted
from nr_port.stats._sums.block_estimates import sample_of
from nr_port.stats._sums.blocks import Block
from nr_port.stats._sums.estimate import KENDALL_FIELDS, Estimate


class Filling:
    """Any thread may fill in its own tiles."""

    def __init__(self, cells: Cells, chooser: Chooser, propagation: Propagation | None) -> None:
        self._propagation = propagation
        self.cells, self.chooser, shape = cells, chooser, cells.tiling.shape
        names = ["statistic", *KENDALL_FIELDS] if cells.coefficient == "kendall" else ["statistic"]
        self.fields = {name: np.empty(shape) for name in names}
        # In a square, only the upper triangle has flags.
        self.undefined, self.in_doubt, self.to_count = (np.zeros(shape, bool) for _ in range(3))
        self._least_doubtful = math.inf
        if cells.is_product and chooser.judges_fitness:
            self._least_doubtful = least_doubtful_size(cells, chooser)

    def fill(self, tile: Block) -> Estimate:
        """Returns no more than the asymptotic p-values will need."""
        cells, chooser = self.cells, self.chooser
        found, is_changed = cells.estimate(tile, chooser.options.continuity)
        undefined = np.isnan(found.statistic)
        if self._propagation:
            found, is_spoilt = self._propagation.applied(tile, found)
            undefined &= ~is_spoilt
        _flag(self.undefined, tile, undefined)
        for name, field in self.fields.items():
            cells.tiling.put(field, tile, getattr(found, name))

        is_tested = ~np.isnan(found.statistic)
        diagonal = tile.diagonal()
        is_tested[diagonal], found.tested[diagonal] = False, np.nan
        if is_changed is None:
            in_doubt = chooser.is_in_doubt(found)
        else:
            in_doubt = self._doubts_of_a_product(tile, found, is_tested, is_changed)
        _flag(self.in_doubt, tile, in_doubt, is_tested)
        _flag(self.to_count, tile, chooser.wants_counting(found, in_doubt), is_tested)
        found = found._replace(n=found.n.astype(np.int32) if cells.has_gaps else cells.x.rows)
        return Estimate(found.n, tested=np.ascontiguousarray(found.tested), log_t=found.log_t)

    def _doubts_of_a_product(
        self, tile: Block, found: Estimate, is_tested: Array, is_changed: Array
    ) -> Any:
        chosen = np.flatnonzero(is_tested & (np.abs(found.statistic) >= self._least_doubtful))
        if not len(chosen):
            return False
        in_doubt = np.zeros(tile.size, bool)
        in_doubt[chosen] = self.chooser.is_in_doubt(
            with_shapes(self.cells, tile, found, chosen, is_changed)
        )
        return in_doubt

    def count(self, naming: Callable[[Array], str]) -> Counted:
        cells = self.cells
        i, j = np.nonzero(self.to_count) if self.to_count.any() else np.empty((2, 0), int)
        if cells.tiling.is_symmetric:  # a square's draws go along the rows of its lower triangle
            i, j = (places[np.lexsort((i, j))] for places in (i, j))
        return self.chooser.for_many(
            (i, j),
            lambda i, j: sample_of(cells.coefficient, cells.x.for_blocks, i, cells.y.for_blocks, j),
            self.fields["statistic"],
            self.in_doubt,
            naming,
        )


def _flag(matrix: Array, tile: Block, flags: Any, among: Any = True) -> None:
    if flags is not False and np.any(flags) and (flags := flags & among).any():
        i, j = tile.places()
        matrix[i[flags], j[flags]] = True
