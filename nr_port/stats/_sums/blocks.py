"""Which pairs of columns go to the kernels together. Each block is short enough to interrupt."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from nr_port._support.types import Array

# Variable k of x meets column k of y, or all of them, or those from k on. As in input.h.
ZIPPED, CROSSED, TRIANGLE = range(3)

# The kernels take so many columns side by side, and so many in a tile.
_PANEL, _WIDEST_TILE = 8, 128
_VALUES_IN_CACHE = 2**17
# What a pair costs beside its rows, in rows.
_PAIR_OVERHEAD = 50


class Block(NamedTuple):
    """Some columns of one table and some of another. Its cells come row by row."""

    x: slice | Array
    y: slice | Array
    pairing: int

    def of(self, x: Array, y: Array) -> tuple[Array, Array, int]:
        return x[self.x], y[self.y], self.pairing

    @property
    def shape(self) -> tuple[int, int]:
        return _count(self.x), _count(self.y)

    @property
    def size(self) -> int:
        rows, columns = self.shape
        sizes = {ZIPPED: rows, CROSSED: rows * columns, TRIANGLE: rows * (rows + 1) // 2}
        return sizes[self.pairing]

    def places(self) -> tuple[Array, Array]:
        """Each cell's column in x, and in y."""
        x, y = (np.r_[part] for part in (self.x, self.y))
        if self.pairing == ZIPPED:
            return x, y
        return self.cells(x[:, None]), self.cells(y)

    def cells(self, tile: Array) -> Array:
        """From what broadcasts to the block's rectangle."""
        tile = np.broadcast_to(tile, self.shape)
        return tile[_upper_triangle(len(tile))] if self.pairing == TRIANGLE else tile.ravel()

    def diagonal(self) -> Array:
        """The cells in which a column meets itself."""
        if self.pairing != TRIANGLE:
            return np.empty(0, np.intp)
        rows = np.arange(self.shape[0])
        return rows * len(rows) - rows * (rows - 1) // 2


def _count(part: slice | Array) -> int:
    return int(part.stop - part.start) if isinstance(part, slice) else len(part)


@lru_cache(4)
def _upper_triangle(size: int) -> Array:
    return ~np.tri(size, k=-1, dtype=bool)


def runs(count: int, length: int) -> list[slice]:
    return [slice(start, min(start + length, count)) for start in range(0, count, length)]


def column_runs(count: int, rows: int, threads: int) -> list[slice]:
    """For a pass over each column. Neighbours go together, as they may share cache lines."""
    length = min(_VALUES_IN_CACHE // (rows + 1), math.ceil(count / threads))
    return runs(count, max(length, _PANEL if rows < _VALUES_IN_CACHE else 1))


def zipped(x: Array, y: Array, rows: int, threads: int, most_terms: int) -> list[Block]:
    """Blocks for the pairs of columns x[k] and y[k]."""
    length = max(min(most_terms // (rows + _PAIR_OVERHEAD), math.ceil(len(x) / threads)), 1)
    return [Block(x[part], y[part], ZIPPED) for part in runs(len(x), length)]


class Tiling(NamedTuple):
    """The cells of a matrix. A symmetric one is worked on and above its diagonal."""

    shape: tuple[int, int]
    is_symmetric: bool

    @property
    def pairs(self) -> int:
        rows, columns = self.shape
        return rows * (rows - 1) // 2 if self.is_symmetric else rows * columns

    def tiles(self, rows: int, threads: int, most_terms: int) -> list[Block]:
        side = min(
            math.isqrt(most_terms // (rows + _PAIR_OVERHEAD)), math.ceil(max(self.shape) / threads)
        )
        side = (
            min(math.ceil(side / _PANEL) * _PANEL, _WIDEST_TILE) if side > _PANEL else max(side, 1)
        )
        down, across = (runs(count, side) for count in self.shape)
        if not self.is_symmetric:
            return [Block(x, y, CROSSED) for x in down for y in across]
        # The smaller tiles come last, so that the threads finish together.
        above = [Block(x, y, CROSSED) for k, x in enumerate(down) for y in across[k + 1 :]]
        return above + [Block(x, x, TRIANGLE) for x in down]

    def put(self, matrix: Array, tile: Block, cells: Array) -> None:
        target = matrix[tile.x, tile.y]
        if tile.pairing == TRIANGLE:
            target[_upper_triangle(len(target))] = target.T[_upper_triangle(len(target))] = cells
            return
        target[...] = cells = cells.reshape(target.shape)
        if self.is_symmetric:
            matrix[tile.y, tile.x] = cells.T

    def put_at(self, matrix: Array, places: tuple[Array, ...], cells: Any) -> None:
        matrix[places] = cells
        if self.is_symmetric:
            matrix[places[::-1]] = cells
