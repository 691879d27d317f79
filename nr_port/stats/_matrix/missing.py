"""Which rows a matrix leaves out, and which cells a NaN spoils, as it would spoil their pairs."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._input.columns import Columns
from nr_port.stats._input.variable import nan_refused
from nr_port.stats._matrix.side import Side
from nr_port.stats._sums.blocks import Block
from nr_port.stats._sums.estimate import Estimate


class Propagation(NamedTuple):
    """For each column of either side, the rows that no mask hides."""

    x: Array
    y: Array

    def applied(self, tile: Block, found: Estimate) -> tuple[Estimate, Array]:
        """A cell is spoilt if it has lost an unmasked row, where a NaN must have been."""
        unmasked = tile.cells(self.x[tile.x].astype(float) @ self.y[tile.y].T.astype(float))
        is_spoilt = unmasked > found.n
        fields = zip(Estimate(unmasked), found, strict=True)
        return Estimate(*(np.where(is_spoilt, *choices) for choices in fields)), is_spoilt


def settle_missing(
    sides: Sequence[Side], given: Sequence[Columns], missing: str, nan_policy: str
) -> Propagation | None:
    """So far a side lacks both its masked rows and its NaNs. None means that no NaN propagates."""
    if not any(side.lacking.any() for side in sides):
        return None
    unmasked = None if nan_policy == "omit" else [columns.unmasked() for columns in given]
    if missing == "casewise":
        keep: Any = _complete_rows(sides) if unmasked is None else np.vstack(unmasked).all(axis=0)
        if not keep.all():
            for side in sides:
                side.keep_rows(keep)
            unmasked = unmasked and [rows[:, keep] for rows in unmasked]
    if unmasked is None:
        return None

    has_nan = False
    for side, own, others in zip(sides, unmasked, unmasked[::-1], strict=True):
        is_used = others.any(axis=0)
        for index in np.flatnonzero(side.lacking).tolist():
            if (side.absent(index) & own[index] & is_used).any():
                has_nan = True
                if nan_policy == "raise":
                    name = side.names[index]
                    raise nan_refused(f"column {name!r}")
    return Propagation(unmasked[0], unmasked[-1]) if has_nan else None


def _complete_rows(sides: Sequence[Side]) -> Array:
    keep = np.ones(sides[0].rows, bool)
    for side in sides:
        for index in np.flatnonzero(side.lacking).tolist():
            keep &= ~side.absent(index)
    return keep
