"""The variants that only the validator meets, each as a program that follows it would answer.

Each entry has the variant's name, a target, an output, the arguments, that answer, and perhaps the
case's options. Nothing here uses the code of the variants.
"""

import math
import warnings

import numpy as np
from scipy import special
from scipy import stats as sp

from nr_port import oracle, stats
from tests.validation.implementations import one_pass, welford
from tests.variants.expected_figures import (
    A,
    B,
    N,
    X,
    Y,
    corr,
    distance,
    kendalls_variance_terms,
    normal_p,
    shares,
    signs,
)

(R, P), TAU = sp.pearsonr(X, Y), sp.kendalltau(X, Y).statistic
with warnings.catch_warnings(action="ignore"):  # that the samples are small
    P_OF_THE_LIBRARY = stats.ks2d(A, B).pvalue
IN_X, IN_Y = signs(X), signs(Y)
SCORE, UNTIED_X, UNTIED_Y = IN_X @ IN_Y, IN_X @ IN_X, IN_Y @ IN_Y
GREATER, LESS = {"alternative": "greater"}, {"alternative": "less"}


def wrapped(count):
    return (int(count) + 2**31) % 2**32 - 2**31


def of_coefficients():
    def r(name, x, y, got, **options):
        return name, "pearson", "statistic", (x, y), got, options

    def tau(name, x, y, got):
        return name, "kendall", "statistic", (x, y), got

    yield r("the sign is lost", X, -Y, R)
    yield r("answers rounded to 3 decimals", X, Y, round(R, 3))
    yield r("single precision (if that is meant, say precision 'single')", X, Y, np.float32(R))
    yield r("single precision input", X / 7, Y / 7, corr(*np.float32([X / 7, Y / 7]).tolist()))
    large = 2**53 + X.astype(int)
    merged = corr(large.astype(float) - 2**53, Y)
    yield r("integers beyond 2^53 are merged by conversion to double", large, Y, merged)
    padded = np.cov(X, Y)[0, 1] / (X.std(ddof=1) * Y.std(ddof=1) + 1e-8)
    yield r("an epsilon in the denominator", X, Y, padded)
    masks = {"mask": [1] + [0] * (N - 1), "mask_y": [0] * N}
    yield r("a NaN or a masked value is used as if it were data", X, Y, R, **masks)
    yield r("sums or products that overflow or underflow", X * 1e200, Y, 0.0)
    subnormal = "subnormal numbers, whose mean and deviations keep few digits"
    yield r(subnormal, X * 5e-324, Y, corr(X, Y) * 0.99)
    far = 2.0**52 + X
    dx, dy = far - far.mean(), Y - Y.mean()
    about_that_mean = dx @ dy / math.sqrt((dx @ dx) * (dy @ dy))
    yield r("the mean is rounded by as much as the data spread", far, Y, about_that_mean)
    yield r("Welford's running mean, which is rounded at every step", far, Y, welford(far, Y))
    offset = 1e6 + X / 7
    yield r("one-pass sums of squares or products, which cancel", offset, Y, one_pass(offset, Y))

    endless = np.append(X, math.inf), np.append(Y, 0)
    yield tau("infinities are left out as if missing", *endless, TAU)
    codes, levels = [0, 1, 2, 0, 1, 2, 2, 2], ["low", "middle", "high"]
    by_label = sp.kendalltau(np.take([1, 2, 0], codes), Y).statistic
    labelled = tau("ordered categories are ranked by their labels", codes, Y, by_label)
    yield *labelled, {"levels": levels}
    with_selves = (SCORE + N) / math.sqrt((UNTIED_X + N) * (UNTIED_Y + N))
    yield tau("self-pairs counted: each row is also paired with itself", X, Y, with_selves)
    in_one = SCORE / math.sqrt(UNTIED_X * (UNTIED_Y + N + 1))  # one pair is tied in both
    yield tau("self-pairs and double ties counted in one factor", X, Y, in_one)
    yield tau("products of differences that overflow or underflow", X / 1e200, Y / 1e200, 0.0)

    overflow, rng = "32-bit counts that overflow", np.random.default_rng(0)
    x, y = np.arange(400.0), rng.permutation(400) + 0.0
    yield tau(overflow, x, y, signs(x) @ signs(y) / math.sqrt(wrapped(math.comb(400, 2) ** 2)))
    x, y = np.arange(1700.0), rng.permutation(1700) + 0.0
    rho = 1 - wrapped(6 * np.sum((x - y) ** 2)) / wrapped(1700**3 - 1700)
    yield overflow, "spearman", "statistic", (x, y), rho
    w = np.repeat([0.0, 1, 2], [1300, 1200, 3])
    cubes = [size**3 - size for size in (1300, 1200, 3)]
    for words, s in {
        "the cube of a run": sum(map(wrapped, cubes)),
        "the sum of the cubes of the runs": wrapped(sum(cubes)),
    }.items():
        yield f"{overflow}, in {words} of ties, as in the Fortran 90 edition", "crank", "s", (w,), s
    variance = wrapped(1700 * 1699 * 3405) / 18
    score = round(sp.kendalltau(x, y).statistic * math.comb(1700, 2))
    yield overflow, "kendall", "pvalue", (x, y), normal_p(score / math.sqrt(variance))


def of_p_values():
    def p(name, x, y, got, options=None):
        return name, "pearson", "pvalue", (x, y), got, options

    yield p("a one-sided p (the nearer tail)", X, -Y, P / 2)
    yield p("a one-sided p (the upper tail)", X, -Y, 1 - P / 2)
    yield p("a one-sided p (the lower tail)", X, Y, 1 - P / 2)
    yield p("alternative is ignored", X, Y, P, GREATER)
    yield p("the alternatives less and greater are swapped", X, Y, 1 - P / 2, GREATER)
    yield p("half the two-sided p, whichever way the data lean", X, Y, P / 2, LESS)

    close = X + Y / 1000
    coarse = 1 - (1 - sp.pearsonr(X, close).pvalue)
    yield p("p taken as 1 − CDF, which cannot go below about 1e-16", X, close, coarse)
    yield p("a floor under which p is 0", X, close, 0.0)
    of_the_minimum = "p as 2·min(F, 1 − F), whose 1 − F cannot go below about 1e-16 for a"
    yield p(f"{of_the_minimum} rising trend", X, close, coarse)
    yield p(f"{of_the_minimum} falling trend", X, -close, coarse)
    upper_tail = "an exact upper tail taken as 1 − CDF, which is good only to about 1e-16"
    in_order = np.arange(17.0), np.arange(17.0)
    yield upper_tail, "kendall", "pvalue", in_order, 2 * (1 - (1 - 1 / math.factorial(17)))

    # Two runs of two, whose values agree to 15 digits. Their repeats are tallied as one run of 3.
    x = np.array([1, 1, 1 + 2**-52, 1 + 2**-52, 4, 7, 8, 12])
    variance = sum(kendalls_variance_terms([1, 1, 1, 2, 4, 7, 8, 12], Y).values())
    score = sp.kendalltau(x, Y).statistic * math.sqrt((28 - 3) * UNTIED_Y)
    merged = "runs of ties merged for p, if their values share 15 digits"
    yield merged, "kendall", "pvalue", (x, Y), normal_p(score / math.sqrt(variance))

    by_formula = float(oracle.ks2d2s(*A.T, *B.T).prob)
    yield "p is halved, as if one-sided", "ks2d", "pvalue", (A, B), by_formula / 2
    yield "the r in its formula overflows or underflows", "ks2d", "pvalue", (A * 1e200, B), math.nan
    yield (
        "the border rule changes between cases",
        "ks2d",
        "statistic",
        (A, B),
        distance(A, B, "drop"),
    )
    in_fortran = "p is 1 in the far tail, as in the first edition's Fortran"
    in_c = "p is 0 near zero, where it should be 1, as in the first edition's C"
    yield in_fortran, "probks", "value", (7.0,), 1.0
    yield in_c, "probks", "value", (0.01,), 0.0


def of_routines():
    table = np.array([[7.0, 2, 0, 3], [1, 5, 4, 2], [2, 2, 6, 1]])
    somers = sp.hmean([sp.somersd(table).statistic, sp.somersd(table.T).statistic])
    arithmetic = "the arithmetic mean of the untied pairs, not the geometric"
    yield arithmetic, "kendl2", "tau", (table,), somers

    h, h_x, h_y = (sp.entropy(each) for each in (table.ravel(), table.sum(1), table.sum(0)))
    yield "entropy in bits, not nats", "cntab2", "h", (table,), sp.entropy(table.ravel(), base=2)
    yield "rows and columns swapped", "cntab2", "hx", (table,), h_y
    for name, mean in {
        "the geometric mean of hx and hy, not the arithmetic": sp.gmean,
        "the smaller of hx and hy, not their mean": min,
        "the larger of hx and hy, not their mean": max,
    }.items():
        yield name, "cntab2", "uxy", (table,), (h_x + h_y - h) / mean([h_x, h_y])

    runs_of_2_and_3 = ([1.0, 1, 2, 3, 3, 3],)
    for name, tie_sum in {
        "the last run of ties is left out": 6,
        "the first run of ties is left out": 24,
        "f² − f for f³ − f": 2 + 6,
        "f³ for f³ − f": 8 + 27,
    }.items():
        yield name, "crank", "s", runs_of_2_and_3, tie_sum

    around = (2.0, 1.0, *A.T)
    for name, borders in {
        "points on a border are counted in no quadrant": "drop",
        "points on a border are split between the quadrants": "split",
    }.items():
        yield name, "quadct", "fb", around, shares([2, 1], A, borders)[0, 1]
    flipped = np.mean((A[:, 0] >= 2) & (A[:, 1] > 1))
    yield "≥ on one border, and > on the other", "quadct", "fa", around, flipped


def of_functions():
    def value(name, target, arguments, got):
        return name, target, "value", arguments, got

    yield value("erf, not its complement", "erfcc", (0.7,), math.erf(0.7))
    three_terms = math.exp(-4) / (2 * math.sqrt(math.pi)) * (1 - 1 / 8 + 3 / 64)
    yield value("the asymptotic series, cut too short", "erfcc", (2.0,), three_terms)
    stirlings = math.log(math.sqrt(2 * math.pi / 0.6) * (0.6 / math.e) ** 0.6)
    for more in (0, 1 / 7.2, 1 / 7.2 - 1 / (360 * 0.216)):
        yield value("Stirling's series, cut too short", "gammln", (0.6,), stirlings + more)
    yield value("Γ itself, not its logarithm", "gammln", (5.0,), 24.0)
    two_terms = 2 * (math.exp(-0.5) - math.exp(-2))
    yield value("the series is cut too short", "probks", (0.5,), two_terms)
    # Jacobi's transformation gives the sum of exp(−j²/2) over all whole j as √(2π), to 8 digits.
    yield value("the series does not alternate", "probks", (0.5,), math.sqrt(2 * math.pi) - 1)
    normal, beta = "a normal approximation", sp.beta(3, 5)
    yield value(normal, "betai", (3.0, 5.0, 0.3), sp.norm.cdf(0.3, beta.mean(), beta.std()))
    yield value(normal, "betai", (3.0, 0.5, 6 / (6 + 1.5**2)), normal_p(1.5))
    yield value(normal, "gammq", (4.0, 5.0), sp.norm.sf(5, 4, 2))
    yield value("the lower tail P, not Q", "gammq", (4.0, 5.0), special.gammainc(4, 5))
    cube_root = sp.norm.sf((5 / 4) ** (1 / 3), 1 - 2 / (9 * 8), math.sqrt(2 / (9 * 8)))
    yield value("Wilson and Hilferty's approximation", "gammq", (4.0, 5.0), cube_root)
    from_seven_digits = 1 - round(special.gammainc(1e-5, 0.5), 7)
    yield value("a small Q taken as 1 − P, as in the book", "gammq", (1e-5, 0.5), from_seven_digits)


MISTAKES = [*of_coefficients(), *of_p_values(), *of_routines(), *of_functions()]

_SPREAD = math.sqrt(np.sum((X - X.mean()) ** 2) * np.sum((Y - Y.mean()) ** 2)) * 1e-14
CONVENTIONS = [
    (
        "the book's 1e-20 in r's denominator, which leaves tiny data six digits or more",
        "pearson", "statistic", (X * 1e-7, Y * 1e-7), R * _SPREAD / (_SPREAD + 1e-20),
    ),
    ("no p for two rows", "pearson", "pvalue", ([1.0, 2], [3.0, 5]), math.nan),
    (
        "a one-sided p whose continuity correction always widens its tail",
        "kendall", "pvalue", (X, Y),
        sp.norm.cdf(SCORE + 1, 0, math.sqrt(sum(kendalls_variance_terms(X, Y).values()))), LESS,
    ),
    (
        "a two-sided interval beside a one-sided p",
        "pearson", "high", (X, Y), sp.pearsonr(X, Y).confidence_interval(0.9).high,
        GREATER | {"confidence_level": 0.9},
    ),
    (
        "borders: drop, with 2·n1·n2·D as the statistic",
        "ks2d", "statistic", (A, B), 40 * distance(A, B, "drop"),
    ),
    (
        "the p of nr_port.stats, which is calibrated where equation 14.7.1 drifts",
        "ks2d", "pvalue", (A, B), P_OF_THE_LIBRARY,
    ),
    ("no p when df is 0", "cntab1", "prob", ([[1.0, 2], [0, 0]],), math.nan),
]  # fmt: skip
