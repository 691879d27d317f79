"""A report says what happened and what to do, and a guessed name leads to the right one."""

import html
import math
import sys

import numpy as np
import pytest
from scipy import special

from nr_port._variants.mistakes.catalogue import listed_mistakes
from nr_port.validation import cases, validate
from tests.support import refusal


@pytest.mark.parametrize(
    ("guess", "meant"),
    [
        ("spearmanr", "spearman"),
        ("kendalltau", "kendall"),
        ("pearsonr", "pearson"),
        ("Pearson", "pearson"),
        ("rho", "spearman"),
        ("ks_2samp", "kstwo"),
        ("chisq.test", "cntab1"),
        ("betainc", "betai"),
        ("r", "pearson"),
        ("corrcoef", "pearson"),
        ("rankdat", "crank"),
    ],
)
def test_a_guessed_name_gets_a_suggestion(guess, meant):
    with pytest.raises(ValueError, match=f"Did you mean '{meant}'"):
        validate(max, guess)


@pytest.mark.parametrize("name", ["ttest", "mean", "", None])
def test_an_unrelated_name_gets_only_the_list(name):
    with pytest.raises(ValueError, match="must be one of pearson, spearman") as error:
        cases(name)
    assert "Did you mean" not in str(error.value)


def test_a_routine_is_suggested_for_a_statistic_in_the_books_code(tmp_path):
    assert "such as kendl1, not 'kendall'" in refusal(
        "validate", "--c", tmp_path, "--as", "kendall"
    )


def from_ten_rows(faulty):
    return lambda x, y: (faulty if len(x) > 9 else lambda *both: np.corrcoef(*both)[0, 1])(x, y)


def refusing(x, y):
    raise ValueError("tau-a for tau-b")


def tau_over_the_mean(table):
    i, j = np.indices(table.shape).reshape(2, -1)
    down, across = np.sign(i[:, None] - i), np.sign(j[:, None] - j)
    pairs = np.outer(table, table)
    return {"tau": 2 * np.sum(pairs * down * across) / np.sum(pairs * (down**2 + across**2))}


@pytest.mark.parametrize(
    ("target", "function", "diagnosis", "remedy"),
    [
        ("gammln", lambda x: math.lgamma(x + 1), "x + 1 for x", "with x + 1 in place of x."),
        ("gammq", lambda a, x: special.gammaincc(a / 2, x / 2), "both halved", "as they are given"),
        ("kendl2", tau_over_the_mean, "the arithmetic mean of the untied", "take the root"),
        ("pearson", from_ten_rows(np.corrcoef), "of shape (2, 2)", "element [0, 1]"),
        ("pearson", from_ten_rows(lambda x, y: "r"), "not numbers", "as numbers"),
        ("pearson", from_ten_rows(lambda x, y: sys.exit()), "called exit", "its own process"),
        # What a function says of itself is not a diagnosis.
        ("pearson", from_ten_rows(refusing), "it raised ValueError", "why it is refused"),
    ],
)
def test_a_diagnosis_comes_with_its_own_remedy(target, function, diagnosis, remedy):
    report = validate(function, target, suite=1, edge=False, precision="double")
    assert diagnosis in report.failures[0].diagnosis
    assert remedy in " ".join(str(report).partition("What to do:")[2].split())


def test_each_name_of_a_mistake_has_one_remedy_in_whole_sentences():
    remedies = {}
    for mistake in listed_mistakes():
        assert mistake.remedy.endswith("."), mistake.name
        assert remedies.setdefault(mistake.name, mistake.remedy) == mistake.remedy


@pytest.mark.parametrize(
    ("function", "remedy"),
    [
        (lambda x, y: abs(np.corrcoef(x, y)[0, 1]), "Look for an absolute value"),
        (from_ten_rows(refusing), "This input has a right answer."),
    ],
)
def test_a_failure_that_was_stored_without_its_remedy_still_shows_it(function, remedy):
    report = validate(function, "pearson", suite=1, edge=False)
    for failure in report.failures:
        del failure._remedy
    assert f"What to do: {remedy}" in str(report)


def test_the_cause_and_what_to_do_come_before_the_table():
    report = validate(lambda x, y: np.corrcoef(x, y)[0, 1], "spearman", suite=1, edge=False)
    parts = [
        "FAIL: wrong on",
        "Pearson's r on the values, not their ranks",
        "What to do: Replace x and y by their ranks first.",
        "statistic digits",
        "correct significant digits",
    ]
    for text in (str(report), html.unescape(report._repr_html_())):
        places = list(map(text.index, parts))
        assert places == sorted(places)
