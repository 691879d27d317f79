"""A column for the kernels, and how a NumPy array becomes one without any value changing."""

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._kernels import kernels
from nr_port.stats._times import as_ticks, is_null

FLOAT64 = np.dtype(np.float64)
WIDEST = {"f": np.float64, "i": np.int64, "b": np.int64, "u": np.uint64}
_KINDS = {"U": "text", "S": "text", "T": "text", "c": "complex numbers"}


class NotNumericError(TypeError, ValueError):
    """Text, complex numbers or unordered categories. Either base class catches it."""


class Column(NamedTuple):
    # Of a type that the kernels read; else Python numbers that none of those can hold.
    values: Array
    # Rows that a mask hides. They are always left out.
    masked: Array | None = None
    # Nulls that the values cannot show as NaN. They count as NaN.
    null: Array | None = None
    # What the values count, if they are not plain numbers: a time dtype, ordered levels, or
    # the name of a physical unit.
    scale: Any = None

    def widened(self) -> "Column":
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


def as_array(name: str, data: Any) -> Array:
    try:
        array = np.asarray(data)
    except ValueError:
        raise ValueError(f"{name} has rows of unequal length") from None
    if array.ndim == 0 and array.dtype == object and not isinstance(data, np.ndarray):
        raise ValueError(f"{name} must be a sequence or an array, not {type(data).__name__}")
    # NumPy rounds a large int in a list that also holds floats.
    if array.dtype == FLOAT64 and not hasattr(data, "dtype") and (np.abs(array) >= 2**53).any():
        return np.array(data, dtype=object)
    return array


def from_array(name: str, array: Array) -> Column:
    kind = array.dtype.kind
    if kind not in "fibuOmM":
        raise NotNumericError(f"{name} holds {_KINDS.get(kind, array.dtype)}, not real numbers")
    if array.ndim != 1:
        hint = "; for many tests at once, give an axis" * (array.ndim > 1 and name in ("x", "y"))
        raise ValueError(f"{name} must be one-dimensional, but its shape is {array.shape}{hint}")
    if kind in "mM":
        return Column(array.astype(np.int64), null=np.isnat(array), scale=array.dtype)
    if kind == "O" and (times := as_ticks(name, array.tolist())):
        return from_ticks(*times)
    if kind == "O" or array.itemsize > 8:
        return from_objects(name, array)
    return Column(np.asarray(array) if is_readable(array.dtype) else widened(array))


def is_readable(dtype: np.dtype[Any]) -> bool:
    """Whether the kernels take it as it is."""
    return dtype.isnative and (dtype.kind in "ibu" or dtype.char in "fd")


def widened(values: Array) -> Array:
    return np.require(values, WIDEST.get(values.dtype.kind), ["A", "E"])


def from_objects(name: str, array: Array) -> Column:
    values = [_exact_number(name, value) for value in array]
    return _narrowest(values, (np.float64, np.int64, np.uint64))


def from_ticks(ticks: list[int | None], unit: Any) -> Column:
    return _narrowest(ticks, (np.int64,))._replace(scale=unit)


def _narrowest(values: list[Any], dtypes: tuple[Any, ...]) -> Column:
    null = np.array([value is None for value in values], bool)
    values = [0 if value is None else value for value in values]
    for dtype in dtypes:
        try:
            narrow = np.array(values, dtype)
        except OverflowError:
            continue
        if narrow.tolist() == values:
            return Column(narrow, null=null)
    return Column(np.array(values, object), null=null)


def _exact_number(name: str, value: Any) -> int | float | Fraction | None:
    if is_null(value):
        return None
    is_duration = isinstance(value, np.timedelta64)  # which NumPy calls an integer
    if isinstance(value, int | numbers.Integral | np.bool_) and not is_duration:
        return int(value)
    if is_duration or not isinstance(value, float | Decimal | numbers.Real):
        held = "text" if isinstance(value, str | bytes) else type(value).__name__
        raise NotNumericError(f"{name} holds {held}, not real numbers")
    number: Any = value
    if number != number:
        return None
    if isinstance(number, float) or number in (math.inf, -math.inf):
        return float(number)
    if hasattr(number, "_mpf_"):
        mantissa, exponent = number.man_exp
        return int(math.copysign(1, number)) * abs(int(mantissa)) * Fraction(2) ** int(exponent)
    return Fraction(*number.as_integer_ratio())
