"""Turns whatever a user passes into a column for the kernels, without changing any value."""

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from nr_port._types import Array
from nr_port.stats._kernels import kernels

_FLOAT64 = np.dtype(np.float64)
_WIDEST = {"f": np.float64, "i": np.int64, "b": np.int64, "u": np.uint64}
_KINDS = {"U": "text", "S": "text", "T": "text", "c": "complex numbers"}


class NotNumericError(TypeError, ValueError):
    """Text, complex numbers or unordered categories. Either base class catches it."""


class Column(NamedTuple):
    # float64, int64 or uint64; else Python numbers that none of these can hold.
    values: Array
    # Rows that a mask hides. They are always left out.
    masked: Array | None = None
    # Nulls that the values cannot show as NaN. They count as NaN.
    null: Array | None = None

    def contiguous(self) -> "Column":
        return Column(np.ascontiguousarray(self.values), self.masked, self.null)

    def nans(self) -> Array | None:
        """Which rows are NaN or null, or None if none is."""
        nans = self.null
        values = self.values
        if values.dtype == _FLOAT64 and (not values.flags.c_contiguous or kernels.has_nan(values)):
            nans = np.isnan(values) if nans is None else nans | np.isnan(values)
        if nans is not None and self.masked is not None:
            nans = nans & ~self.masked
        return nans if nans is not None and nans.any() else None


def as_column(name: str, data: Any) -> Column:
    if type(data) is np.ndarray and data.dtype is _FLOAT64 and data.ndim == 1:
        flags = data.flags
        if flags.c_contiguous and flags.aligned:
            return Column(data)
    return _strided_column(name, data).contiguous()


def _strided_column(name: str, data: Any) -> Column:
    library = type(data).__module__.partition(".")[0]
    if getattr(data, "ndim", len(getattr(data, "shape", "?"))) == 1:
        if library == "pandas":
            return _from_pandas(name, data)
        if library == "polars":
            return _from_polars(name, data)
    if isinstance(data, np.ma.MaskedArray):
        masked = np.ma.getmaskarray(data)
        filled = data.filled(0) if data.dtype == object else data.data
        return _from_array(name, filled)._replace(masked=masked if masked.any() else None)
    return _from_array(name, as_array(name, data))


def as_array(name: str, data: Any) -> Array:
    try:
        array = np.asarray(data)
    except ValueError:
        raise ValueError(f"{name} has rows of unequal length") from None
    # NumPy rounds a large int in a list that also holds floats.
    if array.dtype == _FLOAT64 and not hasattr(data, "dtype") and (np.abs(array) >= 2**53).any():
        return np.array(data, dtype=object)
    return array


def _from_array(name: str, array: Array) -> Column:
    kind = array.dtype.kind
    if kind not in "fibuOmM":
        raise NotNumericError(f"{name} holds {_KINDS.get(kind, array.dtype)}, not real numbers")
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, but its shape is {array.shape}")
    if kind in "mM":
        return Column(array.astype(np.int64), null=np.isnat(array))
    if kind == "O" or array.itemsize > 8:
        return _from_objects(name, array)
    return Column(np.require(array, _WIDEST[kind], ["A", "E"]))


def _from_objects(name: str, array: Array) -> Column:
    values = [_exact_number(name, value) for value in array]
    null = np.array([value is None for value in values], bool)
    values = [0 if value is None else value for value in values]
    for dtype in (np.float64, np.int64, np.uint64):
        try:
            narrow = np.array(values, dtype)
        except OverflowError:
            continue
        if narrow.tolist() == values:
            return Column(narrow, null=null)
    return Column(np.array(values, object), null=null)


def _exact_number(name: str, value: Any) -> int | float | Fraction | None:
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return None
    if isinstance(value, int | numbers.Integral | np.bool_):
        return int(value)
    if not isinstance(value, float | Decimal | numbers.Real):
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


def _unordered(name: str) -> NotNumericError:
    return NotNumericError(f"{name} holds unordered categories; declare their order to rank them")


def _from_pandas(name: str, data: Any) -> Column:
    if isinstance(data.dtype, np.dtype):
        return _from_array(name, data.to_numpy())
    array = getattr(data, "array", data)
    null = np.asarray(array.isna())
    if data.dtype.name == "category":
        if not array.ordered:
            raise _unordered(name)
        return Column(array.codes.astype(np.int64), null=null)
    kind = data.dtype.kind
    if kind in _WIDEST:
        plain = array.to_numpy(_WIDEST[kind], na_value=False if kind == "b" else 0)
        return _from_array(name, plain)._replace(null=null)
    if kind in "mM":
        unit = getattr(data.dtype, "unit", "us")
        return _from_array(name, array.to_numpy(f"{kind}8[{unit}]", na_value=np.datetime64("NaT")))
    return _from_array(name, array.to_numpy(object))


def _from_polars(name: str, data: Any) -> Column:
    kind = data.dtype.base_type().__name__
    if kind == "Categorical":
        raise _unordered(name)
    if kind == "Enum" or data.dtype.is_temporal():
        data = data.to_physical()
    if kind in ("Int128", "UInt128") or not (data.dtype.is_integer() or data.dtype.is_float()):
        return _from_objects(name, np.fromiter(data.to_list(), object, len(data)))
    if not data.null_count():
        return _from_array(name, data.to_numpy())
    return _from_array(name, data.fill_null(0).to_numpy())._replace(null=data.is_null().to_numpy())


def named_columns(name: str, data: Any) -> tuple[list[Any], list[Column]]:
    """The columns of a frame, a mapping or a two-dimensional array, with their names.

    They may be strided views, which spares a copy until one is needed.
    """
    if hasattr(data, "get_columns"):
        items = [(series.name, series) for series in data.get_columns()]
    elif hasattr(data, "items") and getattr(data, "ndim", 2) == 2:
        items = list(data.items())
    else:
        array = data if isinstance(data, np.ndarray) else as_array(name, data)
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
