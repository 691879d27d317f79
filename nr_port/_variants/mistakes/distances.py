"""Known mistakes in the two-dimensional distance D, each as the answers that it would give."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from nr_port._variants.conventions.plane import BORDER_RULES
from nr_port._variants.counting import third_edition_gap
from nr_port._variants.mistakes import remedies
from nr_port._variants.mistakes.coefficients import SINGLE_INPUT
from nr_port._variants.mistakes.mistake import Forms, Mistake, gives, in_programs
from nr_port._variants.shapes import Plane


def _under_any_rule(combine: Callable[[Fraction, Fraction], Fraction]) -> Forms:
    def under(borders: str) -> Callable[[Plane], Fraction]:
        return lambda truth: combine(*truth.gaps(borders))

    return gives(*(under(rule.borders) for rule in BORDER_RULES))


def _after(change: Callable[[Any], Any]) -> Forms:
    def formula(truth: Plane) -> Fraction:
        with np.errstate(over="ignore"):
            changed = truth.on(*map(change, truth.points))
        return changed.distance(truth.borders)

    return gives(formula)


def _gaining_one_over_n1(truth: Plane) -> Fraction:
    a, b = truth.points
    return (truth.gaps("third")[0] + third_edition_gap(b, a, len(a))) / 2


THIRD_EDITIONS_SLIP = Mistake(
    "the third edition's 1/n1 for origins from sample 2 as well",
    remedies.SEE_THE_EDITIONS,
    gives(_gaining_one_over_n1),
)
_THE_MEAN = (
    "Find the largest difference with the points of each sample in turn as origins (D1 and D2), "
    "and return the mean of the two."
)
OF_DISTANCE = [
    THIRD_EDITIONS_SLIP,
    replace(SINGLE_INPUT, forms=in_programs(_after(np.float32))),
    Mistake("the larger of D1 and D2, not their mean", _THE_MEAN, _under_any_rule(max)),
    Mistake(
        "the sum of D1 and D2, not their mean", _THE_MEAN, _under_any_rule(lambda d1, d2: d1 + d2)
    ),
    Mistake("origins from the first sample only", _THE_MEAN, _under_any_rule(lambda d1, _: d1)),
    Mistake("origins from the second sample only", _THE_MEAN, _under_any_rule(lambda _, d2: d2)),
    Mistake(
        "the border rule changes between cases",
        remedies.KEEP_ONE_BORDER_RULE,
        in_programs(_under_any_rule(lambda d1, d2: (d1 + d2) / 2)),
    ),
]
