"""The two-dimensional Kolmogorov-Smirnov test of a sample against a model."""

import math
from typing import Any

import numpy as np

from nr_port._book.inputs import is_bundled_model, model_shares
from nr_port._support.checks import check_choice
from nr_port._support.types import Array, Model, Numbers
from nr_port.stats._guesses import with_advice
from nr_port.stats._input.points import as_samples
from nr_port.stats._input.variable import Pair
from nr_port.stats._kernels import kernels
from nr_port.stats._ks2d.calibration import calibrated_for_model
from nr_port.stats._ks2d.formula import TIED, Formula
from nr_port.stats._ks2d.models import BivariateNormal, UniformRectangle
from nr_port.stats._ks2d.plane import (
    BORDERS,
    QUADRANTS,
    Borders,
    Plane,
    is_undefined,
    point_of,
    pooled_plane,
)
from nr_port.stats._ks2d.ties import is_heavily_tied
from nr_port.stats._options import KS2D_METHODS, Ks2dMethod, NanPolicy, Options, Rng, out_of_reach
from nr_port.stats._pvalues.draws import tail_of_blocks, tail_of_single_draws
from nr_port.stats._pvalues.tails import UNDEFINED, Tail
from nr_port.stats._results import Ks2dResult
from nr_port.stats._sums.blocks import ZIPPED
from nr_port.stats._threads import thread_count
from nr_port.stats._warnings import ApproximationWarning, warn

_ROWS_AT_A_TIME = 16_384
_BUNDLED = UniformRectangle, BivariateNormal
_ROUNDING = 1e-6  # a model may well work in single precision
# A share s of tied points adds about s/2 to D, whose own scale is 1/√n.
_MOST_TIED = 0.35
_REMEDY = "use method 'calibrated' or 'permutation'"
# The points that stand in for a model in the calibration are too few to show its rare values.
_REMEDY_FOR_TIES = "use method 'permutation'"
_MAKE_DRAWABLE = "give the model a method sample(n, rng) that draws n points from it"
_ROUNDED = "the points have ties that the model cannot give, which makes the p-value too small"
_UNROUND = (
    "if the coordinates were rounded, spread them again by adding uniform noise one rounding step "
    "wide, or use the two-sample test against points drawn from the model and rounded the same way"
)


@with_advice
def ks2d_model(
    a: Numbers,
    model: Model,
    *,
    borders: Borders = "lower",
    method: Ks2dMethod = "auto",
    nan_policy: NanPolicy = "propagate",
    n_resamples: int = 9999,
    rng: Rng = None,
    workers: int | None = None,
) -> Ks2dResult:
    """Test whether a sample of points in the plane comes from a given distribution.

    This is the one-sample form of `ks2d`. The model must not have been fitted to the same points.
    Rounded data differ from every continuous model, so heavily tied coordinates give a warning.
    If the model has such ties too, only "permutation" is reliable, and the other methods warn.

    Args:
        a: The sample, with one row for each point and two columns, x and y.
        model: A `UniformRectangle`, a `BivariateNormal` or your own function. `model(x, y)` must
            return the probabilities of the upper right, upper left, lower left and lower right
            quadrants around the point (x, y).
        borders: Where a point on the border between quadrants is counted, as in `ks2d`.
        method: As in `ks2d`, except that there is no "exact". "calibrated" and "permutation" draw
            points from the model, so it must have a method `sample(n, rng)`, as the two built-in
            models do.
        nan_policy: What a missing value does: "propagate" makes the result NaN, "omit" leaves its
            row out, and "raise" raises a ValueError.
        n_resamples: The number of random draws in a permutation test.
        rng: A seed or a NumPy Generator for those draws.
        workers: The largest number of threads to use, or None or -1 for every core. It never
            changes the result.

    Returns:
        A `Ks2dResult`, whose `statistic` is the distance D.

    >>> points = [(-0.5, 0), (0, -0.5), (0.5, 0.5), (0.5, 0)]
    >>> ks2d_model(points, UniformRectangle(), method="permutation", rng=1).statistic
    0.4375
    """
    options = Options("greater", method, nan_policy, n_resamples, rng, workers).checked(
        KS2D_METHODS
    )
    check_choice("borders", borders, BORDERS)
    if method == "exact":
        raise out_of_reach(
            "it lists every way to split the points into two samples, and a test "
            "against a model has only one sample"
        )
    used = "asymptotic" if method == "auto" else method
    if not callable(model):
        raise ValueError(
            f"model must be a function of (x, y), not {type(model).__name__}; pass a model such as "
            "stats.BivariateNormal(), or use stats.ks2d to compare two samples"
        )
    shares: Any = UniformRectangle() if is_bundled_model(model) else model
    can_draw = hasattr(shares, "sample")
    if used != "asymptotic" and not can_draw:
        raise ValueError(
            f"method {used!r} needs a model with a method sample(n, rng), which draws n points "
            "from it; add one, or use method 'asymptotic'"
        )
    (sample,) = as_samples(nan_policy, a=a)
    n = sample.n
    if is_undefined([sample]):
        return Ks2dResult(math.nan, *UNDEFINED, n, used, borders, n, 0)

    threads = thread_count(workers, 2 * n)
    plane = pooled_plane([sample], borders, threads)
    d, row, quadrant = _largest_gap(sample, plane, shares)
    is_rounded, is_tied = _is_rounded(sample, shares), is_heavily_tied(plane)
    del plane  # the draws can use its memory
    if used == "asymptotic":
        formula = Formula([sample])
        if method == "auto" and formula.faults and can_draw and not is_rounded:
            used = "calibrated"

    def draw(count: int, generator: np.random.Generator) -> Pair:
        nonlocal is_rounded
        (drawn,) = as_samples(nan_policy, sample=shares.sample(count, generator))
        # A model that rounds its draws allows for it.
        is_rounded = is_rounded and not any(_commonest(v)[1] > 1 for v in (drawn.x, drawn.y))
        return drawn

    def is_hit(generator: np.random.Generator) -> bool:
        drawn = draw(n, generator)
        return _largest_gap(drawn, pooled_plane([drawn], borders, threads), shares)[0] >= d

    if used == "asymptotic" and is_rounded:
        tail = formula.tail(d, _UNROUND, [_ROUNDED])
    elif used == "asymptotic":
        remedy = _REMEDY_FOR_TIES if is_tied else _REMEDY
        remedy = remedy if can_draw else f"{_MAKE_DRAWABLE}, and {remedy}"
        tail = formula.tail(d, remedy, [TIED] * is_tied)
    elif used == "calibrated":
        tail = calibrated_for_model(n, draw, borders, workers)(d)
    elif type(shares) in _BUNDLED and n <= _ROWS_AT_A_TIME:
        tail = _tail_of_bundled(shares, n, borders, d, options)
    else:
        tail = tail_of_single_draws(is_hit, options)
    if used != "asymptotic" and is_rounded:
        warn(f"the p is unsound: {_ROUNDED}; {_UNROUND}", ApproximationWarning)
    elif used == "calibrated" and is_tied:
        warn(f"the calibrated p is rough: {TIED}; {_REMEDY_FOR_TIES}", ApproximationWarning)
    origin = point_of(sample, row)
    return Ks2dResult(d, *tail, n, used, borders, n, 0, d, math.nan, origin, QUADRANTS[quadrant])


def _largest_gap(sample: Pair, plane: Plane, model: Any) -> tuple[float, int, int]:
    n, borders = sample.n, BORDERS[plane.borders]
    quarters = np.empty((n, 4), np.uint32)
    for right in (False, True):  # in turn, since the counts take the memory of a second sweep
        kernels.quadrant_quarters(*plane, right, quarters)

    largest = (-1.0, 0, 0)
    for start in range(0, n, _ROWS_AT_A_TIME):
        rows = slice(start, start + _ROWS_AT_A_TIME)
        gaps = _gaps(quarters[rows], _expected(model, sample.x[rows], sample.y[rows]), n, borders)
        row, quadrant = divmod(int(gaps.argmax()), 4)
        if gaps[row, quadrant] > largest[0]:
            largest = (float(gaps[row, quadrant]), start + row, quadrant)
    return largest


def _gaps(quarters: Array, expected: Array, n: int, borders: str) -> Array:
    excess = quarters / (4 * n) - expected
    if borders != "widen":
        return np.abs(excess)
    excess[:, 2] -= 1 / n
    return np.maximum(-excess, excess + 1 / n)


def _tail_of_bundled(model: Any, n: int, borders: str, d: float, options: Options) -> Tail:
    """The bundled models draw and judge many samples at once, and are safe in threads."""

    def count_hits(points: Array) -> Any:
        x, y = points[..., 0].ravel(), points[..., 1].ravel()
        quarters = np.empty((len(x), 4), np.uint32)
        samples = x.reshape(-1, n), y.reshape(-1, n), ZIPPED
        kernels.quarters_of_samples(samples, BORDERS.index(borders), quarters)
        gaps = _gaps(quarters, _expected(model, x, y), n, borders)
        return np.count_nonzero(gaps.reshape(len(points), -1).max(axis=1) >= d)

    return tail_of_blocks(
        lambda rng, count: model._samples(count, n, rng), count_hits, 8 * n, options
    )


def _commonest(values: Array) -> tuple[Any, int]:
    distinct, counts = np.unique(values, return_counts=True)
    return distinct.item(counts.argmax()), int(counts.max())


def _is_rounded(sample: Pair, model: Any) -> bool:
    """Whether some value is tied often enough to raise D, and the model has no such step."""
    for axis, values in enumerate((sample.x, sample.y)):
        value, count = _commonest(values)
        if count - 2 > _MOST_TIED * math.sqrt(sample.n):
            points = [np.repeat(sample.x[:1], 2), np.repeat(sample.y[:1], 2)]
            points[axis] = np.nextafter(float(value), [-np.inf, np.inf])
            # The lower left, with the upper left or the lower right.
            before, after = _expected(model, *points)[:, (2, 1 + 2 * axis)].sum(axis=1)
            if after - before < count / sample.n / 4:
                return True
    return False


def _expected(model: Any, x: Array, y: Array) -> Array:
    if isinstance(model, _BUNDLED):
        return np.column_stack(model(x, y))
    points = zip(x.tolist(), y.tolist(), strict=True)
    shares = np.array([model_shares(model(*point)) for point in points], float)
    if shares.min() < -_ROUNDING or np.abs(shares.sum(axis=1) - 1).max() > 1000 * _ROUNDING:
        raise ValueError(
            "model's four shares must not be negative, and must add up to 1; model(x, y) must "
            "return the probabilities of the four quadrants around the point (x, y)"
        )
    return shares
