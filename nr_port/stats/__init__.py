"""Accurate, fast correlation and two-dimensional Kolmogorov-Smirnov tests, for real work.

These functions give the mathematically right answer, and have none of the faults of the book's
routines. Their keywords follow SciPy's, and every test's result unpacks as `statistic, pvalue`.
The method "auto" needs no seed, and always gives the same answer for the same data. None and null
values count as NaN, and rows that a mask hides are always left out.
"""

from typing import TYPE_CHECKING

from nr_port._support.guessed_names import missing_function as _missing_function
from nr_port.stats._correlation.critical import (
    kendall_critical,
    pearson_critical,
    spearman_critical,
)
from nr_port.stats._correlation.from_r import (
    fisher_compare,
    fisher_test,
    pearson_large_n,
    pearson_t,
)
from nr_port.stats._correlation.pair import kendall, pearson, spearman
from nr_port.stats._correlation.table import kendall_table
from nr_port.stats._intervals.interval import ConfidenceInterval
from nr_port.stats._ks2d.models import BivariateNormal, UniformRectangle
from nr_port.stats._ks2d.one_sample import ks2d_model
from nr_port.stats._ks2d.two_samples import ks2d
from nr_port.stats._matrix.correlate import matrix
from nr_port.stats._matrix.result import MatrixResult
from nr_port.stats._old_paths import keep_released_paths as _keep_released_paths
from nr_port.stats._results import CorrelationResult, KendallResult, Ks2dResult, Result, TTestResult
from nr_port.stats._warnings import AlignmentWarning, ApproximationWarning, UndefinedWarning

__all__ = [
    "AlignmentWarning",
    "ApproximationWarning",
    "BivariateNormal",
    "ConfidenceInterval",
    "CorrelationResult",
    "KendallResult",
    "Ks2dResult",
    "MatrixResult",
    "Result",
    "TTestResult",
    "UndefinedWarning",
    "UniformRectangle",
    "fisher_compare",
    "fisher_test",
    "kendall",
    "kendall_critical",
    "kendall_table",
    "ks2d",
    "ks2d_model",
    "matrix",
    "pearson",
    "pearson_critical",
    "pearson_large_n",
    "pearson_t",
    "spearman",
    "spearman_critical",
]

_keep_released_paths({name: globals()[name] for name in __all__})

if not TYPE_CHECKING:  # or any name would pass

    def __getattr__(name):
        return _missing_function(__name__, name)
