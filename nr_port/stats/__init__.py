"""Accurate, fast correlation and two-dimensional Kolmogorov-Smirnov tests, for real work.

These are right, not faithful: they have none of the book's faults. The keywords they share:

- `axis`: test along that axis of arrays that broadcast, or along all of them for None. The result's
  fields are then arrays.
- `alternative`: "two-sided", "greater" or "less".
- `method`: "auto", "asymptotic", "exact" or "permutation"; for 2-D tests also "calibrated".
  "auto" needs no seed, and always gives the same answer.
- `nan_policy`: "propagate", "omit" or "raise". Nulls count as NaN; masked rows are left out.
- `n_resamples`, `rng`: the draws of a permutation test, and their seed or generator.
- `workers`: the most threads to use; None or -1 for every core. It never changes a result.
"""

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
