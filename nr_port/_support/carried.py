"""What an array may carry beside its numbers, and numpy.asarray would drop without a word:
labels, a mask and a unit."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from nr_port._support.types import Array


def is_a(data: Any, library: str, *classes: str) -> bool:
    """isinstance, for a library that need not be installed. If it is not loaded, nothing is its."""
    module = sys.modules.get(library)
    return isinstance(data, tuple(getattr(module, name, ()) for name in classes))


def labels_of(data: Any) -> list[Any]:
    """For each axis its labels, or None. It is an empty list for data that have no labels."""
    if is_a(data, "pandas", "Series", "DataFrame"):
        return list(data.axes)
    if is_a(data, "xarray", "DataArray"):
        return [data.indexes.get(name) for name in data.dims]
    if is_a(data, "polars", "DataFrame") or is_a(data, "astropy.table", "Table"):
        return [None, list(data.columns)]
    if is_a(data, "pyarrow", "Table", "RecordBatch"):
        return [None, data.column_names]
    if isinstance(data, Mapping) and data:
        return [[*labels_of(next(iter(data.values()))), None][0], list(data)]
    if isinstance(data, list | tuple) and data and hasattr(data[0], "__len__"):
        return (
            [] if isinstance(data[0], str) or not (inner := labels_of(data[0])) else [None, *inner]
        )
    return []


def axis_names_of(data: Any) -> list[Any]:
    return list(data.dims) if is_a(data, "xarray", "DataArray") else []


def mask_of(data: Any) -> Array | None:
    """Which values a mask hides, as numpy.ma's, astropy's and their like do. None if none."""
    if _defines(data, "magnitude"):  # Pint's wrapper, around what may be a masked array
        data = data.magnitude
    mask = getattr(data, "mask", None) if _defines(data, "mask") else None
    if mask is None or callable(mask):
        return None
    mask = np.asarray(mask)
    if mask.dtype.names:  # one flag for each field
        return mask
    return np.broadcast_to(mask.astype(bool), np.shape(data)) if mask.any() else None


def unit_of(data: Any) -> str | None:
    """The physical unit, as astropy, Pint, unyt and xarray give it. None for plain numbers."""
    for name in ("unit", "units"):
        if _defines(data, name) or name in getattr(data, "attrs", ()):
            unit = getattr(data, name, None)
            if unit is not None and str(unit) not in ("", "dimensionless"):
                return str(unit)
    return None


def one_unit(what: str, units: Iterable[str | None]) -> str | None:
    """The unit that all share. Converting would round the values, and so is left to the user."""
    found = set(units)
    if len(found) > 1:
        listed = " and ".join(sorted(unit or "none" for unit in found))
        raise ValueError(f"{what} are in different units ({listed}); convert them to one")
    return found.pop() if found else None


def refuse_sparse(name: str, data: Any) -> None:
    if hasattr(type(data), "nnz"):
        raise ValueError(f"{name} is a sparse array; make it dense first, as with toarray()")


def arrays_in(data: Any, depth: int = 2) -> list[Any]:
    """The data themselves, or if they are a list, the arrays among its items and theirs."""
    if not isinstance(data, list | tuple):
        return [data] if hasattr(data, "__array__") and not isinstance(data, np.generic) else []
    if depth == 0 or all(
        issubclass(kind, int | float | np.generic) for kind in set(map(type, data))
    ):
        return []
    return [array for item in data for array in arrays_in(item, depth - 1)]


def _defines(data: Any, name: str) -> bool:
    """Not merely through __getattr__, by which frames offer a column of that name."""
    return hasattr(type(data), name) or name in getattr(data, "__dict__", ())
