"""Checks on the numbers given to a book routine, and their rounding to a working precision."""

import math
import numbers
from decimal import Decimal
from typing import Annotated, Any, Literal, TypeAlias

import numpy as np

from nr_port._support.carried import arrays_in, mask_of, one_unit, refuse_sparse, unit_of
from nr_port._support.types import Array, Cdf, Model, Number, Numbers, Real

Kind: TypeAlias = Literal[
    "number",
    "positive",
    "nonnegative",
    "unit",
    "vector",
    "sorted",
    "table",
    "counts",
    "model",
    "cdf",
]
SCALARS: tuple[Kind, ...] = ("number", "positive", "nonnegative", "unit")
CALLBACKS: tuple[Kind, ...] = ("model", "cdf")

# How a description gives the kind of an argument.
Scalar: TypeAlias = Annotated[Number, "number"]
Positive: TypeAlias = Annotated[Number, "positive"]
NonNegative: TypeAlias = Annotated[Number, "nonnegative"]
Unit: TypeAlias = Annotated[Number, "unit"]
Values: TypeAlias = Annotated[Numbers, "vector"]
Sorted: TypeAlias = Annotated[Numbers, "sorted"]
Table: TypeAlias = Annotated[Numbers, "table"]
# A table that the book declares INTEGER.
Counts: TypeAlias = Annotated[Numbers, "counts"]
Quadrants: TypeAlias = Annotated[Model, "model"]
Cumulative: TypeAlias = Annotated[Cdf, "cdf"]

_WORKING_TYPES: dict[str, type[Real]] = {"single": np.float32, "double": np.float64}
_SHAPES = ["a single number", "a one-dimensional sequence", "a table with rows of equal length"]
# How far rounding may carry a cdf outside [0, 1].
_CDF_SLACK = 1e-6


def working_type(precision: str) -> type[Real]:
    if not isinstance(precision, str) or precision not in _WORKING_TYPES:
        raise ValueError(f"precision must be 'single' or 'double', not {precision!r}")
    return _WORKING_TYPES[precision]


def precision_name(real: type[Real]) -> str:
    return "single" if real is np.float32 else "double"


def checked(name: str, kind: Kind, value: Any) -> Any:
    """Return an argument as an unrounded array or a function, or raise if it is not of its kind."""
    if kind in CALLBACKS:
        if not callable(value):
            of = "(x, y)" if kind == "model" else "x"
            raise ValueError(f"{name} must be a function of {of}, not {type(value).__name__}")
        return value
    is_table = kind in ("table", "counts")
    array = finite_array(name, value, 0 if kind in SCALARS else 2 if is_table else 1)
    if kind == "positive" and not array > 0:
        raise ValueError(f"{name} must be positive, not {value}")
    if kind == "nonnegative" and array < 0:
        raise ValueError(f"{name} must be 0 or more, not {value}")
    if kind == "unit" and not 0 <= array <= 1:
        raise ValueError(f"{name} must lie in [0, 1], not {value}")
    if kind == "sorted" and np.any(array[1:] < array[:-1]):
        raise ValueError(f"{name} must be sorted in ascending order")
    if is_table and array.size == 0:
        raise ValueError(f"{name} must have at least one cell")
    if is_table and np.any(array < 0):
        raise ValueError(f"{name} contains a negative count")
    return array


def finite_array(name: str, value: Numbers, dimensions: int) -> Array:
    """Return `value` as an array of finite real numbers, none of them changed."""
    refuse_sparse(name, value)
    if any(mask_of(array) is not None for array in arrays_in(value)):
        raise ValueError(f"{name} contains masked values")
    unit(name, value)
    # A list goes through objects, because NumPy would round a large int that meets a float.
    array = np.asarray(value, dtype=None if hasattr(value, "__array__") else object)
    if array.ndim != dimensions:
        raise ValueError(f"{name} must be {_SHAPES[dimensions]}, but its shape is {array.shape}")
    if array.dtype == object:
        elements = [_finite_number(name, element) for element in array.flat]
        return np.array(elements, dtype=object).reshape(array.shape)
    if array.dtype.kind not in "biuf":
        raise ValueError(f"{name} must hold real numbers, not {array.dtype.name}")
    if not np.isfinite(array).all():
        _finite_number(name, array[~np.isfinite(array)][0])
    return array


def unit(name: str, value: Numbers) -> str | None:
    return one_unit(f"the values of {name}", map(unit_of, arrays_in(value)))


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


def cdf_share(answer: Any) -> Array:
    """Check what a user's cdf returned. The result has one element."""
    share = finite_array("cdf's answer", answer, 0)
    if not -_CDF_SLACK <= share.item() <= 1 + _CDF_SLACK:
        raise ValueError(f"cdf's answer must lie in [0, 1], not {answer}")
    return share.reshape(1)
