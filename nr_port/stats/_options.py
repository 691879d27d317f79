"""The keywords that the tests share."""

from collections.abc import Sequence
from types import EllipsisType
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from nr_port._support.checks import check_choice, check_count

Alternative: TypeAlias = Literal["two-sided", "greater", "less"]
# Left out, x and y must be single columns.
Axis: TypeAlias = int | EllipsisType | None
Method: TypeAlias = Literal["auto", "asymptotic", "exact", "permutation"]
Ks2dMethod: TypeAlias = Method | Literal["calibrated"]
NanPolicy: TypeAlias = Literal["propagate", "omit", "raise"]
Rng: TypeAlias = np.random.Generator | np.random.SeedSequence | int | None

ALTERNATIVES = ("two-sided", "greater", "less")
METHODS = ("auto", "asymptotic", "exact", "permutation")
KS2D_METHODS = (*METHODS, "calibrated")
NAN_POLICIES = ("propagate", "omit", "raise")


class Options(NamedTuple):
    alternative: str = "two-sided"
    method: str = "auto"
    nan_policy: str = "omit"
    n_resamples: int = 9999
    rng: Rng = None
    workers: int | None = None
    continuity: bool = False

    def checked(self, methods: Sequence[str] = METHODS) -> "Options":
        check_choice("alternative", self.alternative, ALTERNATIVES)
        check_choice("method", self.method, methods)
        check_choice("nan_policy", self.nan_policy, NAN_POLICIES)
        if self.method == "permutation":
            check_count("n_resamples", self.n_resamples, 1)
        if self.workers is not None and self.workers != -1:
            check_count("workers", self.workers, 1)
        return self


def out_of_reach(limit: str) -> ValueError:
    return ValueError(f"method 'exact' is out of reach: {limit}; use method 'permutation' instead")
