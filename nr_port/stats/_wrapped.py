"""Arrays and lists that carry more than numbers: masks, physical units, and times in any unit."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from nr_port._support.carried import mask_of, one_unit, refuse_sparse, unit_of
from nr_port._support.types import Array
from nr_port.stats._arrays import Column, as_array, from_array
from nr_port.stats._times import is_null

_PLAIN_NUMBERS = {float, int, bool}


def unwrapped(name: str, data: Any) -> tuple[Array, Array | None, str | None]:
    """A plain array, with the mask and the unit that it carried."""
    refuse_sparse(name, data)
    unit = unit_of(data)
    if unit is not None:
        data = getattr(data, "magnitude", data)  # Pint warns when it is stripped otherwise
    masked = mask_of(data)
    if masked is None and hasattr(data, "__array__"):
        data = np.asanyarray(data)  # which may be a masked one
        masked = mask_of(data)
    return as_array(name, data), masked, unit


def needs_care(items: Iterable[Any]) -> bool:
    """Whether NumPy, in making one array of these, could drop a mask or unit, or wrap a time."""
    kinds = set(map(type, items)) - _PLAIN_NUMBERS
    return any(_is_array(k) or issubclass(k, np.datetime64 | np.timedelta64) for k in kinds)


def _is_array(kind: type) -> bool:
    return hasattr(kind, "__array__") and not issubclass(kind, np.generic)


def from_items(name: str, items: Sequence[Any]) -> Column:
    values, masked, units = np.empty(len(items), object), np.zeros(len(items), bool), set()
    for row, item in enumerate(items):
        hidden = unit = None
        if _is_array(type(item)):
            array, hidden, unit = unwrapped(name, item)
            if array.ndim:
                raise ValueError(f"{name} must be one-dimensional, but its items are arrays")
            item = array[()]
        masked[row] = hidden is not None
        if hidden is None:
            values[row] = item
            units |= set() if is_null(item) else {unit}
    column = from_array(name, values)._replace(masked=masked if masked.any() else None)
    return column._replace(scale=one_unit(f"the values of {name}", units) or column.scale)


def array_columns(name: str, array: Array) -> list[tuple[Any, Any]]:
    if array.dtype.names:
        return [(field, array[field]) for field in array.dtype.names]
    if array.ndim != 2:
        raise ValueError(f"{name} must have rows and columns, but its shape is {array.shape}")
    return list(enumerate(array.T))


def columns_of_rows(name: str, rows: Sequence[Any]) -> tuple[list[tuple[Any, Any]], str | None]:
    kinds, unit = set(map(type, rows)), None
    if any(_is_array(kind) and kind is not np.ndarray for kind in kinds):
        arrays, masks, units = zip(*(unwrapped(name, row) for row in rows), strict=True)
        unit = one_unit(f"the rows of {name}", units)
        rows = [
            array if mask is None else np.ma.array(array, mask=mask)
            for array, mask in zip(arrays, masks, strict=True)
        ]
        one_by_one = any(mask is not None for mask in masks) or _holds_times(arrays)
    elif kinds == {np.ndarray}:
        one_by_one = _holds_times(rows)
    else:
        are_rows = all(issubclass(kind, list | tuple | np.ndarray) for kind in kinds)
        one_by_one = are_rows and needs_care(chain.from_iterable(rows))
    if not one_by_one or not all(np.iterable(row) for row in rows):
        return array_columns(name, as_array(name, rows)), unit
    if len(set(map(len, rows))) > 1:
        raise ValueError(f"{name} has rows of unequal length")
    return list(enumerate(zip(*rows, strict=True))), unit


def _holds_times(arrays: Iterable[Array]) -> bool:
    return any(array.dtype.kind in "mM" for array in arrays)
