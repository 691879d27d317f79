"""What each convention and mistake should give, from SciPy, from R or from its definition.

Each example is a test, its data, and the expected value for each (quantity, variant). A list
stands for a variant with several forms. Nothing here uses the code of the variants.
"""

import math
from collections import Counter
from itertools import combinations, permutations

import numpy as np
from scipy import special
from scipy import stats as sp

import nr_port
from nr_port import oracle
from tests.support import read_vectors

# Both have a run of three ties, one pair is tied in both, and x has more ties than y.
X = np.array([1.0, 2, 2, 2, 4, 7, 7, 12])
Y = np.array([3.0, 9, 5, 5, 1, 5, 14, 8])
N = len(X)
ORDERS = np.array(list(permutations(range(N))))

STUDENT = "asymptotic p from Student's t"
ONE_SIDED, FAR_SIDE = "one-sided", "one-sided, in the tail that the data lean away from"
LOW, HIGH = "lower end of the interval", "upper end of the interval"
FISHERS_INTERVAL = "an interval from Fisher's z"


def normal_p(z):
    return 2 * sp.norm.sf(abs(z))


def t_of(r, df=N - 2):
    return r * math.sqrt(df / (1 - r * r))


def student_p(r, df=N - 2):
    return 2 * sp.t.sf(abs(t_of(r, df)), df)


def corr(x, y):
    return np.corrcoef(x, y)[0, 1]


def interval(variant, centre, reach):
    return {(LOW, variant): math.tanh(centre - reach), (HIGH, variant): math.tanh(centre + reach)}


def of_the_book(routine, arguments, **quantities):
    """The port is held to the book's bits elsewhere. This checks which output is which."""
    expected = {}
    for precision in ("single", "double"):
        result = getattr(nr_port, routine)(*arguments, precision=precision)
        for output, quantity in quantities.items():
            key = quantity, f"the book's {routine} in {precision} precision"
            expected.setdefault(key, []).append(float(getattr(result, output)))
    return expected


def by_counting(of_each_order):
    """From a statistic for every order of y, of which the first is the observed one, above 0."""
    observed = of_each_order[0]
    upper, beyond = (
        np.mean(of_each_order > observed - 1e-9),
        np.mean(of_each_order > observed + 1e-9),
    )
    left_out = "an exact tail that leaves out the observed value"
    return {
        ("p", "exact p"): np.mean(abs(of_each_order) > observed - 1e-9),
        ("p", "exact p, as twice the smaller tail"): 2 * upper,
        ("p", f"exact p; {ONE_SIDED}"): upper,
        ("p", f"exact p; {FAR_SIDE}"): 1 - beyond,
        ("p", "exact p; one-sided, as 1 less the nearer tail"): 1 - upper,
        ("p", left_out): 2 * beyond,
        ("p", f"{left_out}; {ONE_SIDED}"): beyond,
    }


def of_any_coefficient(name, of, p):
    value = of(X, Y)
    return {
        (name, "default"): value,
        ("n", "default"): N,
        ("correlation of a column with itself", "default"): 1,
        (f"{name} squared", "default"): value**2,
        ("Fisher's z", "default"): math.atanh(value),
        (name, "the sign is reversed"): -value,
        (name, "the coefficient is squared"): value**2,
        (name, "n and n − 1 are mixed"): [value * (N - 1) / N, value * N / (N - 1)],
        (name, "the last row is left out"): of(X[:-1], Y[:-1]),
        (name, "the first row is left out"): of(X[1:], Y[1:]),
        ("p", "p is doubled"): 2 * p,
        ("p", "1 − p for p"): 1 - p,
    }


def of_students_t(r):
    return {
        ("t", "default"): t_of(r),
        ("df", "default"): N - 2,
        ("p", STUDENT): student_p(r),
        ("p", f"{STUDENT}; {ONE_SIDED}"): student_p(r) / 2,
        ("p", f"{STUDENT}; {FAR_SIDE}"): 1 - student_p(r) / 2,
        ("p", "n − 1 degrees of freedom for n − 2"): student_p(r, N - 1),
        ("p", "n degrees of freedom for n − 2"): student_p(r, N),
        ("p", "t referred to the normal distribution"): normal_p(t_of(r)),
        ("t", f"from the coefficient as rounded to {round(r, 2):g}"): t_of(round(r, 2)),
        **normal_test("from Fisher's z", math.atanh(r) * math.sqrt(N - 3)),
    }


def normal_test(how, z):
    return {("z", how): z, ("p", f"asymptotic p {how}"): normal_p(z)}


def pearson():
    test = sp.pearsonr(X, Y)
    r, z, z95 = test.statistic, math.atanh(test.statistic), sp.norm.ppf(0.975)
    error = 1 / math.sqrt(N - 3)
    expected = {
        **of_any_coefficient("r", corr, test.pvalue),
        **of_students_t(r),
        **by_counting((Y[ORDERS] - Y.mean()) @ (X - X.mean())),
        **normal_test("by the large-n form, z = r·√n", r * math.sqrt(N)),
        **of_the_book("pearsn", (X, Y), r="r", prob="p", z="Fisher's z"),
        ("r", "Spearman's rho for Pearson's r"): sp.spearmanr(X, Y).statistic,
        ("r", "the means are not subtracted"): X @ Y / math.sqrt((X @ X) * (Y @ Y)),
        ("r", "the covariance, not divided by the standard deviations"): [
            np.cov(X, Y, ddof=ddof)[0, 1] for ddof in (0, 1)
        ],
        ("r", "the slope of a regression line for r"): [
            sp.linregress(X, Y).slope,
            sp.linregress(Y, X).slope,
        ],
        **interval(f"{FISHERS_INTERVAL}; at 95%; with z = 1.96", z, 1.96 * error),
        **interval(f"{FISHERS_INTERVAL}; at 90%; with z = 1.64", z, 1.64 * error),
        **interval(f"{FISHERS_INTERVAL}; at 99%; with z = 2.58", z, 2.58 * error),
        **interval(f"{FISHERS_INTERVAL}, less its bias; at 95%", z - r / (2 * N - 2), z95 * error),
        **interval("the confidence level is ignored; at 95%", z, z95 * error),
        **interval(
            "a one-sided quantile in a two-sided interval; at 95%", z, sp.norm.ppf(0.95) * error
        ),
    }
    for level in (90, 95, 99):
        variant = f"{FISHERS_INTERVAL}; at {level}%"
        expected[LOW, variant], expected[HIGH, variant] = test.confidence_interval(level / 100)
    upper, lower = (
        sp.pearsonr(X, Y, alternative=s).confidence_interval() for s in ("less", "greater")
    )
    variant = f"{FISHERS_INTERVAL}; at 95%; {ONE_SIDED}"
    expected[LOW, variant], expected[HIGH, variant] = zip(upper, lower, strict=True)
    for words, rows in (("n", N), ("(n − 1)", N - 1), ("(n − 2)", N - 2)):
        variant = f"a standard error of 1/√{words} for 1/√(n − 3); at 95%"
        expected |= interval(variant, z, z95 / math.sqrt(rows))
    return "pearson", (X, Y), expected


def shortcut(u, v):
    return 1 - 6 * np.sum((u - v) ** 2) / (N**3 - N)


def ranked(method, sign=1):
    return sp.rankdata(sign * X, method), sp.rankdata(sign * Y, method)


def share_of_orders_as_near_as(value, coefficients):
    """A table for untied ranks is read at its entry that is nearest to the coefficient."""
    entry = coefficients[np.argmin(abs(coefficients - value))]
    return np.mean(coefficients > entry - 1e-9)


def spearman():
    (u, v), test = ranked("average"), sp.spearmanr(X, Y)
    rho, z, z95 = test.statistic, math.atanh(test.statistic), sp.norm.ppf(0.975)
    untied = 1 - 6 * np.sum((ORDERS - np.arange(N)) ** 2, axis=1) / (N**3 - N)
    tabled = share_of_orders_as_near_as(rho, untied)
    expected = {
        **of_any_coefficient("rho", lambda x, y: sp.spearmanr(x, y).statistic, test.pvalue),
        **of_students_t(rho),
        **by_counting((v[ORDERS] - v.mean()) @ (u - u.mean())),
        **normal_test("from z = rho·√(n − 1)", rho * math.sqrt(N - 1)),
        **of_the_book("spear", (X, Y), rs="rho", probrs="p", probd="p", zd="z"),
        ("d", "default"): np.sum((u - v) ** 2),
        # The runs of 3, 2 and 3 ties add 2, 1/2 and 2.
        ("rho", "the shortcut with (m³ − m)/12 added to Σd² for each run of m ties"): shortcut(u, v)
        - 6 * 4.5 / (N**3 - N),
        ("R's S", "default"): (N**3 - N) * (1 - rho) / 6,
        ("z", "from d, whose sign is the opposite"): -rho * math.sqrt(N - 1),
        ("p", "asymptotic p from Fisher's z with Fieller's variance, 1.06/(n − 3)"): normal_p(
            z / math.sqrt(1.06 / (N - 3))
        ),
        ("p", "z = rho·√n for rho·√(n − 1)"): normal_p(rho * math.sqrt(N)),
        ("p", "exact p from the table for untied ranks"): 2 * tabled,
        ("p", f"exact p from the table for untied ranks; {ONE_SIDED}"): tabled,
        ("rho", "the no-ties shortcut 1 − 6Σd²/(n³ − n) on midranks"): shortcut(u, v),
        ("rho", "ties broken by position, not given midranks"): [
            corr(*ranked("ordinal", sign)) for sign in (1, -1)
        ],
        ("rho", "Pearson's r on the values, not their ranks"): corr(X, Y),
        ("rho", "Kendall's tau for Spearman's rho"): sp.kendalltau(X, Y).statistic,
    }
    for words, method in (
        ("ties given their lowest rank", "min"),
        ("ties given their highest rank", "max"),
        ("dense ranks, which leave no gap after a tie", "dense"),
    ):
        expected["rho", words] = [corr(*ranked(method)), shortcut(*ranked(method))]
    for words, variance in (
        ("Bonett and Wright's interval", 1 + rho**2 / 2),
        (FISHERS_INTERVAL, 1),
        ("Fieller's interval", 1.06),
    ):
        expected |= interval(f"{words}; at 95%", z, z95 * math.sqrt(variance / (N - 3)))
    return "spearman", (X, Y), expected


def untied_spearman():
    data = range(1, 13), [3, 1, 7, 2, 5, 12, 4, 9, 6, 11, 8, 10]
    from_r = 0.0204418784224505  # cor.test(x, y, method = "spearman") in R 4.2.2
    names = "p from an Edgeworth series, as in R", "an Edgeworth series that falls to 0 in the tail"
    # With alternative = "less" it is not quite what the nearer tail leaves.
    far_side = {("p", f"{names[0]}; {FAR_SIDE}"): [0.9905874369737394, 1 - from_r / 2]}
    return "spearman", data, {("p", name): from_r for name in names} | far_side


def signs(values):
    """For each pair of rows, along the last axis."""
    i, j = np.triu_indices(np.shape(values)[-1], 1)
    return np.sign(values[..., j] - values[..., i])


def kendalls_variance_terms(x, y):
    """As in Kendall's formula for ties: the tie-free variance, and the four terms for ties."""
    n, t, u = len(x), *(np.array(list(Counter(each).values())) for each in (x, y))
    return {
        "free": n * (n - 1) * (2 * n + 5) / 18,
        "x": -np.sum(t * (t - 1) * (2 * t + 5)) / 18,
        "y": -np.sum(u * (u - 1) * (2 * u + 5)) / 18,
        "pairs": np.sum(t * (t - 1)) * np.sum(u * (u - 1)) / (2 * n * (n - 1)),
        "triples": np.sum(t * (t - 1) * (t - 2))
        * np.sum(u * (u - 1) * (u - 2))
        / (9 * n * (n - 1) * (n - 2)),
    }


def kendall():
    test, a, b = sp.kendalltau(X, Y), signs(X), signs(Y)
    tau, score, pairs = test.statistic, a @ b, len(a)
    agree, differ, both = np.sum(a * b > 0), np.sum(a * b < 0), np.sum((a == 0) & (b == 0))
    scores, terms = signs(Y[ORDERS]) @ a, kendalls_variance_terms(X, Y)
    variance, free = scores.var(), terms["free"]
    of_y, of_x = sp.somersd(X, Y).statistic, sp.somersd(Y, X).statistic
    tau_c, gamma = sp.kendalltau(X, Y, variant="c").statistic, score / (agree + differ)
    with_ties, of_the_score = (
        "with ties in the variance",
        "from the score with the tie-free variance",
    )
    # x has runs of 3 and 2 ties, and y a run of 3: so 5 and 3 tied values, or 3 and 2 repeats.
    tied_values = [(5, 3), (3, 2), (2, 1)]
    # Pairs tied in x alone start at x = 2 and 7, with y = 9 and 5; in y alone at y = 5, with x = 2.
    tied_keys = [(2, 1)]
    expected = {
        **of_any_coefficient("tau-b", lambda x, y: sp.kendalltau(x, y).statistic, test.pvalue),
        **by_counting(scores),
        **normal_test(with_ties, score / math.sqrt(variance)),
        **normal_test("with a continuity correction", (score - 1) / math.sqrt(variance)),
        **normal_test(of_the_score, score / math.sqrt(free)),
        **normal_test(
            "with the book's tie-free variance", tau / math.sqrt((4 * N + 10) / (9 * N * (N - 1)))
        ),
        **of_the_book("kendl1", (X, Y), tau="tau-b", z="z", prob="p"),
        **interval(
            "Fieller's interval; at 95%",
            math.atanh(tau),
            sp.norm.ppf(0.975) * math.sqrt(0.437 / (N - 4)),
        ),
        ("p", "exact p from the table for untied ranks"): 2
        * share_of_orders_as_near_as(tau, signs(ORDERS).mean(axis=1)),
        ("score", "default"): score,
        ("concordant pairs", "default"): agree,
        ("discordant pairs", "default"): differ,
        ("variance of the score", with_ties): variance,
        ("variance of the score", of_the_score): free,
        ("standard error of the score", with_ties): math.sqrt(variance),
        ("tau-a", "default"): score / pairs,
        ("tau-c", "default"): tau_c,
        ("gamma", "default"): gamma,
        ("Somers' D", "of y given x"): of_y,
        ("Somers' D", "of x given y"): of_x,
        ("Somers' D", "symmetric"): sp.hmean([of_x, of_y]),
        ("tau-b", "tau-a for tau-b"): score / pairs,
        ("tau-b", "tau-c for tau-b"): tau_c,
        ("tau-b", "Goodman and Kruskal's gamma for tau-b"): gamma,
        ("tau-b", "Somers' D for tau-b"): [of_y, of_x],
        ("tau-b", "pairs tied in both columns are counted as untied"): score
        / math.sqrt((a @ a + both) * (b @ b + both)),
        ("tau-b", "tied values counted in place of tied pairs"): [
            *(score / math.sqrt((pairs - i) * (pairs - j)) for i, j in tied_values),
            *(
                score / math.sqrt((agree + differ + i) * (agree + differ + j))
                for i, j in tied_values + tied_keys
            ),
        ],
        ("tau-b", "tied pairs counted as discordant, or as concordant"): [
            (2 * agree - pairs) / pairs,
            (pairs - 2 * differ) / pairs,
        ],
        ("tau-b", "Spearman's rho for Kendall's tau"): sp.spearmanr(X, Y).statistic,
    }
    for words, missing in {
        "the product of the tied triples": ["triples"],
        "the product of the tied pairs": ["pairs"],
        "both products of the ties": ["pairs", "triples"],
        "the ties in x": ["x"],
        "the ties in y": ["y"],
        "all that the ties in x bring": ["x", "pairs", "triples"],
        "all that the ties in y bring": ["y", "pairs", "triples"],
    }.items():
        deviation = math.sqrt(sum(term for name, term in terms.items() if name not in missing))
        expected["p", f"a missing term in Kendall's variance: {words}"] = [
            normal_p((score - correction) / deviation) for correction in (0, 1)
        ]
    return "kendall", (X, Y), expected


def wide_table():
    with_an_empty_row = np.array([[7, 2, 0, 3], [0, 0, 0, 0], [1, 5, 4, 2], [2, 2, 6, 1]])
    table = with_an_empty_row[[0, 2, 3]]
    test, total = sp.chi2_contingency(table), table.sum()
    chi_square, g = test.statistic, sp.chi2_contingency(table, lambda_="log-likelihood")
    seen, due = table[table > 0], test.expected_freq[table > 0]
    h_x, h_y = sp.entropy(table.sum(axis=1)), sp.entropy(table.sum(axis=0))
    shared = h_x + h_y - sp.entropy(table.ravel())
    rows, columns = (np.repeat(each.ravel(), table.ravel()) for each in np.indices(table.shape))
    order = sp.kendalltau(rows, columns)
    expected = {
        **of_the_book(
            "cntab1", [table], chisq="chi-square", prob="p", cramrv="Cramér's V",
            ccc="contingency coefficient C",
        ),
        ("chi-square", "default"): chi_square,
        ("df", "default"): 6,
        ("p", "default"): test.pvalue,
        ("G", "default"): g.statistic,
        ("p", "from the likelihood-ratio G"): g.pvalue,
        ("phi", "default"): math.sqrt(chi_square / total),
        ("Cramér's V", "default"): sp.contingency.association(table),
        ("contingency coefficient C", "default"): sp.contingency.association(table, "pearson"),
        ("chi-square", "cells with a count of 0 are skipped"): np.sum((seen - due) ** 2 / due),
        ("chi-square", "the likelihood-ratio G for chi-square"): g.statistic,
        ("chi-square", "divided by the observed count, not the expected"): np.sum(
            (seen - due) ** 2 / seen
        ),
        ("df", "empty rows and columns counted in df"): 9,
        ("p", "empty rows and columns counted in df"): sp.chi2.sf(chi_square, 9),
        ("df", "df from the number of cells"): [15, 16],
        ("uncertainty coefficient", "of y given x"): shared / h_y,
        ("uncertainty coefficient", "of x given y"): shared / h_x,
        ("uncertainty coefficient", "symmetric"): 2 * shared / (h_x + h_y),
        ("Somers' D", "of y given x"): sp.somersd(table).statistic,
        ("Somers' D", "of x given y"): sp.somersd(table.T).statistic,
        ("tau-b", "default"): order.statistic,
        ("p", "asymptotic p with ties in the variance; in Kendall's test"): order.pvalue,
    }  # fmt: skip
    expected |= of_the_book("kendl2", [table], tau="tau-b")
    for words, divisor in {
        "Cramér's V from the longer side of the table": 3,
        "Cramér's V without the 1 taken from the shorter side": 3,
        "Cramér's V from the rows alone": 2,
        "Cramér's V from the columns alone": 3,
        "Cramér's V with df for the shorter side": 6,
        "phi for Cramér's V": 1,
    }.items():
        expected["Cramér's V", words] = math.sqrt(chi_square / total / divisor)
    return "table", (with_an_empty_row,), expected


def tall_table():
    """The longer side is now the rows, which tells apart the divisors that agree on a wide one."""
    table = np.array([[7, 2], [1, 5], [2, 2], [3, 8]])
    phi = math.sqrt(sp.chi2_contingency(table).statistic / table.sum())
    expected = {
        ("Cramér's V", "Cramér's V from the longer side of the table"): phi / math.sqrt(3),
        ("Cramér's V", "Cramér's V without the 1 taken from the shorter side"): phi / math.sqrt(2),
        ("Cramér's V", "Cramér's V from the rows alone"): phi / math.sqrt(3),
        ("Cramér's V", "Cramér's V from the columns alone"): phi,
    }
    return "table", (table,), expected


def two_by_two():
    table, fishers = np.array([[2, 9], [8, 5]]), "Fisher's exact test"
    plain, yates = sp.chi2_contingency(table, False), sp.chi2_contingency(table)
    nearer = sp.fisher_exact(table, "less").pvalue
    mid_p = nearer - sp.hypergeom.pmf(2, 24, 11, 10) / 2
    phi = (2 * 5 - 9 * 8) / math.sqrt(11 * 13 * 10 * 14)
    expected = {
        ("chi-square", "with Yates's correction"): yates.statistic,
        ("p", "with Yates's correction"): yates.pvalue,
        (
            "chi-square",
            "Yates's continuity correction, which cntab1 does not make",
        ): yates.statistic,
        ("p", ONE_SIDED): plain.pvalue / 2,
        ("phi", "with its sign"): phi,
        ("Cramér's V", "with its sign"): phi,
        ("p", fishers): sp.fisher_exact(table).pvalue,
        ("p", f"{fishers}; {ONE_SIDED}"): nearer,
        ("p", f"{fishers}; {FAR_SIDE}"): sp.fisher_exact(table, "greater").pvalue,
        ("p", f"{fishers}; as twice the smaller tail"): 2 * nearer,
        ("p", f"{fishers}; as a mid-p"): 2 * mid_p,
        ("p", f"{fishers}; as a mid-p; {ONE_SIDED}"): mid_p,
    }
    return "table", (table,), expected


def nearly_even():
    table = np.array([[5, 5], [5, 6]])
    in_full = 21 * (abs(5 * 6 - 5 * 5) - 21 / 2) ** 2 / (10 * 11 * 10 * 11)
    expected = {
        ("chi-square", "with Yates's correction"): 0,
        ("chi-square", "with Yates's correction, even past 0"): in_full,
    }
    return "table", (table,), expected


def stephens_p(d, n):
    return special.kolmogorov((math.sqrt(n) + 0.12 + 0.11 / math.sqrt(n)) * d)


def two_samples():
    a, b = np.array([1.0, 2, 2, 4, 5, 7, 9]), np.array([0.0, 3, 5, 5, 8, 10, 11, 12, 13])
    d, n = sp.ks_2samp(a, b).statistic, 7 * 9 / 16
    ahead, behind = (sp.ks_2samp(a, b, side) for side in ("greater", "less"))
    expected = {
        **of_the_book("kstwo", (a, b), d="D", prob="p"),
        ("D", "default"): d,
        ("D", "times √N, where N is the effective n"): d * math.sqrt(n),
        ("D", "times n1·n2"): d * 63,
        ("D", "times √N + 0.12 + 0.11/√N"): d * (math.sqrt(n) + 0.12 + 0.11 / math.sqrt(n)),
        ("D+", "default"): ahead.statistic,
        ("D−", "default"): behind.statistic,
        ("D−", "with its sign"): -behind.statistic,
        ("D", "a one-sided D"): [ahead.statistic, behind.statistic],
        ("p", "asymptotic p by equation 14.3.9"): stephens_p(d, n),
        ("p", "asymptotic p from √N·D alone"): special.kolmogorov(d * math.sqrt(n)),
        ("p", "p from the exact distribution of one sample's D"): sp.ks_2samp(
            a, b, method="asymp"
        ).pvalue,
        ("p", "exact p for two untied samples"): sp.ks_2samp(a, b, method="exact").pvalue,
        ("p", "one-sided, from exp(−2·N·D²); for D+"): math.exp(-2 * n * ahead.statistic**2),
        ("p", "one-sided and exact; for D+"): ahead.pvalue,
        ("p", "one-sided and exact; for D−"): behind.pvalue,
    }
    for words, size in {
        "n1 + n2 for": 16,
        "one sample's size for": 7,
        "samples of equal size assumed in": 3.5,
        "half the mean size for": 4,
        "the smaller size for": 7,
    }.items():
        plain = special.kolmogorov(d * math.sqrt(size))
        expected["p", f"{words} the effective n"] = [stephens_p(d, size), plain]
    return "ks", (a, b), expected


def larger_sample_first():
    a, b = [1, 2, 4, 5, 9], [3, 7, 8]
    d = sp.ks_2samp(a, b).statistic
    expected = {
        ("p", f"{words} for the effective n"): [stephens_p(d, n), special.kolmogorov(d * n**0.5)]
        for words, n in (("one sample's size", 5), ("the smaller size", 3))
    }
    return "ks", (a, b), expected


def two_samples_in_r():
    """From ks.test in R 4.2.2, with exact = TRUE and FALSE."""
    data = [1, 2, 2, 4, 5, 7, 9], [2, 3, 5, 5, 8, 10, 11, 12, 13]
    expected = {
        ("p", "exact p for two samples, allowing for ties"): 0.29755244755245,
        ("p", "asymptotic p from √N·D, with one term under 1, as in R"): 0.418177973413203,
    }
    return "ks", data, expected


def statas_example():
    (source,) = (each for each in read_vectors("printed.jsonl") if "ksmirnov" in each["source"])
    n = 3 * 4 / 7
    shift = 1.04 / 3 + 2.09 / 4 - 1.35 / math.sqrt(n)
    p = sp.norm.cdf(sp.norm.ppf(special.kolmogorov(math.sqrt(n) / 2)) + shift)
    assert f"{p:.3f}" in [figure["printed"] for figure in source["figures"]]
    return "ks", tuple(source["data"].values()), {("p", "Stata's corrected p"): p}


def one_sample():
    x = np.array([-1.9, -0.3, 0.4, 0.6, 1.3])
    test, below = sp.kstest(x, "norm"), sp.norm.cdf(x)
    before, after = (abs(np.arange(k, 5 + k) / 5 - below).max() for k in (0, 1))
    expected = {
        **of_the_book("ksone", (x, sp.norm.cdf), d="D", prob="p"),
        ("D", "times n"): 5 * test.statistic,
        ("D+", "default"): sp.kstest(x, "norm", alternative="greater").statistic,
        ("p", "p from the exact distribution of one sample's D"): test.pvalue,
        ("p", "one-sided and exact; for D−"): sp.kstest(x, "norm", alternative="less").pvalue,
        ("D", "the gap measured on only one side of each step"): [before, after],
    }
    return "ks", (x, sp.norm.cdf), expected


A = np.array([[0.0, 1], [1, 1], [2, 0], [2, 3], [4, 2]])
B = np.array([[1.0, 1], [2, 4], [3, 2], [3, 5]])
# Of a point on a border: the share of it that lies below or to the left, and the share beyond.
ON_A_BORDER = {"lower": (1, 0), "upper": (0, 1), "drop": (0, 0), "split": (0.5, 0.5)}


def shares(origin, points, borders):
    """By (right, upper). Widening and the third edition start from the book's rule."""
    low, high = ON_A_BORDER.get(borders, (1, 0))
    at = points == origin
    sides = np.array([(points < origin) + low * at, (points > origin) + high * at])
    if borders == "third":
        sides[:, at.all(axis=1)] = 0
    return sides[:, :, 0] @ sides[:, :, 1].T / len(points)


def gap(own, other, borders, gain=None):
    gaps = np.array([shares(at, own, borders) - shares(at, other, borders) for at in own])
    if borders == "third":
        return np.max(abs(gaps) + (gaps > 0) * (gain or 1 / len(own)))
    if borders == "widen":  # the origin is taken out, and counted in any quadrant or in none
        gaps[:, 0, 0] -= 1 / len(own)
        return max(abs(gaps).max(), abs(gaps + 1 / len(own)).max())
    return abs(gaps).max()


def distance(a, b, borders):
    return (gap(a, b, borders) + gap(b, a, borders)) / 2


def plane():
    rules = {
        "borders: lower, as in the book": "lower",
        "borders: drop": "drop",
        "borders: split": "split",
        "borders: widen": "widen",
        "borders: as in the third edition": "third",
        "borders: upper, the mirror image of the book's": "upper",
    }
    gaps = {name: (gap(A, B, rule), gap(B, A, rule)) for name, rule in rules.items()}
    books, points, d = next(iter(rules)), np.concatenate([A, B]), distance(A, B, "lower")
    splits = [
        distance(points[list(rows)], np.delete(points, rows, 0), "lower")
        for rows in combinations(range(9), 5)
    ]
    expected = {
        **of_the_book("ks2d2s", (*A.T, *B.T), d="D", prob="p"),
        ("p", f"{books}; asymptotic p by equation 14.7.1"): float(oracle.ks2d2s(*A.T, *B.T).prob),
        ("p", f"{books}; exact p"): np.mean(np.array(splits) > d - 1e-9),
        ("D", "borders: drop; times 2·n1·n2"): 40 * distance(A, B, "drop"),
        ("D", "the third edition's 1/n1 for origins from sample 2 as well"): (
            gap(A, B, "third") + gap(B, A, "third", gain=1 / len(A))
        )
        / 2,
        ("D", "the larger of D1 and D2, not their mean"): list(map(max, gaps.values())),
        ("D", "the sum of D1 and D2, not their mean"): list(map(sum, gaps.values())),
        ("D", "origins from the first sample only"): [d1 for d1, _ in gaps.values()],
        ("D", "origins from the second sample only"): [d2 for _, d2 in gaps.values()],
    }
    for name, (d1, d2) in gaps.items():
        expected |= {("D1", name): d1, ("D2", name): d2, ("D", name): (d1 + d2) / 2}
    return "ks2d", (A, B), expected


def the_books_fault_with_ties():
    data = [2, 2, 2, 2], [2, 3]
    fault = "the book's fault with ties: the gap is measured inside a run of equal values"
    return "ks", data, {("D", fault): float(nr_port.kstwo(*data, precision="double").d)}


def ties_taken_from_one_sample_first():
    """Taken from x first, the 2s leave the shares at 1 and 0. From y first, at 1/4 and 3/4."""
    data = [1, 2, 2, 2], [2, 2, 2, 3]
    return "ks", data, {("D", "ties broken in favour of one sample"): [1, 1 / 2]}


EXAMPLES = [
    pearson, spearman, untied_spearman, kendall, wide_table, tall_table, two_by_two, nearly_even,
    two_samples, larger_sample_first, two_samples_in_r, the_books_fault_with_ties,
    ties_taken_from_one_sample_first, statas_example, one_sample, plane,
]  # fmt: skip
