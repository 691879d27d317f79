"""Python packages, and the way into subjects.cpp. It runs in the folder where that is built."""

import ctypes
import statistics
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np


def sklearn_pearson(x: Any, y: Any) -> Any:
    from sklearn.feature_selection import r_regression

    return r_regression(np.reshape(x, (-1, 1)), y)[0]


def python_pearson(x: Any, y: Any) -> float:
    return statistics.correlation(x.tolist(), y.tolist())


def _compiled(function: Any, x: Any, y: Any) -> Any:
    x, y, out = np.ascontiguousarray(x, float), np.ascontiguousarray(y, float), np.zeros(2)
    count = function(x.ctypes, y.ctypes, ctypes.c_size_t(len(x)), out.ctypes)
    if not count:
        raise ValueError("the library threw an exception")
    return tuple(out) if count == 2 else out[0]


def __getattr__(name: str) -> Any:
    return partial(_compiled, getattr(ctypes.CDLL(str(Path(__file__).with_suffix(".lib"))), name))
