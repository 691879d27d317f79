"""A p for D from relabellings of the points at hand, with a curve that carries it into the tail.

docs/methods.md gives the method, and docs/levels.md its measured levels.
"""

import math
import zlib
from collections.abc import Callable
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from nr_port._support.types import Array
from nr_port.stats._input.variable import Pair
from nr_port.stats._ks2d.plane import (
    BORDERS,
    BOTH_SAMPLES,
    DRAWS_IN_A_SWEEP,
    FIRST_SAMPLE,
    SECOND_SAMPLE,
    Plane,
    TailOfD,
    pooled_plane,
    relabelled_gaps,
    sorted_points,
)
from nr_port.stats._ks2d.ties import DistinctPoints, checked, is_heavily_tied
from nr_port.stats._options import Options
from nr_port.stats._pvalues.draws import scores_of_blocks, shuffles
from nr_port.stats._pvalues.tails import Tail, tail_from_log
from nr_port.stats._sums.ranks import midranks
from nr_port.stats._sums.summaries import codes_of

# A larger pool is replaced by a random part of it.
MOST_POOLED = 20_000
# Relabellings times points, within these limits on the relabellings.
_WORK, _FEWEST_DRAWS, _MOST_DRAWS = 1_600_000, 1_536, 25_600
# The curve starts where this many relabellings lie beyond, which fixes its height to about 6%.
_HITS_AT_THE_JOIN = 256
_DRAWS_FOR_THE_RISE = 256
# The tail is A·w^k·exp(−w). On a line, A = 2 and k = 0; both grow as the points fill the plane.
# This slope of k against ln A was fitted to 14 shapes of cloud at 8 pairs of sizes.
_HEIGHT_ON_A_LINE, _POWER_PER_LOG_HEIGHT = 2, 0.37
# k is also raised by this much for each factor of e in w, to err on the large side far out.
_CAUTION = 0.25
# Where steps are wide, a mid-p would pass its level.
_LEAST_KEPT_OF_P = 0.9
# A model is stood in for by so many times the sample's points: in the pool, and in the exponent.
_POOL_FOR_A_POINT, _AS_GOOD_AS_A_MODEL = 20, 10_000
# Rounding must not part two gaps that are equal.
_ROUNDING = 1e-9
_SIDES: tuple[Any, Any] = "left", "right"
_SHARES_TRIED = np.linspace(0, 1, 33)


class Sizes(NamedTuple):
    first: int
    second: int
    # No quadrant's share of the pooled points can be nearer to a half than this.
    evenest_share: float = 0.5

    def exponents(self, gaps: Any) -> Array:
        """For each gap w, such that a given quadrant has it with a chance of at most exp(−w).

        This is half of the likelihood-ratio statistic of the 2 × 2 table of sample against
        quadrant, at the share where it is least. For large samples it is 2·gap²·n1·n2/(n1 + n2).
        """
        gaps, n = np.asarray(gaps, float)[..., None], self.first + self.second
        least = []
        for more, fewer in ((self.first, self.second), (self.second, self.first)):
            lowest = gaps * more / n
            highest = np.maximum(np.minimum(self.evenest_share, 1 - gaps * fewer / n), lowest)
            share = lowest + (highest - lowest) * _SHARES_TRIED
            exponent = more * _divergence(share + gaps * fewer / n, share)
            least.append((exponent + fewer * _divergence(share - lowest, share)).min(axis=-1))
        return np.asarray(np.minimum(*least).clip(0))


class Curve(NamedTuple):
    """The p of any D, from the ascending exponents of some relabellings."""

    sizes: Sizes
    drawn: Array

    def tail(self, d: float) -> Tail:
        return _tail_beyond(float(self.sizes.exponents(d)), self.drawn)

    def is_counted(self, d: float) -> bool:
        return bool(self.sizes.exponents(d) <= self.drawn[-_HITS_AT_THE_JOIN])


def calibrated(plane: Plane, workers: int | None) -> TailOfD:
    """For two samples. It depends on their ranks and sizes, and not on the order of the rows."""
    fewer, more = sorted(np.bincount(plane.labels).tolist())
    rng, points = np.random.default_rng(0), sorted_points(plane)
    sizes, borders = Sizes(fewer, more, _evenest_share(points)), BORDERS[plane.borders]
    with_ties = DistinctPoints.of(points, fewer, borders) if is_heavily_tied(plane) else None
    first = min(fewer, MOST_POOLED // 2)
    if len(points) > MOST_POOLED:
        points = _random_part(points, rng)
    pool = Sizes(first, len(points) - first, _evenest_share(points))
    x, y = np.divmod(points, 2**32)
    curve = _fitted(sizes, Pair(x, y), pool, borders, BOTH_SAMPLES, workers)
    beyond = checked(curve.tail, with_ties) if with_ties else curve.tail

    def tail_of(d: float) -> Tail:
        # Thinning out a pool changes its ties, so then even a counted p is checked.
        return curve.tail(d) if pool == sizes and curve.is_counted(d) else beyond(d)

    # The most extreme D comes from at least one labelling, and often from its mirror image too.
    log_all = math.lgamma(fewer + more + 1) - math.lgamma(fewer + 1) - math.lgamma(more + 1)
    least = tail_from_log(math.log(2) - log_all)
    return lambda d: max(tail_of(d), least, key=itemgetter(1))


def _run_at_the_middle(points: Array) -> slice:
    """If most of the points are the same, then these are they."""
    return slice(*(int(points.searchsorted(points[len(points) // 2], side)) for side in _SIDES))


def _evenest_share(points: Array) -> float:
    return min(0.5, 1 - len(points[_run_at_the_middle(points)]) / len(points))


def _random_part(points: Array, rng: np.random.Generator) -> Array:
    """Copies of one point are first thinned out, or they might leave no room for the others."""
    run = _run_at_the_middle(points)
    others = len(points) - len(points[run])
    spare = max(len(points[run]) - max(others, MOST_POOLED - others), 0)
    places = np.sort(rng.choice(len(points) - spare, MOST_POOLED, replace=False))
    return points[np.where(places < run.start, places, places + spare)]


def calibrated_for_model(
    n: int,
    draw: Callable[[int, np.random.Generator], Pair],
    borders: str,
    workers: int | None,
) -> TailOfD:
    """For one sample. A much larger second one stands in for the model, and offers no origins."""
    first = min(n, MOST_POOLED // 2)
    drawn = draw(min(_POOL_FOR_A_POINT * first, MOST_POOLED), np.random.default_rng(0))
    commonest = np.unique(np.c_[midranks(drawn.x), midranks(drawn.y)], axis=0, return_counts=True)
    evenest = min(0.5, 1 - (commonest[1].max() - 1) / drawn.n)
    sizes, pool = Sizes(n, _AS_GOOD_AS_A_MODEL * n, evenest), Sizes(first, drawn.n - first, evenest)
    return _fitted(sizes, drawn, pool, borders, FIRST_SAMPLE, workers).tail


def _fitted(
    sizes: Sizes,
    points: Pair,
    pool: Sizes,
    borders: str,
    origins: int,
    workers: int | None,
) -> Curve:
    parts = slice(pool.first), slice(pool.first, None)
    plane = pooled_plane([Pair(points.x[part], points.y[part]) for part in parts], borders, 1)
    unit = 4 * pool.first * pool.second * origins.bit_count()

    # One seed for all would give every sample of a size the same error, and so bias the level.
    seed = zlib.crc32(codes_of(plane.y_ranking).astype("<u4").tobytes())

    def exponents(draws: int, *choices_of_origins: Any) -> Array:
        """A row for each choice of origins, with a column for each relabelling."""
        blocks = scores_of_blocks(
            shuffles(plane.labels),
            lambda labels: [relabelled_gaps(plane, labels, each) for each in choices_of_origins],
            points.n,
            Options(n_resamples=draws, rng=seed, workers=workers),
            DRAWS_IN_A_SWEEP,
        )
        gaps, places = np.unique(np.sort(np.hstack(blocks)), return_inverse=True)
        return pool.exponents(gaps / unit)[places].reshape(-1, draws)

    (drawn,) = exponents(min(max(_WORK // points.n, _FEWEST_DRAWS), _MOST_DRAWS), origins)
    if (sizes.first, sizes.second) != (pool.first, pool.second):
        roots = np.sqrt(exponents(_DRAWS_FOR_THE_RISE, origins, origins & _thinned(sizes, pool)))
        drawn = (np.sqrt(drawn) + np.mean(roots[0] - roots[1])) ** 2
    return Curve(sizes, drawn)


def _thinned(sizes: Sizes, pool: Sizes) -> Array:
    """Origins so few that D falls by as much as it would rise with the points left out of the pool.

    Among m origins in a plane, the largest gap falls short of its limit in proportion to m^(−1/4).
    """
    lots = np.random.default_rng(0).random(pool.first + pool.second)
    first, second = (lots < (2 - (pool[k] / sizes[k]) ** 0.25) ** -4 for k in (0, 1))
    return np.where(first, FIRST_SAMPLE, 0) | np.where(second, SECOND_SAMPLE, 0)


def _tail_beyond(exponent: float, drawn: Array) -> Tail:
    """`drawn` is ascending."""
    join = float(drawn[-_HITS_AT_THE_JOIN])
    share = _share_beyond(min(exponent, join), drawn)
    if exponent <= join:
        return share, math.log10(share)
    log_height = math.log(share) + join
    depth = math.log(max(exponent, 1) / max(join, 1))
    power = _POWER_PER_LOG_HEIGHT * max(log_height - math.log(_HEIGHT_ON_A_LINE), 0)
    log_p = log_height - exponent + (power + _CAUTION * depth) * depth
    # Tiny or heavily tied samples move in leaps, which the relabellings see and the curve does not.
    hits = np.count_nonzero(drawn >= exponent * (1 - _ROUNDING))
    surely = hits - 2 * math.sqrt(hits)
    return tail_from_log(max(log_p, math.log(surely / len(drawn))) if surely > 0 else log_p)


def _share_beyond(exponent: float, drawn: Array) -> float:
    """In the tail, ties count a half, as in a mid-p; or D's steps would hold the level too low."""
    reaching = float(np.mean(drawn >= exponent * (1 - _ROUNDING)))
    passing = float(np.mean(drawn > exponent * (1 + _ROUNDING)))
    mid_p = max((reaching + passing) / 2, _LEAST_KEPT_OF_P * reaching)
    return mid_p if reaching < 0.5 else reaching


def _divergence(share: Array, expected: Array) -> Array:
    """Kullback and Leibler's, of one share from another."""
    share = share.clip(0, 1)
    return np.asarray(special.rel_entr(share, expected) + special.rel_entr(1 - share, 1 - expected))
