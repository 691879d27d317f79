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
    """Pearson's r = Sxy/√(Sxx·Syy), its two-sided p by Student's t, and Fisher's z.

    Rounding can carry r past 1; prob and z are then NaN, with a `PauseWarning`.

    >>> print(pearsn([1, 2, 3, 4], [1, 3, 2, 4]).r)
    0.8
    """


@describe(
    "14.6",
    samples=["x y"],
    can_pause=True,
    helpers={"sort2": "", "crank": "", "erfcc": "probd", "betai": "probrs"},
    fortran_77="x y n work1 work2 d zd probd rs probrs",
)
def spear(x: Values, y: Values, *, precision: Precision = "single") -> SpearResult[Real]:
    """Spearman's rs on midranks, and d = Σ(rank x − rank y)², each with its two-sided p.

    probrs comes from Student's t and probd from the normal distribution; neither is exact.

    >>> print(spear([10, 20, 30, 40], [1, 3, 2, 4]).d)
    2.0
    """


@describe("14.6", samples=["w"], fewest_points=1, rewrites=1, fortran_77="n w s")
def crank(w: Sorted, *, precision: Precision = "single") -> CrankResult[Vector, Real]:
    """The midranks of ascending values, and s = Σ(f³ − f) over the groups of f tied values.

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
    """Copies of a and b, in the order that sorts a.

    Equal keys keep their order. With `stable=False` they come in the order that the book's
    quicksort leaves them in, which is the one that `spear` uses.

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
    """Kendall's tau-b, for at most 65,536 points, in time that grows as n².

    z and prob use the variance without ties. SciPy and Stata correct it for ties.

    >>> print(kendl1([1, 2, 3, 4, 5], [1, 3, 2, 4, 5]).tau)
    0.8
    """


@describe(
    "14.6",
    quadratic_steps=0.5,
    helpers={"erfcc": "prob"},
    fortran_77="table rows columns leading second tau z prob",
)
def kendl2(table: Table, *, precision: Precision = "single") -> KendallResult[Real]:
    """Kendall's tau-b for a table of counts whose rows and columns are both in order.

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
    """The chi-square test of association in a table, with Cramér's V and the contingency C.

    The counts are whole and fit 32 bits, in at most 100 rows and columns. Empty rows and columns
    do not count towards df. There is no continuity correction.

    >>> chisq, df, prob, cramrv, ccc = cntab1([[3, 1], [1, 3]])
    >>> print(chisq, df, cramrv)
    2.0 1.0 0.5
    """


@describe("14.4", fortran_77="table rows columns h hx hy hygx hxgy uygx uxgy uxy")
def cntab2(table: Counts, *, precision: Precision = "single") -> Cntab2Result[Real]:
    """A table's entropies, in nats, and its uncertainty coefficients. x is the row, y the column.

    The limits on the table are those of `cntab1`.

    >>> print(cntab2([[4, 0], [0, 4]]).uxy)
    1.0
    """


@describe(
    "14.3", samples=["x"], fewest_points=1, helpers={"probks": "prob"}, fortran_77="x n cdf d prob"
)
def ksone(x: Values, cdf: Cumulative, *, precision: Precision = "single") -> KsResult[Real]:
    """The largest gap between a sample's cumulative share and a continuous cdf, and its rough p.

    `cdf(x)` gets a scalar in the working precision and returns a share in [0, 1]. An exception
    that it raises comes out unchanged.

    >>> print(ksone([0.125, 0.25, 0.5, 0.625], lambda x: x).d)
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
    """The largest gap between two samples' cumulative shares, and its rough p.

    d can be too large when the samples share a value.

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
    """The shares of the points (xx, yy) in the quadrants around (x, y), from the upper right.

    The order is anticlockwise. A point on a border counts as left or lower.

    >>> print(*quadct(0, 0, [1, 1, 0, -1], [1, 2, 0, 1]))
    0.5 0.25 0.25 0.0
    """


@describe("14.7", example=(0.5, -0.25), fortran_77="x y fa fb fc fd")
def quadvl(x: Scalar, y: Scalar, *, precision: Precision = "single") -> Shares[Real]:
    """The quadrant shares of the uniform distribution on the square (−1, 1)².

    Passed to `ks2d1s` as the model, it follows that call's precision.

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
    """The largest gap between the sample's and the model's quadrant shares, and its rough p.

    `model(x, y)` gets scalars in the working precision and returns four shares, in the order
    of `quadct`. An exception that it raises comes out unchanged.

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
    """The two-sample distance d = (D1 + D2)/2, and its rough p.

    D1 and D2 are the largest gaps in quadrant shares, with origins from each sample in turn.

    >>> print(ks2d2s([0, 1, 2, 2], [0, 2, 1, 2], [1, 1, 3], [1, 2, 0]).d.round(4))  # 7/24
    0.2917
    """


@describe("6.4", can_pause=True, helpers={"gammln": "", "betacf": ""}, example=(8.5, 0.5, 0.6))
def betai(a: Positive, b: Positive, x: Unit, *, precision: Precision = "single") -> Real:
    """The regularised incomplete beta function I_x(a, b).

    >>> print(betai(2, 1, 0.5).round(5))  # x²
    0.25
    """


@describe("6.4", can_pause=True, example=(8.5, 0.5, 0.6))
def betacf(a: Positive, b: Positive, x: Scalar, *, precision: Precision = "single") -> Real:
    """The continued fraction for I_x(a, b)·a·B(a, b)/(x^a·(1 − x)^b), cut off at 100 rounds.

    >>> print(betacf(2, 1, 0.5).round(5))  # 1/(1 − x)
    2.0
    """


@describe("6.1", example=(8.5,))
def gammln(x: Positive, *, precision: Precision = "single") -> Real:
    """ln Γ(x) for x > 0.

    >>> print(gammln(5).round(4))  # ln 24
    3.1781
    """


@describe("6.2", can_pause=True, helpers={"gammln": ""}, example=(2, 4.5))
def gammq(a: Positive, x: NonNegative, *, precision: Precision = "single") -> Real:
    """The upper regularised incomplete gamma function Q(a, x), cut off at 100 rounds.

    >>> print(gammq(1, 2).round(4))  # exp(−x)
    0.1353
    """


@describe("6.2", example=(1.5,))
def erfcc(x: Scalar, *, precision: Precision = "single") -> Real:
    """The complementary error function, from a fit with a relative error under 1.2e-7.

    >>> print(erfcc(1).round(4))
    0.1573
    """


@describe("14.3", example=(1.2,))
def probks(lam: Scalar, *, precision: Precision = "single") -> Real:
    """Kolmogorov's tail, 2·Σ (−1)^(j−1)·exp(−2·j²·lam²).

    >>> print(probks(1).round(4))
    0.27
    """
