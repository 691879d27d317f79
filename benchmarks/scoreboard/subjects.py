"""Python packages, and the way into subjects.cpp. It runs in the folder where that is built."""

import ctypes
import statistics
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy import special, stats


def sklearn_pearson(x: Any, y: Any) -> Any:
    from sklearn.feature_selection import r_regression

    return r_regression(np.reshape(x, (-1, 1)), y)[0]


def python_pearson(x: Any, y: Any) -> float:
    return statistics.correlation(x.tolist(), y.tolist())


scipy_betai, scipy_gammq, scipy_gammln = special.betainc, special.gammaincc, special.gammaln
scipy_erfcc, scipy_probks = special.erfc, special.kolmogorov


def scipy_cntab1(table: Any) -> tuple[float, ...]:
    """It refuses an empty row or column, so those are left out."""
    table = table[table.any(axis=1)][:, table.any(axis=0)].astype(int)
    chisq, p, df, _ = stats.chi2_contingency(table, correction=False)
    return chisq, df, p, *(stats.contingency.association(table, k) for k in ("cramer", "pearson"))


def scipy_ksone(x: Any, cdf: Any) -> Any:
    return stats.ks_1samp(x, np.vectorize(cdf))[:2]


def scipy_kstwo(x: Any, y: Any) -> Any:
    return stats.ks_2samp(x, y)[:2]


def _compiled(function: Any, *arguments: Any) -> Any:
    x, y = arguments if np.ndim(arguments[0]) else (arguments, ())
    x, y, out = np.ascontiguousarray(x, float), np.ascontiguousarray(y, float), np.zeros(2)
    count = function(x.ctypes, y.ctypes, ctypes.c_size_t(len(x)), out.ctypes)
    if not count:
        raise ValueError("the library threw an exception")
    return tuple(out) if count == 2 else out[0]


def __getattr__(name: str) -> Any:
    return partial(_compiled, getattr(ctypes.CDLL(str(Path(__file__).with_suffix(".lib"))), name))
