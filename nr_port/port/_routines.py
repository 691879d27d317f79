"""The port's public functions. Each hands its arguments to the kernel of the same name."""

from nr_port._book import routines as book
from nr_port._book.faithful import run
from nr_port._support.types import Model, Number, Numbers, Precision, Real, Vector
from nr_port.port._kernels import call_kernel
from nr_port.results import (
    CrankResult,
    KendallResult,
    Ks2d1sResult,
    Ks2d2sResult,
    PearsnResult,
    Shares,
    Sort2Result,
    SpearResult,
)


def pearsn(x: Numbers, y: Numbers, *, precision: Precision = "single") -> PearsnResult[Real]:
    """Pearson's r = Sxy/√(Sxx·Syy), its two-sided p by Student's t, and Fisher's z.

    Rounding can carry r past 1; prob and z are then NaN, with a `PauseWarning`.

    >>> print(pearsn([1, 2, 3, 4], [1, 3, 2, 4]).r)
    0.8
    """
    return run(call_kernel, book.PEARSN, precision, x, y)


def spear(x: Numbers, y: Numbers, *, precision: Precision = "single") -> SpearResult[Real]:
    """Spearman's rs on midranks, and d = Σ(rank x − rank y)², each with its two-sided p.

    probrs comes from Student's t and probd from the normal distribution; neither is exact.

    >>> print(spear([10, 20, 30, 40], [1, 3, 2, 4]).d)
    2.0
    """
    return run(call_kernel, book.SPEAR, precision, x, y)


def crank(w: Numbers, *, precision: Precision = "single") -> CrankResult[Vector, Real]:
    """The midranks of ascending values, and s = Σ(f³ − f) over the groups of f tied values.

    >>> w, s = crank([3, 7, 7, 9])
    >>> print(w, s)
    [1.  2.5 2.5 4. ] 6.0
    """
    return run(call_kernel, book.CRANK, precision, w)


def sort2(a: Numbers, b: Numbers, *, precision: Precision = "single") -> Sort2Result[Vector]:
    """Copies of a and b, in the order that sorts a. Equal keys keep their order.

    >>> print(*sort2([2, 1, 2], [7, 8, 9]))
    [1. 2. 2.] [8. 7. 9.]
    """
    return run(call_kernel, book.SORT2, precision, a, b)


def kendl1(x: Numbers, y: Numbers, *, precision: Precision = "single") -> KendallResult[Real]:
    """Kendall's tau-b, for at most 65,536 points, in time that grows as n².

    z and prob use the variance without ties. SciPy and Stata correct it for ties.

    >>> print(kendl1([1, 2, 3, 4, 5], [1, 3, 2, 4, 5]).tau)
    0.8
    """
    return run(call_kernel, book.KENDL1, precision, x, y)


def kendl2(table: Numbers, *, precision: Precision = "single") -> KendallResult[Real]:
    """Kendall's tau-b for a table of counts whose rows and columns are both in order.

    >>> print(kendl2([[3, 1], [1, 3]]).tau)
    0.5
    """
    return run(call_kernel, book.KENDL2, precision, table)


def quadct(
    x: Number, y: Number, xx: Numbers, yy: Numbers, *, precision: Precision = "single"
) -> Shares[Real]:
    """The shares of the points (xx, yy) in the quadrants around (x, y), from the upper right.

    The order is anticlockwise. A point on a border counts as left or lower.

    >>> print(*quadct(0, 0, [1, 1, 0, -1], [1, 2, 0, 1]))
    0.5 0.25 0.25 0.0
    """
    return run(call_kernel, book.QUADCT, precision, x, y, xx, yy)


def quadvl(x: Number, y: Number, *, precision: Precision = "single") -> Shares[Real]:
    """The quadrant shares of the uniform distribution on the square (−1, 1)².

    Passed to `ks2d1s` as the model, it follows that call's precision.

    >>> print(*quadvl(0.5, 0))
    0.125 0.375 0.375 0.125
    """
    return run(call_kernel, book.QUADVL, precision, x, y)


def ks2d1s(
    x: Numbers, y: Numbers, model: Model, *, precision: Precision = "single"
) -> Ks2d1sResult[Real]:
    """The largest gap between the sample's and the model's quadrant shares, and its rough p.

    `model(x, y)` gets scalars in the working precision and returns four shares, in the order
    of `quadct`. An exception that it raises comes out unchanged.

    >>> print(ks2d1s([-0.5, 0, 0.5, 0.5], [0, -0.5, 0.5, 0], quadvl).d1)
    0.4375
    """
    return run(call_kernel, book.KS2D1S, precision, x, y, model)


def ks2d2s(
    x1: Numbers, y1: Numbers, x2: Numbers, y2: Numbers, *, precision: Precision = "single"
) -> Ks2d2sResult[Real]:
    """The two-sample distance d = (D1 + D2)/2, and its rough p.

    D1 and D2 are the largest gaps in quadrant shares, with origins from each sample in turn.

    >>> print(ks2d2s([0, 1, 2, 2], [0, 2, 1, 2], [1, 1, 3], [1, 2, 0]).d.round(4))  # 7/24
    0.2917
    """
    return run(call_kernel, book.KS2D2S, precision, x1, y1, x2, y2)


def betai(a: Number, b: Number, x: Number, *, precision: Precision = "single") -> Real:
    """The regularised incomplete beta function I_x(a, b).

    >>> print(betai(2, 1, 0.5).round(5))  # x²
    0.25
    """
    return run(call_kernel, book.BETAI, precision, a, b, x)


def betacf(a: Number, b: Number, x: Number, *, precision: Precision = "single") -> Real:
    """The continued fraction for I_x(a, b)·a·B(a, b)/(x^a·(1 − x)^b), cut off at 100 rounds.

    >>> print(betacf(2, 1, 0.5).round(5))  # 1/(1 − x)
    2.0
    """
    return run(call_kernel, book.BETACF, precision, a, b, x)


def gammln(x: Number, *, precision: Precision = "single") -> Real:
    """ln Γ(x) for x > 0.

    >>> print(gammln(5).round(4))  # ln 24
    3.1781
    """
    return run(call_kernel, book.GAMMLN, precision, x)


def erfcc(x: Number, *, precision: Precision = "single") -> Real:
    """The complementary error function, from a fit with a relative error under 1.2e-7.

    >>> print(erfcc(1).round(4))
    0.1573
    """
    return run(call_kernel, book.ERFCC, precision, x)


def probks(lam: Number, *, precision: Precision = "single") -> Real:
    """Kolmogorov's tail, 2·Σ (−1)^(j−1)·exp(−2·j²·lam²).

    >>> print(probks(1).round(4))
    0.27
    """
    return run(call_kernel, book.PROBKS, precision, lam)
