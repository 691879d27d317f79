"""Checks on the numbers given to a book routine, and their rounding to a working precision."""

import math
import numbers
from decimal import Decimal
from typing import Any

import numpy as np

from nr_port._support.types import Array, Number, Numbers, Real

_WORKING_TYPES: dict[str, type[Real]] = {"single": np.float32, "double": np.float64}
_SHAPES = ["a single number", "a one-dimensional sequence", "a table with rows of equal length"]


def working_type(precision: str) -> type[Real]:
    if not isinstance(precision, str) or precision not in _WORKING_TYPES:
        raise ValueError(f"precision must be 'single' or 'double', not {precision!r}")
    return _WORKING_TYPES[precision]


def precision_name(real: type[Real]) -> str:
    return "single" if real is np.float32 else "double"


def finite_array(name: str, value: Numbers, dimensions: int) -> Array:
    """Return `value` as an array of finite real numbers, none of them changed."""
    if np.ma.is_masked(value):
        raise ValueError(f"{name} contains masked values")
    # A list goes through objects, because NumPy would round a large int that meets a float.
    array = np.asarray(value, dtype=None if hasattr(value, "__array__") else object)
    if array.ndim != dimensions:
        raise ValueError(f"{name} must be {_SHAPES[dimensions]}, but its shape is {array.shape}")
    if array.dtype == object:
        if dimensions == 2 and any(np.ma.is_masked(row) for row in value):
            raise ValueError(f"{name} contains masked values")
        elements = [_finite_number(name, element) for element in array.flat]
        return np.array(elements, dtype=object).reshape(array.shape)
    if array.dtype.kind not in "biuf":
        raise ValueError(f"{name} must hold real numbers, not {array.dtype.name}")
    if not np.isfinite(array).all():
        _finite_number(name, array[~np.isfinite(array)][0])
    return array


def _finite_number(name: str, value: Any) -> Number:
    if value is np.ma.masked:
        raise ValueError(f"{name} contains masked values")
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
        value = value.item()
    if not isinstance(value, float | int | Decimal | numbers.Real):
        raise ValueError(f"{name} must hold real numbers, not {type(value).__name__}")
    if value != value:
        raise ValueError(f"{name} contains NaN")
    if value in (math.inf, -math.inf):
        raise ValueError(f"{name} contains an infinite value")
    return value


def rounded(name: str, array: Array, real: type[Real]) -> Array:
    """Return a fresh contiguous copy of `array` in the working precision."""
    too_large = f"{name} contains a value too large for {precision_name(real)} precision"
    try:
        with np.errstate(all="ignore"):
            copy = np.array(array, dtype=real, order="C")
    except OverflowError:
        raise ValueError(too_large) from None
    if not np.isfinite(copy).all():
        raise ValueError(too_large)
    return copy


def is_bundled_model(model: object) -> bool:
    """Whether `model` is one of our three quadvl functions, which follow the caller."""
    module = str(getattr(model, "__module__", ""))
    return module.startswith("nr_port.") and getattr(model, "__name__", "") == "quadvl"


def model_shares(answer: Any) -> Array:
    """Check what a user's model returned."""
    if hasattr(answer, "__next__"):
        answer = list(answer)
    shares = finite_array("model's answer", answer, 1)
    if len(shares) != 4:
        raise ValueError(f"model's answer must be four shares, not {len(shares)}")
    return shares
