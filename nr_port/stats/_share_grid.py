"""Quick bounds on a bundled model's quadrant shares, which settle most of its draws."""

from typing import Any

import numpy as np

from nr_port._support.types import Array

_CELLS, _ROUNDING = 128, 1e-9


class ShareGrid:
    """Each share is monotonic in x and in y, so within a cell it lies between its corners."""

    def __init__(self, model: Any) -> None:
        pilot = model.sample(2000, np.random.default_rng(0))  # only the speed depends on it
        inner = np.linspace(pilot.min(axis=0), pilot.max(axis=0), _CELLS - 1)
        self.lines = np.vstack([np.full(2, -np.inf), inner, np.full(2, np.inf)]).T
        shares = np.stack(model(*np.meshgrid(*self.lines, indexing="ij")), axis=2)
        corners = np.array([shares[:-1, :-1], shares[:-1, 1:], shares[1:, :-1], shares[1:, 1:]])
        least, most = corners.min(axis=0).reshape(-1, 4), corners.max(axis=0).reshape(-1, 4)
        self.middles, self.reaches = (least + most) / 2, (most - least) / 2 + _ROUNDING

    def bounds(self, x: Array, y: Array) -> tuple[Array, Array]:
        """For each point, its four shares roughly, and the most by which each can be wrong."""
        cells = _CELLS * _cell_of(x, self.lines[0]) + _cell_of(y, self.lines[1])
        return self.middles.take(cells, axis=0), self.reaches.take(cells, axis=0)


def _cell_of(values: Array, lines: Array) -> Array:
    """By arithmetic, which is quicker than a search; and by a search where rounding misled that."""
    with np.errstate(all="ignore"):
        guess = (values - lines[1]) * ((_CELLS - 2) / (lines[-2] - lines[1])) + 1
        cells: Array = guess.astype(np.intp).clip(0, _CELLS - 1)
    wrong = (values < lines[cells]) | (values > lines[cells + 1])
    cells[wrong] = (lines.searchsorted(values[wrong]) - 1).clip(0)
    return cells
