"""The odds ratio of a table of two rows and two columns, and its intervals."""

import math
from collections.abc import Iterator
from statistics import NormalDist

import numpy as np

from nr_port._support.types import Array
from nr_port._variants.printed import quantities as q
from nr_port._variants.printed.candidate import (
    OPEN_ENDED,
    USUAL,
    Candidate,
    Choice,
    Span,
    Wanted,
    at_each_level,
)
from nr_port._variants.rarity import CONVENTION

_SAMPLES = Choice("as a·d/(b·c)", CONVENTION / 2, programs=("SciPy's fisher_exact",))
_WOOLFS = Choice("Woolf's interval for the odds ratio", 2 * CONVENTION)
_CONDITIONAL = Choice(
    "for the odds ratio by conditional likelihood",
    1.5 * CONVENTION,
    programs=("R's fisher.test", "SciPy's odds_ratio"),
)
# R finds each ratio, or its inverse if that is smaller, to within this.
_RS_TOLERANCE = 2.0**-13
_MOST_COUNTED = 100_000


def odds_ratios(table: Array, wanted: Wanted) -> Iterator[Candidate]:
    (a, b), (c, d) = table
    ratio = a * d / (b * c) if b * c else math.inf
    yield Candidate(q.ODDS_RATIO, ratio, method=_SAMPLES)
    for level, at in at_each_level(wanted) if table.all() else ():
        reach = NormalDist().inv_cdf((1 + level) / 2) * math.sqrt((1 / table).sum())
        yield Candidate(q.LOWER_END, ratio / math.exp(reach), method=_WOOLFS, details=(at,))
        yield Candidate(q.UPPER_END, ratio * math.exp(reach), method=_WOOLFS, details=(at,))


def conditional_odds_ratios(table: Array, wanted: Wanted) -> Iterator[Candidate]:
    """Given the totals, the ratio is the one parameter of the first count's distribution."""
    if (table % 1).any() or table.sum() > _MOST_COUNTED:
        return
    (a, b), (c, d) = table.astype(int)
    # By how much the first count could differ, and the chance of that if the ratio is 1.
    shifts = np.arange(-min(a, d), min(b, c) + 1)
    logs = np.array(
        [-sum(math.lgamma(n + 1) for n in (a + k, b - k, c - k, d + k)) for k in shifts]
    )

    def ratio_at(scores: Array, mean: float) -> float:
        """Return the ratio at which scores that rise with the first count have this mean."""
        if not scores[0] < mean < scores[-1]:
            return 0 if mean <= scores[0] else math.inf
        low, high = -50.0, 50.0
        for _ in range(60):
            middle = (low + high) / 2
            tilted = logs + middle * shifts
            is_short = np.average(scores, weights=np.exp(tilted - tilted.max())) < mean
            low, high = (middle, high) if is_short else (low, middle)
        return math.exp(low)

    yield _as_in_r(q.ODDS_RATIO, ratio_at(shifts, 0))
    if not any(wanted.has(end, 0, math.inf) for end in (q.LOWER_END, q.UPPER_END)):
        return
    for level, at in at_each_level(wanted):
        for tail, side in (((1 - level) / 2, USUAL), (1 - level, OPEN_ENDED)):
            yield _as_in_r(q.LOWER_END, ratio_at(1.0 * (shifts >= 0), tail)).also(at).also(side)
            yield _as_in_r(q.UPPER_END, ratio_at(1.0 * (shifts > 0), 1 - tail)).also(at).also(side)
        yield _as_in_r(q.LOWER_END, 0).also(at).also(OPEN_ENDED)
        yield _as_in_r(q.UPPER_END, math.inf).also(at).also(OPEN_ENDED)


def _as_in_r(quantity: q.Quantity, ratio: float) -> Candidate:
    if not 0 < ratio < math.inf:
        return Candidate(quantity, ratio, method=_CONDITIONAL)
    smaller = min(ratio, 1 / ratio)
    ends = [max(smaller - _RS_TOLERANCE, smaller / 100), smaller + _RS_TOLERANCE]
    low, high = ends if ratio <= 1 else (1 / ends[1], 1 / ends[0])
    span = Span(low, high, "within the tolerance to which R finds it")
    return Candidate(quantity, ratio, method=_CONDITIONAL, span=span)
