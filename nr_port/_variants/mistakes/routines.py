"""Known mistakes in tables, one-dimensional K-S and gammq, each as the answers it would give."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from nr_port import port
from nr_port._variants.conventions.routines import true_outputs
from nr_port._variants.mistakes.mistake import Evidence, Mistake, gives
from nr_port._variants.targets import function_of
from nr_port._variants.truth import Truth
from nr_port.oracle._ks1d import counts_up_to, levels


def _books_kstwo(truth: Truth) -> Any:
    x, y = truth.arguments.values()
    return port.kstwo(x, y, precision="double").d if set(x) & set(y) else true_outputs(truth)["d"]


def _in_merged_order(truth: Truth) -> list[float]:
    """The gap after every single point, with equal values taken from one sample first."""
    x, y = truth.arguments.values()
    found = []
    for first, second in ((x, y), (y, x)):
        is_first = np.argsort(first + second, kind="stable") < len(first)
        gaps = np.cumsum(is_first) / len(first) - np.cumsum(~is_first) / len(second)
        found.append(float(abs(gaps).max()))
    return found


def _one_direction(truth: Truth) -> list[float]:
    x, y = truth.arguments.values()
    gaps = [i / len(x) - j / len(y) for _, i, j in counts_up_to(x, y)]
    return [max(gaps), -min(gaps)]


def _one_side_of_each_step(truth: Truth) -> list[float]:
    x, cdf = truth.arguments["x"], function_of(truth.arguments["cdf"], port.quadvl)
    expected = np.array([cdf(value) for value in np.sort(x)])
    shares = (np.arange(len(x)) + np.array([[0], [1]])) / len(x)
    at_each_value = max(abs(level.at - level.expected) for level in levels(x, cdf))
    return [*abs(shares - expected).max(axis=1), float(at_each_value)]


def _yates(truth: Truth) -> list[float]:
    table = np.array(truth.arguments["table"])
    if true_outputs(truth)["df"] != 1:
        return [true_outputs(truth)["chisq"]]
    expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()
    excess, expected = abs(table - expected)[expected > 0] - 0.5, expected[expected > 0]
    return [float(np.sum(each**2 / expected)) for each in (excess, np.maximum(excess, 0))]


def _all_rows_and_columns(truth: Truth) -> int:
    return math.prod(size - 1 for size in np.shape(truth.arguments["table"]))


def _from_the_lower_tail(evidence: Evidence) -> bool:
    """The series leaves P about six digits, which are too few if Q is small."""
    a, x = evidence.truth.arguments.values()
    is_near = x < a + 1 and abs(evidence.got - true_outputs(evidence.truth)["value"]) < 4e-6
    return evidence.is_right or bool(is_near)


def _about(formula: Callable[[dict[str, Any]], Any]) -> Mistake:
    """From the true outputs, to as many digits as the book's own methods give."""

    def fits(evidence: Evidence) -> bool:
        value, share = float(formula(true_outputs(evidence.truth))), evidence.truth.loosest
        return math.isclose(evidence.got, value, rel_tol=10 * share, abs_tol=share)

    return Mistake(fits, is_sharp=True)


# By routine and output.
OF_ROUTINE: dict[tuple[str, str], dict[str, Mistake]] = {
    ("kstwo", "d"): {
        "the book's fault with ties: the gap is measured inside a run of equal values": gives(
            _books_kstwo
        ),
        "ties broken in favour of one sample": gives(_in_merged_order),
        "a one-sided D": gives(_one_direction),
    },
    ("ksone", "d"): {
        "the gap measured on only one side of each step": gives(_one_side_of_each_step)
    },
    ("cntab1", "chisq"): {
        "Yates's continuity correction, which cntab1 does not make": gives(_yates)
    },
    ("cntab1", "df"): {"empty rows and columns counted in df": gives(_all_rows_and_columns)},
    ("cntab2", "h"): {"entropy in bits, not nats": _about(lambda true: true["h"] / math.log(2))},
    ("cntab2", "hx"): {"rows and columns swapped": _about(lambda true: true["hy"])},
    ("gammq", "value"): {
        "the lower tail P, not Q": _about(lambda true: 1 - true["value"]),
        "a small Q taken as 1 − P, as in the book": Mistake(_from_the_lower_tail),
    },
}
