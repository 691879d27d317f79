"""Known mistakes in the routines that compute none of the four statistics."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from nr_port import fortran, oracle, port
from nr_port._variants.conventions import plane
from nr_port._variants.conventions.routines import true_outputs
from nr_port._variants.measures import (
    counts_and_expected,
    gamma,
    likelihood_ratio,
    one_sided_distances,
    somers_d,
    tau_a,
    tau_c,
    yates,
)
from nr_port._variants.mistakes.functions import OF_FUNCTION
from nr_port._variants.mistakes.mistake import Mistake, gives, gives_about
from nr_port._variants.shapes import Line, Table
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


def _chi_square_as(term: Callable[[Any, Any], Any]) -> Mistake:
    """From a function of the counts and their expected values, which gives the terms to add."""
    return gives_about(lambda truth: np.sum(term(*counts_and_expected(truth))))


def _yates(truth: Table) -> list[float]:
    return yates(truth) if true_outputs(truth)["df"] == 1 else [true_outputs(truth)["chisq"]]


def _cramers_v_over(side: Callable[[int, int], int]) -> Mistake:
    def formula(truth: Table) -> float:
        return math.sqrt(
            true_outputs(truth)["chisq"] / truth.table.sum() / side(*truth.filled_shape)
        )

    return gives_about(formula)


def _with_size(size: Callable[[int, int], float]) -> Mistake:
    """kstwo's p by either asymptotic formula, with another n than n1·n2/(n1 + n2)."""

    def formula(terms: tuple[float, float], truth: Line) -> float:
        root = math.sqrt(size(*truth.sizes))
        lam = (root + terms[0] + terms[1] / root) * float(true_outputs(truth)["d"])
        return float(oracle.probks(lam, digits=15))

    return gives_about(partial(formula, (0.12, 0.11)), partial(formula, (0, 0)))


def _all_rows_and_columns(truth: Table) -> int:
    return math.prod(size - 1 for size in truth.table.shape)


def _about(formula: Callable[[dict[str, Any]], Any]) -> Mistake:
    """From the true outputs."""
    return gives_about(lambda truth: formula(true_outputs(truth)))


def _uxy_over(mean: Callable[[Any, Any], Any]) -> Mistake:
    return _about(lambda true: (true["hx"] + true["hy"] - true["h"]) / mean(true["hx"], true["hy"]))


def _under_borders(output: str, borders: str) -> Mistake:
    return gives(lambda truth: plane.share(output, truth, borders).value)


def _one_border_flipped(output: str) -> Mistake:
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


def _tie_sum(term: Callable[[int], float], runs: slice = slice(None)) -> Mistake:
    def formula(truth: Truth) -> float:
        return sum(map(term, np.unique(truth.arguments["w"], return_counts=True)[1].tolist()[runs]))

    return gives(formula)


# By routine and output.
OF_ROUTINE: dict[tuple[str, str], dict[str, Mistake]] = {
    ("kstwo", "d"): {
        "the book's fault with ties: the gap is measured inside a run of equal values": gives(
            _books_kstwo
        ),
        "ties broken in favour of one sample": gives(_in_merged_order),
        "a one-sided D": gives(one_sided_distances),
    },
    ("ksone", "d"): {
        "the gap measured on only one side of each step": gives(_one_side_of_each_step)
    },
    ("kstwo", "prob"): {
        "n1 + n2 for the effective n": _with_size(lambda n1, n2: n1 + n2),
        "one sample's size for the effective n": _with_size(lambda n1, _: n1),
        "samples of equal size assumed in the effective n": _with_size(lambda n1, _: n1 / 2),
        "half the mean size for the effective n": _with_size(lambda n1, n2: (n1 + n2) / 4),
        "the smaller size for the effective n": _with_size(min),
    },
    ("cntab1", "chisq"): {
        "Yates's continuity correction, which cntab1 does not make": gives(_yates),
        "cells with a count of 0 are skipped": _chi_square_as(
            lambda n, e: ((n - e) ** 2 / e)[n > 0]
        ),
        "the likelihood-ratio G for chi-square": gives_about(likelihood_ratio),
        "divided by the observed count, not the expected": _chi_square_as(
            lambda n, e: (n - e)[n > 0] ** 2 / n[n > 0]
        ),
    },
    ("cntab1", "df"): {
        "empty rows and columns counted in df": gives(_all_rows_and_columns),
        "df from the number of cells": gives(lambda t: t.table.size - 1, lambda t: t.table.size),
    },
    ("cntab1", "cramrv"): {
        "Cramér's V from the longer side of the table": _cramers_v_over(lambda p, q: max(p, q) - 1),
        "Cramér's V without the 1 taken from the shorter side": _cramers_v_over(min),
        "Cramér's V from the rows alone": _cramers_v_over(lambda p, _: p - 1),
        "Cramér's V from the columns alone": _cramers_v_over(lambda _, q: q - 1),
        "Cramér's V with df for the shorter side": _cramers_v_over(lambda p, q: (p - 1) * (q - 1)),
        "phi for Cramér's V": _cramers_v_over(lambda p, q: 1),
    },
    ("kendl2", "tau"): {
        "tau-a for tau-b": gives(tau_a),
        "tau-c for tau-b": gives(tau_c),
        "Goodman and Kruskal's gamma for tau-b": gives(gamma),
        "Somers' D for tau-b": gives(*(partial(somers_d, given) for given in "xy")),
        "the arithmetic mean of the untied pairs, not the geometric": gives(
            partial(somers_d, "symmetric")
        ),
    },
    ("crank", "s"): {
        "the last run of ties is left out": _tie_sum(lambda f: f**3 - f, slice(-1)),
        "the first run of ties is left out": _tie_sum(lambda f: f**3 - f, slice(1, None)),
        "f² − f for f³ − f": _tie_sum(lambda f: f * f - f),
        "f³ for f³ − f": _tie_sum(lambda f: f**3 if f > 1 else 0),
    },
    **{
        ("quadct", output): {
            "points on a border are counted in no quadrant": _under_borders(output, "drop"),
            "points on a border are split between the quadrants": _under_borders(output, "split"),
            "≥ on one border, and > on the other": _one_border_flipped(output),
        }
        for output in ("fa", "fb", "fc", "fd")
    },
    ("cntab2", "uxy"): {
        "the geometric mean of hx and hy, not the arithmetic": _uxy_over(
            lambda hx, hy: (hx * hy) ** 0.5
        ),
        "the smaller of hx and hy, not their mean": _uxy_over(min),
        "the larger of hx and hy, not their mean": _uxy_over(max),
    },
    ("cntab2", "h"): {"entropy in bits, not nats": _about(lambda true: true["h"] / math.log(2))},
    ("cntab2", "hx"): {"rows and columns swapped": _about(lambda true: true["hy"])},
    **OF_FUNCTION,
}
