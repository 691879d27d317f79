"""Known mistakes in the routines that compute none of the four statistics."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from nr_port import fortran, oracle, port
from nr_port._variants.conventions import plane
from nr_port._variants.conventions.routines import true_outputs
from nr_port._variants.measures import (
    counts_and_expected,
    likelihood_ratio,
    one_sided_distances,
    somers_d,
    yates,
)
from nr_port._variants.mistakes import remedies
from nr_port._variants.mistakes.coefficients import OTHER_MEASURES_OF_ORDER, SOMERS_D
from nr_port._variants.mistakes.functions import OF_FUNCTION
from nr_port._variants.mistakes.mistake import Forms, Mistake, common, gives, gives_about, taken_for
from nr_port._variants.shapes import Line, Table
from nr_port._variants.stephens import stephens_factor
from nr_port._variants.targets import function_of
from nr_port._variants.truth import Truth
from nr_port.oracle.internal import levels


def _books_kstwo(truth: Truth) -> Any:
    x, y = truth.arguments.values()
    book = fortran if fortran.available() else port  # the same bits, and far sooner
    return book.kstwo(x, y, precision="double").d if set(x) & set(y) else true_outputs(truth)["d"]


def _in_merged_order(truth: Truth) -> list[float]:
    """The gap after every single point, with equal values taken from one sample first."""
    x, y = truth.arguments.values()
    found = []
    for first, second in ((x, y), (y, x)):
        is_first = np.argsort(first + second, kind="stable") < len(first)
        gaps = np.cumsum(is_first) / len(first) - np.cumsum(~is_first) / len(second)
        found.append(float(abs(gaps).max()))
    return found


def _one_side_of_each_step(truth: Truth) -> list[float]:
    x, cdf = truth.arguments["x"], function_of(truth.arguments["cdf"], port.quadvl)
    expected = np.array([cdf(value) for value in np.sort(x)])
    shares = (np.arange(len(x)) + np.array([[0], [1]])) / len(x)
    at_each_value = max(abs(level.at - level.expected) for level in levels(x, cdf))
    return [*abs(shares - expected).max(axis=1), float(at_each_value)]


def _chi_square_as(term: Callable[[Any, Any], Any]) -> Forms:
    """`term` gives the terms of the sum, from the counts and their expected values."""
    return gives_about(lambda truth: np.sum(term(*counts_and_expected(truth))))


def _yates(truth: Table) -> list[float]:
    return yates(truth) if true_outputs(truth)["df"] == 1 else [true_outputs(truth)["chisq"]]


def _cramers_v_over(side: Callable[[int, int], int]) -> Forms:
    def formula(truth: Table) -> float:
        return math.sqrt(
            true_outputs(truth)["chisq"] / truth.table.sum() / side(*truth.filled_shape)
        )

    return gives_about(formula)


def _with_size(size: Callable[[int, int], float]) -> Forms:
    """kstwo's p by either asymptotic formula, with another n than n1·n2/(n1 + n2)."""

    def formula(factor: Callable[[float], float], truth: Line) -> float:
        root = math.sqrt(size(*truth.sizes))
        lam = factor(root) * float(true_outputs(truth)["d"])
        return float(oracle.probks(lam, digits=15))

    return gives_about(partial(formula, stephens_factor), partial(formula, lambda root: root))


def _all_rows_and_columns(truth: Table) -> int:
    return math.prod(size - 1 for size in truth.table.shape)


def _about(formula: Callable[[dict[str, Any]], Any]) -> Forms:
    """`formula` gives the wrong answer from the true outputs."""
    return gives_about(lambda truth: formula(true_outputs(truth)))


def _uxy_over(mean: Callable[[Any, Any], Any]) -> Forms:
    return _about(lambda true: (true["hx"] + true["hy"] - true["h"]) / mean(true["hx"], true["hy"]))


def _under_borders(output: str, borders: str) -> Forms:
    return gives(lambda truth: plane.share(output, truth, borders).value)


def _one_border_flipped(output: str) -> Forms:
    def formula(axis: int, truth: Truth) -> float:
        x, y, *columns = truth.arguments.values()
        sides = [
            (np.greater_equal if k == axis else np.greater)(column, origin)
            for k, (column, origin) in enumerate(zip(columns, (x, y), strict=True))
        ]
        return float(
            np.mean((sides[0] == (output in ("fa", "fd"))) & (sides[1] == (output in ("fa", "fb"))))
        )

    return gives(partial(formula, 0), partial(formula, 1))


def _tie_sum(term: Callable[[int], float], runs: slice = slice(None)) -> Forms:
    def formula(truth: Truth) -> float:
        return sum(map(term, np.unique(truth.arguments["w"], return_counts=True)[1].tolist()[runs]))

    return gives(formula)


def _in_the_tie_sum(wrong: str, term: Callable[[int], float]) -> Mistake:
    remedy = remedies.use_in_place_of(wrong, "f³ − f")
    return Mistake(f"{wrong} for f³ − f", remedy, _tie_sum(term))


def _for_the_effective_n(words: str, size: Callable[[int, int], float]) -> Mistake:
    remedy = "For two samples, the effective sample size is n1·n2/(n1 + n2)."
    return Mistake(f"{words} the effective n", remedy, _with_size(size))


def _cramers_v(words: str, side: Callable[[int, int], int]) -> Mistake:
    remedy = "Cramér's V is √(chi-square/(total · (min(rows, columns) − 1)))."
    return Mistake(f"Cramér's V {words}", remedy, _cramers_v_over(side))


def _of_a_share(output: str) -> list[Mistake]:
    remedy = remedies.KEEP_ONE_BORDER_RULE
    return [
        Mistake(
            "points on a border are counted in no quadrant", remedy, _under_borders(output, "drop")
        ),
        Mistake(
            "points on a border are split between the quadrants",
            remedy,
            _under_borders(output, "split"),
        ),
        Mistake("≥ on one border, and > on the other", remedy, _one_border_flipped(output)),
    ]


_PAST_THE_TIES = (
    "Step past all the equal values in both samples before you compare the two distributions."
)
_D_IS = "D is the largest absolute difference between the distributions, on either side of a step."
_CHI_SQUARE_IS = "Sum (observed − expected)²/expected over all cells whose expected count is not 0."
_DF_IS = "df is (rows − 1)(columns − 1), counting only the rows and columns that are not empty."
_UXY_IS = "The symmetric uncertainty coefficient is 2·(hx + hy − h)/(hx + hy)."

TRANSPOSED = Mistake(
    "rows and columns swapped",
    "The answers are those for the transposed table. Take the rows as x, and the columns as y.",
    _about(lambda true: true["hy"]),
)
# By routine and output.
OF_ROUTINE: dict[tuple[str, str], list[Mistake]] = {
    ("kstwo", "d"): [
        Mistake(
            "the book's fault with ties: the gap is measured inside a run of equal values",
            _PAST_THE_TIES,
            gives(_books_kstwo),
        ),
        Mistake("ties broken in favour of one sample", _PAST_THE_TIES, gives(_in_merged_order)),
        Mistake("a one-sided D", _D_IS, gives(one_sided_distances)),
    ],
    ("ksone", "d"): [
        Mistake(
            "the gap measured on only one side of each step", _D_IS, gives(_one_side_of_each_step)
        )
    ],
    ("kstwo", "prob"): [
        common(_for_the_effective_n("n1 + n2 for", lambda n1, n2: n1 + n2)),
        _for_the_effective_n("one sample's size for", lambda n1, _: n1),
        _for_the_effective_n("samples of equal size assumed in", lambda n1, _: n1 / 2),
        _for_the_effective_n("half the mean size for", lambda n1, n2: (n1 + n2) / 4),
        _for_the_effective_n("the smaller size for", min),
    ],
    ("cntab1", "chisq"): [
        Mistake(
            "Yates's continuity correction, which cntab1 does not make",
            "Turn the correction off: correction=False in SciPy, or correct = FALSE in R.",
            gives(_yates),
        ),
        common(
            Mistake(
                "cells with a count of 0 are skipped",
                _CHI_SQUARE_IS,
                _chi_square_as(lambda n, e: ((n - e) ** 2 / e)[n > 0]),
            )
        ),
        common(taken_for("the likelihood-ratio G", "chi-square", gives_about(likelihood_ratio))),
        common(
            Mistake(
                "divided by the observed count, not the expected",
                _CHI_SQUARE_IS,
                _chi_square_as(lambda n, e: (n - e)[n > 0] ** 2 / n[n > 0]),
            )
        ),
    ],
    ("cntab1", "df"): [
        Mistake("empty rows and columns counted in df", _DF_IS, gives(_all_rows_and_columns)),
        Mistake(
            "df from the number of cells",
            _DF_IS,
            gives(lambda t: t.table.size - 1, lambda t: t.table.size),
        ),
    ],
    ("cntab1", "cramrv"): [
        common(_cramers_v("from the longer side of the table", lambda p, q: max(p, q) - 1)),
        _cramers_v("without the 1 taken from the shorter side", min),
        _cramers_v("from the rows alone", lambda p, _: p - 1),
        _cramers_v("from the columns alone", lambda _, q: q - 1),
        _cramers_v("with df for the shorter side", lambda p, q: (p - 1) * (q - 1)),
        common(taken_for("phi", "Cramér's V", _cramers_v_over(lambda p, q: 1))),
    ],
    ("kendl2", "tau"): [
        *OTHER_MEASURES_OF_ORDER,
        replace(SOMERS_D, forms=gives(*(partial(somers_d, given) for given in "xy"))),
        Mistake(
            "the arithmetic mean of the untied pairs, not the geometric",
            "Multiply the two counts of untied pairs and take the root, in place of their mean. "
            + remedies.TAU_B_IS,
            gives(partial(somers_d, "symmetric")),
        ),
    ],
    ("crank", "s"): [
        Mistake(
            "the last run of ties is left out",
            remedies.CHECK_THE_BOUNDS,
            _tie_sum(lambda f: f**3 - f, slice(-1)),
        ),
        Mistake(
            "the first run of ties is left out",
            remedies.CHECK_THE_BOUNDS,
            _tie_sum(lambda f: f**3 - f, slice(1, None)),
        ),
        _in_the_tie_sum("f² − f", lambda f: f * f - f),
        _in_the_tie_sum("f³", lambda f: f**3 if f > 1 else 0),
    ],
    **{("quadct", output): _of_a_share(output) for output in ("fa", "fb", "fc", "fd")},
    ("cntab2", "uxy"): [
        Mistake(
            "the geometric mean of hx and hy, not the arithmetic",
            _UXY_IS,
            _uxy_over(lambda hx, hy: (hx * hy) ** 0.5),
        ),
        Mistake("the smaller of hx and hy, not their mean", _UXY_IS, _uxy_over(min)),
        Mistake("the larger of hx and hy, not their mean", _UXY_IS, _uxy_over(max)),
    ],
    ("cntab2", "h"): [
        Mistake(
            "entropy in bits, not nats",
            "Use natural logarithms.",
            _about(lambda true: true["h"] / math.log(2)),
        )
    ],
    ("cntab2", "hx"): [TRANSPOSED],
    **OF_FUNCTION,
}
