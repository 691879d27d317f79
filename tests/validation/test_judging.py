"""validate() on right and wrong implementations."""

import json
import math

import numpy as np
import pytest
import scipy.stats

import nr_port
from nr_port import fortran, stats
from nr_port._book.routines import ROUTINES
from nr_port.validation import assert_valid, cases, validate
from nr_port.validation._reports.findings import by_kind
from tests.support import ROOT, some_thorough
from tests.validation import implementations as subjects


@pytest.mark.parametrize("name", subjects.RIGHT)
def test_right_ones_pass(name):
    statistic, function, convention = subjects.RIGHT[name]
    report = assert_valid(function, statistic, edge=False, suite=1, random=8, seed=1)
    assert convention in "; ".join(report.conventions)


@pytest.mark.parametrize("name", subjects.WRONG)
def test_wrong_ones_are_caught_and_named(name):
    statistic, function, words = subjects.WRONG[name]
    report = validate(function, statistic, edge=False, suite=1)
    assert not report.ok
    others = {failure.diagnosis for failure in report.failures if words not in failure.diagnosis}
    # Rounding can leave a column constant.
    assert others == ({"it returns NaN"} if name == "rounded input" else set())


@pytest.mark.parametrize(
    ("statistic", "function"),
    [("kendall", subjects.tau_in_32_bits), ("spearman", subjects.rho_in_32_bits)],
)
def test_32_bit_counts_show_only_on_the_edge(statistic, function, monkeypatch):
    monkeypatch.setattr("nr_port.validation._subjects.function.FunctionSubject.patience", math.inf)
    report = validate(function, statistic, suite=1)
    assert report.ok
    large = [failure for failure in report.edge_failures if failure.case.group == "large"]
    assert large
    assert all("32-bit" in failure.diagnosis for failure in large)
    report.strict = True
    assert not report.ok


@pytest.mark.usefixtures("brief_search")
@pytest.mark.parametrize("statistic", some_thorough(["pearson", "ks2d", "spearman", "kendall"], 2))
def test_stats_passes_strict(statistic):
    report = assert_valid(getattr(stats, statistic), statistic, strict=True)
    assert any(verdict.case.tier == "edge" for verdict in report.verdicts)


@pytest.mark.parametrize("precision", ["single", "double"])
@pytest.mark.parametrize("name", ROUTINES)
def test_the_books_routines_are_right_on_core_cases(name, precision):
    def function(*arguments):
        return getattr(fortran, name)(*arguments, precision=precision)

    # crank's ranks fit single precision, whatever it works in.
    shown = "single" if name == "crank" else precision
    assert assert_valid(function, name, edge=False, suite=1).precision == shown


def test_declared_single_precision_passes():
    assert_valid(subjects.in_single, "pearson", precision="single", edge=False, suite=1)


def test_right_and_faithful_are_different_questions():
    def a_bit_off(x):
        return np.nextafter(np.nextafter(nr_port.erfcc(x), np.float32(9)), np.float32(9))

    assert validate(nr_port.erfcc, "erfcc", faithful=True, strict=True).ok
    assert validate(a_bit_off, "erfcc").ok
    assert {failure.ulps for failure in validate(a_bit_off, "erfcc", faithful=True).failures} == {2}
    assert not validate(math.erfc, "erfcc", faithful=True).ok

    assert validate(fortran.pearsn, "pearsn", faithful=True, strict=True, suite=1).ok
    diagnoses = {
        f.case.id: f.diagnosis for f in validate(fortran.pearsn, "pearsn", suite=1).edge_failures
    }
    assert "underflow" in diagnoses["pearsn/scale/tiny"]


def test_a_failure_is_shrunk_and_can_be_pasted():
    failure = validate(subjects.shortcut, "spearman", edge=False, suite=1).failures[0]
    pasted = {}
    exec(failure.reproducer, pasted)
    x, y = pasted["x"], pasted["y"]
    assert len(x) <= 4
    assert abs(subjects.shortcut(x, y) - scipy.stats.spearmanr(x, y).statistic) > 0.01


def test_every_reproducer_sets_up_its_case():
    report = validate(lambda x, y: 2.0, "pearson", random=6, seed=-3, suite=1)
    for failure in report.all_failures[1:]:
        if failure.case.group != "large" and failure is not by_kind(report.failures)[0][0]:
            pasted = {}
            exec(failure.reproducer, pasted)
            assert len(pasted["x"]) == len(pasted["y"]) == failure.case.size


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (None, "gave no statistic"),
        ("0.5", "not numbers (statistic, pvalue)"),
        (np.eye(2), "not numbers (statistic, pvalue)"),
        ((0.5, 0.5, 0.5), "not numbers (statistic, pvalue)"),
        (ZeroDivisionError("oops"), "ZeroDivisionError: oops"),
        (SystemExit(0), "called exit"),
    ],
)
def test_no_answer_is_never_a_pass(answer, words):
    def function(x, y):
        if isinstance(answer, BaseException):
            raise answer
        return answer

    report = validate(function, "pearson", edge=False, suite=1)
    assert len(report.failures) == len(report.verdicts)
    assert all(words in failure.diagnosis for failure in report.failures)


def test_a_p_that_is_sometimes_missing():
    def function(x, y):
        result = stats.pearson(x, y)
        return result.statistic if len(x) == 64 else result

    failures = validate(function, "pearson", edge=False, suite=1).failures
    assert [(f.case.size, f.diagnosis) for f in failures] == [(64, "it gave no pvalue")] * 2


def test_an_exception_passes_only_where_the_answer_is_undefined():
    def refuse(x, y):
        raise ValueError

    passed = {
        v.case.id.partition("/")[2]
        for v in validate(refuse, "pearson", suite=1).verdicts
        if not v.failure
    }
    assert passed == {
        *(f"degenerate/{name}" for name in ("one-row", "constant", "inexact")),
        *(f"missing/{name}" for name in ("nan", "both", "constant", "infinite")),
    }


def test_a_border_rule_must_be_the_same_throughout():
    def wavering(a, b):
        return stats.ks2d(a, b, borders="drop" if len(a) < 20 else "lower").statistic

    assert not validate(wavering, "ks2d", edge=False, suite=1).ok


def test_assert_valid_carries_the_summary():
    with pytest.raises(AssertionError, match="no-ties shortcut"):
        assert_valid(subjects.shortcut, statistic="spearman", edge=False, suite=1)


def test_bad_arguments():
    with pytest.raises(ValueError, match="name must be one of"):
        validate(max, "tau")
    with pytest.raises(ValueError, match="must be callable"):
        validate("scipy", "pearson")


def test_exported_cases_keep_their_ids_and_inputs():
    """The stored file was written by the first release of its format."""
    stored = json.loads((ROOT / "tests/data/vectors-v1.json").read_text(encoding="utf-8"))
    current = {case.id: case for target in ("kendall", "betai") for case in cases(target, suite=1)}
    for vector in stored["cases"]:
        arguments = json.dumps(current[vector["id"]].arguments).replace("Infinity", "inf").lower()
        assert arguments.replace('"', "") == json.dumps(vector["arguments"]).replace('"', "")


def test_ids_are_unique_and_random_cases_follow_the_seed():
    for target in ("kendall", "ks2d", "gammln"):
        first, again, other = (cases(target, random=3, seed=seed, suite=1) for seed in (1, 1, 2))
        assert len({case.id for case in first}) == len(first) == len(cases(target, suite=1)) + 3
        drawn = [
            [c.arguments for c in found if c.group == "random"] for found in (first, again, other)
        ]
        assert drawn[0] == drawn[1] != drawn[2]
