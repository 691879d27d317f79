"""`textbook.match`, on figures that books, manuals and other programs print."""

from itertools import product

import numpy as np
import pytest
import scipy.stats

from nr_port import textbook
from nr_port.textbook._reproduce.printed import read_figure
from tests.support import read_vectors

SOURCES = read_vectors("printed.jsonl")
SLIDES = [4, 4, 7, 25, 7, 17, 16, 9, 21, 7], [16, 8, 8, 20, 16, 15, 12, 20, 25, 8]
TUNA = tuple(SOURCES[1]["data"].values())
JOBS = [[1, 3, 10, 6], [2, 3, 10, 7], [1, 6, 14, 12], [0, 1, 9, 11]]
# From each variant as the vectors describe it, to words that our explanation must have.
WORDS = {
    "single precision, or cut off": "cut off",
    "normal, with no continuity correction": "with ties in the variance",
    "the no-ties shortcut on midranks, a mistake": "no-ties shortcut",
    "cut off, not rounded": "cut off",
    "one-sided, in the wrong tail": "lean away",
    "Student's t": "Student's t",
    "the plain limit, Q(√Ne·D)": "√N·D alone",
    "Stata's correction": "Stata's corrected",
    "one-sided, exp(−2·Ne·D₊²)": "for D+",
    "one-sided, exp(−2·Ne·D₋²)": "for D−",
    "2·n1·n2·D, borders dropped": "drop; times 2·n1·n2",
    "√Ne·D, borders dropped": "drop; times √N",
    "default": "",
}


def best(test, *data, printed, **summary):
    return [each[0] for each in textbook.match(test, *data, printed=printed, **summary)]


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source["source"][:30])
def test_every_recorded_figure_is_explained(source):
    printed = [figure["printed"] for figure in source["figures"]]
    found = textbook.match(source["test"], *source["data"].values(), printed=printed)
    for figure, matches in zip(source["figures"], found, strict=True):
        (words,) = (ours for theirs, ours in WORDS.items() if figure["variant"].startswith(theirs))
        # Where two conventions give the same value, the figure cannot tell them apart.
        likeliest = [each for each in matches if each.value == matches[0].value]
        assert matches[0].quantity.startswith(figure["quantity"])
        assert matches[0].is_mistake == ("mistake" in figure["variant"])
        assert any(words in f"{each.variant} {each.fit}" for each in likeliest)


def scipys_figures(seed):
    """With the quantity that each is, as a peer computes them."""
    rng = np.random.default_rng(seed)
    x = rng.normal(size=11).round(seed % 2 * 5 + 1)
    y = (x / 2 + rng.normal(size=11)).round(seed % 2 * 5)
    r = scipy.stats.pearsonr(x, y)
    low, high = r.confidence_interval(0.9)
    yield "pearson", (x, y), {"r": r.statistic, "p": r.pvalue, "lower": low, "upper": high}
    rho = scipy.stats.spearmanr(x, y, alternative="greater")
    yield "spearman", (x, y), {"rho": rho.statistic, "p": rho.pvalue}
    yield "kendall", (x, y), dict(zip(["tau", "p"], scipy.stats.kendalltau(x, y), strict=True))
    yield "kendall", (x, y), {"tau": scipy.stats.somersd(x, y).statistic}
    yield "ks", (x, y[:8]), {"p": scipy.stats.ks_2samp(x, y[:8]).pvalue}
    yield "ks", (x, scipy.stats.norm.cdf), {"p": scipy.stats.kstest(x, "norm").pvalue}
    table = rng.integers(2, 30, (2, 2 + seed % 2))
    chi_square, p, *_ = scipy.stats.chi2_contingency(table)
    g = scipy.stats.chi2_contingency(table, False, "log-likelihood")
    v = scipy.stats.contingency.association(table)
    figures = {"chi-square": chi_square, "p": p, "G": g.statistic, "Cramér's V": v}
    yield "table", (table,), figures
    yield "table", (table[:, :2],), {"p": scipy.stats.fisher_exact(table[:, :2]).pvalue}


@pytest.mark.parametrize("seed", range(4))
def test_scipys_figures_are_explained_to_all_their_digits(seed):
    for test, data, figures in scipys_figures(seed):
        found = textbook.match(test, *data, printed=[f"{value:.17g}" for value in figures.values()])
        for quantity, matches in zip(figures, found, strict=True):
            assert matches, (test, quantity)
            assert not matches[0].is_mistake
            assert any(each.quantity.startswith((quantity, "Somers")) for each in matches)


@pytest.mark.parametrize(
    ("test", "data", "printed", "quantity", "words"),
    [
        # As R prints them.
        ("kendall", TUNA, "T = 26", "concordant pairs", ""),
        ("kendall", TUNA, "p-value = 0.05972", "p", "exact p; one-sided"),
        ("spearman", TUNA, "S = 48", "R's S", ""),
        ("spearman", TUNA, "p-value = 0.0484", "p", "one-sided"),
        ("table", ([[3, 1], [1, 3]],), "p=0.2429", "p", "Fisher's exact test; one-sided"),
        ("table", ([[762, 327, 468], [484, 239, 477]],), "X-squared = 30.07", "chi-square", ""),
        ("table", ([[762, 327, 468], [484, 239, 477]],), "2.954e-07", "p", ""),
        ("table", (JOBS,), "p=0.7827", "p", "Fisher's"),
        ("table", ([[21, 9], [12, 18]],), "χ²(1) = 4.31", "chi-square", "Yates"),
    ],
)
def test_figures_of_other_sources(test, data, printed, quantity, words):
    (found,) = best(test, *data, printed=[printed])
    assert (found.quantity, found.is_mistake) == (quantity, False)
    assert words in found.variant


@pytest.mark.parametrize(
    ("text", "fits", "does_not"),
    [
        (".594", 0.5936, 0.5934),
        ("0.292650E-03", 2.926496e-4, 2.92649e-4),
        ("−0,76", -0.7649, 0.76),
        ("<0.001", 0.0009, 0.0011),
        ("p > .05", 0.3, 0.04),
        ("0.59", 0.5999, 0.6001),
        ("-0.59", -0.5999, -0.5849),
        ("0.60000000000000097", 0.6, 0.600001),
        ("2.9 × 10⁻⁴", 2.93e-4, 2.9e-3),
        ("4.7%", 0.0468, 4.7),
        ("1,700", 1700, 17),
        ("1.5D-02", 0.015, 1.5),
        ("0.76**", 0.76, 0.78),
        ("4/9", 4 / 9, 0.4444),
    ],
)
def test_figures_are_read_as_printed(text, fits, does_not):
    assert read_figure(text).fit(fits)
    assert not read_figure(text).fit(does_not)


def test_a_long_figure_that_is_right_only_to_six_digits_is_said_to_be_so():
    assert read_figure("0.60000000000000097").fit(0.600000001).startswith("to six digits")
    assert not read_figure("0.9000001").fit(0.9)


def test_one_explanation_for_all_the_figures_comes_first():
    """Alone, p = 0.07 is the right p cut off. Beside 0.594, it follows from the shortcut."""
    assert not best("spearman", *SLIDES, printed=["p=0.07"])[0].is_mistake
    rho, p = best("spearman", *SLIDES, printed=["0.594", "p=0.07"])
    assert rho.is_mistake
    assert p.variant.startswith(rho.variant)
    assert (rho.right_value, p.right_value) == pytest.approx(scipy.stats.spearmanr(*SLIDES))


def test_few_digits_could_be_chance_unless_they_are_the_plain_default():
    one_sided = scipy.stats.pearsonr(*TUNA).pvalue / 2
    assert best("pearson", *TUNA, printed=[f"{one_sided:.2f}"])[0].could_be_chance
    assert not best("pearson", *TUNA, printed=[f"{one_sided:.6f}"])[0].could_be_chance
    assert not best("pearson", *TUNA, printed=["0.57"])[0].could_be_chance


def test_a_label_narrows_the_search():
    assert best("pearson", *TUNA, printed=["t(7) = 1.84"])[0].quantity == "t"
    (found,) = textbook.match("pearson", *TUNA, printed=["p=0.571182"])
    assert found == []
    assert {each.quantity for each in found.nearest} == {"p"}


@pytest.mark.parametrize("source", SOURCES[1:], ids=lambda source: source["test"])
def test_made_up_figures_seldom_match(source):
    made_up = [f"{value:.6f}" for value in np.random.default_rng(0).uniform(0.1, 1, 300)]
    found = textbook.match(source["test"], *source["data"].values(), printed=made_up)
    assert sum(map(bool, found)) <= 0.03 * len(made_up)


@pytest.mark.parametrize(
    ("x", "y", "words"),
    [
        (TUNA[0][:3] + TUNA[0][4:], TUNA[1][:3] + TUNA[1][4:], "row 4 left out"),
        ([*TUNA[0][:3], 35.3, *TUNA[0][4:]], TUNA[1], "53.3 in row 4 of x read as 35.3"),
    ],
)
def test_a_slip_in_the_data(x, y, words):
    printed = [f"{value:.5f}" for value in scipy.stats.pearsonr(x, y)]
    r, p = best("pearson", *TUNA, printed=printed)
    assert (r.variant, r.is_mistake) == (words, True)
    assert p.variant.startswith(words)


def test_a_slip_must_account_for_every_figure():
    without_a_row = scipy.stats.pearsonr(*(each[:3] + each[4:] for each in TUNA)).statistic
    r, t = textbook.match("pearson", *TUNA, printed=[f"r={without_a_row:.6f}", "t=1.8411"])
    assert (r, t[0].is_mistake) == ([], False)


@pytest.mark.parametrize("table", [[[3, 0, 2], [1, 4, 1], [0, 2, 3]], [[2, 0, 1, 3], [0, 3, 2, 0]]])
def test_fishers_test_by_its_definition(table):
    rows, columns = np.sum(table, 1), np.sum(table, 0)
    law = scipy.stats.random_table(rows, columns)
    each_row = (
        [row for row in product(*(range(c + 1) for c in columns)) if sum(row) == total]
        for total in rows
    )
    tables = [each for each in product(*each_row) if (np.sum(each, 0) == columns).all()]
    p = sum(chance for chance in law.pmf(tables) if chance <= law.pmf(table) * (1 + 1e-9))
    assert best("table", table, printed=[f"{p:.11f}"])[0].variant == "Fisher's exact test"


def test_a_summary_allows_for_the_rounding_of_r():
    # r = 0.445 and 0.455 give p = 0.0493 and 0.0438.
    for p in ("p=0.0465", "p=0.0492", "p=0.0439"):
        assert "Student's t" in best("pearson", printed=[p], r="0.45", n=20)[0].variant
    assert not textbook.match("pearson", printed=["t=2.19"], r="0.45", n=20)[0]


@pytest.mark.parametrize(
    ("test", "data", "keywords", "cause"),
    [
        ("anova", SLIDES, {}, "test must be"),
        ("pearson", SLIDES, {"printed": ["about a half"]}, "cannot read"),
        ("pearson", SLIDES, {"printed": ["omega=0.5"]}, "label 'omega'"),
        ("pearson", SLIDES, {"printed": []}, "at least one"),
        ("pearson", SLIDES[:1], {}, "needs x and y"),
        ("pearson", ([1, 2, 3], [1, 2]), {}, "length"),
        ("pearson", ([1, 2, 3], [2, 2, 2]), {}, "does not vary"),
        ("pearson", SLIDES, {"r": "0.4", "n": 9}, "either the data"),
        ("pearson", (), {"r": "1.4", "n": 9}, "between -1 and 1"),
        ("table", (), {"r": "0.4", "n": 9}, "r and n are for"),
        ("ks2d", SLIDES, {}, "shape"),
        ("ks", (SLIDES[0], "gamma"), {}, 'a cdf or "normal"'),
        ("ks", (), {}, "needs the data"),
        ("pearson", (), {"printed": "r = .45, p = .04"}, "with its df or N"),
        ("pearson", (), {"printed": "r(18) = .45"}, "nothing of one another"),
        ("pearson", (), {"printed": "r(18) = 1.45, p = .04"}, "between -1 and 1"),
        ("table", (), {"printed": "chi2 = 4.3, df = 1.5, p = .04"}, "whole number"),
        ("betai", (2, 3), {}, "needs its arguments: a, b, x"),
    ],
)
def test_refusals(test, data, keywords, cause):
    with pytest.raises(ValueError, match=cause):
        textbook.match(test, *data, **{"printed": ["0.5"]} | keywords)


def test_a_direct_fit_beats_one_for_a_roughly_printed_coefficient():
    # 35,126 of the 9! orders give |rho| >= 0.6: p = 0.0968.
    (found,) = textbook.match("spearman", r=".6", n=9, printed="p=.097")
    assert (found[0].fit, round(found[0].value, 4)) == ("rounded", 0.0968)


def test_the_nearest_values_include_the_usual_one():
    (found,) = textbook.match("pearson", r=".38", n=28, printed="p<.01")
    usual = 2 * scipy.stats.t.sf(0.38 * (26 / (1 - 0.38**2)) ** 0.5, 26)
    assert pytest.approx(usual) in [each.value for each in found.nearest]
