"""The two-dimensional Kolmogorov-Smirnov test of two samples."""

import math
from functools import partial

import numpy as np

from nr_port._support.checks import check_choice
from nr_port._support.types import Array, Numbers
from nr_port.stats._guesses import with_advice
from nr_port.stats._input.points import as_samples
from nr_port.stats._kernels import kernels
from nr_port.stats._ks2d.calibration import calibrated
from nr_port.stats._ks2d.formula import Formula
from nr_port.stats._ks2d.plane import (
    BORDERS,
    DRAWS_IN_A_SWEEP,
    QUADRANTS,
    Borders,
    Plane,
    is_undefined,
    point_of,
    pooled_plane,
    relabelled_gaps,
)
from nr_port.stats._ks2d.ties import is_heavily_tied
from nr_port.stats._options import KS2D_METHODS, Ks2dMethod, NanPolicy, Options, Rng, out_of_reach
from nr_port.stats._pvalues.draws import shuffles, tail_of_blocks
from nr_port.stats._pvalues.tails import UNDEFINED, Tail, share_tail
from nr_port.stats._results import Ks2dResult
from nr_port.stats._threads import in_threads, report, thread_count

# Relabellings times points: enough for two samples of 13, and for two of 10.
_MOST_EXACT_WORK, _QUICK_EXACT_WORK = 300_000_000, 4_000_000
_MOST_RELABELLED = 20_000  # as for kernels/ks2d/relabel.c
_WORK_BETWEEN_REPORTS = 1_000_000
_MOST_BYTES_A_ROW_FOR_TWO_SWEEPS = 9


@with_advice
def ks2d(
    a: Numbers,
    b: Numbers,
    *,
    borders: Borders = "lower",
    method: Ks2dMethod = "auto",
    nan_policy: NanPolicy = "propagate",
    n_resamples: int = 9999,
    rng: Rng = None,
    workers: int | None = None,
) -> Ks2dResult:
    """Test whether two samples of points in the plane come from the same distribution.

    This is the two-dimensional Kolmogorov-Smirnov test. Each point in turn divides the plane into
    four quadrants, and the test compares the fractions of the two samples in each quadrant.

    Args:
        a, b: The samples, each with one row for each point and two columns, x and y.
        borders: Where a point on the border between quadrants is counted. "lower" counts it on the
            left or lower side, as the book does. "drop" does not count it. "split" counts half on
            each side. "widen" is like "lower", but counts the dividing point itself wherever it
            makes the difference largest.
        method: How the p-value is found. "asymptotic" is the book's formula, with a warning where
            that is unreliable. "calibrated" is fitted to random splits of the pooled points, works
            at any sample size and needs no seed. "auto" is "calibrated" for large or very unequal
            samples, for outliers and for heavily tied points, and "asymptotic" otherwise.
            "permutation" uses random splits directly. "exact" uses every split, for up to about 13
            points in each sample.
        nan_policy: What a missing value does: "propagate" makes the result NaN, "omit" leaves its
            row out, and "raise" raises a ValueError.
        n_resamples: The number of random draws in a permutation test.
        rng: A seed or a NumPy Generator for those draws.
        workers: The largest number of threads to use, or None or -1 for every core. It never
            changes the result.

    Returns:
        A `Ks2dResult`, whose `statistic` is the distance D.

    >>> result = ks2d([(0, 0), (1, 2), (2, 1), (2, 2)], [(1, 1), (1, 2), (3, 0)], method="exact")
    >>> result.statistic == 7 / 24
    True
    """
    options = Options("greater", method, nan_policy, n_resamples, rng, workers).checked(
        KS2D_METHODS
    )
    check_choice("borders", borders, BORDERS)
    samples = as_samples(nan_policy, a=a, b=b)
    n1, n2 = samples[0].n, samples[1].n
    n, used = n1 + n2, "asymptotic" if method == "auto" else method
    if is_undefined(samples):
        return Ks2dResult(math.nan, *UNDEFINED, n, used, borders, n1, n2)
    if used == "exact":
        _check_in_reach(n1, n2)

    threads = thread_count(workers, 2 * n)
    plane = pooled_plane(samples, borders, threads)
    if used == "asymptotic":
        formula = Formula(samples, is_heavily_tied(plane))
        used = "calibrated" if method == "auto" and formula.faults else used

    if kernels.sweep_bytes(*plane) > _MOST_BYTES_A_ROW_FOR_TWO_SWEEPS * n:
        threads = 1
    sides = in_threads(partial(kernels.largest_gaps, *plane), (False, True), threads)
    # Gaps are integers, in units of 1/(4·n1·n2).
    first, second = (min(gaps, key=_largest_first) for gaps in zip(*sides, strict=True))
    unit, total = 4 * n1 * n2, first[0] + second[0]
    _, row, quadrant = min(first, second, key=_largest_first)
    origin = point_of(samples[0], row) if row < n1 else point_of(samples[1], row - n1)
    d = total / (2 * unit)

    if used == "exact" or (used == "calibrated" and _is_in_reach(n1, n2, _QUICK_EXACT_WORK)):
        tail = _exact_tail(plane, total, n1, n2)
    elif used == "permutation":
        tail = _shuffled_tail(plane, total, options)
    elif used == "calibrated":
        tail = calibrated(plane, workers)(d)
    else:
        tail = formula.tail(d, _remedy(n1, n2))
    d1, d2 = first[0] / unit, second[0] / unit
    return Ks2dResult(d, *tail, n, used, borders, n1, n2, d1, d2, origin, QUADRANTS[quadrant])


def _largest_first(found: tuple[int, int, int]) -> tuple[int, int, int]:
    gap, row, quadrant = found
    return -gap, row, quadrant


def _is_in_reach(n1: int, n2: int, most_work: int = _MOST_EXACT_WORK) -> bool:
    # The first test spares a huge binomial coefficient.
    return min(n1, n2) <= 13 and math.comb(n1 + n2, n1) * (n1 + n2) <= most_work


def _remedy(n1: int, n2: int) -> str:
    return f"use method {'exact' if _is_in_reach(n1, n2) else 'calibrated'!r} or 'permutation'"


def _check_in_reach(n1: int, n2: int) -> None:
    if not _is_in_reach(n1, n2):
        raise out_of_reach(
            f"samples of {n1:,} and {n2:,} points can be split in too many ways to list (the "
            "limit is about two samples of 13, or more points in one if the other has fewer)"
        )


def total_gaps(plane: Plane, labellings: Array) -> Array:
    """For each labelling, D1 + D2 in units of 1/(4·n1·n2)."""
    if len(plane.labels) <= _MOST_RELABELLED:
        return relabelled_gaps(plane, labellings)
    gaps = np.empty(len(labellings), np.int64)
    for k, labels in enumerate(labellings.astype(np.uint8)):
        sides = (
            kernels.largest_gaps(*plane._replace(labels=labels), right) for right in (False, True)
        )
        gaps[k] = sum(max(found)[0] for found in zip(*sides, strict=True))
    return gaps


def _count_hits(plane: Plane, observed: int, labellings: Array) -> int:
    return int(np.count_nonzero(total_gaps(plane, labellings) >= observed))


def _shuffled_tail(plane: Plane, observed: int, options: Options) -> Tail:
    n = len(plane.labels)
    # The step makes no draw less random. It keeps each seed's p what it was in version 0.1.0.
    draw, at_once = (
        shuffles(plane.labels, step=True),
        DRAWS_IN_A_SWEEP if n <= _MOST_RELABELLED else 1,
    )
    return tail_of_blocks(draw, partial(_count_hits, plane, observed), n, options, at_once)


def _exact_tail(plane: Plane, observed: int, n1: int, n2: int) -> Tail:
    total, batch = math.comb(n1 + n2, n1), _WORK_BETWEEN_REPORTS // (n1 + n2)
    hits, labels = 0, plane.labels.astype(np.uint32)
    for done in range(0, total, batch):
        labellings = np.empty((min(batch, total - done), n1 + n2), np.uint32)
        kernels.rearrange(None, labels, True, labellings.shape, labellings)
        hits += _count_hits(plane, observed, labellings)
        report(done / total)
    return share_tail(hits, total)
