"""From two arrays and an axis to the pairs of columns that they hold, broadcast as in SciPy."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from nr_port._support.text import counted
from nr_port._support.types import Array
from nr_port.stats._arrays import is_readable
from nr_port.stats._columns import as_column, check_labels, narrow_columns
from nr_port.stats._stack import Stack, dimensions_of, is_plain_frame
from nr_port.stats._wrapped import unwrapped


class Batch(NamedTuple):
    x: Stack
    y: Stack
    # For each element of the result, in C order, its column in x and in y.
    places: tuple[Array, Array]
    shape: tuple[int, ...]

    def named(self, flags: Array) -> str:
        first = ", ".join(map(str, np.unravel_index(flags.argmax(), self.shape)))
        count = int(np.count_nonzero(flags))
        return f"{counted(count, 'element')}, {'the first ' * (count > 1)}at [{first}]"


def as_batch(x: Any, y: Any, axis: Any) -> Batch | tuple[Any, Any]:
    """Or, if there is only one pair to test, its x and y."""
    if axis is not None and (isinstance(axis, bool) or not isinstance(axis, int | np.integer)):
        raise ValueError(f"axis must be a whole number or None, not {axis!r}")
    dimensions = max(dimensions_of(x), dimensions_of(y))
    if axis is not None and not -dimensions <= axis < dimensions:
        raise np.exceptions.AxisError(int(axis), dimensions)
    if dimensions == 1:
        return x, y
    check_labels((("x", x), ("y", y)))
    a, b = _as_array("x", x), _as_array("y", y)
    if axis is None:
        return a.ravel(), b.ravel()

    shapes = f"their shapes are {a.shape} and {b.shape}"
    a, b = (np.moveaxis(v[(None,) * (dimensions - v.ndim)], axis, -1) for v in (a, b))
    if a.shape[-1] != b.shape[-1]:
        raise ValueError(f"x and y must have equal lengths along axis {axis}, but {shapes}")
    try:
        shape = np.broadcast_shapes(a.shape[:-1], b.shape[:-1])
    except ValueError:
        raise ValueError(f"x and y must be broadcastable, but {shapes}") from None
    i, j = (np.broadcast_to(np.arange(_count(v)).reshape(v.shape[:-1]), shape) for v in (a, b))
    return Batch(_as_stack("x", a), _as_stack("y", b), (i.ravel(), j.ravel()), shape)


def _count(array: Array) -> int:
    return math.prod(array.shape[:-1])


def _is_plain(items: Sequence[Any]) -> bool:
    """Whether nested lists hold only what NumPy can join without losing anything."""
    kinds = set(map(type, items))
    if kinds <= {list, tuple}:
        return all(map(_is_plain, items))
    if kinds == {np.ndarray}:
        return all(is_readable(item.dtype) for item in items)
    return kinds <= {float, int, bool, np.float64}


def _as_array(name: str, data: Any) -> Array:
    """With no value changed. It is a masked array if there is a mask, and nulls are NaN."""
    dimensions = dimensions_of(data)
    is_listed = isinstance(data, list | tuple)
    is_whole = (
        isinstance(data, np.ndarray) or is_plain_frame(data) or (is_listed and _is_plain(data))
    )
    if is_whole or dimensions not in (1, 2):
        values, masked, _ = unwrapped(name, data)
        if is_listed and any(map(np.ma.is_masked, data)):
            masked = np.array([np.ma.getmaskarray(part) for part in data])
        return values if masked is None else np.ma.array(values, mask=masked)

    columns = [as_column(name, data)] if dimensions == 1 else narrow_columns(name, data)[1]
    stack = Stack([column._replace(masked=None) for column in columns])
    values = stack.numbers()
    if stack.inexact:
        values, is_null = np.array([c.values.astype(object) for c in columns]), np.isnan(values)
        values[is_null] = np.nan
    if any(column.masked is not None for column in columns):
        masks = [np.broadcast_to(c.masked is not None and c.masked, stack.rows) for c in columns]
        values = np.ma.array(values, mask=masks)
    return values[0] if dimensions == 1 else values.T


def _as_stack(name: str, array: Array) -> Stack:
    columns = array.reshape(_count(array), array.shape[-1])
    values, masked, _ = unwrapped(name, columns)
    if Stack.takes_whole(values, masked):
        return Stack(values, masked)
    if not len(columns):
        return Stack(np.empty(columns.shape))
    return Stack([as_column(name, column) for column in columns])
