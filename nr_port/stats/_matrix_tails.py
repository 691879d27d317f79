"""A matrix's p-values and counts, which are worked out when they are first read."""

from typing import NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._adjust import adjust_in_place
from nr_port.stats._blocks import Block, Layout
from nr_port.stats._many import Found
from nr_port.stats._options import Options
from nr_port.stats._work import in_threads, thread_count

# A p-value takes about as long as sorting this many rows.
_ROWS_FOR_A_TAIL = 20


def counts(layout: Layout, tiles: list[Block], found: list[Array]) -> dict[str, Array]:
    n = np.empty(layout.shape, np.int64)
    for tile, cells in zip(tiles, found, strict=True):
        layout.put(n, tile, np.broadcast_to(cells, tile.size))
    return {"n": n}


class Tails(NamedTuple):
    layout: Layout
    tiles: list[Block]
    found: list[Found]
    is_kendall: bool
    # The places, p and log10 p of the cells that were counted instead.
    counted: tuple[Array, Array, Array]
    adjust: str | None
    options: Options

    def work_out(self) -> dict[str, Array]:
        layout = self.layout
        p, log_p = np.empty(layout.shape), np.empty(layout.shape)

        def work(k: int) -> None:
            tails = self.found[k].tails(self.is_kendall, self.options.alternative)
            for matrix, cells in zip((p, log_p), tails, strict=True):
                layout.put(matrix, self.tiles[k], cells)

        threads = thread_count(self.options.workers, layout.pairs * _ROWS_FOR_A_TAIL)
        in_threads(work, range(len(self.tiles)), threads)
        i, j, tails = self.counted
        p[i, j], log_p[i, j] = tails.T
        if self.adjust and layout.pairs:
            self._adjust(p, log_p, self.adjust)
        return {"pvalue": p, "log10_pvalue": log_p}

    def _adjust(self, p: Array, log_p: Array, adjust: str) -> None:
        ends = np.cumsum([tile.size for tile in self.tiles])
        cells = np.empty((2, ends[-1]))
        parts = np.split(cells, ends[:-1], axis=1)
        for tile, part in zip(self.tiles, parts, strict=True):
            part[0], part[1] = tile.cells(p[tile.x, tile.y]), tile.cells(log_p[tile.x, tile.y])
        adjust_in_place(cells[0], cells[1], adjust, self.layout.pairs)
        for tile, part in zip(self.tiles, parts, strict=True):
            self.layout.put(p, tile, part[0])
            self.layout.put(log_p, tile, part[1])
