"""A report says what happened and what to do, and a guessed name leads to the right one."""

import html

import numpy as np
import pytest

from nr_port.validation import cases, validate
from nr_port.validation._reports.remedies import remedy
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


@pytest.mark.parametrize(
    ("diagnosis", "words"),
    [
        ("tau-a for tau-b", "The answers match tau-a."),
        ("Kendall's tau for Spearman's rho", "match Kendall's tau, not Spearman's rho."),
        ("x + 1 for x", "with x + 1 in place of x."),
        ("n1 + n2 for the effective n", "n1·n2/(n1 + n2)"),
        ("32-bit counts that overflow, in the cube of n; it raised OverflowError", "64-bit"),
        ("an answer that is not numbers (statistic, pvalue): ndarray of shape (2, 2)", "[0, 1]"),
        # What a function says of itself is not a diagnosis.
        ("it raised ValueError: tau-a for tau-b", "why it is refused"),
    ],
)
def test_a_diagnosis_is_explained(diagnosis, words):
    assert words in remedy(diagnosis)


def test_a_diagnosis_that_only_looks_like_another_is_not_explained_as_it():
    assert remedy("a and x both halved, as for chi-square") == ""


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
