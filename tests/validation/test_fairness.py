"""What validate lets pass, what it spares, and how it words a verdict that is partly good."""

import itertools
import math
import pickle
import warnings

import numpy as np
import pytest
import scipy.stats

import nr_port
from nr_port import fortran, stats
from nr_port.validation import assert_valid, validate
from nr_port.validation._reports.known import Known
from nr_port.validation._run import run
from nr_port.validation._settings import Settings
from nr_port.validation._subjects import pace
from nr_port.validation._subjects.answers import Answer
from nr_port.validation._subjects.function import FunctionSubject
from tests.support import ROOT
from tests.validation import faults, implementations

brief = pytest.mark.usefixtures("brief_search")


@pytest.mark.parametrize(
    ("statistic", "name"),
    [("pearson", "pearsonr"), ("spearman", "spearmanr"), ("kendall", "kendalltau")],
)
@pytest.mark.thorough
def test_scipy_passes_the_whole_search_with_its_sides_and_intervals(statistic, name):
    report = assert_valid(getattr(scipy.stats, name), statistic, edge=False)
    groups = {verdict.case.group for verdict in report.verdicts}
    assert groups >= {"search-large", "history", "one-sided"}
    assert ("interval" in groups) == (statistic == "pearson")
    count = len(report.verdicts)
    assert f"PASS: right on all {count:,} core cases, tried up to n = 6,000." in str(report)
    assert "six digits" not in str(report)


@brief
@pytest.mark.parametrize("precision", ["single", "double"])
@pytest.mark.parametrize("name", ["pearsn", "spear", "kendl1", "ks2d2s"])
@pytest.mark.thorough
def test_the_book_passes_the_search(name, precision):
    function = getattr(fortran, name)
    assert_valid(lambda *a: function(*a, precision=precision), name, edge=False)


def fieller(x, y):
    rho = faults.rho(x, y)
    size = math.atanh(rho) if abs(rho) < 1 else math.inf
    z = size * math.sqrt((len(x) - 3) / 1.06) if len(x) > 3 else 0
    return rho, math.erfc(abs(z) / math.sqrt(2))


def counted_pearson(two_sided):
    def function(x, y):
        if len(x) > 7:
            return stats.pearson(x, y)
        u, v = (column - column[0] - (column - column[0]).mean() for column in (x, y))
        leads = np.array(list(itertools.permutations(v))) @ u / math.sqrt((u @ u) * (v @ v))
        return faults.r_of(x, y), two_sided(leads, leads[0])

    return function


@brief
@pytest.mark.parametrize(
    ("statistic", "function", "convention"),
    [
        ("spearman", fieller, "Fieller"),
        (
            "pearson",
            counted_pearson(lambda all_r, r: np.mean(abs(all_r) >= abs(r) - 1e-15)),
            "exact",
        ),
        (
            "pearson",
            counted_pearson(
                lambda a, r: min(1, 2 * np.mean(a >= r - 1e-15), 2 * np.mean(a <= r + 1e-15))
            ),
            "twice the smaller tail",
        ),
    ],
)
def test_more_conventions(statistic, function, convention):
    assert convention in "; ".join(assert_valid(function, statistic, edge=False).conventions)


def test_two_rows_need_no_p():
    failures = validate(scipy.stats.spearmanr, "spearman", suite=1).edge_failures
    assert math.isnan(scipy.stats.spearmanr([2, 9], [5, 1]).pvalue)
    assert not [failure for failure in failures if "two-rows" in failure.case.id]


def needs_five_rows(x, y):
    if len(x) < 5:
        raise ValueError("too few")
    return stats.pearson(x, y)


@pytest.mark.parametrize(
    ("function", "setting"),
    [
        (needs_five_rows, {"min_n": 5}),
        (faults.with_p(lambda cdf, _: 2 * min(cdf, 1 - cdf)), {"p_floor": 1e-16}),
        (faults.with_p(lambda _, p: max(p, 1e-12)), {"p_floor": 1e-12}),
        (faults.with_p(lambda _, p: p / 2), {"check": "statistic"}),
    ],
)
def test_the_setting_that_would_apply_is_suggested(function, setting):
    ((name, value),) = setting.items()
    notes = validate(function, "pearson", edge=False, suite=1).notes
    assert [f"{name}={value!r}" in note for note in notes if "locate" not in note] == [True]
    assert_valid(function, "pearson", edge=False, suite=1, **setting)


def test_a_setting_excuses_no_more_than_it_says():
    def passes(function, **setting):
        return validate(function, "pearson", edge=False, suite=1, **setting).ok

    assert not passes(needs_five_rows, min_n=4)
    assert not passes(faults.with_p(lambda _, p: p * (p > 1e-9)), p_floor=1e-16)
    assert not passes(faults.with_p(lambda _, p: p + 1e-5), p_floor=1e-3)
    wrong_r = implementations.changed(stats.pearson, abs)
    assert not passes(wrong_r, check="statistic")
    assert passes(wrong_r, check="pvalue")
    assert not passes(faults.r_of, check="pvalue")


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"suite": 5}, "suite must be from 1 to 4"),
        ({"largest": 0}, "largest must be a positive number"),
        ({"largest": 1, "suite": 1}, "largest=1 leaves nothing to judge"),
        ({"min_n": -1}, "min_n must be"),
        ({"min_n": 10**6, "suite": 1}, "nothing to judge"),
        ({"p_floor": math.nan}, "p_floor must be"),
        ({"check": "z"}, "has no output 'z'; check must be"),
    ],
)
def test_bad_settings(keywords, cause):
    with pytest.raises(ValueError, match=cause):
        validate(stats.pearson, "pearson", **keywords)


def test_the_coefficient_and_p_have_verdicts_of_their_own():
    report = validate(faults.with_p(lambda _, p: p * (p > 1e-9)), "pearson", edge=False, suite=1)
    assert report.outputs == {"statistic": True, "pvalue": False}
    assert "the coefficient is right, but p is wrong in the far tail" in str(report).split("\n")[0]


def test_a_nan_in_the_data_does_not_excuse_a_wrong_number():
    def function(x, y):
        return faults.r_of(np.nan_to_num(x, posinf=np.inf), np.nan_to_num(y))

    wrong = {f.case.id for f in validate(function, "pearson", suite=1).edge_failures}
    assert wrong >= {f"pearson/missing/{name}" for name in ("nan", "both", "constant")}


@pytest.mark.parametrize("faithful", [False, True])
def test_a_pause_where_the_book_has_none_fails(faithful):
    def function(x):
        if x < 0:
            warnings.warn("paused", nr_port.PauseWarning, stacklevel=1)
        return nr_port.erfcc(x)

    report = validate(function, "erfcc", faithful=faithful)
    core = [verdict for verdict in report.verdicts if verdict.case.tier == "core"]
    assert [bool(v.failure) for v in core] == [v.case.arguments["x"] < 0 for v in core]
    assert all(failure.diagnosis.startswith("it paused") for failure in report.failures)
    assert "and with no pause" in report.failures[0].reproducer


class Timed(FunctionSubject):
    """Right at once, but says that it took `seconds(n)`, and is cut off like a child."""

    def __init__(self, seconds):
        super().__init__(lambda _: faults.r_of, "timed")
        self.seconds, self.spent = seconds, 0

    def ask(self, case, precision):
        answer, seconds = super().ask(case, precision), min(self.seconds(case.size), 10)
        if seconds == 10:
            answer = Answer(trouble="no answer within 10 s", exhausted=True, lost=True)
        answer.seconds = seconds
        self.spent += seconds
        return answer


@pytest.mark.parametrize(
    ("seconds", "least", "most"),
    [
        (lambda n: 1e-7 * n, 6000, 6000),
        (lambda n: 2e-7 * n * n, 2047, 4097),
        (lambda n: 1e-8 * n**3, 300, 1000),
        (lambda n: 0.3 * (n < 11), 6000, 6000),
    ],
)
def test_a_slow_subject_is_spared_and_not_failed(seconds, least, most, monkeypatch):
    monkeypatch.setattr(pace, "BUDGET_SECONDS", 20)
    subject = Timed(seconds)
    report = run(subject, "pearson", Settings(edge=False), Known())
    assert report.ok
    assert least <= report.largest_n <= most
    assert f"tried up to n = {report.largest_n:,}" in str(report)
    assert subject.spent < 60


def test_a_sudden_hang_is_not_slowness(monkeypatch):
    monkeypatch.setattr(pace, "BUDGET_SECONDS", 20)
    subject = Timed(lambda n: 10 * (n > 600))
    report = run(subject, "pearson", Settings(edge=False), Known())
    assert {failure.diagnosis for failure in report.failures} == {"no answer within 10 s"}
    assert subject.spent < 100


def test_a_report_pickled_by_the_first_release_opens():
    report = pickle.loads((ROOT / "tests/data/report-v1.pickle").read_bytes())
    assert (report.ok, report.suite, len(report.verdicts)) == (False, 1, 28)
    assert all(failure.case.arguments["x"] >= 2 and not failure.when for failure in report.failures)
    assert "FAIL: wrong on 4 of 24 core cases" in str(report)
    assert "erfcc/ordinary" in report._repr_html_()
    assert pickle.loads(pickle.dumps(report)) == report
