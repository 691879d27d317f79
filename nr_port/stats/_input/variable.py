"""One variable as the kernels read it, and what becomes of its missing values."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._kernels import kernels

WIDEST = {"f": np.float64, "i": np.int64, "b": np.int64, "u": np.uint64}


class NotNumericError(TypeError, ValueError):
    """Text, complex numbers or unordered categories. Either base class catches it."""


class Variable(NamedTuple):
    # Of a type that the kernels read; else Python numbers that none of those can hold.
    values: Array
    # Rows that a mask hides. They are always left out.
    masked: Array | None = None
    # Nulls that the values cannot show as NaN. They count as NaN.
    null: Array | None = None
    # What the values count, if they are not plain numbers: a time dtype, ordered levels, or
    # the name of a physical unit.
    scale: Any = None

    def widened(self) -> "Variable":
        """As float64, int64 or uint64."""
        return self._replace(values=widened(self.values))

    def nans(self) -> Array | None:
        """Which rows are NaN or null, or None if none is."""
        nans = self.null
        values = self.values
        if values.dtype.kind == "f" and kernels.has_nan(values):
            nans = np.isnan(values) if nans is None else nans | np.isnan(values)
        if nans is not None and self.masked is not None:
            nans = nans & ~self.masked
        return nans if nans is not None and nans.any() else None


def is_readable(dtype: np.dtype[Any]) -> bool:
    """Whether the kernels take it as it is."""
    return dtype.isnative and (dtype.kind in "ibu" or dtype.char in "fd")


def widened(values: Array) -> Array:
    return np.require(values, WIDEST.get(values.dtype.kind), ["A", "E"])


def either(masks: Sequence[Array | None]) -> Array | None:
    found = [mask for mask in masks if mask is not None]
    return np.logical_or.reduce(found) if found else None


class Pair(NamedTuple):
    """Two variables, in the rows that are to be used."""

    x: Array
    y: Array
    # Whether a NaN is among them, and so makes the result NaN.
    propagates_nan: bool = False
    # Which of the user's rows were left out, if any.
    dropped: Array | None = None

    @property
    def n(self) -> int:
        return len(self.x)


def nan_refused(name: str) -> ValueError:
    return ValueError(
        f"{name} contains NaN, and nan_policy is 'raise'; to leave out the rows with missing "
        "values, pass nan_policy='omit'"
    )


def usable_rows(x: Variable, y: Variable, nan_policy: str, names: Sequence[str] = "xy") -> Pair:
    dropped = masked = either([x.masked, y.masked])
    propagates = False
    for name, variable in zip(names, (x, y), strict=True):
        nans = variable.nans()
        if nans is None or (masked is not None and not (nans & ~masked).any()):
            continue
        if nan_policy == "raise":
            raise nan_refused(name)
        if nan_policy == "omit":
            dropped = either([dropped, nans])
        else:
            propagates = True
    if dropped is None:
        return Pair(x.values, y.values, propagates)
    return Pair(x.values[~dropped], y.values[~dropped], propagates, dropped)
