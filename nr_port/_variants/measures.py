"""Measures that are right in themselves, and wrong when they are given in another's place."""

from typing import Any

import numpy as np

from nr_port._variants.shapes import Correlated, Line, Table
from nr_port.oracle.internal import counts_up_to, levels


def tau_a(truth: Correlated) -> Any:
    return truth.pairs.score / (truth.n * (truth.n - 1) / 2)


def tau_c(truth: Correlated, classes: int = 0) -> Any:
    classes = classes or truth.classes
    return 2 * truth.pairs.score * classes / (truth.n**2 * (classes - 1))


def gamma(truth: Correlated) -> Any:
    return truth.pairs.score / untied_in_both(truth)


def somers_d(given: str, truth: Correlated) -> Any:
    """`given` is "x" or "y", or "symmetric" for the D that has the mean of their denominators."""
    score, x, y = truth.pairs
    return score / {"x": x, "y": y, "symmetric": (x + y) / 2}[given]


def untied_in_both(truth: Correlated) -> Any:
    """The concordant and the discordant pairs."""
    _, untied_x, untied_y = truth.pairs
    return untied_x + untied_y + truth.tied_in_both - truth.n * (truth.n - 1) / 2


def counts_and_expected(truth: Table) -> tuple[Any, Any]:
    """The counts and their expected values, in the rows and columns that are not empty."""
    table = truth.table
    expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()
    return table[expected > 0], expected[expected > 0]


def yates(truth: Table) -> list[float]:
    """Chi-square with a half taken from each difference: stopping at 0, and in full."""
    counts, expected = counts_and_expected(truth)
    excess = abs(counts - expected) - 0.5
    return [float(np.sum(each**2 / expected)) for each in (np.maximum(excess, 0), excess)]


def likelihood_ratio(truth: Table) -> float:
    counts, expected = counts_and_expected(truth)
    return float(np.sum(2 * counts * np.log(np.where(counts > 0, counts, 1) / expected)))


def one_sided_distances(truth: Line) -> list[float]:
    """The most by which the first sample's share leads the other, or the cdf; and trails it."""
    if truth.is_one_sample:
        steps = levels(truth.arguments["x"], truth.arguments["cdf"])
        return [
            float(max(s.at - s.expected for s in steps)),
            float(max(s.expected - s.below for s in steps)),
        ]
    x, y = truth.arguments.values()
    gaps = [i / len(x) - j / len(y) for _, i, j in counts_up_to(x, y)]
    return [max(gaps), -min(gaps)]
