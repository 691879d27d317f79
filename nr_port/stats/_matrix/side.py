"""One side of a matrix: its own copy of the columns, or their ranks, less what it leaves out."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._input.columns import Columns
from nr_port.stats._kernels import COLUMN_RECORD, kernels
from nr_port.stats._options import Options
from nr_port.stats._sums.block_estimates import Values, ranked
from nr_port.stats._sums.blocks import column_runs, runs
from nr_port.stats._threads import in_threads, thread_count

# So many values are moved at a time, in leaving rows out.
_VALUES_MOVED = 2**15


class Side:
    """`table` has a row for each column: its values, or else its codes as `ranked` gives them."""

    def __init__(
        self, names: list[Any], columns: Columns, is_ranked: bool, options: Options
    ) -> None:
        self.names, self.is_ranked, self._workers = names, is_ranked, options.workers
        self.propagates = np.zeros(len(columns), bool)
        if is_ranked:
            self.table, self.inexact = ranked(columns, options.workers), {}
            self._summarise()
        else:
            self.table = np.empty((len(columns), columns.rows), columns.dtype)
            self.inexact = {k: values.copy() for k, values in columns.inexact.items()}
            self._summarise(columns)
        if options.nan_policy != "omit":
            self._settle_nans(columns, options.nan_policy)

    @property
    def rows(self) -> int:
        return int(self.table.shape[1])

    @property
    def values(self) -> Values:
        return Values(self.table, self.inexact)

    @property
    def for_blocks(self) -> Values | Array:
        return self.table if self.is_ranked else self.values

    def _summarise(self, source: Columns | None = None) -> None:
        self.summaries = np.empty(len(self.table), COLUMN_RECORD)

        def work(part: slice) -> None:
            if source is not None:  # and so the copy is still in the cache
                source.numbers(part, self.table[part])
            kernels.summarise(self.table[part], self.summaries[part])
            if self.is_ranked:
                self.summaries["present"][part] = np.count_nonzero(self.table[part], axis=1)

        threads = thread_count(self._workers, self.table.size / 4)
        in_threads(work, column_runs(len(self.table), self.rows, threads), threads)
        self.lacking: Array = self.rows - self.summaries["present"].astype(np.int64)

    def absent(self, index: int) -> Array:
        column = self.table[index]
        return np.asarray(column == 0 if self.is_ranked else np.isnan(column))

    def _settle_nans(self, columns: Columns, nan_policy: str) -> None:
        """So far a NaN counts as masked. For it to propagate, its column is made constant."""
        for index in np.flatnonzero(self.lacking).tolist():
            column = columns.variable(index)
            if column.nans() is None:
                continue
            if nan_policy == "raise":
                name = self.names[index]
                raise ValueError(f"column {name!r} contains NaN, and nan_policy is 'raise'")
            self.propagates[index], self.table[index] = True, 1
            self.inexact.pop(index, None)
            if column.masked is not None:
                self.table[index, column.masked] = 0 if self.is_ranked else np.nan
        if self.propagates.any():
            self._summarise()

    def keep_rows(self, keep: Array) -> None:
        """In place, which spares a second copy."""
        rows = np.count_nonzero(keep)
        shorter = self.table.reshape(-1)[: len(self.table) * rows].reshape(len(self.table), rows)
        for part in runs(len(self.table), _VALUES_MOVED // self.rows + 1):
            kept = self.table[part].compress(keep, axis=1)
            if self.is_ranked:
                kernels.rank_table(kept, shorter[part])
            else:
                shorter[part] = kept
        self.table = shorter
        self.inexact = {k: values[keep] for k, values in self.inexact.items()}
        self._summarise()


def drop_incomplete_rows(sides: Sequence[Side]) -> None:
    keep = np.ones(sides[0].rows, bool)
    for side in sides:
        for index in np.flatnonzero(side.lacking).tolist():
            keep &= ~side.absent(index)
    if not keep.all():
        for side in sides:
            side.keep_rows(keep)
