"""A matrix while it is being worked out."""

from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._blocks import Block
from nr_port.stats._many import KENDALL_FIELDS, Found
from nr_port.stats._many_counted import counted_tails, wants_counting
from nr_port.stats._matrix_cells import Cells
from nr_port.stats._options import Options


class Sheet:
    """The fields and flags that are filled in at once, by any thread for its own tiles."""

    def __init__(self, cells: Cells, continuity: bool, method: str) -> None:
        self.cells, self.continuity, self.method = cells, continuity, method
        names = ("statistic", *KENDALL_FIELDS * (cells.coefficient == "kendall"))
        self.fields = {name: np.empty(cells.layout.shape) for name in names}
        self.may_be_unfit = method != "permutation" and not cells.is_plainly_fit()
        # Each is there only if some cell has it.
        self.flags: dict[str, Array] = {}
        self.is_exact = np.broadcast_to(False, cells.layout.shape)

    def fill(self, tile: Block) -> Found:
        """Returns what the p-values will need."""
        cells, layout = self.cells, self.cells.layout
        found, diagonal = cells.find(tile, self.continuity), tile.diagonal()
        for field, values in zip(self.fields.values(), (found.statistic, *found.more), strict=True):
            layout.put(field, tile, values)

        is_tested = ~np.isnan(found.statistic)
        if not is_tested.all():
            spoilt = cells.x.propagates[tile.x, None] | cells.y.propagates[tile.y]
            self._flag("undefined", tile, ~is_tested & ~tile.cells(spoilt))
        if len(diagonal):
            is_tested[diagonal], found.tested[diagonal] = False, np.nan
        unfit = self.may_be_unfit and cells.unfit(tile, found)
        self._flag("unfit", tile, unfit, is_tested)
        self._flag(
            "wanted",
            tile,
            wants_counting(cells.coefficient, self.method, found.n, unfit),
            is_tested,
        )

        n = found.n.astype(np.uint32) if cells.has_gaps else np.array(cells.x.rows)
        return Found(n, np.empty(0), np.ascontiguousarray(found.tested), found.log_t)

    def _flag(self, name: str, tile: Block, flags: Any, among: Any = True) -> None:
        if flags is not False and np.any(flags) and (flags := flags & among).any():
            layout = self.cells.layout
            if name not in self.flags:
                self.flags.setdefault(name, np.zeros(layout.shape, bool))  # threads may race here
            layout.put(self.flags[name], tile, flags)

    def count_tails(self, options: Options) -> tuple[Array, Array, Array]:
        """The places of the cells whose p is not asymptotic, with that p and its logarithm."""
        cells, wanted = self.cells, self.flags.pop("wanted", np.zeros((0, 0), bool))
        is_symmetric = cells.layout.is_symmetric
        # A square's draws go along the rows of its lower triangle.
        i, j = np.nonzero(np.tril(wanted))[::-1] if is_symmetric else np.nonzero(wanted)
        x, y = (side.table if side.is_ranked else side.values for side in (cells.x, cells.y))
        statistics = self.fields["statistic"][i, j]
        tails = counted_tails(cells.coefficient, x, y, (i, j), statistics, options).tails
        i, j, tails = (values[~np.isnan(tails[:, 0])] for values in (i, j, tails))
        if is_symmetric:
            i, j, tails = np.r_[i, j], np.r_[j, i], np.r_[tails, tails]
        if len(i) and self.method != "permutation":
            self.is_exact = np.zeros(cells.layout.shape, bool)
            self.is_exact[i, j] = True
            if "unfit" in self.flags:
                self.flags["unfit"][i, j] = False
        return i, j, tails
