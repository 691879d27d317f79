"""A coefficient, with all that its p and its result need."""

import math
from typing import Any, NamedTuple

import numpy as np

from nr_port._support.types import Array

KENDALL_FIELDS = ("tau_a", "score", "se")


class Estimate(NamedTuple):
    """Each field is a number for one pair, or an array with a cell for each of many.

    The order of the fields matters to kernels/python/bind_ranks.c and to _pvalues/true_tail.py.
    """

    n: Any
    statistic: Any = math.nan
    # Student's t, or for Kendall z/√2.
    tested: Any = math.nan
    # ln |t| where t is too large for a double, and 0 elsewhere.
    log_t: Any = 0
    # Of the values for Pearson, and else of the midranks.
    x_skewness: Any = math.nan
    x_kurtosis: Any = math.nan
    y_skewness: Any = math.nan
    y_kurtosis: Any = math.nan
    # For ranks only: the sum of the cubes of the tie groups' shares, which is 1/n² with no ties.
    x_tied: Any = math.nan
    y_tied: Any = math.nan
    # Pearson's only: the variance of atanh r.
    variance: Any = math.nan
    # Kendall's only.
    tau_a: Any = math.nan
    score: Any = math.nan
    se: Any = math.nan

    @classmethod
    def from_records(cls, records: Array) -> "Estimate":
        return cls(**{name: records[name] for name in records.dtype.names or ()})

    @property
    def shapes(self) -> tuple[Any, Any, Any, Any]:
        return self.x_skewness, self.x_kurtosis, self.y_skewness, self.y_kurtosis

    def at(self, cells: Array) -> "Estimate":
        return Estimate(
            *(field[cells] if isinstance(field, np.ndarray) else field for field in self)
        )
