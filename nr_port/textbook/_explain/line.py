"""The one-dimensional K-S routines, worked through with the oracle's exact values."""

import warnings
from fractions import Fraction
from typing import Any

from mpmath import mp

from nr_port import oracle
from nr_port._support.text import counted
from nr_port._support.types import Cdf
from nr_port._variants.stephens import stephens_factor
from nr_port.oracle.internal import counts_up_to, doubled_ranks, levels
from nr_port.textbook._explain.blackboard import (
    FROM_ONE_DISTRIBUTION,
    FROM_THE_MODEL,
    Blackboard,
    Hypothesis,
    decimals,
    figure,
    verdict,
)

_MOST_FOR_EXACT = 100


def _significance(
    board: Blackboard, d: Any, prob: Any, n: Fraction, exact: float | None, hypothesis: Hypothesis
) -> None:
    """Where the exact p is in reach, the conclusion rests on that."""
    root = mp.sqrt(mp.mpf(n.numerator) / n.denominator)
    board.equate("λ", "(√N + 0.12 + 0.11/√N)·D", stephens_factor(root) * d)
    board.equate("prob", "probks(λ)", prob, "14.3.9")
    if exact is not None:
        board.say("That is an approximation. At this size SciPy gives the exact p for untied data.")
        board.equate("exact p", "", exact)
    p = prob if exact is None else exact
    board.conclude(verdict(p, hypothesis, f"a D of {figure(d, 3)} or more"))


def ksone(board: Blackboard, x: list[Any], cdf: Cdf) -> None:
    from scipy import stats

    steps, (d, prob) = levels(x, cdf), oracle.ksone(x, cdf)
    board.say(
        "The sample's cumulative share jumps at each value. Compare it with the cdf just below "
        "the value and at it, and keep the wider gap."
    )
    board.tabulate(
        [board.names[0], "share below", "share at", "cdf", "gap"],
        len(steps),
        lambda i: [str(steps[i].value), *decimals(*steps[i][1:], steps[i].gap)],
    )
    board.say(f"The widest gap is at {max(steps, key=lambda step: step.gap).value}.")
    board.equate("D", "", d)
    board.equate("N", "", len(x))
    exact = stats.kstwo.sf(float(d), len(x)) if len(x) <= _MOST_FOR_EXACT else None
    _significance(board, d, prob, Fraction(len(x)), exact, FROM_THE_MODEL)
    if len(steps) < len(x):
        board.caution("That p is for a continuous distribution, which would have given no ties.")
    board.caution("That p holds only for a cdf that was not fitted to these data.")


def kstwo(board: Blackboard, x: list[Any], y: list[Any]) -> None:
    from scipy import stats

    n1, n2, (d, prob) = len(x), len(y), oracle.kstwo(x, y)
    steps = [(value, Fraction(i, n1), Fraction(j, n2)) for value, i, j in counts_up_to(x, y)]
    gaps = [abs(first - second) for _, first, second in steps]
    board.say("At each value, compare the two samples' shares that lie at or below it.")
    board.tabulate(
        ["value", *board.names, "gap"],
        len(steps),
        lambda i: [str(steps[i][0]), *decimals(*steps[i][1:], gaps[i])],
    )
    board.say(f"The widest gap is at {steps[gaps.index(max(gaps))][0]}.")
    board.equate("D", "", d)
    board.equate("N", "n1·n2/(n1 + n2)", n := Fraction(n1 * n2, n1 + n2))
    exact = None
    if max(n1, n2) <= _MOST_FOR_EXACT:
        ranks = doubled_ranks(x + y)
        with warnings.catch_warnings(action="ignore"):  # of a p that rounds to just over 1
            exact = stats.ks_2samp(ranks[:n1], ranks[n1:], method="exact").pvalue
    _significance(board, d, prob, n, exact, FROM_ONE_DISTRIBUTION)
    if shared := len(set(x) & set(y)):
        board.caution(
            f"The samples share {counted(shared, 'value')}. The book's kstwo also measures gaps in "
            "the middle of a run of equal values, so its D can be larger than this true one."
        )
    if len(steps) < n1 + n2:
        board.caution("That p is for data without ties. With them it tends to be too large.")
