"""The two-dimensional Kolmogorov-Smirnov routines."""

from collections.abc import Sequence
from fractions import Fraction

from nr_port._book.inputs import is_bundled_model, model_shares
from nr_port._support.types import Model, Number, Numbers
from nr_port.oracle._confirm import Exact, Mpf, confirmed, given_to, to_mpf
from nr_port.oracle._context import mp
from nr_port.oracle._exact import exact, exact_arguments, pearson, quadrant_counts
from nr_port.oracle._tails import kolmogorov_tail
from nr_port.results import Ks2d1sResult, Ks2d2sResult, Shares

__all__ = ["ks2d1s", "ks2d2s", "quadct", "quadvl"]

Points = Sequence[tuple[Exact, Exact]]


def quadct(x: Number, y: Number, xx: Numbers, yy: Numbers, *, digits: int = 50) -> Shares[Mpf]:
    """The true fraction of a sample that lies in each of the four quadrants around a point.

    Args:
        x, y: The coordinates of the point at which the quadrants meet.
        xx, yy: The coordinates of the sample's points. A point on a border counts as left or lower.
        digits: How many significant digits must be correct.

    Returns:
        The four `Shares`, anticlockwise from the upper right.

    >>> print(*quadct(0, 0, [1, 1, 0, -1], [1, 2, 0, 1]))
    0.5 0.25 0.25 0.0
    """
    x, y, xx, yy = exact_arguments("quadct", x, y, xx, yy)
    (counts,) = quadrant_counts([(x, y)], list(zip(xx, yy, strict=True)))
    return Shares(*given_to(digits, (Fraction(count, len(xx)) for count in counts)))


def quadvl(x: Number, y: Number, *, digits: int = 50) -> Shares[Mpf]:
    """The true probability of each quadrant, for the uniform distribution on the square (−1, 1)².

    Args:
        x, y: The coordinates of the point at which the quadrants meet.
        digits: How many significant digits must be correct.

    Returns:
        The four `Shares`, anticlockwise from the upper right.

    >>> print(*quadvl("0.2", 0))
    0.2 0.3 0.3 0.2
    """
    return Shares(*given_to(digits, uniform_shares(*exact_arguments("quadvl", x, y))))


def ks2d1s(x: Numbers, y: Numbers, model: Model, *, digits: int = 50) -> Ks2d1sResult[Mpf]:
    """The true two-dimensional Kolmogorov-Smirnov distance between a sample and a model.

    Args:
        x, y: The coordinates of the points, at least 3 of each.
        model: A function that gives the probabilities of the four quadrants around a point, as
            `quadvl` does. Our `quadvl` is evaluated exactly. Any other model is called with Python
            numbers. Its answers are taken as exact, so the result is only as accurate as they are.
        digits: How many significant digits must be correct.

    Returns:
        A `Ks2d1sResult`. `prob` is the true value of the book's approximate formula for the
        p-value.

    >>> print(ks2d1s([-0.5, 0, 0.5, 0.5], [0, -0.5, 0.5, 0], quadvl).d1)
    0.4375
    """
    x, y, model = exact_arguments("ks2d1s", x, y, model)
    points = list(zip(x, y, strict=True))
    n = len(points)

    def shares(point: tuple[Exact, Exact]) -> list[Exact]:
        if is_bundled_model(model):
            return list(uniform_shares(*point))
        return list(exact(model_shares(model(*point)).tolist()))

    d1 = Fraction(0)
    for point, counts in zip(points, quadrant_counts(points, points), strict=True):
        for count, share in zip(counts, shares(point), strict=True):
            d1 = max(d1, abs(Fraction(count, n) - Fraction(share)))
    return Ks2d1sResult(*distance_test(d1, Fraction(n), [points], digits))


def ks2d2s(
    x1: Numbers, y1: Numbers, x2: Numbers, y2: Numbers, *, digits: int = 50
) -> Ks2d2sResult[Mpf]:
    """The true two-dimensional Kolmogorov-Smirnov distance between two samples.

    Args:
        x1, y1: The coordinates of the first sample's points, at least 3 of each.
        x2, y2: The same for the second sample, whose size may differ.
        digits: How many significant digits must be correct.

    Returns:
        A `Ks2d2sResult`. `prob` is the true value of the book's approximate formula for the
        p-value.

    >>> print(ks2d2s([0, 1, 2, 2], [0, 2, 1, 2], [1, 1, 3], [1, 2, 0]).d * 24)
    7.0
    """
    x1, y1, x2, y2 = exact_arguments("ks2d2s", x1, y1, x2, y2)
    first, second = list(zip(x1, y1, strict=True)), list(zip(x2, y2, strict=True))
    d = (_largest_gap(first, second) + _largest_gap(second, first)) / 2
    effective_n = Fraction(len(first) * len(second), len(first) + len(second))
    return Ks2d2sResult(*distance_test(d, effective_n, [first, second], digits))


def mean_r_squared(samples: Sequence[Points]) -> Fraction:
    """A constant coordinate counts as r = 0, as in the book."""
    correlations = [pearson(*zip(*points, strict=True)) for points in samples]
    return Fraction(sum(r.square for r in correlations if r is not None), len(samples))


def distance_test(d: Fraction, n: Fraction, samples: list[Points], digits: int) -> list[Mpf]:
    """d and its p by equation 14.7.1."""
    r_squared = mean_r_squared(samples)

    def compute() -> list[Mpf]:
        root_n, width = mp.sqrt(to_mpf(n)), mp.sqrt(to_mpf(1 - r_squared))
        lam = to_mpf(d) * root_n / (1 + width * (0.25 - 0.75 / root_n))
        return [to_mpf(d), kolmogorov_tail(lam)]

    return confirmed(digits, compute)


def _largest_gap(own: Points, other: Points) -> Fraction:
    gap = max(
        abs(mine * len(other) - theirs * len(own))
        for counts in zip(quadrant_counts(own, own), quadrant_counts(own, other), strict=True)
        for mine, theirs in zip(*counts, strict=True)
    )
    return Fraction(gap, len(own) * len(other))


def uniform_shares(x: Exact, y: Exact) -> list[Fraction]:
    left, lower = ((Fraction(min(max(value, -1), 1)) + 1) / 2 for value in (x, y))
    return [(1 - left) * (1 - lower), left * (1 - lower), left * lower, (1 - left) * lower]
