"""Naming the edition that a subject's answers point to."""

import math
import warnings

import numpy as np
import pytest
from scipy.stats import rankdata

import nr_port
import nr_port.fortran
from nr_port._variants import counting
from nr_port._variants.conventions.plane import THIRD_EDITION
from nr_port._variants.mistakes.distances import THIRD_EDITIONS_SLIP
from nr_port._variants.mistakes.editions import FIRST_EDITION, NO_GUARD
from nr_port.oracle import _third_edition
from nr_port.validation import cases, validate


def spear_with(divisor, power):
    def spear(x, y):
        sx, sy = (sum(k**3 - k for k in np.unique(v, return_counts=True)[1]) for v in (x, y))
        cubic, d = len(x) ** 3 - len(x), np.sum((rankdata(x) - rankdata(y)) ** 2)
        scale = (1 - sx / cubic) * (1 - sy / cubic)
        rs = np.float32((1 - 6 / cubic * (d + (sx + sy) / divisor)) / scale**power)
        book = nr_port.fortran.spear(x, y)
        return book._replace(rs=rs) if sx + sy else book

    return spear


@pytest.mark.parametrize("faithful", [False, True])
def test_the_first_editions_spear(faithful):
    report = validate(spear_with(2, 1), "spear", suite=1, edge=False, faithful=faithful)
    assert {failure.diagnosis for failure in report.failures} == {FIRST_EDITION.name}
    assert report.edition_signs == (FIRST_EDITION.name,)


def test_half_of_that_fault_is_not_blamed_on_the_first_edition():
    report = validate(spear_with(12, 1), "spear", suite=1, edge=False)
    assert (report.ok, report.edition_signs) == (False, ())


@pytest.mark.parametrize("faithful", [False, True])
def test_a_pearsn_without_its_guard(faithful):
    def pearsn(x, y):
        dx, dy = (np.float32(v) - np.float32(v).mean() for v in (x, y))
        if (dx @ dx) * (dy @ dy) == 0:
            warnings.warn("not converged", nr_port.PauseWarning, stacklevel=1)
            return math.nan, math.nan, math.nan
        return nr_port.fortran.pearsn(x, y)

    report = validate(pearsn, "pearsn", suite=1, faithful=faithful)
    assert report.ok
    assert report.edition_signs == (NO_GUARD.name,)


def test_the_second_edition_shows_no_sign_of_another():
    assert validate(nr_port.fortran.pearsn, "pearsn", suite=1).edition_signs == ()


def third_editions_d(is_mended):
    """Counted point by point, in integers."""

    def counts(origin, points):
        right, upper = (points > origin).T
        return np.bincount((2 * right + upper)[(points != origin).any(axis=1)], minlength=4)

    def gap(own, other, size):
        gaps = np.array([counts(at, own) * len(other) - counts(at, other) * len(own) for at in own])
        return np.max(abs(gaps) / (len(own) * len(other)) + (gaps > 0) / size)

    return lambda a, b: (gap(a, b, len(a)) + gap(b, a, len(b if is_mended else a))) / 2


def test_the_third_editions_rule_is_a_convention():
    report = validate(third_editions_d(is_mended=True), "ks2d", suite=1, edge=False)
    assert (report.ok, report.conventions) == (True, [THIRD_EDITION.name])


def test_its_one_over_n1_is_a_mistake():
    report = validate(third_editions_d(is_mended=False), "ks2d", suite=1, edge=False)
    assert {failure.diagnosis for failure in report.failures} == {THIRD_EDITIONS_SLIP.name}


def test_the_quick_count_is_the_oracles():
    for case in cases("ks2d", suite=1):
        if case.tier == "core":
            a, b = (list(map(tuple, points)) for points in case.arguments.values())
            true = _third_edition.largest_gap(a, _third_edition.shares(a, b), 7)
            assert counting.third_edition_gap(np.array(a), np.array(b), 7) == true
