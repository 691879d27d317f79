"""Each of the book's routines, described once.

A description is the routine's public signature and docstring, with no body: `nr_port.port` and
`nr_port.fortran` each give it one. The annotations say how each argument is checked, and the
decorator takes the other fields of `Routine`.
"""

# mypy: disable-error-code="empty-body"

from nr_port._book.inputs import (
    Counts,
    Cumulative,
    NonNegative,
    Positive,
    Quadrants,
    Scalar,
    Sorted,
    Table,
    Unit,
    Values,
)
from nr_port._book.routines import describe
from nr_port._support.types import Precision, Real, Vector
from nr_port.results import (
    Cntab1Result,
    Cntab2Result,
    CrankResult,
    KendallResult,
    Ks2d1sResult,
    Ks2d2sResult,
    KsResult,
    PearsnResult,
    Shares,
    Sort2Result,
    SpearResult,
)


@describe(
    "14.5", samples=["x y"], can_pause=True, helpers={"betai": "prob"}, fortran_77="x y n r prob z"
)
def pearsn(x: Values, y: Values, *, precision: Precision = "single") -> PearsnResult[Real]:
    """Pearson's linear correlation coefficient r, with its p-value.

    Rounding can make r slightly greater than 1 in size. `prob` and `z` are then NaN, and a
    `PauseWarning` is issued.

    Args:
        x, y: The paired observations, at least 3 of each.
        precision: "single" (as in the book) or "double".

    Returns:
        A `PearsnResult`: the coefficient `r`, its two-sided p-value `prob` from Student's t, and
        Fisher's `z`, which is atanh r.

    >>> r, prob, z = pearsn([1, 2, 3, 4], [1, 3, 2, 4])
    >>> print(f"{r:.3f} {prob:.3f} {z:.3f}")
    0.800 0.200 1.099
    """


@describe(
    "14.6",
    samples=["x y"],
    can_pause=True,
    helpers={"sort2": "", "crank": "", "erfcc": "probd", "betai": "probrs"},
    fortran_77="x y n work1 work2 d zd probd rs probrs",
)
def spear(x: Values, y: Values, *, precision: Precision = "single") -> SpearResult[Real]:
    """Spearman's rank correlation coefficient, with two approximate p-values.

    Tied values share the mean of their ranks. For an exact p-value, use `stats.spearman`.

    Args:
        x, y: The paired observations, at least 3 of each.
        precision: "single" (as in the book) or "double".

    Returns:
        A `SpearResult`. `d` is the sum of the squared differences of the ranks, `zd` is its
        z-score, and `probd` is the p-value of that z-score. `rs` is Spearman's rho, and `probrs` is
        its p-value from Student's t. Both p-values are two-sided.

    >>> result = spear([10, 20, 30, 40], [1, 3, 2, 4])
    >>> print(f"{result.d} {result.rs:.3f} {result.probrs:.3f}")
    2.0 0.800 0.200
    """


@describe("14.6", samples=["w"], fewest_points=1, rewrites=1, fortran_77="n w s")
def crank(w: Sorted, *, precision: Precision = "single") -> CrankResult[Vector, Real]:
    """The ranks of sorted values. A run of equal values gets the middle of its places.

    Args:
        w: The values, in ascending order.
        precision: "single" (as in the book) or "double".

    Returns:
        A `CrankResult`: the ranks `w`, and `s`, which is the sum of f³ − f over the groups of f
        tied values.

    >>> w, s = crank([3, 7, 7, 9])
    >>> print(w, s)
    [1.  2.5 2.5 4. ] 6.0
    """


@describe(
    "14.6",
    samples=["a b"],
    fewest_points=1,
    rewrites=2,
    book_keywords={"stable": False},
    fortran_77="n a b",
)
def sort2(
    a: Values, b: Values, *, precision: Precision = "single", stable: bool = True
) -> Sort2Result[Vector]:
    """Sort one array into ascending order, and rearrange a second array in the same way.

    Args:
        a: The values to sort by.
        b: The values that move with them, one for each value of a.
        precision: "single" (as in the book) or "double".
        stable: If true, equal values of a keep their original order. If false, they come in the
            order that the book's quicksort leaves them in, which is the order that `spear` uses.

    Returns:
        A `Sort2Result`, with rearranged copies of `a` and `b`.

    >>> print(*sort2([2, 1, 2], [7, 8, 9]))
    [1. 2. 2.] [8. 7. 9.]
    """


@describe(
    "14.6",
    samples=["x y"],
    fewest_points=2,
    most_points=65_536,
    quadratic_steps=0.5,
    helpers={"erfcc": "prob"},
    fortran_77="x y n tau z prob",
)
def kendl1(x: Values, y: Values, *, precision: Precision = "single") -> KendallResult[Real]:
    """Kendall's rank correlation coefficient tau-b, with its approximate p-value.

    The p-value uses the variance for data without ties, whereas SciPy, Stata and `stats.kendall`
    correct it for ties. The time taken grows as the square of the sample size.

    Args:
        x, y: The paired observations, from 2 to 65,536 of each.
        precision: "single" (as in the book) or "double".

    Returns:
        A `KendallResult`: the coefficient `tau`, its z-score `z`, and the two-sided p-value `prob`.

    >>> tau, z, prob = kendl1([1, 2, 3, 4, 5], [1, 3, 2, 4, 5])
    >>> print(f"{tau:.3f} {z:.3f} {prob:.3f}")
    0.800 1.960 0.050
    """


@describe(
    "14.6",
    quadratic_steps=0.5,
    helpers={"erfcc": "prob"},
    fortran_77="table rows columns leading second tau z prob",
)
def kendl2(table: Table, *, precision: Precision = "single") -> KendallResult[Real]:
    """Kendall's tau-b for a table of counts whose rows and columns are ordered categories.

    The p-value ignores ties, of which a table has many, so it can be far too small.
    `stats.kendall_table` allows for them.

    Args:
        table: The counts, as a list of rows or a two-dimensional array. They may be fractional, but
            not negative.
        precision: "single" (as in the book) or "double".

    Returns:
        A `KendallResult`: the coefficient `tau`, its z-score `z`, and the two-sided p-value `prob`.

    >>> print(kendl2([[3, 1], [1, 3]]).tau)
    0.5
    """


@describe(
    "14.4",
    can_pause=True,
    helpers={"gammq": "prob"},
    fortran_77="table rows columns chisq df prob cramrv ccc",
)
def cntab1(table: Counts, *, precision: Precision = "single") -> Cntab1Result[Real]:
    """The chi-square test of association in a table of counts, with two measures of its strength.

    There is no continuity correction. Empty rows and columns do not count towards the degrees of
    freedom.

    Args:
        table: The counts, as a list of rows or a two-dimensional array, with at most 100 rows and
            100 columns. Each count must be a whole number that fits a 32-bit integer.
        precision: "single" (as in the book) or "double".

    Returns:
        A `Cntab1Result`: the statistic `chisq`, its degrees of freedom `df`, the p-value `prob`,
        Cramér's V as `cramrv`, and the contingency coefficient C as `ccc`.

    >>> chisq, df, prob, cramrv, ccc = cntab1([[3, 1], [1, 3]])
    >>> print(chisq, df, cramrv)
    2.0 1.0 0.5
    """


@describe("14.4", fortran_77="table rows columns h hx hy hygx hxgy uygx uxgy uxy")
def cntab2(table: Counts, *, precision: Precision = "single") -> Cntab2Result[Real]:
    """Measures of association in a table of counts that are based on entropy.

    The row variable is called x, and the column variable y. Entropies use natural logarithms.

    Args:
        table: The counts, as a list of rows or a two-dimensional array, with at most 100 rows and
            100 columns. Each count must be a whole number that fits a 32-bit integer.
        precision: "single" (as in the book) or "double".

    Returns:
        A `Cntab2Result`. `h`, `hx` and `hy` are the entropies of the table, of x and of y. `hygx`
        is the entropy of y given x, and `hxgy` the reverse. `uygx` is the uncertainty coefficient
        of y given x, `uxgy` is the reverse, and `uxy` is the symmetric coefficient.

    >>> print(cntab2([[4, 0], [0, 4]]).uxy)  # the row tells the column
    1.0
    """


@describe(
    "14.3", samples=["x"], fewest_points=1, helpers={"probks": "prob"}, fortran_77="x n cdf d prob"
)
def ksone(x: Values, cdf: Cumulative, *, precision: Precision = "single") -> KsResult[Real]:
    """The Kolmogorov-Smirnov test of one sample against a continuous distribution.

    Args:
        x: The sample, in any order.
        cdf: The cumulative distribution function. It is called with one number in the working
            precision, and must return a probability in [0, 1]. If it raises an exception, that
            exception reaches you unchanged.
        precision: "single" (as in the book) or "double".

    Returns:
        A `KsResult`: the largest difference `d` between the sample's cumulative distribution and
        the cdf, and the approximate p-value `prob`.

    >>> print(ksone([0.125, 0.25, 0.5, 0.625], lambda x: x).d)  # against the uniform on [0, 1]
    0.375
    """


@describe(
    "14.3",
    samples=["x", "y"],
    compared=(("x", "y"),),
    fewest_points=1,
    helpers={"probks": "prob"},
    fortran_77="x n1 y n2 d prob",
)
def kstwo(x: Values, y: Values, *, precision: Precision = "single") -> KsResult[Real]:
    """The Kolmogorov-Smirnov test of whether two samples come from the same distribution.

    If some value occurs in both samples, `d` can be too large and `prob` too small.

    Args:
        x, y: The two samples, in any order. Their sizes may differ.
        precision: "single" (as in the book) or "double".

    Returns:
        A `KsResult`: the largest difference `d` between the samples' cumulative distributions, and
        the approximate p-value `prob`.

    >>> print(kstwo([1, 2, 3, 5], [4, 6]).d)
    0.75
    """


@describe(
    "14.7",
    samples=["xx yy"],
    compared=(("x", "xx"), ("y", "yy")),
    fewest_points=1,
    example=(50, 8),
    fortran_77="x y xx yy n fa fb fc fd",
)
def quadct(
    x: Scalar, y: Scalar, xx: Values, yy: Values, *, precision: Precision = "single"
) -> Shares[Real]:
    """The fraction of a sample that lies in each of the four quadrants around a point.

    A point on the border between two quadrants counts as being in the left or the lower one.

    Args:
        x, y: The coordinates of the point at which the quadrants meet.
        xx, yy: The coordinates of the sample's points.
        precision: "single" (as in the book) or "double".

    Returns:
        The four `Shares`: `fa` for the upper right quadrant, `fb` for the upper left, `fc` for the
        lower left and `fd` for the lower right.

    >>> print(*quadct(0, 0, [1, 1, 0, -1], [1, 2, 0, 1]))
    0.5 0.25 0.25 0.0
    """


@describe("14.7", example=(0.5, -0.25), fortran_77="x y fa fb fc fd")
def quadvl(x: Scalar, y: Scalar, *, precision: Precision = "single") -> Shares[Real]:
    """The book's example of a model for `ks2d1s`: the uniform distribution on a square.

    The square runs from −1 to 1 in both x and y. The function gives the probability of each of the
    four quadrants around a point.

    Args:
        x, y: The coordinates of the point at which the quadrants meet.
        precision: "single" (as in the book) or "double". When you pass `quadvl` itself to `ks2d1s`,
            it takes the precision of that call.

    Returns:
        The four `Shares`: `fa` for the upper right quadrant, `fb` for the upper left, `fc` for the
        lower left and `fd` for the lower right.

    >>> print(*quadvl(0.5, 0))
    0.125 0.375 0.375 0.125
    """


@describe(
    "14.7",
    samples=["x y"],
    can_pause=True,
    quadratic_steps=1,
    helpers={"quadct": "", "pearsn": "prob", "probks": "prob"},
    fortran_77="x y n model d1 prob",
)
def ks2d1s(
    x: Values, y: Values, model: Quadrants, *, precision: Precision = "single"
) -> Ks2d1sResult[Real]:
    """The two-dimensional Kolmogorov-Smirnov test of one sample of points against a model.

    Args:
        x, y: The coordinates of the points, at least 3 of each.
        model: A function such as `quadvl`. It is called as `model(x, y)`, with two numbers in the
            working precision. It must return the probabilities of the upper right, upper left,
            lower left and lower right quadrants around that point. If it raises an exception, that
            exception reaches you unchanged.
        precision: "single" (as in the book) or "double".

    Returns:
        A `Ks2d1sResult`: the largest difference `d1` between the sample's and the model's fraction
        in a quadrant, and the approximate p-value `prob`.

    >>> print(ks2d1s([-0.5, 0, 0.5, 0.5], [0, -0.5, 0.5, 0], quadvl).d1)
    0.4375
    """


@describe(
    "14.7",
    samples=["x1 y1", "x2 y2"],
    compared=(("x1", "x2"), ("y1", "y2")),
    can_pause=True,
    quadratic_steps=1,
    helpers={"quadct": "", "pearsn": "prob", "probks": "prob"},
    fortran_77="x1 y1 n1 x2 y2 n2 d prob",
)
def ks2d2s(
    x1: Values, y1: Values, x2: Values, y2: Values, *, precision: Precision = "single"
) -> Ks2d2sResult[Real]:
    """The two-dimensional Kolmogorov-Smirnov test of whether two samples of points differ.

    It divides the plane into quadrants around each point, and compares the fractions of the two
    samples in each quadrant. D1 is the largest difference around the first sample's points, and D2
    the largest around the second's.

    Args:
        x1, y1: The coordinates of the first sample's points, at least 3 of each.
        x2, y2: The same for the second sample, whose size may differ.
        precision: "single" (as in the book) or "double".

    Returns:
        A `Ks2d2sResult`: the distance `d`, which is (D1 + D2)/2, and the approximate p-value
        `prob`.

    >>> print(ks2d2s([0, 1, 2, 2], [0, 2, 1, 2], [1, 1, 3], [1, 2, 0]).d.round(4))  # 7/24
    0.2917
    """


@describe("6.4", can_pause=True, helpers={"gammln": "", "betacf": ""}, example=(8.5, 0.5, 0.6))
def betai(a: Positive, b: Positive, x: Unit, *, precision: Precision = "single") -> Real:
    """The regularised incomplete beta function I_x(a, b).

    This is the probability that a variable with the beta distribution is at most x.

    Args:
        a, b: The parameters of the distribution, both positive.
        x: The upper limit of the integral, from 0 to 1.
        precision: "single" (as in the book) or "double".

    >>> print(betai(2, 1, 0.5).round(5))  # x²
    0.25
    """


@describe("6.4", can_pause=True, example=(8.5, 0.5, 0.6))
def betacf(a: Positive, b: Positive, x: Scalar, *, precision: Precision = "single") -> Real:
    """The continued fraction from which `betai` is computed.

    Its value is I_x(a, b)·a·B(a, b)/(x^a·(1 − x)^b). If it has not converged after 100 iterations,
    the value so far is returned with a `PauseWarning`.

    Args:
        a, b: The parameters of the beta function, both positive.
        x: The argument. The fraction converges quickly only below (a + 1)/(a + b + 2).
        precision: "single" (as in the book) or "double".

    >>> print(betacf(2, 1, 0.5).round(5))  # 1/(1 − x)
    2.0
    """


@describe("6.1", example=(8.5,))
def gammln(x: Positive, *, precision: Precision = "single") -> Real:
    """The natural logarithm of the gamma function, ln Γ(x).

    Args:
        x: A positive number.
        precision: "single" (as in the book) or "double". The argument and the result are rounded to
            it, but the work between them is always in double precision.

    >>> print(gammln(5).round(4))  # ln 24
    3.1781
    """


@describe("6.2", can_pause=True, helpers={"gammln": ""}, example=(2, 4.5))
def gammq(a: Positive, x: NonNegative, *, precision: Precision = "single") -> Real:
    """The upper regularised incomplete gamma function Q(a, x).

    The p-value of a chi-square statistic with df degrees of freedom is Q(df/2, chisq/2). If the
    calculation has not converged after 100 iterations, the value so far is returned with a
    `PauseWarning`.

    Args:
        a: The shape parameter, which must be positive.
        x: The lower limit of the integral, 0 or more.
        precision: "single" (as in the book) or "double".

    >>> print(gammq(1, 2).round(4))  # exp(−x)
    0.1353
    """


@describe("6.2", example=(1.5,))
def erfcc(x: Scalar, *, precision: Precision = "single") -> Real:
    """The complementary error function erfc(x), from a fitted formula.

    The formula itself has a relative error under 1.2e-7, to which rounding adds. The two-sided
    p-value of a z-score is erfc(|z|/√2).

    Args:
        x: Any finite number.
        precision: "single" (as in the book) or "double".

    >>> print(erfcc(1).round(4))
    0.1573
    """


@describe("14.3", example=(1.2,))
def probks(lam: Scalar, *, precision: Precision = "single") -> Real:
    """The upper tail of Kolmogorov's distribution, which is the p-value of a K-S test.

    It is the sum of 2·(−1)^(j−1)·exp(−2·j²·lam²) over j = 1, 2, 3 and so on.

    Args:
        lam: The Kolmogorov-Smirnov distance after scaling, which is roughly D·√n.
        precision: "single" (as in the book) or "double".

    >>> print(probks(1).round(4))
    0.27
    """
