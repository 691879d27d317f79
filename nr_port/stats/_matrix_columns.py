"""A matrix's own copy of its columns, or their ranks, and what it leaves out of them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._blocks import column_runs, runs
from nr_port.stats._kernels import kernels
from nr_port.stats._many import Values, ranked
from nr_port.stats._options import Options
from nr_port.stats._stack import Stack
from nr_port.stats._work import in_threads, thread_count

# As in kernels/many.h.
_SUMMARY_FIELDS = "present varies skewness kurtosis variance offset unit length"
_SUMMARY = np.dtype([(name, float) for name in _SUMMARY_FIELDS.split()] + [("sums", float, 4)])


class Columns:
    """`table` has a row for each column: its values, or else its codes as `ranked` gives them."""

    def __init__(self, names: list[Any], stack: Stack, is_ranked: bool, options: Options) -> None:
        self.names, self.is_ranked, self._workers = names, is_ranked, options.workers
        self.propagates = np.zeros(len(stack), bool)
        if is_ranked:
            self.table, self.inexact = ranked(stack, options.workers), {}
            self._summarise()
        else:
            self.table = np.empty((len(stack), stack.rows), stack.dtype)
            self.inexact = {k: values.copy() for k, values in stack.inexact.items()}
            self._summarise(stack)
        if options.nan_policy != "omit":
            self._settle_nans(stack, options.nan_policy)

    @property
    def rows(self) -> int:
        return int(self.table.shape[1])

    @property
    def values(self) -> Values:
        return Values(self.table, self.inexact)

    def _summarise(self, source: Stack | None = None) -> None:
        self.summaries = np.empty(len(self.table), _SUMMARY)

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

    def _settle_nans(self, stack: Stack, nan_policy: str) -> None:
        """So far a NaN counts as masked. For it to propagate, its column is made constant."""
        for index in np.flatnonzero(self.lacking).tolist():
            column = stack.column(index)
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
        for part in runs(len(self.table), 2**15 // self.rows + 1):
            kept = self.table[part].compress(keep, axis=1)
            if self.is_ranked:
                kernels.rank_table(kept, shorter[part])
            else:
                shorter[part] = kept
        self.table = shorter
        self.inexact = {k: values[keep] for k, values in self.inexact.items()}
        self._summarise()


def drop_incomplete_rows(sides: Sequence[Columns]) -> None:
    keep = np.ones(sides[0].rows, bool)
    for side in sides:
        for index in np.flatnonzero(side.lacking).tolist():
            keep &= ~side.absent(index)
    for side in sides if not keep.all() else ():
        side.keep_rows(keep)
