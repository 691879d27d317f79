"""Calls that do not fit, results with only some outputs, and functions that print."""

import math

import pytest
from scipy import special, stats

from nr_port import oracle
from nr_port import stats as our_stats
from nr_port.validation import validate
from tests.editions import running
from tests.editions.test_functions import NODE, R


def judged(function, target, **keywords):
    return validate(function, target, **{"suite": 1, "edge": False} | keywords)


def from_a_file(folder, subject, text, *flags, status):
    running.written(folder, {subject.partition(":")[0]: text})
    (report,) = running.validate(folder / subject, "--no-edge", *flags, status=status)
    return report


@pytest.mark.parametrize(
    ("function", "target", "words"),
    [
        (our_stats.ks2d, "ks2d2s", "called with 4 (x1, y1, x2, y2); did you mean --as ks2d?"),
        (
            oracle.ks2d2s,
            "ks2d",
            "takes 4 arguments, but ks2d is called with 2 (a, b); did you mean --as ks2d2s",
        ),
        (special.gammaincc, "betai", "did you mean --as gammq?"),
        (math.erfc, "gammq", "--as erfcc"),
        (lambda table: 0, "kendall", "did you mean --as kendl2?"),
        (lambda *arguments: math.erfc(*arguments), "gammq", "gammq is called with 2 (a, x)"),
        (lambda x, y, *, method: 0, "pearson", "keyword-only argument: 'method'"),
        (
            lambda x, y: tuple(stats.pearsonr(x, y)),
            "pearsn",
            "(tuple of 2), where pearsn has (r, prob, z); did you mean --as pearson?",
        ),
        (lambda x, y: tuple(oracle.pearsn(x, y)), "pearson", "did you mean --as pearsn?"),
        (
            lambda table: {"value": 1},
            "cntab1",
            "(dict with value), where cntab1 has (chisq, df, prob,",
        ),
        (lambda x: eval("not_sourced")(x), "erfcc", "name 'not_sourced' is not defined"),
        (lambda x, y: stats.pearsonr(x, y).pvalue, "pearson", "returns p alone"),
    ],
)
def test_a_call_that_does_not_fit_is_not_judged(function, target, words):
    report = judged(function, target)
    assert words in report.not_judged
    assert (report.ok, report.failures, report.precision) == (False, [], "")


@pytest.mark.parametrize(
    ("subject", "text", "target", "words"),
    [
        pytest.param(
            "a.js:f", "f = (a, x) => a * x", "betai", "did you mean --as gammq?", marks=NODE
        ),
        pytest.param("a.js:f", "f = (a, b, x) => a * x", "gammq", "--as betai", marks=NODE),
        pytest.param(
            "a.js:f", "f = (x) => helper(x)", "erfcc", "helper is not defined", marks=NODE
        ),
        pytest.param(
            "a.R:f", "f <- function(a, b) 0", "ks2d2s", "did you mean --as ks2d?", marks=R
        ),
        pytest.param("a.R:f", "f <- function(x, y, n) n", "pearson", "takes 3 arg", marks=R),
        pytest.param("a.R:f", "f <- function(x) helper(x)", "erfcc", 'function "helper"', marks=R),
        pytest.param("a.R:f", "f <- function(x, y) 1:3", "pearson", "--as pearsn", marks=R),
        ("a.py:f", "def f(x, y): return x[0], y[0]", "pearsn", "did you mean --as pearson?"),
        ("a.py:f", "def f(x, y, n): return 0", "pearsn", "takes 3 arguments"),
    ],
)
def test_nor_is_it_in_any_language(subject, text, target, words, tmp_path):
    assert words in from_a_file(tmp_path, subject, text, "--as", target, status=2)["not_judged"]


def test_a_function_that_always_raises_fails_in_no_precision():
    report = judged(lambda x: 1 / 0, "erfcc")
    assert report.failures
    assert "precision" not in str(report)


def test_a_function_that_always_raises_passes_no_case_and_gets_no_empty_advice():
    report = judged(lambda x, y: 1 / 0, "pearson", suite=2, largest=12)
    assert len(report.failures) == len(report.verdicts)
    assert "min_n" not in str(report)


def test_the_advice_for_a_lone_p_can_be_followed():
    assert judged(lambda x, y: stats.pearsonr(x, y).pvalue, "pearson", check="pvalue").ok


@pytest.mark.parametrize("borders", ["lower", "drop"])
def test_p_alone_shows_the_border_rule(borders):
    assert judged(lambda a, b: {"p": our_stats.ks2d(a, b, borders=borders).pvalue}, "ks2d").ok


def chi_square(table):
    return stats.chi2_contingency(table, correction=False)


def test_scipys_own_results_are_read():
    report = validate(chi_square, "cntab1", edge=False)
    assert report.outputs == {"chisq": True, "df": True, "prob": True}
    assert "These outputs were not checked: cramrv and ccc." in report.notes
    assert any("with an empty row or column left out" in note for note in report.notes)
    assert "Yates" in judged(stats.chi2_contingency, "cntab1").failures[0].diagnosis
    for function, target in ((stats.ks_1samp, "ksone"), (stats.ks_2samp, "kstwo")):
        assert judged(function, target).outputs == {"d": True, "prob": True}


@R
@pytest.mark.parametrize(
    ("subject", "target", "outputs"),
    [
        ("a.R:ks.test", "kstwo", ["d", "prob"]),
        ("a.R:ks.test", "ksone", ["d", "prob"]),
        ("a.R:cor.test", "pearsn", ["r", "prob"]),
        ("a.R:f", "cntab1", ["chisq", "df", "prob"]),
    ],
)
def test_rs_own_results_are_read(subject, target, outputs, tmp_path):
    text = "f <- function(table) chisq.test(table, correct = FALSE)"
    report = from_a_file(tmp_path, subject, text, "--as", target, status=0)
    assert list(report["outputs"]) == outputs


def test_check_names_any_outputs():
    def wrong_df(table):
        return oracle.cntab1(table)._replace(df=0)

    assert judged(wrong_df, "cntab1", check=["chisq", "prob"]).ok
    assert judged(wrong_df, "cntab1", check="chisq,df").outputs == {"chisq": True, "df": False}
    in_its_order = judged(lambda t: oracle.cntab1(t)[2::-2], "cntab1", check=["prob", "chisq"])
    assert "PASS: right in chisq and prob" in str(in_its_order)
    with pytest.raises(ValueError, match="cntab1 has no output 'tau'"):
        judged(wrong_df, "cntab1", check=["tau"])


def test_an_output_that_is_asked_for_or_sometimes_given_must_be_there():
    def now_and_then(table):
        found = oracle.cntab1(table)
        return {"chisq": found.chisq} | ({"df": found.df} if len(table) > 2 else {})

    assert judged(now_and_then, "cntab1").failures[0].diagnosis == "it gave no df"
    assert judged(now_and_then, "cntab1", check="chisq").ok
    assert judged(now_and_then, "cntab1", check="prob").failures[0].diagnosis == "it gave no prob"


LIKE_AN_ANSWER = """'{"ready": false, "value": 1, "id": "erfcc/ordinary/0"}'"""


@pytest.mark.parametrize(
    ("subject", "text"),
    [
        (
            "a.py:f",
            f"import math, os|print({LIKE_AN_ANSWER})|def f(x):| print({LIKE_AN_ANSWER})|"
            " os.write(1, b'\\xff' * (2 * 10**7 if x > 7 else 9))| return math.erfc(x)",
        ),
        (
            "a.c:f",
            "#include <math.h>|#include <stdio.h>|"
            'double f(double x) { printf("{"); return erfc(x); }',
        ),
        pytest.param(
            "a.R:f",
            f"f <- function(x) {{ cat({LIKE_AN_ANSWER}); 2 * pnorm(-x * sqrt(2)) }}",
            marks=R,
        ),
    ],
    ids=["Python", "C", "R"],
)
def test_printing_is_no_fault(subject, text, tmp_path):
    from_a_file(tmp_path, subject, text, "--as", "erfcc", status=0)


@NODE
def test_nor_is_it_in_javascript(tmp_path):
    text = f"function f(x, y) {{ console.log({LIKE_AN_ANSWER}); process.stdout.write('.');"
    text += "const side = (v) => Math.min(Math.max((1 - v) / 2, 0), 1);"
    text += "return {fa: side(x) * side(y)} }"
    from_a_file(tmp_path, "a.js:f", text, "--as", "quadvl", status=0)
