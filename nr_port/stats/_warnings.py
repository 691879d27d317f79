"""The warnings of the package."""

import sys
import warnings


class UndefinedWarning(RuntimeWarning):
    """A result is NaN, because of a constant column, too few rows or an infinity."""


class ApproximationWarning(RuntimeWarning):
    """A p-value, interval or critical value rests on an approximation that may be poor here."""


class AlignmentWarning(UserWarning):
    """The data were used in the order given, but their labels or totals suggest a mistake."""


def why_undefined(coefficient: str) -> str:
    """What may be wrong with a column that has no correlation."""
    infinite = ", contains an infinity," if coefficient == "pearson" else ""
    return f"is constant{infinite} or has fewer than 2 values"


def warn(message: str, category: type[Warning] = UndefinedWarning) -> None:
    """Warn at the user's own line, however deep the call."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("nr_port."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
