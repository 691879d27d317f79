"""What a report says is tried first: its limits, its advice, its causes and its examples."""

import math

import numpy as np
import pytest
from scipy import special, stats

import nr_port
from nr_port import oracle
from nr_port._variants.conventions.plane import DISTANCES
from nr_port._variants.shapes import truth_for
from nr_port.validation import assert_valid, cases, validate
from nr_port.validation._cases import searches, suites
from tests.support import some_thorough
from tests.validation.routine_faults import spoilt

thorough = pytest.mark.thorough


def pasted(failure):
    names = {}
    exec(failure.reproducer, names)
    return [names[name] for name in failure.case.arguments]


def rho_with_a_32_bit_sum(x, y):
    def ties(column):
        runs = np.unique(column, return_counts=True)[1].astype(np.int32)
        return float((runs**3 - runs).sum(dtype=np.int32)) / cubic

    cubic = len(x) ** 3 - len(x)
    gaps = np.sum((stats.rankdata(x) - stats.rankdata(y)) ** 2)
    top = 1 - 6 * gaps / cubic - (ties(x) + ties(y)) / 2
    return top / math.sqrt((1 - ties(x)) * (1 - ties(y)))


def nan_for_a_perfect_order(x, y):
    rho, p = stats.spearmanr(x, y)
    return rho, math.nan if abs(rho) > 1 - 1e-15 else p


def one_for_a_faint_r(x, y):
    r, p = stats.pearsonr(x, y)
    return r, 1.0 if abs(r) < 3e-5 else p


def zero_p_near_a_line(x, y):
    r, p = stats.pearsonr(x, y)
    return r, 0.0 if abs(r) > 0.99999 and len(x) < 60 else p


def zero_for_a_fainter_r(x, y):
    r = np.corrcoef(x, y)[0, 1]
    return 0.0 if abs(r) < 1e-8 else r


def refusing_in_a_corner(a, b, x):
    if a <= 1 and 0.1 <= x < 0.3 and special.betaincc(a, b, x) == 0:
        raise ArithmeticError
    return special.betainc(a, b, x)


ONLY_IN_SUITE_4 = {
    "a tiny r": ("pearson", zero_for_a_fainter_r),
    "a perfect order": ("spearman", nan_for_a_perfect_order),
    "a faint r": ("pearson", one_for_a_faint_r),
    "nearly a line": ("pearson", zero_p_near_a_line),
    "a corner": ("betai", refusing_in_a_corner),
}


@pytest.mark.parametrize("name", some_thorough(ONLY_IN_SUITE_4, 5))
@pytest.mark.usefixtures("brief_search")
def test_suite_4_catches_what_suite_3_lacks(name, monkeypatch):
    monkeypatch.setattr(suites, "extreme_samples", searches.extreme_samples)
    target, function = ONLY_IN_SUITE_4[name]
    assert not validate(function, target, edge=False).ok
    assert validate(function, target, edge=False, suite=3).ok


def test_suite_4_has_the_extremes_that_it_claims():
    found = {"search-perfect": [], "search-near-zero": [], "search-long-ties": []}
    for case in cases("spearman"):
        found.get(case.group, []).append(case.python_arguments())
    rhos = [stats.spearmanr(*each).statistic for each in found["search-perfect"]]
    assert {1, -1} <= set(np.round(rhos, 15))
    assert any(0.9999 < abs(rho) < 1 - 1e-15 for rho in rhos)
    sizes = [abs(float(oracle.pearsn(*each).r)) for each in found["search-near-zero"]]
    assert 0 in sizes
    assert {math.floor(math.log10(size)) for size in sizes if size} >= set(range(-9, -3))
    runs = [np.unique(c, return_counts=True)[1].max() for e in found["search-long-ties"] for c in e]
    assert max(runs) > 1300


def test_an_infinite_argument_is_an_edge_case_and_cannot_hang_the_run():
    def waits_for_a_limit(x):
        while not abs(x - x) < 1:
            pass
        return math.erfc(x)

    assert_valid(math.erfc, "erfcc", strict=True)
    report = assert_valid(waits_for_a_limit, "erfcc")
    assert [f.expected for f in report.edge_failures] == [0, 2]
    assert all(f.when.startswith("seen, for example, at x =") for f in report.edge_failures)


@pytest.mark.parametrize(
    ("target", "limit", "is_at_it"),
    [
        ("spearman", {"largest": 77}, lambda x, y: len(x) == 77),
        ("kendall", {"min_n": 3}, lambda x, y: len(x) == 3),
        ("kstwo", {"min_n": 13}, lambda x, y: min(len(x), len(y)) == 13),
        ("betai", {"largest": 321}, lambda a, b, x: 0.89 * 321 < max(a, b) <= 321),
        ("cntab1", {"largest": 5000}, lambda table: 4500 <= table.sum() <= 5000),
        ("erfcc", {"p_floor": 1e-12}, lambda x: 1e-12 <= math.erfc(x) < 1e-10),
        ("pearson", {"p_floor": 1e-9}, lambda x, y: 1e-9 <= stats.pearsonr(x, y)[1] < 1e-7),
    ],
)
def test_a_stated_limit_gets_cases_just_inside_it(target, limit, is_at_it):
    added = [case for case in cases(target, **limit) if case.group == "search-limit"]
    assert added
    assert all(is_at_it(*case.python_arguments()) for case in added)
    assert cases(target, suite=3, **limit) == cases(target, suite=3)


@thorough
def test_a_limit_is_advised_only_if_the_code_is_right_up_to_it():
    """A run of 1,291 is the shortest whose cube passes 32 bits."""
    report = validate(rho_with_a_32_bit_sum, "spearman", edge=False)
    assert "sum of the cubes" in report.failures[0].diagnosis
    assert any("use --largest 1000 " in note for note in report.notes)
    assert_valid(rho_with_a_32_bit_sum, "spearman", edge=False, largest=1000)
    failure = validate(rho_with_a_32_bit_sum, "spearman", edge=False, largest=1300).failures[0]
    x, y = pasted(failure)
    assert len(x) == 1300
    assert rho_with_a_32_bit_sum(x, y) == failure.got


@thorough
def test_a_refusal_is_searched_for_below_the_first_that_the_suite_meets():
    def refusing(a, b, x):
        return math.nan if min(a, b) > 1e5 and abs(x - 0.5) < 1e-3 else special.betainc(a, b, x)

    assert assert_valid(refusing, "betai").first_refusal[1] == pytest.approx(1e5, rel=0.02)
    old = assert_valid(refusing_in_a_corner, "betai", suite=3)
    assert "first refuses" not in str(old)
    assert any(note.startswith("Outside this suite") for note in old.notes)


def series_that_gives_up(a, x):
    steps = np.cumprod(x / (a + np.arange(1, 201)))
    return special.gammaincc(a, x) if x >= a + 1 or steps[-1] <= 1e-10 * (1 + steps.sum()) else 1.0


def loose_series(a, x):
    if not 0 < x < min(a + 1, 50):
        return special.gammaincc(a, x)
    terms = np.cumprod([1, *(x / (a + np.arange(1, 400)))])
    kept = terms[: 1 + np.argmax(terms < 1e-3 * np.cumsum(terms))]
    return 1 - kept.sum() * math.exp(a * math.log(x) - x - math.lgamma(a + 1))


def stuck_on_underflow(a, b, x):
    is_lost = min(a, b) > 500 and x < 1 and special.betaincc(a, b, x) == 0
    return 0.0 if is_lost else special.betainc(a, b, x)


def only(function, where, value):
    return lambda *arguments: value if where(*arguments) else function(*arguments)


def with_a_doubled_count(x, y):
    tau = stats.kendalltau(x, y).statistic
    return tau / math.sqrt(1 + (len(set(x)) / len(x)) ** 3)


def drifting(a, x):
    return special.gammaincc(a, x) * (1 + a * (2 + math.sin(1e3 * x)) / 1e6)


def slightly_off_at_the_mean(a, x):
    is_off = a > 4000 and abs(x - a) < math.sqrt(a) / 2
    return special.gammaincc(a, x) * (1 + is_off * 1e-6 * (7 + 2 * math.sin(1e3 * x)))


CAUSES = {
    "infinity": ("erfcc", only(math.erfc, lambda x: 2 < x < 3, math.inf), "it returns infinity"),
    "NaN": ("erfcc", only(math.erfc, lambda x: 2 < x < 3, math.nan), "it returns NaN"),
    "0, but not in the whole tail": (
        "erfcc", only(math.erfc, lambda x: 5 < x < 9, 0.0), "an answer stuck at 0"
    ),
    "underflow": ("betai", stuck_on_underflow, "an answer stuck at 0 where a tail underflows"),
    "giving up": ("gammq", series_that_gives_up, "a limit on iterations"),
    "stopping early": (
        "gammq", loose_series, "too few iterations at every size, as a loose stopping rule leaves"
    ),
    "a factor in part": ("kendall", with_a_doubled_count, "a constant factor of 1/√2"),
    "a drift": ("gammq", drifting, "the cause is unknown, but the error grows with a"),
    # These fail where a known cause would, but not in its way.
    "not Γ": (
        "betai", spoilt(special.betainc, lambda a, b, x: a + b > 171.6), "the cause is unknown"
    ),
    "not an approximation that is as nearly right": (
        "gammq", slightly_off_at_the_mean, "the cause is unknown"
    ),
    "not iterations": (
        "gammq",
        spoilt(special.gammaincc, lambda a, x: a > 400 and abs(x - a) < 2 * math.sqrt(a)),
        "the cause is unknown",
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", some_thorough(CAUSES, 11))
@pytest.mark.usefixtures("brief_search")
def test_a_cause_says_no_more_than_the_answers_show(name):
    target, function, diagnosis = CAUSES[name]
    report = validate(function, target, edge=False)
    assert report.failures[0].diagnosis == diagnosis
    assert "What to do: " in str(report)


def test_a_mistake_that_fits_only_the_suites_own_cases_is_not_named():
    known = {case.arguments["x"] for case in cases("erfcc", suite=1)}

    def halved_on_those(x):
        return math.erfc(x) * (0.5 if x in known else 0.7 + 0.1 * math.sin(1e4 * x))

    report = validate(halved_on_those, "erfcc", suite=1, edge=False, precision="double")
    assert {failure.diagnosis for failure in report.failures} == {"the cause is unknown"}


@thorough
def test_a_correction_that_is_made_only_sometimes_is_named():
    def with_yates_for_small_counts(table):
        table = table[table.any(axis=1)][:, table.any(axis=0)]
        is_small = stats.contingency.expected_freq(table).min() < 5
        return {"chisq": stats.chi2_contingency(table, correction=is_small).statistic}

    report = validate(with_yates_for_small_counts, "cntab1", edge=False)
    assert "Yates" in report.failures[0].diagnosis


def test_a_limit_that_itself_fails_is_inside_the_condition():
    report = validate(spoilt(math.erfc, lambda x: 3 < x <= 4), "erfcc", edge=False)
    assert {failure.when for failure in report.failures} == {"x > 3 and x ≤ 4"}


@thorough
def test_the_tolerance_adds_no_clause_to_a_condition():
    def guarded(x, y):
        return stats.pearsonr(x, y)[0] / (1 + 1e-12 / (np.std(x) * np.std(y)))

    report = validate(guarded, "pearson", edge=False)
    (when,) = {failure.when for failure in report.failures if failure.strikes}
    assert when.startswith(("sd(x)·sd(y) < ", "√(Sxx·Syy) < "))
    assert not {"and", "with"} & set(when.split())


@thorough
@pytest.mark.usefixtures("brief_search")
@pytest.mark.filterwarnings("ignore::nr_port.stats.ApproximationWarning")
def test_an_example_is_wrong_under_every_border_rule():
    def sometimes_the_books(a, b):
        rule = "lower" if len(a) < 7 else "drop"
        d = nr_port.stats.ks2d(a, b, borders=rule, method="asymptotic").statistic
        return d + 1e-3 * (len(a) == 25)

    report = validate(sometimes_the_books, "ks2d", edge=False)
    for diagnosis in {failure.diagnosis for failure in report.failures}:
        first = next(failure for failure in report.failures if failure.diagnosis == diagnosis)
        a, b = map(np.array, pasted(first))
        truth = truth_for("ks2d", {"a": a.tolist(), "b": b.tolist()})
        is_right = any(rule.formula(truth).admits(sometimes_the_books(a, b)) for rule in DISTANCES)
        assert is_right == ("border rule changes" in diagnosis)
    assert "no one convention gives all" in str(report)
