"""From two arrays and an axis to the pairs of columns that they hold, broadcast as in SciPy."""

import math
from typing import Any, NamedTuple

import numpy as np

from nr_port._support.text import counted
from nr_port._support.types import Array
from nr_port.stats._input.columns import Columns
from nr_port.stats._input.labels import check_axis_names, check_labels
from nr_port.stats._input.libraries import is_wide_numeric_frame
from nr_port.stats._input.reading import as_variable, as_variables, check_rows_labels, dimensions_of
from nr_port.stats._input.sequences import plain_rows, unwrapped


class Batch(NamedTuple):
    x: Columns
    y: Columns
    # For each element of the result, in C order, its column in x and in y.
    places: tuple[Array, Array]
    shape: tuple[int, ...]

    def named(self, flags: Array) -> str:
        first = ", ".join(map(str, np.unravel_index(flags.argmax(), self.shape)))
        count = int(np.count_nonzero(flags))
        where = "the first at" if count > 1 else "at"
        return f"{counted(count, 'element')}, {where} [{first}]"


def as_batch(x: Any, y: Any, axis: Any) -> Batch | tuple[Any, Any]:
    """Or, if there is only one pair to test, its x and y."""
    if axis is not None and (isinstance(axis, bool) or not isinstance(axis, int | np.integer)):
        raise ValueError(f"axis must be a whole number or None, not {axis!r}")
    dimensions = max(dimensions_of(x), dimensions_of(y))
    if axis is not None and not -dimensions <= axis < dimensions:
        raise np.exceptions.AxisError(int(axis), dimensions)
    if dimensions == 1:
        return x, y
    check_labels((("x", x), ("y", y)), range(-dimensions, 0))
    check_axis_names(x, y)
    a, b = _as_array("x", x), _as_array("y", y)
    if axis is None:
        return a.ravel(), b.ravel()

    shapes = f"their shapes are {a.shape} and {b.shape}"
    if a.ndim != b.ndim:
        name, shorter = ("x", a) if a.ndim < b.ndim else ("y", b)
        shapes += (
            f", and {name} counts as {(1,) * (dimensions - shorter.ndim) + shorter.shape}, as in "
            "broadcasting; give it as many dimensions as the other, as with [:, None] or to_frame()"
        )
    a, b = (np.moveaxis(v[(None,) * (dimensions - v.ndim)], axis, -1) for v in (a, b))
    if a.shape[-1] != b.shape[-1]:
        lengths = f"along axis {axis}, not {a.shape[-1]} and {b.shape[-1]}"
        raise ValueError(f"x and y must have equal lengths {lengths}: {shapes}")
    try:
        shape = np.broadcast_shapes(a.shape[:-1], b.shape[:-1])
    except ValueError:
        raise ValueError(f"x and y must be broadcastable, but {shapes}") from None
    i, j = (np.broadcast_to(np.arange(_count(v)).reshape(v.shape[:-1]), shape) for v in (a, b))
    return Batch(_as_columns("x", a), _as_columns("y", b), (i.ravel(), j.ravel()), shape)


def _count(array: Array) -> int:
    return math.prod(array.shape[:-1])


def _as_array(name: str, data: Any) -> Array:
    """With no value changed. It is a masked array if there is a mask, and nulls are NaN."""
    dimensions = dimensions_of(data)
    if isinstance(data, np.ndarray) or is_wide_numeric_frame(data) or dimensions not in (1, 2):
        values, masked, _ = unwrapped(name, data)
        if isinstance(data, list | tuple) and any(map(np.ma.is_masked, data)):
            masked = np.array([np.ma.getmaskarray(part) for part in data])
        return values if masked is None else np.ma.array(values, mask=masked)

    if dimensions == 2 and isinstance(data, list | tuple):
        # Long rows are taken whole if they can be, and not as a million columns.
        whole = plain_rows(name, data)
        if whole is not None:
            check_rows_labels(name, data)
            return whole

    variables = [as_variable(name, data)] if dimensions == 1 else as_variables(name, data)[1]
    if not variables:
        return np.empty(np.shape(data))
    columns = Columns([each._replace(masked=None) for each in variables])
    values = columns.numbers()
    if columns.inexact:
        is_null = np.isnan(values)
        values = np.array([each.values.astype(object) for each in variables])
        values[is_null] = np.nan
    if any(each.masked is not None for each in variables):
        unmasked = np.zeros(columns.rows, bool)
        masks = [unmasked if each.masked is None else each.masked for each in variables]
        values = np.ma.array(values, mask=masks)
    return values[0] if dimensions == 1 else values.T


def _as_columns(name: str, array: Array) -> Columns:
    columns = array.reshape(_count(array), array.shape[-1])
    values, masked, _ = unwrapped(name, columns)
    if Columns.takes_whole(values, masked):
        return Columns(values, masked)
    if not len(columns):
        return Columns(np.empty(columns.shape))
    return Columns([as_variable(name, column) for column in columns])
