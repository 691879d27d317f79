"""What Fortran has built in: a working precision, and functions that keep to it.

The kernels compute on NumPy scalars. A Python int or float that meets one is rounded to its
precision first, just as Fortran converts an integer or reads a ``_wp`` constant. To show
other precisions, nr_port.textbook passes numbers of its own, which bring these functions along.
"""

import ctypes
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from nr_port._support.types import Array, Real, Vector

# NumPy's own exp and log differ from the C library's in the last bit, on many arguments.
_C_LIBRARY = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)


def _c_function(name: str) -> dict[type, Callable[[Real], float]]:
    single, double = _C_LIBRARY[name + "f"], _C_LIBRARY[name]
    single.restype, single.argtypes = ctypes.c_float, [ctypes.c_float]
    double.restype, double.argtypes = ctypes.c_double, [ctypes.c_double]
    return {np.float32: single, np.float64: double}


_EXP = _c_function("exp")
_LOG = _c_function("log")


def precision_of(value: Real | Vector) -> type[Real]:
    """Return the type that rounds a number to the precision of `value`."""
    return type(value[0] if isinstance(value, np.ndarray) else value)


def dp(x: Any) -> Real:
    double: type[Real] = getattr(x, "double", np.float64)
    return double(x)


def exp(x: Any) -> Real:
    value: Real = type(x)(_EXP[type(x)](x)) if type(x) in _EXP else x.exp()
    return value


def log(x: Any) -> Real:
    value: Real = type(x)(_LOG[type(x)](x)) if type(x) in _LOG else x.log()
    return value


def sqrt(x: Any) -> Real:
    # IEEE 754 fixes every bit of a square root, so NumPy's will do.
    value: Real = np.sqrt(x) if isinstance(x, np.floating) else x.sqrt()
    return value


def count(conditions: Array) -> int:
    # A NumPy integer would widen a single-precision real that it met.
    return int(np.count_nonzero(conditions))
