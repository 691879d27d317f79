"""The keywords that the tests share."""

from collections.abc import Sequence
from types import EllipsisType
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

Alternative: TypeAlias = Literal["two-sided", "greater", "less"]
# Left out, x and y must be single columns.
Axis: TypeAlias = int | EllipsisType | None
Method: TypeAlias = Literal["auto", "asymptotic", "exact", "permutation"]
NanPolicy: TypeAlias = Literal["propagate", "omit", "raise"]
Rng: TypeAlias = np.random.Generator | np.random.SeedSequence | int | None

ALTERNATIVES = ("two-sided", "greater", "less")
METHODS = ("auto", "asymptotic", "exact", "permutation")
NAN_POLICIES = ("propagate", "omit", "raise")

AUTO_IS_EXACT_UP_TO = 12


def check_choice(name: str, value: Any, choices: Sequence[Any]) -> None:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def check_count(name: str, value: Any, least: int) -> None:
    if not isinstance(value, int | np.integer) or value < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}")


class Options(NamedTuple):
    alternative: str
    method: str
    nan_policy: str
    n_resamples: int
    rng: Rng
    workers: int | None

    def checked(self) -> "Options":
        check_choice("alternative", self.alternative, ALTERNATIVES)
        check_choice("method", self.method, METHODS)
        check_choice("nan_policy", self.nan_policy, NAN_POLICIES)
        if self.method == "permutation":
            check_count("n_resamples", self.n_resamples, 1)
        if self.workers is not None and self.workers != -1:
            check_count("workers", self.workers, 1)
        return self

    def rank_method(self, n: int) -> str:
        if self.method != "auto":
            return self.method
        return "exact" if n <= AUTO_IS_EXACT_UP_TO else "asymptotic"

    def plain_method(self, why_not_exact: str) -> str:
        """The method for a test that has no exact form."""
        if self.method == "exact":
            raise out_of_reach(why_not_exact)
        return "asymptotic" if self.method == "auto" else self.method


def out_of_reach(limit: str) -> ValueError:
    return ValueError(f"method 'exact' is out of reach: {limit}; use method 'permutation'")
