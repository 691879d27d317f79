"""Faults that only the search finds: that they are caught, named, placed and shown."""

import re
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.stats

from nr_port import stats
from nr_port.validation import validate
from nr_port.validation._diagnosis.condition import fitted_condition
from nr_port.validation._diagnosis.traits import Trait, traits_of
from tests.validation import faults, implementations

pytestmark = pytest.mark.usefixtures("brief_search")


def pasted(failure):
    names = {}
    exec(failure.reproducer, names)
    return {
        name: np.array(value)
        for name, value in names.items()
        if name[-2:] in ("x", "y", "_x", "_y")
    }


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=[pytest.mark.thorough] * bool(place % 10))
        for place, name in enumerate(faults.FAULTS)
    ],
)
def test_faults_are_caught_named_and_placed(name):
    statistic, function, words, when = faults.FAULTS[name]
    report = validate(function, statistic, edge=False)
    assert not report.ok
    assert words in report.failures[0].diagnosis
    named = {f.diagnosis for f in report.failures if f.got is not None and words not in f.diagnosis}
    assert not named
    assert when in (None, report.failures[0].when)
    assert all(failure.when for failure in report.failures)
    assert not re.search(r"should be (\S+?)(?: \(.*\))?, (?:not|got) \1(?![\d.e])", str(report))


@pytest.mark.parametrize("name", ["shortcut above 500", "8-bit runs", "in place", "side ignored"])
def test_suite_1_has_none_of_the_new_checks(name):
    statistic, function, _, _ = faults.FAULTS[name]
    report = validate(function, statistic, edge=False, suite=1)
    assert (report.ok, len(report.verdicts), report.largest_n) == (True, 59, 300)


@pytest.mark.parametrize("name", faults.FORGETFUL)
def test_dependence_on_earlier_calls_is_shown_with_the_earlier_call(name):
    report = validate(faults.FORGETFUL[name](), "spearman", edge=False)
    failure = report.failures[0]
    assert failure.diagnosis == "its answer depends on earlier calls"
    given = pasted(failure)
    x, y, right = given["x"], given["y"], faults.rho(given["x"], given["y"])
    assert faults.FORGETFUL[name]()(x, y) == pytest.approx(right, abs=1e-14)
    subject = faults.FORGETFUL[name]()
    subject(earlier_x := given["earlier_x"], earlier_y := given["earlier_y"])
    if "same arrays" in failure.reproducer:
        earlier_x[:], earlier_y[:] = x, y
        x, y = earlier_x, earlier_y
    assert subject(x, y) != pytest.approx(right, abs=1e-6)


def test_a_fault_in_the_tail_is_placed_by_p():
    report = validate(faults.FAULTS["floor"][1], "pearson", edge=False)
    assert {failure.when for failure in report.failures} == {"p < 1e-30"}


def test_a_cache_that_is_right_passes():
    assert validate(faults.cached(lambda x, y: y.tobytes())(), "spearman", edge=False).ok


def test_the_grossest_failure_comes_first_with_the_size_and_direction_of_its_error():
    report = validate(lambda x, y: faults.r_of(x, y) - len(x) / 1e5, "pearson", edge=False)
    first = report.failures[0]
    assert first.case.size == report.largest_n == 1250
    assert first.error.startswith("too low by 0.01")
    assert "Error: always too low, by up to 0.01" in str(report)
    assert first.case.id in str(report)


def test_a_large_reproducer_sets_up_its_case():
    failure = validate(faults.blocks_without_the_between_term, "pearson", edge=False).failures[0]
    given = pasted(failure)
    assert faults.blocks_without_the_between_term(given["x"], given["y"]) == failure.got
    assert scipy.stats.pearsonr(given["x"], given["y"])[0] == pytest.approx(failure.expected)


def test_welford_is_right_on_core_and_named_on_the_edge():
    report = validate(implementations.welford, "pearson")
    assert report.ok
    diagnoses = {failure.case.id: failure.diagnosis for failure in report.edge_failures}
    assert "Welford" in diagnoses["pearson/offset/large"]


def test_the_expected_p_is_in_the_subjects_own_convention():
    def function(x, y):
        found = stats.kendall(x, y, method="asymptotic", continuity=True)
        # Nearer to the uncorrected p than to its own.
        return found if len(x) != 33 else (found.statistic, faults.tau(x, y).pvalue * 0.999)

    report = validate(function, "kendall", edge=False)
    assert {f.convention for f in report.failures} == {"asymptotic p with a continuity correction"}


@pytest.mark.parametrize(
    ("fails", "words"),
    [
        (lambda n: n > 777, "n > 777"),
        (lambda n: 40 < n < 90, "n > 40 and n < 90"),
        (lambda n: n % 8 == 0, "n is a multiple of 8"),
        (lambda n: n > 100 and n % 2 == 1, "n > 100 and n is odd"),
        (lambda n: n == 256, "n = 256"),
        (lambda n: True, ""),
    ],
)
def test_the_sizes_that_fail(fails, words):
    traits = [
        t for t in traits_of("pearson", "statistic", ("x", "y")) if t.words[:2] in ("n", "n ")
    ]
    sizes = [SimpleNamespace(size=n) for n in range(3, 1100)] * 8
    values = np.array([[trait.of(each) for each in sizes] for trait in traits], float)
    has_failed = np.array([fails(each.size) for each in sizes])
    assert fitted_condition(traits, values, has_failed, 4).words == words


def test_a_clause_that_fits_by_chance_is_dropped():
    random = np.random.default_rng(0)
    traits = [Trait(f"v{k}", None, "real") for k in range(40)]
    values = random.random((40, 1000))
    has_failed = (values[7] > 0.5) & (random.random(1000) < 0.6)
    assert fitted_condition(traits, values, has_failed, 4).words == "v7 > 0.5"
