"""One side of a matrix: its own copy of the columns, or their ranks, less what it leaves out."""

from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._input.columns import Columns
from nr_port.stats._kernels import COLUMN_RECORD, kernels
from nr_port.stats._sums.block_estimates import Values, ranked
from nr_port.stats._sums.blocks import column_runs, runs
from nr_port.stats._threads import in_threads, thread_count

# So many values are moved at a time, in leaving rows out.
_VALUES_MOVED = 2**15


class Side:
    """`table` has a row for each column: its values, or else its codes as `ranked` gives them."""

    def __init__(
        self, names: list[Any], columns: Columns, is_ranked: bool, workers: int | None
    ) -> None:
        self.names, self.is_ranked, self._workers = names, is_ranked, workers
        if is_ranked:
            self.table, self.inexact = ranked(columns, workers), {}
            self._summarise()
        else:
            self.table = np.empty((len(columns), columns.rows), columns.dtype)
            self.inexact = {k: values.copy() for k, values in columns.inexact.items()}
            self._summarise(columns)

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
