"""A matrix's p-values and counts, which are worked out when they are first read."""

from typing import NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._adjust import adjust_in_place
from nr_port.stats._blocks import Block, Layout, runs
from nr_port.stats._many import ROWS_FOR_A_TAIL, Found
from nr_port.stats._options import Options
from nr_port.stats._tails import student_tails
from nr_port.stats._work import in_threads, thread_count


def counts(layout: Layout, tiles: list[Block], found: list[Array]) -> dict[str, Array]:
    n = np.empty(layout.shape, np.int64)
    for tile, cells in zip(tiles, found, strict=True):
        layout.put(n, tile, np.broadcast_to(cells, tile.size))
    return {"n": n}


class _KnownTails:
    """Without ties, |rho| has only (n³ − n)/12 steps. A wide matrix needs each one's p once."""

    def __init__(self, n: int, tiles: list[Array], alternative: str, threads: int) -> None:
        self.freedom, self.steps, self.alternative = n - 2.0, (n**3 - n) / 12, alternative
        self.t = np.full(2 * int(self.steps) + 3, np.nan)
        for t, slots in map(self._slots, tiles):
            self.t[slots] = t
        self.tails, filled = np.empty((2, len(self.t))), np.flatnonzero(~np.isnan(self.t))

        def work(part: slice) -> None:
            self.tails[:, filled[part]] = self._worked_out(self.t[filled[part]])

        in_threads(work, runs(len(filled), 10_000), threads)

    def _slots(self, t: Array) -> tuple[Array, Array]:
        t = np.abs(t) if self.alternative == "two-sided" else t
        with np.errstate(invalid="ignore"):
            rho = np.nan_to_num(t / np.sqrt(self.freedom + t * t), copy=False)
        return t, ((1 + rho) * self.steps + 0.25).astype(np.intp)

    def _worked_out(self, t: Array) -> tuple[Array, Array]:
        return student_tails(t, np.broadcast_to(self.freedom, len(t)), self.alternative)

    def of(self, t: Array) -> Array:
        t, slots = self._slots(t)
        tails, others = (
            self.tails.take(slots, axis=1),
            self.t[slots] != t,
        )  # ties fall between steps
        tails[:, others] = self._worked_out(t[others])
        return tails


class Tails(NamedTuple):
    layout: Layout
    tiles: list[Block]
    found: list[Found]
    coefficient: str
    # The places, p and log10 p of the cells that were counted instead.
    counted: tuple[Array, Array, Array]
    adjust: str | None
    options: Options

    def work_out(self) -> dict[str, Array]:
        layout = self.layout
        p, log_p = np.empty(layout.shape), np.empty(layout.shape)

        threads = thread_count(self.options.workers, layout.pairs * ROWS_FOR_A_TAIL)
        alternative, n = self.options.alternative, self.found[0].n
        known = None
        if self.coefficient == "spearman" and n.ndim == 0 and 27 <= int(n) ** 3 < 12 * layout.pairs:
            known = _KnownTails(int(n), [each.tested for each in self.found], alternative, threads)

        def work(k: int) -> None:
            found = self.found[k]
            tails = (
                known.of(found.tested)
                if known
                else found.tails(self.coefficient == "kendall", alternative)
            )
            for matrix, cells in zip((p, log_p), tails, strict=True):
                layout.put(matrix, self.tiles[k], cells)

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
