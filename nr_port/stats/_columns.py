"""Turns whatever a user passes into columns."""

from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._arrays import (
    FLOAT64,
    Column,
    as_array,
    from_array,
)
from nr_port.stats._frames import from_arrow, from_pandas, from_polars


def as_column(name: str, data: Any) -> Column:
    if type(data) is np.ndarray and data.dtype is FLOAT64 and data.ndim == 1:
        flags = data.flags
        if flags.c_contiguous and flags.aligned:
            return Column(data)
    return _strided_column(name, data).contiguous()


def _strided_column(name: str, data: Any) -> Column:
    library = type(data).__module__.partition(".")[0]
    if getattr(data, "ndim", len(getattr(data, "shape", "?"))) == 1:
        if library == "pandas":
            return from_pandas(name, data)
        if library == "polars":
            return from_polars(name, data)
        if library == "pyarrow":
            return from_arrow(name, data)
    if isinstance(data, np.ma.MaskedArray):
        masked = np.ma.getmaskarray(data)
        filled = data.filled(0) if data.dtype == object else data.data
        return from_array(name, filled)._replace(masked=masked if masked.any() else None)
    return from_array(name, as_array(name, data))


def named_columns(name: str, data: Any) -> tuple[list[Any], list[Column]]:
    """The columns of a frame, a mapping or a two-dimensional array, with their names.

    They may be strided views, which spares a copy until one is needed.
    """
    if hasattr(data, "get_columns"):
        items = [(series.name, series) for series in data.get_columns()]
    elif hasattr(data, "column_names"):
        items = list(zip(data.column_names, data.columns, strict=True))
    elif hasattr(data, "items") and getattr(data, "ndim", 2) == 2:
        items = list(data.items())
    else:
        array = data if isinstance(data, np.ndarray) else as_array(name, data)
        if isinstance(data, list | tuple) and any(map(np.ma.is_masked, data)):
            array = np.ma.array(array, mask=[np.ma.getmaskarray(row) for row in data])
        if array.dtype.names:
            items = [(field, array[field]) for field in array.dtype.names]
        elif array.ndim == 2:
            items = list(
                enumerate(np.asarray(array).T if isinstance(array, np.matrix) else array.T)
            )
        else:
            raise ValueError(f"{name} must have rows and columns, but its shape is {array.shape}")
    columns = [_strided_column(f"column {label!r} of {name}", values) for label, values in items]
    if len({len(column.values) for column in columns}) > 1:
        raise ValueError(f"the columns of {name} must have equal lengths")
    return [label for label, _ in items], columns


def rankable(values: Array) -> Array:
    """Python numbers are replaced by small integers in the same order."""
    return np.unique(values, return_inverse=True)[1] if values.dtype.kind == "O" else values
