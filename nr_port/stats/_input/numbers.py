"""How a NumPy array becomes a variable without any value changing."""

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from nr_port._support.exact_numbers import as_fraction
from nr_port._support.types import Array
from nr_port.stats._input.times import as_ticks, is_null
from nr_port.stats._input.variable import NotNumericError, Variable, is_readable, widened

FLOAT64 = np.dtype(np.float64)
# A double holds every whole number up to this one.
WHOLE_IN_A_DOUBLE = 2**53
_KINDS = {"U": "text", "S": "text", "T": "text", "c": "complex numbers"}
_FOR_MANY_COLUMNS = (
    "; pass a single column, or for many tests at once give an axis (axis=0 tests each column)"
)


def as_array(name: str, data: Any) -> Array:
    try:
        array = np.asarray(data)
    except ValueError:
        raise ValueError(f"{name} has rows of unequal length") from None
    if array.ndim == 0 and array.dtype == object and not isinstance(data, np.ndarray):
        raise ValueError(f"{name} must be a sequence or an array, not {type(data).__name__}")
    # NumPy rounds a large int in a list that also holds floats.
    if (
        array.dtype == FLOAT64
        and not hasattr(data, "dtype")
        and (np.abs(array) >= WHOLE_IN_A_DOUBLE).any()
    ):
        return np.array(data, dtype=object)
    return array


def from_array(name: str, array: Array) -> Variable:
    kind = array.dtype.kind
    if kind not in "fibuOmM":
        raise _not_numeric(name, _KINDS.get(kind, str(array.dtype)))
    if array.ndim != 1:
        may_be_batch = array.ndim > 1 and name in ("x", "y")
        hint = _FOR_MANY_COLUMNS if may_be_batch else ""
        raise ValueError(f"{name} must be one-dimensional, but its shape is {array.shape}{hint}")
    if kind in "mM":
        return Variable(array.astype(np.int64), null=np.isnat(array), scale=array.dtype)
    if kind == "O" and (times := as_ticks(name, array.tolist())):
        return from_ticks(*times)
    if kind == "O" or array.itemsize > 8:
        return from_objects(name, array)
    return Variable(np.asarray(array) if is_readable(array.dtype) else widened(array))


def _not_numeric(name: str, held: str) -> NotNumericError:
    remedy = "; convert it to numbers, or to ordered categories" if held == "text" else ""
    return NotNumericError(f"{name} holds {held}, not real numbers{remedy}")


def from_objects(name: str, array: Array) -> Variable:
    values = [_exact_number(name, value) for value in array]
    return _narrowest(values, (np.float64, np.int64, np.uint64))


def from_ticks(ticks: list[int | None], unit: Any) -> Variable:
    return _narrowest(ticks, (np.int64,))._replace(scale=unit)


def _narrowest(values: list[Any], dtypes: tuple[Any, ...]) -> Variable:
    null = np.array([value is None for value in values], bool)
    values = [0 if value is None else value for value in values]
    for dtype in dtypes:
        try:
            narrow = np.array(values, dtype)
        except OverflowError:
            continue
        if narrow.tolist() == values:
            return Variable(narrow, null=null)
    return Variable(np.array(values, object), null=null)


def _exact_number(name: str, value: Any) -> int | float | Fraction | None:
    if is_null(value):
        return None
    is_duration = isinstance(value, np.timedelta64)  # which NumPy calls an integer
    if isinstance(value, int | numbers.Integral | np.bool_) and not is_duration:
        return int(value)
    if is_duration or not isinstance(value, float | Decimal | numbers.Real):
        held = "text" if isinstance(value, str | bytes) else type(value).__name__
        raise _not_numeric(name, held)
    number: Any = value
    if number != number:
        return None
    if isinstance(number, float) or number in (math.inf, -math.inf):
        return float(number)
    return as_fraction(number)


def rankable(values: Array) -> Array:
    """Python numbers are replaced by small integers in the same order."""
    return np.unique(values, return_inverse=True)[1] if values.dtype.kind == "O" else values
