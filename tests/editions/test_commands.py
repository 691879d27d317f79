"""nr-port validate --fortran and --c, from the command line to the report."""

import subprocess

import pytest

from nr_port._variants.conventions.plane import THIRD_EDITION
from nr_port._variants.mistakes.editions import MIXED_PRECISION
from nr_port.validation._subjects.compiled.gfortran import find_gfortran
from tests.editions.running import HERE, diagnoses, validate, written
from tests.support import refusal, run_command


@pytest.mark.thorough
def test_old_fixed_form_fortran():
    pearsn, gammln = validate("--fortran", HERE / "old_fortran", "--no-edge", status=1)
    assert gammln["ok"]
    assert pearsn["precision"] == "single"
    assert (pearsn["edition"], pearsn["origin"]) == ("Fortran 77", "pearsn in pearsn.f")
    found = diagnoses(pearsn)
    assert {found.pop(f"distinct/{sign}-64") for sign in ("rising", "falling")} == {"it paused"}
    for group in ("x", "y", "both"):
        assert "STOP TWENTY-FIVE" in found.pop(f"ties-in-{group}/falling-25")
    assert "STOP TWENTY-FIVE" in found.pop("small-p/strong")
    assert not found


@pytest.mark.thorough
def test_a_shared_library_in_double_precision(tmp_path):
    source = "function erfcc(x)\ndouble precision :: x, erfcc\nerfcc = erfc(x)\nend\n"
    (tmp_path / "a.f90").write_text(source)
    subprocess.run(
        [find_gfortran(), "-shared", "-fPIC", "a.f90", "-o", "a.so"], cwd=tmp_path, check=True
    )
    flags = ["--fortran", tmp_path / "a.so"]
    assert validate(*flags, "--strict", status=0)[0]["precision"] == "double"
    assert validate(*flags, "--faithful", status=1)[0]["failures"][0]["ulps"] > 1000
    assert validate(*flags, "--precision", "single", status=0)[0]["precision"] == "single"


def test_a_library_that_makes_no_sense_is_not_judged(tmp_path):
    written(tmp_path, {"a.f90": "function erfcc(x)|erfcc = 0|end"})
    subprocess.run(
        [find_gfortran(), "-shared", "-fPIC", "a.f90", "-o", "a.so"], cwd=tmp_path, check=True
    )
    assert "not judged: a compiled library does not" in refusal(
        "validate", "--fortran", tmp_path / "a.so"
    )


def test_promotion_of_a_library_with_a_form_for_each_precision(tmp_path):
    files = {
        "a.f90": "function erfcc(x)|use m|erfcc = f(x)|end",
        "m.f90": "module m|interface f|module procedure s, d|end interface|contains|"
        "function s(x)|s = erfc(x)|end function|"
        "function d(x)|double precision x|d = 0|end function|end",
    }
    (report,) = validate("--fortran", written(tmp_path, files), "--precision", "double", status=0)
    assert report["precision"] == "double"
    assert "REAL variables were compiled as double precision." in report["notes"]


def test_a_run_opens_with_a_table_and_goes_on_past_what_cannot_be_judged(tmp_path):
    files = {
        "good.f": "FUNCTION ERFCC(X)|ERFCC=ERFC(X)|END",
        "edited.f": "FUNCTION GAMMLN(X)|GAMMLN=LOG_GAMMA(X)+LESS(1D0,1.)|END",
        "less.f": "FUNCTION LESS(A,B)|REAL*8 A,B|LESS=MERGE(0,1,A.EQ.B)|END",
        "other.f": "SUBROUTINE CRANK(W)|END",
        "lacking.f": "FUNCTION PROBKS(X)|PROBKS=ELSEWHERE(X)|END",
        "inner.f90": "subroutine a|contains|subroutine quadvl|end subroutine|end",
    }
    page = tmp_path / "out.html"
    finished = run_command("validate", "--fortran", written(tmp_path, files), "--html", page)
    assert finished.status == 2
    table, _legend, tally, *_ = finished.out.split("\n\n")
    rows = {line.split()[0]: " ".join(line.split()) for line in table.splitlines()[1:]}
    assert rows.keys() == {"crank", "gammln", "erfcc", "probks"}
    assert rows["erfcc"].startswith("erfcc Fortran 77 single PASS")
    assert "FAIL" in rows["gammln"]
    assert rows["gammln"].endswith(MIXED_PRECISION.name)
    assert (rows["crank"], rows["probks"]) == ("crank not judged", "probks Fortran 77 not judged")
    assert "NOT JUDGED: crank\n  the arguments of crank in other.f fit no edition" in finished.out
    assert "NOT JUDGED: probks\n  it calls elsewhere, but no file defines it" in finished.out
    assert tally == "1 of 4 pass; failed: gammln; not judged: crank, probks."
    assert "passes the single-precision literal 1 to less, whose b is double" in finished.out
    assert "expected (integer n, real w(:), real s) as in Fortran 77" in finished.out
    assert "as erfcc," not in finished.out
    assert tally in page.read_text(encoding="utf-8")


def test_faithful_on_the_c_edition_gives_the_distance():
    flags = ["--c", HERE / "c_style", "--as", "pearsn", "--suite", "1", "--no-edge"]
    finished = run_command("validate", *flags, "--faithful")
    assert finished.status == 1
    assert "The C edition cannot have Fortran 77's bits" in finished.out
    assert "Distance from the book's answers, in ulp: median " in finished.out


def test_the_third_editions_quadrants():
    reports = validate("--c", HERE / "cpp_style", "--as", "quadct,ks2d1s", "--no-edge", status=0)
    assert [report["conventions"] for report in reports] == [[THIRD_EDITION.name]] * 2


@pytest.mark.thorough
def test_a_renamed_fork_whose_arrays_start_at_zero(tmp_path):
    text = (
        f'#include "{(HERE / "formulas.h").as_posix()}"|'
        "void my_sort2(int n, double *a, double *b) { sort_pairs(a, b, n); }"
    )
    folder = written(tmp_path, {"a.c": text})
    assert "give --prefix my_" in refusal("validate", "--c", folder, "--prefix", "nr_")
    (report,) = validate("--c", folder, "--prefix", "my_", status=0)
    assert "Its arrays start at index 0, not 1 as in the book." in report["notes"]


ERFCC = "FUNCTION ERFCC(X)|ERFCC={}|END"


@pytest.mark.parametrize(
    ("files", "flags", "cause"),
    [
        ({}, "--fortran absent", "does not exist"),
        ({}, "--fortran .", "has 0 Fortran files"),
        ({}, "--c .", "has 0 C or C++ files"),
        ({"a.txt": "text"}, "--fortran a.txt", "none of the book's routines"),
        ({"a.f": ERFCC.format(1)}, "--fortran . --as spear", "has no spear, only erfcc"),
        ({"a.f": ERFCC.format(1)}, "--fortran . --as pearson", "takes a book routine"),
        ({"a.f": ERFCC.format("(")}, "--fortran .", "not judged: erfcc does not compile: a.f"),
        ({"a.c": ""}, "--c . --html a.c", "which is an input"),
        (
            {"a.c": "float a_erfcc(float x) {} float b_erfcc(float x) {}"},
            "--c .",
            "a_ or --prefix b_",
        ),
        ({"a.cpp": "DP NR::erfcc(DP x) {}"}, "--c .", "NR::erfcc in a.cpp"),
        ({}, "scipy --prefix nr_", "--prefix goes with"),
    ],
)
def test_refusals(files, flags, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(written(tmp_path, files))
    assert cause in refusal("validate", *flags.split())
