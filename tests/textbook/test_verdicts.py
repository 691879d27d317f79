"""The verdicts of `textbook.match`: it accuses no right figure, and seldom invents a mistake."""

import numpy as np
import pytest
import scipy.stats

from benchmarks.verdicts import measuring, right, wrong
from nr_port import betai
from nr_port.textbook import match
from nr_port.textbook.internal import distribution_named
from tests.support import read_vectors

pytestmark = pytest.mark.filterwarnings("ignore")

SLIDES = [4, 4, 7, 25, 7, 17, 16, 9, 21, 7], [16, 8, 8, 20, 16, 15, 12, 20, 25, 8]


def verdicts(test, *data, **keywords):
    return [each.verdict for each in match(test, *data, **keywords)]


@pytest.mark.parametrize(
    "source", read_vectors("printed-more.jsonl"), ids=lambda source: source["source"][:30]
)
def test_every_recorded_figure_gets_its_verdict(source):
    given = source["data"]
    data = given.get("at") or [distribution_named(v) if k == "cdf" else v for k, v in given.items()]
    found = verdicts(source["test"], *data, printed=[f["printed"] for f in source["figures"]])
    for figure, verdict in zip(source["figures"], found, strict=True):
        is_open = figure["verdict"] == "explained"
        assert verdict in (("right", "mistake") if is_open else (figure["verdict"],)), figure


# Seeds from 18 to 29 draw the small and the perfect data, and the tables with an empty row.
@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(k, marks=() if k in (18, 21, 25, 26) else pytest.mark.thorough)
        for k in range(12, 30)
    ],
)
def test_right_figures_make_the_round_trip(seed):
    case = measuring.case_of(seed)
    figures = [*right.from_stats(*case), *right.from_scipy(*case)]
    found = measuring.of_right_figures(*case, figures, [2, 6])
    assert found
    assert [each.printed for each in found if each.verdict != "right"] == []


@pytest.mark.thorough
def test_a_figure_with_an_unknown_cause_is_seldom_given_a_mistake():
    found = [
        each.verdict
        for cause in wrong.UNKNOWN_CAUSES
        for digits in (2, 3, 4)
        for each in measuring.of_an_unknown_cause(1, cause, digits)
    ]
    assert len(found) >= 12
    assert found.count("mistake") <= 0.05 * len(found)


@pytest.mark.thorough
def test_the_common_mistakes_are_named_from_three_digits():
    found = {words: measuring.of_a_common_mistake(1, words, 3) for words in wrong.COMMON_MISTAKES}
    named = [k for k, f in found.items() if f and f.verdict == "mistake" and k in f[0].variant]
    assert len(named) >= 0.8 * len(found)


@pytest.mark.parametrize(
    ("test", "data", "printed", "variant"),
    [
        # Of the 21 tables with these totals, only this one is so extreme.
        ("table", [[[10, 10, 0], [0, 0, 1]]], "p=0.04762", "Fisher's exact test"),
        ("spearman", [[1, 2, 3, 4, 5], [1, 4, 9, 16, 25]], "p=0.01667", "exact p"),  # 2/5!
    ],
)
def test_an_exact_p_is_counted_however_far_it_is_from_the_asymptotic(test, data, printed, variant):
    (found,) = match(test, *data, printed=printed)
    assert (found.verdict, found[0].variant) == ("right", variant)


def test_a_whole_number_is_preferred_to_one_that_rounds_to_it():
    x, y = [10, 15, 12, 15, 18, 20, 12, 25], [8, 10, 10, 12, 15, 15, 9, 20]
    assert [each.quantity for each in match("spearman", x, y, printed="3")[0]][:2] == ["d", "R's S"]


def test_a_weak_fit_is_only_a_possibility():
    (found,) = match("spearman", *SLIDES, printed="rho=0.59")
    assert (found.verdict, found[0].is_mistake, found[0].could_be_chance) == (
        "unexplained",
        True,
        True,
    )
    assert found.nearest[0].value == pytest.approx(scipy.stats.spearmanr(*SLIDES).statistic)


def test_other_wrong_figures_weaken_a_mistake():
    assert verdicts("spearman", *SLIDES, printed="rho=0.594") == ["mistake"]
    others = ["p=0.9123", "t=7.123", "S=11.12", "z=9.123"]
    assert set(verdicts("spearman", *SLIDES, printed=["rho=0.594", *others])) == {"unexplained"}


def test_more_digits_do_not_make_a_fit_on_the_steps_of_d_any_better():
    """With ties taken from one sample first, D is 1/2. But so it is after many other slips."""
    (found,) = match("ks", [1, 2, 2, 2], [2, 2, 2, 3], printed="D=0.750000")
    assert found.verdict == "unexplained"


def test_the_stated_side_and_level_are_checked():
    test = scipy.stats.pearsonr(*SLIDES)
    half, (low, high) = f"{test.pvalue / 2:.5f}", test.confidence_interval(0.9)
    (unstated,), (stated,), (misstated,) = (
        match("pearson", *SLIDES, printed=f"p = {half}{words}")
        for words in ("", ", one-tailed", " (two-tailed)")
    )
    assert (unstated.verdict, stated.verdict, misstated.verdict) == ("right", "right", "mistake")
    assert unstated[0].two_sided_value == pytest.approx(test.pvalue)
    assert misstated[0].right_value == pytest.approx(test.pvalue)
    for level, verdict in ((90, "right"), (95, "mistake")):
        printed = f"{level}% CI [{low:.5f}, {high:.5f}]"
        assert verdicts("pearson", *SLIDES, printed=printed) == [verdict] * 2


@pytest.mark.parametrize("printed", ["0", "1", "inf"])
def test_so_plain_a_figure_shows_no_mistake(printed):
    assert verdicts("pearson", [1, 2, 3], [1, 3, 2], printed=f"t = {printed}") == ["unexplained"]


def test_no_far_tail_meets_a_bound():
    assert verdicts("pearson", r=".80", n=20, printed="p > .05") == ["unexplained"]


@pytest.mark.parametrize(
    ("test", "printed", "expected"),
    [
        ("pearson", "r(18) = .45, p = .046", "right"),
        ("pearson", "r(28) = .45, p = .046", "unexplained"),
        ("pearson", "r = .45, N = 20, 95% CI [.01, .74]", "right"),
        ("pearson", "r(18) = .45, N = 25", "unexplained"),
        ("pearson", "r(18) = .45, p = .046; r(28) = .10, p = .60", "right"),
        ("pearson", "t(18) = 2.10, p = .050", "right"),
        # Each fits some r that rounds to .45, but not the same one.
        ("pearson", "r = .45, t(18) = 2.165, p = .049", "unexplained"),
        ("spearman", "S = 48, rho = 0.6, p-value = 0.0968", "right"),
        ("kendall", "T = 26, tau = 0.4444444, p-value = 0.1194", "right"),
        ("kendall", "tau = .44, z = 1.96, p = .050", "right"),
        ("table", "χ²(1, N = 100) = 3.84, p = .050, φ = .196", "right"),
        ("table", "X-squared = 99, df = 7, p-value = 0.119", "unexplained"),
    ],
)
def test_without_data_the_figures_must_agree(test, printed, expected):
    *others, last = verdicts(test, printed=printed)
    assert (set(others), last) == ({"right"}, expected)


@pytest.mark.parametrize(("printed", "value"), [("p=1/22", 1 / 22), ("p=.0490", 0.049)])
def test_the_value_shown_is_the_one_that_fits(printed, value):
    (found,) = match("pearson", r=".45", n=20, printed=printed)
    assert (found.verdict, found[0].value) == ("right", pytest.approx(value))


def test_kendalls_test_of_a_table_has_its_programs():
    table = np.array([[17, 9, 8], [6, 5, 1], [3, 5, 4], [1, 2, 5]])
    p = scipy.stats.kendalltau(*right.rows_of(table)).pvalue
    assert any(
        "SciPy" in each for each in match("table", table, printed=f"p={p:.6f}")[0][0].programs
    )


def test_r_is_credited_with_a_one_sided_p():
    p = scipy.stats.pearsonr(*SLIDES, alternative="greater").pvalue
    assert match("pearson", *SLIDES, printed=f"p={p:.6f}")[0][0].programs == ("R", "SciPy")


def test_a_simple_fraction_shows_no_mistake():
    """Gamma is 6/8 here, as tau-b is for a great many other small samples."""
    x, y = [1, 2, 3, 4, 4], [1, 3, 2, 4, 3]
    assert match("kendall", x, y, printed="0.7500")[0][0].quantity == "gamma"
    assert verdicts("kendall", x, y, printed="tau-b = 0.7500") == ["unexplained"]


def test_a_table_of_a_function():
    true, books = scipy.special.betainc(30, 10, 0.8), betai(30, 10, 0.8, precision="single")
    printed = [f"{value:.7f}" for value in (true, books, 1 - true, 0.7586)]
    found = match("betai", 30, 10, 0.8, printed=printed)
    assert [each.verdict for each in found] == ["right", "right", "mistake", "unexplained"]
    assert [each[0].variant for each in found[:2]] == [
        "default",
        "the book's betai in single precision",
    ]
    assert (found[1][0].usual_value, found[2][0].right_value) == pytest.approx((true, true), 1e-12)
