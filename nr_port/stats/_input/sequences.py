"""Lists and arrays, which may carry more than numbers: masks, units, and times in any unit."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from nr_port._support.carried import mask_of, one_unit, refuse_sparse, unit_of
from nr_port._support.types import Array
from nr_port.stats._input.numbers import as_array, from_array
from nr_port.stats._input.times import is_null
from nr_port.stats._input.variable import Variable, is_readable

_PLAIN_NUMBERS = {float, int, bool}


def from_sequence(name: str, data: Any) -> Variable:
    if isinstance(data, list | tuple) and _needs_care(data):
        return _from_items(name, data)
    array, masked, unit = unwrapped(name, data)
    if masked is not None and array.dtype == object:
        array = np.where(masked, np.array(None), array)
    variable = from_array(name, array)
    return variable._replace(masked=masked, scale=unit or variable.scale)


def columns_of_sequence(name: str, data: Any) -> tuple[list[tuple[Any, Any]], str | None]:
    """The labelled columns of a list of rows or of an array, and the unit of them all."""
    if isinstance(data, list | tuple):
        return _columns_of_rows(name, data)
    array, masked, unit = unwrapped(name, data)
    return _array_columns(name, array if masked is None else np.ma.array(array, mask=masked)), unit


def plain_rows(name: str, rows: Sequence[Any]) -> Array | None:
    """The rows as one array, if they hold ordinary numbers with no mask or unit."""
    if not all(map(_is_plain_row, rows)):
        return None
    array = as_array(name, rows)
    return array if array.ndim == 2 and is_readable(array.dtype) else None


def _is_plain_row(row: Any) -> bool:
    if isinstance(row, list | tuple):
        return not _needs_care(row)
    dtype = getattr(row, "dtype", None)
    is_numeric = isinstance(dtype, np.dtype) and is_readable(dtype)
    return is_numeric and mask_of(row) is None and unit_of(row) is None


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


def _needs_care(items: Iterable[Any]) -> bool:
    """Whether NumPy, in making one array of these, could drop a mask or unit, or wrap a time."""
    kinds = set(map(type, items)) - _PLAIN_NUMBERS
    return any(_is_array(k) or issubclass(k, np.datetime64 | np.timedelta64) for k in kinds)


def _is_array(kind: type) -> bool:
    return hasattr(kind, "__array__") and not issubclass(kind, np.generic)


def _from_items(name: str, items: Sequence[Any]) -> Variable:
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
            if not is_null(item):
                units.add(unit)
    variable = from_array(name, values)._replace(masked=masked if masked.any() else None)
    return variable._replace(scale=one_unit(f"the values of {name}", units) or variable.scale)


def _array_columns(name: str, array: Array) -> list[tuple[Any, Any]]:
    if array.dtype.names:
        return [(field, array[field]) for field in array.dtype.names]
    if array.ndim != 2:
        raise ValueError(f"{name} must have rows and columns, but its shape is {array.shape}")
    return list(enumerate(array.T))


def _columns_of_rows(name: str, rows: Sequence[Any]) -> tuple[list[tuple[Any, Any]], str | None]:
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
        one_by_one = are_rows and _needs_care(chain.from_iterable(rows))
    if not one_by_one or not all(np.iterable(row) for row in rows):
        return _array_columns(name, as_array(name, rows)), unit
    if len(set(map(len, rows))) > 1:
        raise ValueError(f"{name} has rows of unequal length")
    return list(enumerate(zip(*rows, strict=True))), unit


def _holds_times(arrays: Iterable[Array]) -> bool:
    return any(array.dtype.kind in "mM" for array in arrays)
