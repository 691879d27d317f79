"""Right functions, and the conditions under which a fault is planted in them."""

import math
import random
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import numpy as np
from scipy import special, stats

from benchmarks.mutation.comparison import samples
from nr_port import fortran

FAULTS_A_TARGET, INPUTS = 12, 4000
# A trigger must strike on at least this many of the inputs, and spare as many.
FEWEST = 40
# Clauses for which validate has no words, to show what it then says.
UNFORESEEN = ("x[0] > x[1]", "a * x >", "table[0, 0] > table[1, 1]", "x.max() < y.max()")


def ties(values: Any) -> bool:
    return len(set(values)) < len(values)


def in_double(name: str) -> Callable[..., Any]:
    return lambda *arguments: getattr(fortran, name)(*arguments, precision="double")


# Each clause is Python, with a list of the numbers that may fill its gap.
OF_PAIRS = {
    "len(x) > {}": [8, 30, 100, 333], "len(x) < {}": [7, 25, 150], "len(x) % {} == 0": [2, 4],
    "ties(x)": [0], "ties(y)": [0], "not ties(y)": [0], "ties(x) and ties(y)": [0],
    "x.min() < 0": [0], "y.max() < 0": [0], "abs(x).max() > {}": [100, 1e5],
    "all(np.diff(x) >= 0)": [0], "x[0] > x[1]": [0],
}  # fmt: skip
# By target: a right function, the names of its arguments, and the clauses.
TARGETS: dict[str, tuple[Callable[..., Any], str, dict[str, list[float]]]] = {
    "betai": (special.betainc, "a, b, x", {
        "a > {}": [3, 40, 2500], "b < {}": [0.8, 6, 90], "a + b > {}": [20, 170], "a > b": [0],
        "x > {}": [0.3, 0.95], "x < {}": [0.001, 0.4], "b % 1 == 0": [0], "x > a / (a + b)": [0],
        "a * x > {}": [2],
    }),
    "gammq": (special.gammaincc, "a, x", {
        "a > {}": [12, 400, 2e4], "a < {}": [1, 35], "x < {}": [0.6, 50], "x > {}": [3, 700],
        "x < a + 1": [0], "abs(x - a) < {} * a**0.5": [1, 4], "a % 1 == 0.5": [0],
        "x > {} * a": [2],
    }),
    "erfcc": (math.erfc, "x", {
        "x > {}": [-2, 0.47, 4, 12], "x < {}": [-1, 0.84, 6, 20], "abs(x) < {}": [0.01, 2],
    }),
    "cntab1": (in_double("cntab1"), "table", {
        "table.sum() > {}": [50, 46340], "table.sum() < {}": [300], "not table.all()": [0],
        "len(table) > {}": [2, 5], "len(table) != table.shape[1]": [0], "table.max() > {}": [255],
        "not table.any(axis=1).all()": [0], "table[0, 0] > table[1, 1]": [0],
    }),
    "kstwo": (in_double("kstwo"), "x, y", {
        "len(x) != len(y)": [0], "len(x) < len(y)": [0], "min(len(x), len(y)) == 1": [0],
        "len(x) > {}": [10, 200], "len(x) + len(y) < {}": [40], "ties(x)": [0], "ties(y)": [0],
        "x.max() < y.max()": [0],
    }),
    "spearman": (lambda x, y: np.corrcoef(stats.rankdata([x, y], axis=1))[0, 1], "x, y", OF_PAIRS),
}  # fmt: skip


@cache
def inputs(target: str) -> list[tuple[Any, ...]]:
    return [each.arguments for each in samples(target)[:INPUTS]]


def predicate(target: str, trigger: str) -> Callable[..., bool]:
    return eval(f"lambda {TARGETS[target][1]}: bool({trigger})")


def triggers(target: str, seed: int) -> Iterator[str]:
    """One to three clauses, or either of two."""
    draws, clauses, seen = random.Random(f"{target}{seed}"), TARGETS[target][2], set()
    while len(seen) < FAULTS_A_TARGET:
        count, joiner = draws.choice(
            [(1, ""), (2, " and "), (2, " and "), (3, " and "), (2, " or ")]
        )
        chosen = sorted(draws.sample(list(clauses), count))
        trigger = joiner.join(each.format(draws.choice(clauses[each])) for each in chosen)
        strikes = predicate(target, trigger)
        if (
            trigger not in seen
            and FEWEST <= sum(strikes(*each) for each in inputs(target)) <= INPUTS - FEWEST
        ):
            seen.add(trigger)
            yield trigger
