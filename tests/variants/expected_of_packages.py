"""More examples like those of expected_figures.py: what PSPP, R and SciPy print, and functions."""

import math
import warnings

import mpmath
import numpy as np
from scipy import special
from scipy import stats as sp

import nr_port
from nr_port import oracle, stats
from tests.variants.expected_figures import HIGH, LOW, STUDENT, A, B, normal_p, student_p

X, Y = [1, 2, 2, 3, 3, 3, 4, 5, 5, 6, 7, 7], [2, 1, 4, 2, 5, 3, 3, 6, 3, 4, 7, 4]
TABLE = sp.contingency.crosstab(X, Y).count
Z95 = sp.norm.ppf(0.975)
# From CROSSTABS in PSPP 1.6.2: each measure, and its standard error.
IN_PSPP = {
    "tau-b": (0.5210268002259311, 0.1492756122814126),
    "tau-c": (0.5023148148148148, 0.1517160545313534),
    "gamma": (0.5849056603773585, 0.1580986429484860),
    "Somers' D, of y given x": (0.5166666666666667, 0.1519030514408352),
    "Somers' D, of x given y": (0.5254237288135594, 0.1490898291426611),
    "rho, with its midranks held fixed": (0.6223061843861436, 0.1583735542024172),
    "r": (0.6330419536079971, 0.1425576425700140),
    "uncertainty coefficient, of y given x": (0.6586809172491199, 0.0602244155168222),
    "uncertainty coefficient, of x given y": (0.6432699396123662, 0.0725862173732078),
    "uncertainty coefficient, symmetric": (0.6508842198300233, 0.0559825851594330),
}
APPROXIMATE_T, LINEAR_BY_LINEAR = 3.3108876734664050, 4.4081632653061247


def by_differences(measure, table):
    """A measure and its standard error, from the definition, with derivatives in many digits."""
    with mpmath.workdps(40):
        counts, step, variance = table.astype(object) * mpmath.mpf(1), mpmath.mpf(10) ** -20, 0
        for cell in zip(*np.nonzero(table), strict=True):
            moved = counts.copy()
            moved[cell] += step
            variance += counts[cell] * ((measure(moved) - measure(counts)) / step) ** 2
        return float(measure(counts)), float(mpmath.sqrt(variance))


def rho_of(table):
    rows, columns = table.sum(axis=1), table.sum(axis=0)
    u, v = (each.cumsum() - each / 2 - table.sum() / 2 for each in (rows, columns))
    return u @ table @ v / mpmath.sqrt((rows @ u**2) * (columns @ v**2))


def symmetric_d_of(table):
    i, j = np.nonzero(table)
    pairs, down, across = (
        np.outer(table[i, j], table[i, j]),
        *(np.sign(k - k[:, None]) for k in (i, j)),
    )
    return 2 * np.sum(pairs * down * across) / np.sum(pairs * (abs(down) + abs(across)))


def lambda_of(*tables):
    gains = (each.max(axis=1).sum() - each.sum(axis=0).max() for each in tables)
    return sum(gains) / sum(each.sum() - each.sum(axis=0).max() for each in tables)


def with_errors(measures):
    expected = {}
    for name, (value, error) in measures.items():
        variant = f"the measure ± z·ASE1; of {name}; at 95%"
        expected["standard error", f"ASE1 of {name}"] = error
        expected[LOW, variant], expected[HIGH, variant] = value - Z95 * error, value + Z95 * error
    return expected


def a_table_in_pspp():
    ase0 = "from ASE0, the standard error under independence"
    expected = {
        **with_errors(IN_PSPP),
        **with_errors({"rho": by_differences(rho_of, TABLE)}),
        **with_errors({"Somers' D, symmetric": by_differences(symmetric_d_of, TABLE)}),
        ("z", ase0): APPROXIMATE_T,
        ("t", ase0): APPROXIMATE_T,
        ("p", f"asymptotic p {ase0}"): sp.somersd(TABLE).pvalue,
        ("linear-by-linear chi-square", "default"): LINEAR_BY_LINEAR,
        ("p", "in the linear-by-linear test"): sp.chi2.sf(LINEAR_BY_LINEAR, 1),
        ("df", "in the linear-by-linear test"): 1,
        ("r", "with the rows and columns scored 1, 2, 3…"): IN_PSPP["r"][0],
        ("t", "in the test of r"): 2.5859826955236951,
        ("t", "in the test of rho"): 2.5140144421048407,
        ("p", f"{STUDENT}; in the test of r"): student_p(IN_PSPP["r"][0], 10),
        ("lambda", "symmetric"): 4 / 9,
    }
    for name in ("tau-b", "gamma"):
        value, error = IN_PSPP[name]
        expected["standard error", f"ASE0 of {name}"] = value / APPROXIMATE_T
        expected["p", f"asymptotic p from {name} over its ASE1"] = normal_p(value / error)
    return "table", (TABLE,), expected


def lambdas():
    """No row or column has two largest counts, at which lambda would have no derivative."""
    table = np.array([[19, 9, 8], [6, 11, 1], [3, 5, 12], [1, 2, 5]])
    measures = {
        "of y given x": by_differences(lambda_of, table),
        "of x given y": by_differences(lambda t: lambda_of(t.T), table),
        "symmetric": by_differences(lambda t: lambda_of(t, t.T), table),
    }
    expected = with_errors({f"lambda, {form}": each for form, each in measures.items()})
    expected |= {("lambda", form): value for form, (value, _) in measures.items()}
    return "table", (table,), expected


def an_empty_row():
    table = np.array([[5, 2, 1], [0, 0, 0], [1, 3, 6]])
    rows = (np.repeat(each.ravel(), table.ravel()) for each in np.indices(table.shape))
    expected = {
        ("tau-c", "default"): sp.kendalltau(*rows, variant="c").statistic,
        ("count", "default"): [5, 2, 1, 8, 0, 3, 6, 10, 7, 18],
        ("expected count", "default"): sp.contingency.expected_freq(table),
    }
    return "table", (table,), expected


def rho_in_other_programs():
    low, high = stats.spearman(X, Y).confidence_interval(method="robust")
    expected = {
        ("p", f"{STUDENT}, with a continuity correction"): 0.03024659577155201,  # R 4.2.2
        ("standard error", "ASE1 of rho, with its midranks held fixed"): 0.1583735542024172,
        (LOW, "a robust interval; at 95%"): low,
        (HIGH, "a robust interval; at 95%"): high,
    }
    return "spearman", (X, Y), expected


def odds_ratios():
    table, conditional = [[12, 7], [5, 9]], "for the odds ratio by conditional likelihood"
    expected = {("odds ratio", "as a·d/(b·c)"): 12 * 9 / (7 * 5)}
    for kind, words in (
        ("conditional", conditional),
        ("sample", "Woolf's interval for the odds ratio"),
    ):
        ends = sp.contingency.odds_ratio(table, kind=kind).confidence_interval()
        expected[LOW, f"{words}; at 95%"], expected[HIGH, f"{words}; at 95%"] = ends
    expected["odds ratio", conditional] = sp.contingency.odds_ratio(table).statistic
    return "table", (table,), expected


def one_sided_distances():
    a, b = [1, 2, 2, 4, 5, 7, 9], [2, 3, 5, 5, 8, 10, 11, 12, 13]
    test, root = sp.ks_2samp(a, b, "greater", "asymp"), math.sqrt(7 * 9 / 16)
    argument = "argument of the Kolmogorov function"
    expected = {
        # From ks.test in R 4.2.2, with alternative = "greater", and as two-sided.
        ("p", "one-sided and exact, allowing for ties; for D+"): 0.1465034965034989,
        ("p", "half of the exact two-sided p; for D+"): 0.29755244755245 / 2,
        ("p", "one-sided, by Hodges's formula; for D+"): test.pvalue,
        (argument, "as D times √N"): test.statistic * root,
        (argument, "as D times √N + 0.12 + 0.11/√N"): test.statistic * (root + 0.12 + 0.11 / root),
        ("n", "of both samples together"): 16,
        ("number of distinct values", "default"): 12,
        ("place of the largest gap", "default"): test.statistic_location,
        ("sign of the largest gap", "default"): 1,
        ("sign of the largest gap", "in a one-sided test"): -1,
    }
    return "ks", (a, b), expected


def the_other_side_in_r():
    """From ks.test in R 4.2.2, with alternative = "less"."""
    data = [2, 3, 5, 5, 8, 10, 11, 12, 13], [1, 2, 2, 4, 5, 7, 9]
    as_in_r = (
        "one-sided and exact, but with D− referred to the distribution of D+, "
        "which ties make differ"
    )
    expected = {
        ("p", as_in_r): 0.1517482517482557,
        ("p", "one-sided and exact, allowing for ties; for D−"): 0.1465034965034989,
    }
    return "ks", data, expected


def fitted_normal(x, from_nortest):
    fitted = "against a normal fitted to the data, with {} in its variance"
    expected = {
        ("D", "against the standard normal, N(0, 1)"): sp.kstest(x, "norm").statistic,
        (
            "p",
            f"Lilliefors's p, which allows for the fitting; {fitted.format('n − 1')}",
        ): from_nortest,
    }
    for divisor, ddof in (("n", 0), ("n − 1", 1)):
        normal = sp.norm(np.mean(x), np.std(x, ddof=ddof))
        expected["D", fitted.format(divisor)] = sp.kstest(x, normal.cdf).statistic
    return "ks", (x, "normal"), expected


def lilliefors_in_the_middle():
    return fitted_normal(X, 0.2599138424901284)


def lilliefors_near_one():
    return fitted_normal(list(range(1, 10)), 0.9977640174636219)


def lilliefors_beyond_100_rows():
    return fitted_normal(np.arange(1, 151) ** 1.5, 0.003180674553056231)


def more_in_the_plane():
    books, true = "borders: lower, as in the book", oracle.ks2d2s(*A.T, *B.T)
    with warnings.catch_warnings(action="ignore"):  # that so few points make it rough
        calibrated = stats.ks2d(A, B).pvalue
    own = "the p of nr_port.stats, which is calibrated where equation 14.7.1 drifts"
    expected = {
        ("argument of the Kolmogorov function", books): special.kolmogi(float(true.prob)),
        ("p", f"{books}; {own}"): calibrated,
    }
    return "ks2d", (A, B), expected


def of_a_function(name, arguments, values):
    for precision in ("single", "double"):
        book = getattr(nr_port, name)(*arguments, precision=precision)
        values[f"the book's {name} in {precision} precision"] = float(book)
    return name, arguments, {("value", variant): value for variant, value in values.items()}


def betai():
    values = {
        "default": special.betainc(3, 5, 0.3),
        "the upper tail, 1 − I": 1 - special.betainc(3, 5, 0.3),
        "a and b are swapped": special.betainc(5, 3, 0.3),
        "1 − x for x": special.betainc(3, 5, 0.7),
        "the integral, not divided by B(a, b)": float(mpmath.betainc(3, 5, 0, 0.3)),
    }
    return of_a_function("betai", (3, 5, 0.3), values)


def gammq():
    values = {
        "the lower tail P, not Q": special.gammainc(4, 3),
        "a and x are swapped": special.gammaincc(3, 4),
        "a and x are taken for df and chi-square, and halved": sp.chi2.sf(3, 4),
        "the integral, not divided by Γ(a)": float(mpmath.gammainc(4, 3)),
    }
    return of_a_function("gammq", (4, 3), values)


def erfcc():
    values = {
        "the normal distribution's upper tail at x": sp.norm.sf(1.2),
        "the normal distribution's two tails at x": normal_p(1.2),
    }
    return of_a_function("erfcc", (1.2,), values)


def gammln():
    values = {
        "ln x!, which is ln Γ(x + 1)": math.log(120),
        "the logarithm to the base 10": math.log10(24),
    }
    return of_a_function("gammln", (5,), values)


def probks():
    return of_a_function(
        "probks", (0.8,), {"the distribution function, 1 − Q": sp.kstwobign.cdf(0.8)}
    )


EXAMPLES = [
    a_table_in_pspp, lambdas, an_empty_row, rho_in_other_programs, odds_ratios, one_sided_distances,
    the_other_side_in_r, lilliefors_in_the_middle, lilliefors_near_one, lilliefors_beyond_100_rows,
    more_in_the_plane, betai, gammq, erfcc, gammln, probks,
]  # fmt: skip
