"""A matrix's p-values and counts, which are worked out when they are first read."""

from typing import NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._options import Options
from nr_port.stats._pvalues.adjustment import adjust_in_place
from nr_port.stats._pvalues.choice import Counted
from nr_port.stats._pvalues.tails import ROWS_FOR_A_TAIL, asymptotic_tails
from nr_port.stats._sums.blocks import Block, Tiling
from nr_port.stats._sums.estimate import Estimate
from nr_port.stats._threads import in_threads, thread_count


class LateWork(NamedTuple):
    tiling: Tiling
    tiles: list[Block]
    estimates: list[Estimate]
    counted: Counted
    coefficient: str
    adjust: str | None
    options: Options

    def counts(self) -> dict[str, Array]:
        n = np.empty(self.tiling.shape, np.int64)
        for tile, estimate in zip(self.tiles, self.estimates, strict=True):
            self.tiling.put(n, tile, np.broadcast_to(estimate.n, tile.size))
        return {"n": n}

    def pvalues(self) -> dict[str, Array]:
        tiling = self.tiling
        p, log_p = np.empty(tiling.shape), np.empty(tiling.shape)

        def work(k: int) -> None:
            tails = asymptotic_tails(self.coefficient, self.estimates[k], self.options.alternative)
            for matrix, cells in zip((p, log_p), tails, strict=True):
                tiling.put(matrix, self.tiles[k], cells)

        threads = thread_count(self.options.workers, tiling.pairs * ROWS_FOR_A_TAIL)
        in_threads(work, range(len(self.tiles)), threads)
        tiling.put_at(p, self.counted.places, self.counted.p)
        tiling.put_at(log_p, self.counted.places, self.counted.log10_p)
        if self.adjust and tiling.pairs:
            self._adjust(p, log_p, self.adjust)
        return {"pvalue": p, "log10_pvalue": log_p}

    def _adjust(self, p: Array, log_p: Array, adjust: str) -> None:
        ends = np.cumsum([tile.size for tile in self.tiles])
        cells = np.empty((2, ends[-1]))
        parts = np.split(cells, ends[:-1], axis=1)
        for tile, part in zip(self.tiles, parts, strict=True):
            part[0], part[1] = tile.cells(p[tile.x, tile.y]), tile.cells(log_p[tile.x, tile.y])
        adjust_in_place(cells[0], cells[1], adjust, self.tiling.pairs)
        for tile, part in zip(self.tiles, parts, strict=True):
            self.tiling.put(p, tile, part[0])
            self.tiling.put(log_p, tile, part[1])
