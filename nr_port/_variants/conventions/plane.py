"""Right answers for the two-dimensional K-S routines, under each rule for points on a border."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from nr_port._variants import counting
from nr_port._variants.conventions import exact_p
from nr_port._variants.conventions.convention import THE_BOOK, Convention
from nr_port._variants.conventions.pvalues import kolmogorov
from nr_port._variants.conventions.routines import summed
from nr_port._variants.rarity import COMMONEST, CONVENTION
from nr_port._variants.rounding import rounding
from nr_port._variants.shapes import Plane
from nr_port._variants.targets import function_of
from nr_port._variants.tolerance import Expected, near
from nr_port._variants.truth import Truth
from nr_port.oracle.internal import exact, uniform_shares

# An answer for a case, under the border rule that is named.
UnderRule: TypeAlias = Callable[[str, Any], Expected]

# Where quadct's shares lie among counts by (right, upper).
_QUADRANTS = {"fa": (1, 1), "fb": (0, 1), "fc": (0, 0), "fd": (1, 0)}


def share(output: str, truth: Truth, borders: str = "") -> Expected:
    x, y, *columns = truth.arguments.values()
    counts = counting.quarters(
        np.array([[x, y]]), np.column_stack(columns), borders or truth.borders
    )
    return summed(truth, Fraction(int(counts[0][_QUADRANTS[output]]), 4 * truth.size), 0)


def distance(borders: str, truth: Plane, is_scaled: bool = False) -> Expected:
    scale = 2 * math.prod(truth.sizes) if is_scaled else 1
    return near(scale * truth.distance(borders), 8 * scale * rounding(truth))


def two_sample_p(truth: Plane) -> Expected:
    return kolmogorov(truth, truth.distance(truth.borders))


def _from_the_model(truth: Plane, borders: str) -> Fraction:
    if "model's shares" not in truth.shared:
        model = function_of(truth.arguments["model"], uniform_shares)
        truth.shared["model's shares"] = [
            list(model(*exact(list(at)))) for at in zip(truth.x, truth.y, strict=True)
        ]
    (points,), one = truth.points, Fraction(1, len(truth.x))
    counts, gaps = counting.quarters(points, points, borders).tolist(), []
    for around, shares in zip(counts, truth.shared["model's shares"], strict=True):
        for (right, upper), expected in zip(_QUADRANTS.values(), shares, strict=True):
            gap = around[right][upper] * one / 4 - Fraction(expected)
            if borders == "widen":  # the origin goes wherever it widens the gap
                gap -= 0 if right or upper else one
                gaps.append(abs(gap + one))
            gaps.append(gap + one if borders == "third" and gap > 0 else abs(gap))
    return Fraction(max(gaps))


def _d1(truth: Plane, borders: str) -> Fraction:
    if ("d1", borders) not in truth.shared:
        truth.shared["d1", borders] = _from_the_model(truth, borders)
    return Fraction(truth.shared["d1", borders])


def model_distance(borders: str, truth: Plane) -> Expected:
    return summed(truth, _d1(truth, borders), 0)


def one_sample_p(truth: Plane) -> Expected:
    return kolmogorov(truth, _d1(truth, truth.borders))


def _border_rule(
    words: str, borders: str, *programs: str, rarity: float = CONVENTION
) -> Convention:
    return Convention(
        f"borders: {words}", partial(distance, borders), programs, rarity, borders=borders
    )


_LOWER = _border_rule(
    "lower, as in the book", "lower", f"{THE_BOOK}, second edition", rarity=COMMONEST
)
_UPPER = _border_rule("upper, the mirror image of the book's", "upper")
THIRD_EDITION = _border_rule("as in the third edition", "third", f"{THE_BOOK}, third edition")
SCALED = Convention(
    "borders: drop, with 2·n1·n2·D as the statistic",
    partial(distance, "drop", is_scaled=True),
    programs=("R's fasano.franceschini.test",),
    borders="drop",
)
# From the commonest, which is the book's.
DISTANCES = [
    _LOWER,
    _border_rule("drop", "drop", "R's fasano.franceschini.test 2.x"),
    _border_rule("split", "split", "R's fasano.franceschini.test 1.1.0"),
    _border_rule("widen", "widen", "ndtest"),
    SCALED,
    THIRD_EDITION,
    _UPPER,
]
BORDER_RULES = [each for each in DISTANCES if each is not SCALED]
# The others only define a distance, but quadct promises to put each point in one quadrant.
RULES_FOR_QUADCT = [_LOWER, THIRD_EDITION, _UPPER]

BY_THE_FORMULA = Convention("asymptotic p by equation 14.7.1", two_sample_p, (THE_BOOK,), COMMONEST)
RELABELLED = Convention("exact p", exact_p.relabelled, is_counted=True)
CALIBRATED = Convention(
    "the p of nr_port.stats, which is calibrated where equation 14.7.1 drifts",
    exact_p.calibrated,
    is_slow=True,
)
