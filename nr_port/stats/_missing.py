"""What becomes of missing values and of samples that have no correlation."""

import sys
import warnings
from collections.abc import Sequence

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._arrays import Column


class UndefinedWarning(RuntimeWarning):
    """A result is NaN, because of a constant column, too few rows or an infinity."""


class ApproximationWarning(RuntimeWarning):
    """An approximation is being used outside the range in which it can be trusted."""


class AlignmentWarning(UserWarning):
    """Series are paired by position, though their labels would pair them otherwise."""


def warn(message: str, category: type[Warning] = UndefinedWarning) -> None:
    """Warn at the user's own line, however deep the call."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("nr_port."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def warn_undefined(n: int, cause: str = "an input is constant") -> None:
    warn(f"the correlation is undefined: {'there are fewer than 2 rows' if n < 2 else cause}")


def either(masks: Sequence[Array | None]) -> Array | None:
    found = [mask for mask in masks if mask is not None]
    return np.logical_or.reduce(found) if found else None


def usable_rows(
    names: Sequence[str], columns: Sequence[Column], nan_policy: str
) -> tuple[list[Array], bool]:
    """The values in the rows to be used, and whether a NaN among them is to propagate."""
    dropped = None
    for column in columns:
        if column.masked is not None:
            dropped = either([dropped, column.masked])
    masked, propagates = dropped, False
    for name, column in zip(names, columns, strict=True):
        nans = column.nans()
        if nans is None or (masked is not None and not (nans & ~masked).any()):
            continue
        if nan_policy == "raise":
            raise ValueError(f"{name} contains NaN, and nan_policy is 'raise'")
        if nan_policy == "omit":
            dropped = either([dropped, nans])
        else:
            propagates = True
    if dropped is None:
        return [column.values for column in columns], propagates
    return [column.values[~dropped] for column in columns], propagates
