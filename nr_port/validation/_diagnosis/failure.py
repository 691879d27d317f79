"""What diagnosis hands on: one failure, explained as far as it could be."""

import math
from dataclasses import dataclass
from typing import Any

from nr_port.validation._cases.case import Case

UNKNOWN = "the cause is unknown"


@dataclass
class Failure:
    """The first wrong output of a case. `got` is None if the subject gave no answer.

    `when` is the condition under which failures of its kind were found to strike, such as
    "n > 512, with ties in y", and `strikes` says how often they did on fresh cases. `error` gives
    this one's direction and size.
    """

    case: Case
    output: str
    expected: Any
    got: Any
    diagnosis: str = UNKNOWN
    # With `faithful`, how many floating-point numbers away from the book's it is.
    ulps: float | None = None
    # Where several answers are right, the convention of `expected`: that of the subject's others.
    convention: str = ""
    # The input as Python, shrunk if this is the first failure of its kind.
    reproducer: str = ""
    # Whether the known-failures file lists it.
    known: bool = False
    when: str = ""
    error: str = ""
    strikes: str = ""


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
