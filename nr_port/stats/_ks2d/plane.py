"""What the one- and two-sample Kolmogorov-Smirnov tests share."""

from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._input.numbers import WHOLE_IN_A_DOUBLE, rankable
from nr_port.stats._input.variable import Pair
from nr_port.stats._kernels import CODES_ONLY, ORDER_AND_CODES, ORDER_ONLY, kernels
from nr_port.stats._pvalues.tails import Tail
from nr_port.stats._sums.summaries import Rankings
from nr_port.stats._threads import in_threads
from nr_port.stats._warnings import warn

Borders: TypeAlias = Literal["lower", "drop", "split", "widen"]
TailOfD: TypeAlias = Callable[[float], Tail]
# Both in the order of the kernel's numbering.
BORDERS = ("lower", "drop", "split", "widen")
QUADRANTS = ("upper right", "upper left", "lower left", "lower right")
FIRST_SAMPLE, SECOND_SAMPLE, BOTH_SAMPLES = 1, 2, 3
# As in kernels/ks2d/many_sweeps.h.
DRAWS_IN_A_SWEEP = 16


class Plane(NamedTuple):
    """The pooled points, as the kernels take them."""

    x_ranking: Any
    y_ranking: Any
    # Each point's sample, as 0 or 1.
    labels: Array
    # A place in BORDERS.
    borders: int


def is_undefined(samples: Sequence[Pair]) -> bool:
    if any(sample.propagates_nan for sample in samples):
        return True
    if too_few := any(sample.n < 2 for sample in samples):
        warn("the test is undefined: a sample has fewer than 2 rows to use, so the result is NaN")
    return too_few


def pooled_plane(samples: Sequence[Pair], borders: str, threads: int) -> Plane:
    # One sample's counts are recorded by row, for which x must list rows.
    parts_wanted = ORDER_ONLY if len(samples) == 2 else ORDER_AND_CODES, CODES_ONLY

    def rank_axis(axis: int) -> Any:
        parts: list[Any] = [(sample.x, sample.y)[axis] for sample in samples]
        # A float holds small integers exactly; larger ones must not be pooled as floats.
        mixed = len({part.dtype for part in parts}) > 1
        if mixed and any(
            p.dtype.kind in "iu" and np.abs(p, dtype=float).max() >= WHOLE_IN_A_DOUBLE
            for p in parts
        ):
            parts = [part.astype(object) for part in parts]
        return kernels.rank(rankable(np.concatenate(parts)), False, parts_wanted[axis])

    x, y = in_threads(rank_axis, (0, 1), threads)
    labels = np.repeat(np.arange(len(samples), dtype=np.uint8), [sample.n for sample in samples])
    return Plane(x, y, labels, BORDERS.index(borders))


def sorted_points(plane: Plane) -> Array:
    """Each point as one integer, with the rank of x above that of y."""
    codes = Rankings(plane.x_ranking, plane.y_ranking).codes()
    points = codes.x.astype(np.int64)
    points <<= 32
    points |= codes.y
    points.sort(kind="stable")  # which is quick, since a long x comes in order
    return points


def point_of(sample: Pair, row: int) -> tuple[Any, Any]:
    return sample.x.item(row), sample.y.item(row)


def relabelled_gaps(plane: Plane, labellings: Array, origins: Any = BOTH_SAMPLES) -> Array:
    """For each labelling, the sum of the samples' largest gaps, in units of 1/(4·n1·n2).

    `origins` says of each point, or of all, in which samples it would serve as an origin.
    """
    gaps = np.empty(len(labellings), np.int64)
    kernels.relabelled_gaps(*plane, np.full(len(plane.labels), origins, np.uint8), labellings, gaps)
    return gaps
