"""Many columns of one length, as the rows of an array that the kernels can read."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from nr_port._support.carried import labels_of
from nr_port._support.types import Array
from nr_port.stats._input.libraries import is_wide_numeric_frame
from nr_port.stats._input.reading import as_variables
from nr_port.stats._input.variable import Variable, either, is_readable

# From here on the kernels count integers from the first, which they would not do for doubles.
_LARGE = 2**50


class Columns:
    """It only refers to the user's data. An array stays whole, to spare a step for each column."""

    def __init__(self, columns: Sequence[Variable] | Array, masked: Array | None = None) -> None:
        self._columns, self._masked = columns, masked
        # By index, the columns that doubles cannot hold. `numbers` gives their ranks instead.
        self.inexact: dict[int, Array] = {}
        if isinstance(columns, np.ndarray):
            self.rows, self.dtype = columns.shape[1], columns.dtype
            self.has_masks = masked is not None
            if masked is not None:
                self.dtype = np.result_type(self.dtype, np.float32)
            return
        self.rows = len(columns[0].values) if columns else 0
        self.has_masks = any(column.masked is not None for column in columns)
        self.inexact = {k: c.values for k, c in enumerate(columns) if not _fits_doubles(c.values)}
        dtypes = {column.values.dtype for column in columns}
        if self.has_masks or any(column.null is not None for column in columns):
            dtypes.add(np.dtype(np.float32))  # to hold NaN
        self.dtype = np.result_type(*dtypes) if dtypes and not self.inexact else np.dtype(float)

    @staticmethod
    def takes_whole(array: Array, masked: Array | None = None) -> bool:
        return is_readable(array.dtype) and (masked is None or _fits_doubles(array))

    def __len__(self) -> int:
        return len(self._columns)

    def variable(self, index: int) -> Variable:
        if not isinstance(self._columns, np.ndarray):
            return self._columns[index]
        masked = None if self._masked is None else self._masked[index]
        return Variable(self._columns[index], masked)

    def unmasked(self) -> Array:
        """For each column, the rows that no mask hides."""
        shown = np.ones((len(self), self.rows), bool)
        for index in range(len(self) if self.has_masks else 0):
            if (masked := self.variable(index).masked) is not None:
                shown[index] = ~masked
        return shown

    def numbers(self, part: slice = slice(None), out: Array | None = None) -> Array:
        """Those columns, with NaN for whatever is missing; in `out`, or else a view if possible."""
        columns = self._columns[part]
        if out is None:
            if isinstance(columns, np.ndarray) and self._masked is None:
                return columns
            out = np.empty((len(columns), self.rows), self.dtype)
        if isinstance(columns, np.ndarray):
            out[...] = columns
            if self._masked is not None:
                out[self._masked[part]] = np.nan
            return out
        for index, column, row in zip(range(len(self))[part], columns, out, strict=True):
            values = column.values
            row[:] = np.unique(values, return_inverse=True)[1] if index in self.inexact else values
            if (missing := either([column.masked, column.null])) is not None:
                row[missing] = np.nan
        return out


def _fits_doubles(values: Array) -> bool:
    if values.dtype.kind in "iu" and values.itemsize == 8 and values.size:
        return bool(values.min() > -_LARGE and values.max() < _LARGE)
    return values.dtype.kind != "O"


def named_columns(name: str, data: Any) -> tuple[list[Any], Columns]:
    """The columns of a frame, a mapping or a two-dimensional array, with their names."""
    if type(data) is np.ndarray and data.ndim == 2 and Columns.takes_whole(data):
        return list(range(data.shape[1])), Columns(data.T)
    if is_wide_numeric_frame(data):
        return list(labels_of(data)[1]), Columns(data.to_numpy().T)
    names, variables = as_variables(name, data)
    return names, Columns(variables)
