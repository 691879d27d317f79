"""What an array may carry beside its numbers, and numpy.asarray would drop without a word."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from nr_port._support.types import Array


def mask_of(data: Any) -> Array | None:
    """Which values a mask hides, as numpy.ma's, astropy's and their like do. None if none."""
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


def _defines(data: Any, name: str) -> bool:
    """Not merely through __getattr__, by which frames offer a column of that name."""
    return hasattr(type(data), name) or name in getattr(data, "__dict__", ())
