"""What diagnosis hands on: one failure, explained as far as it could be."""

import math
from dataclasses import dataclass, field
from typing import Any

from nr_port.validation._cases.case import Case

UNKNOWN_CAUSE = "the cause is unknown"


@dataclass
class Failure:
    """A test case that a function failed, with the first output that was wrong.

    Attributes:
        case: The test case.
        output: The name of the wrong output, such as "statistic" or "pvalue".
        expected: The right value or, with `faithful`, the book's value.
        got: The value that the function gave, or None if it gave no answer.
        diagnosis: A mistake that predicts the wrong answers. If none does, it says what was seen,
            such as "it returns infinity", or starts with "the cause is unknown".
        ulps: With `faithful`, the distance from the book's value, in units in the last place.
        convention: Where several answers are right, the convention that `expected` follows. It
            is the one that the function used on similar cases.
        reproducer: Python code that sets up a failing input. For the first failure of each kind,
            the input is made smaller where that is possible.
        known: Whether the known-failures file lists this case.
        when: The condition under which this kind of failure occurs, such as "n > 512, with ties
            in y". If it starts with "seen", it only describes the cases that failed.
        error: The direction and size of the error, in words.
        strikes: How often the function failed on new cases that were made to test `when`. It is
            empty if no such test was made.

    >>> import numpy as np
    >>> from nr_port.validation import validate
    >>> def unsigned(x, y):
    ...     return abs(np.corrcoef(x, y)[0, 1])
    >>> failure = validate(unsigned, "pearson", suite=1, edge=False).failures[0]
    >>> failure.output, failure.diagnosis
    ('statistic', 'the sign is lost')
    """

    case: Case
    output: str
    expected: Any
    got: Any
    diagnosis: str = UNKNOWN_CAUSE
    ulps: float | None = None
    convention: str = ""
    reproducer: str = ""
    known: bool = False
    when: str = ""
    error: str = ""
    strikes: str = ""
    # What to do about the diagnosis. It is None in a failure that an earlier release stored.
    _remedy: str | None = field(default=None, init=False, repr=False, compare=False)
    # Whether the function ran out of time on the case.
    _is_hang: bool = field(default=False, init=False, repr=False, compare=False)
    # Whether another accepted convention gives its answer, which makes it a poor example.
    _is_right_otherwise: bool = field(default=False, init=False, repr=False, compare=False)


def is_p(output: str) -> bool:
    return output.startswith("p")


def is_finite(*values: Any) -> bool:
    return all(isinstance(value, float) and math.isfinite(value) for value in values)


def is_gross(failure: Failure) -> bool:
    """A number that is off by over a tenth, where the right one is not lost in rounding."""
    expected, got = failure.expected, failure.got
    return is_finite(expected, got) and abs(got - expected) > max(0.1 * abs(expected), 1e-3)


def grossness(failure: Failure) -> tuple[float, float, int]:
    """A p is ranked by its ratio to the right one, and anything else by its distance."""
    expected, got, smallness = failure.expected, failure.got, -failure.case.size
    if failure._is_right_otherwise:
        return -1, 0, smallness
    if not is_finite(expected, got):
        return math.inf, 0, smallness
    distance = abs(got - expected)
    share = distance / (max(abs(got), abs(expected)) or 1)
    return round(share, 2) if is_p(failure.output) else distance, distance, smallness


def error_of(expected: Any, got: Any) -> str:
    if not is_finite(expected, got) or got == expected:
        return ""
    distance = abs(got - expected)
    share = distance / abs(expected) if expected else math.inf
    return f"too {'high' if got > expected else 'low'} by {distance:.2g}" + (
        f" ({100 * share:.3g}%)" if 1e-4 <= share <= 9 else ""
    )
