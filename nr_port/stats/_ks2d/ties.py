"""Heavily tied points, on which D moves in leaps that no formula or fitted curve follows.

Relabelling them is quick, because all the copies of a point can be shared out at once.
"""

import zlib
from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._input.variable import Pair
from nr_port.stats._kernels import kernels
from nr_port.stats._ks2d.plane import BORDERS, Plane, TailOfD, pooled_plane, sorted_points
from nr_port.stats._pvalues.tails import Tail, share_tail
from nr_port.stats._warnings import ApproximationWarning, warn

# Beyond these, the book's formula nears ten times the true p at 1e-4. The first are chances that
# three points share a coordinate: ties matter sooner under the rules that discount the borders.
_MOST_LEVEL = {"lower": 0.03, "widen": 0.03, "drop": 0.002, "split": 0.0005}
_MOST_COINCIDING = 0.015  # the chance that two points are the same
# Relabellings times distinct points, within these limits on the relabellings.
_WORK, _FEWEST_DRAWS, _MOST_DRAWS = 2_000_000, 20_000, 200_000
_MOST_DISTINCT, _VALUES_AT_A_TIME = 2_000, 2**18
# With more copies of a point than this on average, drawing them one at a time is the slower way.
_MOST_COPIES_DRAWN_SINGLY = 20
# A sound curve is too large by a factor of at most p^(−1/8), which is 1.5 at 0.05 and 3 at 1e-4.
_MOST_CAUTION, _LEAST_OF_P, _PLACES_COMPARED = 1 / 8, 0.6, 30
# Merged points only show a gross error: a p over the first of these, and so many times too large.
_LEAST_DOUBTED, _GROSSLY = 8e-4, 5
# Rounding must not part two gaps that are equal.
_ROUNDING = 1e-12


def is_heavily_tied(plane: Plane) -> bool:
    least, most = sorted(map(kernels.tied_shares, (plane.x_ranking, plane.y_ranking)))
    n = len(plane.labels)
    if most - 1 / n**2 > _MOST_LEVEL[BORDERS[plane.borders]]:
        return True
    if least < _MOST_COINCIDING**2:  # then too few points share even that one coordinate
        return False
    copies = _distinct(sorted_points(plane))[1]
    return bool(copies @ (copies - 1) > _MOST_COINCIDING * n * (n - 1))


def _distinct(points: Array) -> tuple[Array, Array]:
    """Each of the sorted points once, and its number of copies."""
    starts = np.flatnonzero(np.r_[True, points[1:] != points[:-1]])
    return points[starts], np.diff(starts, append=len(points))


class DistinctPoints(NamedTuple):
    """The pooled points, as `sorted_points` writes them, of which `first` go to one sample."""

    points: Array
    copies: Array
    first: int
    borders: str
    # There were too many, so some stand in for others.
    is_merged: bool

    @classmethod
    def of(cls, pooled: Array, first: int, borders: str) -> "DistinctPoints":
        points, copies = _distinct(pooled)
        if len(points) <= _MOST_DISTINCT:
            return cls(points, copies, first, borders, False)
        # The commonest points stay as they are. A few of the others take in the rest, at random.
        kept = _MOST_DISTINCT // 4
        order = np.argsort(-copies, kind="stable")
        np.random.default_rng(0).shuffle(order[kept:])
        starts = np.r_[:kept, np.linspace(kept, len(order), kept, endpoint=False, dtype=int)]
        return cls(
            points[order[starts]], np.add.reduceat(copies[order], starts), first, borders, True
        )

    def relabelled(self, draws: int, rng: np.random.Generator) -> Array:
        """The D of so many random splits, ascending."""
        plane = pooled_plane([Pair(*np.divmod(self.points, 2**32))], self.borders, 1)
        copies, n = self.copies.astype(np.int64), int(self.copies.sum())
        is_sparse = n <= _MOST_COPIES_DRAWN_SINGLY * len(copies)
        method: Literal["count", "marginals"] = "count" if is_sparse else "marginals"
        gaps = np.empty(draws, np.int64)
        for block in np.array_split(gaps, 1 + draws * len(copies) // _VALUES_AT_A_TIME):
            in_first = rng.multivariate_hypergeometric(copies, self.first, len(block), method)
            kernels.shared_out_gaps(*plane, copies, in_first, block)
        return np.sort(gaps) / (8.0 * self.first * (n - self.first))


def checked(curve: TailOfD, pool: DistinctPoints) -> TailOfD:
    """The curve if many more relabellings bear it out, and otherwise their own p."""
    draws = min(max(_WORK // len(pool.points), _FEWEST_DRAWS), _MOST_DRAWS)

    @cache
    def drawn() -> Array:
        # One seed for all would give every sample of a size the same error, and so bias the level.
        seed = zlib.crc32(np.r_[pool.points, pool.copies].astype("<i8").tobytes())
        return pool.relabelled(draws, np.random.default_rng(seed))

    is_borne_out = cache(lambda: _is_borne_out(curve, drawn()))

    def tail_of(d: float) -> Tail:
        tail = curve(d)
        if tail[0] < (_LEAST_DOUBTED if pool.is_merged else 1 / (1 + draws)):
            return tail  # the relabellings cannot see so far
        counted = share_tail(1 + _hits(d, drawn()), 1 + draws)
        if not pool.is_merged:
            return tail if is_borne_out() else counted
        if tail[0] > _GROSSLY * counted[0]:
            warn(
                "the calibrated p is probably far too large, because many of the points are tied; "
                "use method 'permutation'",
                ApproximationWarning,
            )
        return tail

    return tail_of


def _hits(d: float, drawn: Array) -> int:
    return len(drawn) - int(drawn.searchsorted(d * (1 - _ROUNDING)))


def _is_borne_out(curve: TailOfD, drawn: Array) -> bool:
    """Whether it is near the share of the relabellings at every depth, allowing for chance."""
    depths = np.geomspace(1, len(drawn), _PLACES_COMPARED).astype(int)
    for d in np.unique(drawn[-depths]):
        hits = _hits(d, drawn)
        least, most = ((hits + side * 2 * hits**0.5) / len(drawn) for side in (-1, 1))
        if not _LEAST_OF_P * least <= curve(d)[0] <= most ** (1 - _MOST_CAUTION):
            return False
    return True
