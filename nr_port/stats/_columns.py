"""Turns whatever a user passes into columns."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from nr_port._support.carried import refuse_sparse
from nr_port._support.types import Array
from nr_port.stats._arrays import FLOAT64, Column, from_array
from nr_port.stats._frames import from_arrow, from_pandas, from_polars
from nr_port.stats._missing import AlignmentWarning, warn
from nr_port.stats._wrapped import (
    array_columns,
    columns_of_rows,
    from_items,
    needs_care,
    unwrapped,
)


def as_column(name: str, data: Any) -> Column:
    """It may be a narrow or strided view, which the kernels read without a copy."""
    if type(data) is np.ndarray and data.dtype is FLOAT64 and data.ndim == 1:
        return Column(data)
    libraries = {kind.__module__.partition(".")[0] for kind in type(data).__mro__}
    if getattr(data, "ndim", len(getattr(data, "shape", "?"))) == 1:
        if "pandas" in libraries:
            return from_pandas(name, data)
        if "polars" in libraries:
            return from_polars(name, data)
        if "pyarrow" in libraries:
            return from_arrow(name, data)
    if isinstance(data, list | tuple) and needs_care(data):
        return from_items(name, data)
    array, masked, unit = unwrapped(name, data)
    if masked is not None and array.dtype == object:
        array = np.where(masked, np.array(None), array)
    column = from_array(name, array)._replace(masked=masked)
    return column if unit is None else column._replace(scale=unit)


def check_labels(named: Iterable[tuple[str, Any]]) -> None:
    """Warn if pandas would have paired these Series otherwise than by position."""
    indexes = [(name, data.index) for name, data in named if hasattr(type(data), "iloc")]
    for name, index in indexes[1:]:
        first_name, first = indexes[0]
        if _is_reordered(index, first):
            warn(
                f"{first_name} and {name} have the same labels in different orders, and are "
                "paired by position; to pair them by label, align them first",
                AlignmentWarning,
            )
            return


def _is_reordered(index: Any, other: Any) -> bool:
    if index.equals(other) or len(index) != len(other):
        return False
    # The ends settle a lag, without every label being listed.
    return all(label in other for label in (index[0], index[-1])) and set(index) == set(other)


def named_columns(name: str, data: Any) -> tuple[list[Any], list[Column]]:
    """The columns of a frame, a mapping or a two-dimensional array, widened, with their names."""
    names, columns = narrow_columns(name, data)
    return names, [column.widened() for column in columns]


def narrow_columns(name: str, data: Any) -> tuple[list[Any], list[Column]]:
    refuse_sparse(name, data)
    unit = None
    if hasattr(data, "get_columns"):
        items = [(series.name, series) for series in data.get_columns()]
    elif hasattr(data, "column_names"):
        items = list(zip(data.column_names, data.columns, strict=True))
    elif hasattr(data, "items") and getattr(data, "ndim", 2) == 2:
        items = list(data.items())
        if not hasattr(data, "iloc"):  # a frame's columns share their labels
            check_labels((f"column {label!r}", values) for label, values in items)
    elif isinstance(data, list | tuple):
        items, unit = columns_of_rows(name, data)
    else:
        array, masked, unit = unwrapped(name, data)
        items = array_columns(name, array if masked is None else np.ma.array(array, mask=masked))
    columns = [as_column(f"column {label!r} of {name}", values) for label, values in items]
    if len({len(column.values) for column in columns}) > 1:
        raise ValueError(f"the columns of {name} must have equal lengths")
    if unit is not None:
        columns = [column._replace(scale=unit) for column in columns]
    return [label for label, _ in items], columns


def rankable(values: Array) -> Array:
    """Python numbers are replaced by small integers in the same order."""
    return np.unique(values, return_inverse=True)[1] if values.dtype.kind == "O" else values
