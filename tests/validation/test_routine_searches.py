"""Suite 3 on the special functions, the tables and K-S: what it catches, names, and lets pass."""

import itertools
import math
import warnings

import numpy as np
import pytest
from scipy import special

import nr_port
from nr_port import fortran
from nr_port._variants.conventions.line import two_sample_p_with_ties
from nr_port._variants.mistakes.editions import OTHER_PRINTING, SORTS, STABLE_SORT
from nr_port._variants.shapes import truth_for
from nr_port._variants.targets import FUNCTIONS
from nr_port.validation import assert_valid, validate
from tests.editions.running import written
from tests.support import refusal, run_command, some_thorough
from tests.validation import routine_faults
from tests.validation.routine_faults import book


@pytest.mark.parametrize("name", some_thorough(routine_faults.RIGHT, 4))
def test_right_ones_pass(name):
    target, function, convention = routine_faults.RIGHT[name]
    assert convention in "; ".join(assert_valid(function, target, edge=False).conventions)


@pytest.mark.parametrize("name", some_thorough(routine_faults.WRONG, 12))
def test_wrong_ones_are_caught_named_and_placed(name):
    target, function, words, when = routine_faults.WRONG[name]
    first = validate(function, target, edge=False).failures[0]
    assert words in first.diagnosis
    assert when in (None, first.when)
    assert when is None or first.strikes.endswith("others")


@pytest.mark.thorough
@pytest.mark.parametrize("precision", ["single", "double"])
@pytest.mark.parametrize(
    "name", [*FUNCTIONS, "cntab1", "cntab2", "kendl2", "ksone", "kstwo", "quadct", "ks2d1s"]
)
def test_the_second_edition_passes(name, precision):
    function = getattr(fortran, name)
    assert_valid(
        lambda *a: function(*a, precision=precision), name, precision=precision, edge=False
    )


def gammq_up_to(most, beyond):
    return lambda a, x: special.gammaincc(a, x) if a <= most else beyond(a, x)


def refuse(a, x):
    raise ValueError(f"a = {a} is too large")


def pause(a, x):
    warnings.warn("no convergence", nr_port.PauseWarning, stacklevel=1)
    return 0.5


@pytest.mark.parametrize("beyond", [refuse, pause, lambda a, x: math.nan])
def test_a_refusal_passes_only_beyond_the_books_reach(beyond):
    report = assert_valid(gammq_up_to(1000, beyond), "gammq", edge=False)
    assert 1000 < report.first_refusal[1] < 1100
    assert "first refuses or pauses at a = 1," in str(report).split("\n")[0]
    assert not validate(gammq_up_to(100, beyond), "gammq", edge=False).ok


def test_a_silent_wrong_number_fails_unless_the_limit_is_stated():
    function = gammq_up_to(1000, lambda a, x: 0.5)
    report = validate(function, "gammq", edge=False)
    assert not report.ok
    assert any("use --largest 1000 (in Python, largest=1000)." in note for note in report.notes)
    limited = assert_valid(function, "gammq", edge=False, largest=1000)
    assert 900 < limited.tried["a"][1] <= 1000 >= limited.tried["x"][1]
    assert not validate(function, "gammq", edge=False, largest=2000).ok


@pytest.mark.thorough
def test_code_that_stops_is_not_started_again_for_every_case(tmp_path):
    text = "function gammq(a, x)|real(8) a, x, gammq|if (a > 400) stop 'too large'|gammq = 2|end"
    finished = run_command("validate", "--fortran", written(tmp_path, {"g.f90": text}), "--json")
    (report,) = finished.json["reports"]
    assert 3 < sum(case.get("refused", False) for case in report["cases"]) < 10
    assert all(failure["got"] == 2 for failure in report["failures"])


@pytest.mark.parametrize(("name", "tail"), [("probks", special.kolmogorov), ("erfcc", math.erfc)])
@pytest.mark.thorough
def test_p_floor_holds_for_every_tail(name, tail):
    def function(x):
        return tail(x) if tail(x) > 1e-17 else 0.0

    assert "p_floor=1e-16" in "".join(validate(function, name).notes)
    assert_valid(function, name, p_floor=1e-16)
    assert not validate(function, name, p_floor=1e-20).ok


def test_p_floor_is_not_said_to_apply_where_there_is_no_tail():
    notes = validate(math.lgamma, "gammln", p_floor=1e-16).notes
    assert "No p-value or other tail probability was judged, so p_floor had no effect." in notes


def test_a_gross_error_on_edge_cases_is_in_the_verdict():
    headline = str(assert_valid(book("kstwo"), "kstwo")).split("\n")[0]
    assert "PASS, but wrong when the samples share a value." in headline


def test_the_exact_p_with_ties_is_the_share_of_all_relabellings():
    x, y = [1.0, 2, 2, 3, 5], [2.0, 3, 3, 4, 5, 6, 6]
    pooled, levels = np.array(x + y), np.unique(x + y)

    def gap(rows):
        is_first = np.isin(range(12), rows)
        return max(
            abs(7 * sum(pooled[is_first] <= v) - 5 * sum(pooled[~is_first] <= v)) for v in levels
        )

    share = np.mean([gap(rows) >= gap(range(5)) for rows in itertools.combinations(range(12), 5)])
    found = two_sample_p_with_ties(truth_for("kstwo", {"x": x, "y": y}))
    assert found.plain() == pytest.approx(share, rel=1e-14)


def test_the_other_printings_order():
    rows = list(zip([2, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 1], range(12), strict=True))
    assert [b for _, b in SORTS[OTHER_PRINTING](rows)] == [6, 3, 9, 11, 4, 1, 10, 7, 0, 8, 2, 5]


@pytest.mark.parametrize("sort", [OTHER_PRINTING, STABLE_SORT])
@pytest.mark.usefixtures("brief_search")
@pytest.mark.thorough
def test_faithful_tells_the_sorts_apart(sort, monkeypatch):
    def sort_in_place(a, b):
        a[:], b[:] = zip(*SORTS[sort](list(zip(a, b, strict=True))), strict=True)

    monkeypatch.setitem(nr_port.port._kernels.KERNELS["spear"].__globals__, "sort2", sort_in_place)
    report = validate(nr_port.spear, "spear", faithful=True, edge=False)
    assert {failure.diagnosis for failure in report.failures} == {sort.name}
    assert validate(fortran.spear, "spear", faithful=True, edge=False).ok


@pytest.mark.thorough
def test_the_book_order_is_asked_of_sort2_only_from_suite_3():
    assert validate(fortran.sort2, "sort2", faithful=True, suite=1).ok
    assert validate(fortran.sort2, "sort2", faithful=True).failures[0].diagnosis == STABLE_SORT.name
    assert validate(lambda a, b: fortran.sort2(a, b, stable=False), "sort2", faithful=True).ok


@pytest.mark.parametrize("name", ["erfcc", "gammq"])
def test_the_picture(name, tmp_path):
    picture, page = tmp_path / "digits.svg", tmp_path / "report.html"
    flags = ["--as", name, "--suite", "1", "--plot", picture, "--html", page]
    assert run_command("validate", "fortran", *flags).status == 0
    assert "right digits" in picture.read_text(encoding="utf-8")
    assert '<img src="data:image/png;base64,' in page.read_text(encoding="utf-8")


def test_there_is_no_picture_of_a_statistic(tmp_path):
    flags = ["--as", "pearson", "--plot", tmp_path / "a.png"]
    assert "--plot draws the right digits of betai" in refusal("validate", "scipy", *flags)
