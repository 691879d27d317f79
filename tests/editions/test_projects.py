"""The book's code as people keep it: in C++, in fragments, renamed, and in several versions."""

import pytest

from tests.editions.running import validate, written
from tests.support import run_command

C_ERFCC = "#include <math.h>|double erfcc(double x) {{ return {}(x); }}"
F_ERFCC = "FUNCTION ERFCC(X)|ERFCC={}(X)|END"
# With a work array from nrutil, and a p from betai.
PEARSN = """void pearsn(float x[], float y[], unsigned long n, float *r, float *prob, float *z) {
  float *copy = vector(1, n); double mx = 0, my = 0, xx = 0, yy = 0, xy = 0; unsigned long j;
  if (n < 3) nrerror("too few");
  for (j = 1; j <= n; j++) copy[j] = x[j], mx += x[j] / (double)n, my += y[j] / (double)n;
  for (j = 1; j <= n; j++) {
    double dx = copy[j] - mx, dy = y[j] - my; xx += dx * dx, yy += dy * dy, xy += dx * dy; }
  free_vector(copy, 1, n);
  xy /= sqrt(xx * yy); *r = xy; *z = atanh(xy); *prob = betai(0.5 * (n - 2), 0.5, 1 - xy * xy); }"""
BETAI = "float betai(float a, float b, float x);"
UTILITIES = "float *vector(long, long); void free_vector(float *, long, long);"
UTILITIES += "void nrerror(const char *);"
OWN_UTILITIES = """#include <stdexcept>
float *vector(long, long last) { return new float[last + 1]; }
void free_vector(float *v, long, long) { delete[] v; }
void nrerror(const char *why) { throw std::runtime_error(why); }"""
BY_REFERENCE = PEARSN.replace("float *r, float *prob, float *z", "float &r, float &prob, float &z")
BY_REFERENCE = BY_REFERENCE.replace("*r =", "r =").replace("*z =", "z =").replace("*prob", "prob")

PROJECTS = {
    "C++ in a .c file": {"a.c": f"#include <cmath>|{BETAI}{UTILITIES}|{PEARSN}"},
    "C++ with our header": {"a.cpp": f'#include <cmath>|#include "nrutil.h"|{BETAI}|{PEARSN}'},
    "references": {"a.cc": f"#include <cmath>|{BETAI}{UTILITIES}|static {BY_REFERENCE}"},
    "extern C": {"a.cpp": f'#include <cmath>|extern "C" {{ {BETAI}{UTILITIES}|{PEARSN} }}'},
    "only a helper needs C++": {
        "a.c": f"#include <math.h>|{BETAI}{UTILITIES}|{PEARSN}",
        "support.c": OWN_UTILITIES,
    },
    "a renamed header": {"a.c": f'#include <math.h>|#include "../lib/NR_UTILS.H"|{BETAI}|{PEARSN}'},
    "renamed utilities": {
        "a.c": f"#include <math.h>|{BETAI}{UTILITIES}|{PEARSN}".replace(
            "free_vector", "nr_free_VEC"
        )
        .replace("vector", "nr_vector")
        .replace("VEC", "vector")
    },
    "a header named like the system's": {
        "src/a.c": f"#include <stdnr.h>|{PEARSN}",
        "include/stdnr.h": f"#include <math.h>|{BETAI}{UTILITIES}",
    },
    "a stray nr3.h": {
        "pearsn.c": f"#include <math.h>|{BETAI}{UTILITIES}|{PEARSN}",
        "nr3.h": "typedef double Doub; typedef NRvector<Doub> VecDoub;",
    },
}


@pytest.mark.parametrize("files", PROJECTS.values(), ids=PROJECTS)
@pytest.mark.thorough
def test_what_a_person_could_build_is_judged(files, tmp_path):
    (report,) = validate("--c", written(tmp_path, files), "--no-edge", status=0)
    assert (report["statistic"], report["edition"], report["lent"]) == ("pearsn", "C", ["betai"])


def test_a_cpp_file_has_the_meaning_that_cpp_gives_it(tmp_path):
    """In C, this abs would cut its argument to a whole number."""
    text = "#include <math.h>|#include <stdlib.h>|"
    text += "double erfcc(double x) { return x < 0 ? 2 - erfc(abs(x)) : erfc(x); }"
    validate("--c", written(tmp_path, {"a.cpp": text}), status=0)


def test_a_source_saved_as_utf_16(tmp_path):
    text = f"// 一\u011a|{C_ERFCC.format('erfc')}".replace("|", "\r\n")
    (tmp_path / "a.cpp").write_text(text, encoding="utf-16")
    validate("--c", tmp_path, status=0)


def test_ours_is_not_lent_in_place_of_a_helper_that_is_declared_otherwise(tmp_path):
    files = PROJECTS["references"] | {"b.cpp": "double betai(double, double, double) { return 0; }"}
    (report,) = validate("--c", written(tmp_path, files), "--as", "pearsn", status=2)
    assert report["not_judged"] == "it needs betai, but the one in b.cpp is declared otherwise"


@pytest.mark.parametrize(
    ("flag", "files"),
    [
        ("--c", {"a.c": C_ERFCC.format("erfc").replace("erfcc", "Our_erfcc")}),
        ("--fortran", {"a.f": F_ERFCC.format("ERFC").replace("ERFCC", "OUR_ERFCC")}),
    ],
)
def test_the_one_prefix_that_fits_is_used(flag, files, tmp_path):
    (report,) = validate(flag, written(tmp_path, files), status=0)
    assert "the names start with our_," in " ".join(report["notes"]).lower()


def test_a_prefixed_copy_beside_a_plain_one_is_mentioned(tmp_path):
    files = {"a.f": F_ERFCC.format("ERFC"), "b.f": F_ERFCC.format("ERF").replace("ERFCC", "DERFCC")}
    (report,) = validate("--fortran", written(tmp_path, files), status=0)
    assert "give --prefix d" in report["notes"][0]


THIRD = "inline Doub erfcc(const Doub x) {{ return {}(x); }}"
VERSIONS = {
    "included by the program": (
        "--fortran",
        {"book/erfcc.f": F_ERFCC.format("ERFC"), "mine/erfcc.f90": F_ERFCC.format("ERF"),
         "mine/work.f90": "program work|end|include 'erfcc.f90'"},
    ),
    "included after contains": (
        "--fortran",
        {"book/erfcc.f": F_ERFCC.format("ERFC"),
         "mine/erfcc.f90": F_ERFCC.format("ERF") + " FUNCTION",
         "mine/work.f90": "program work|contains|include 'erfcc.f90'|end"},
    ),
    "in a module": (
        "--fortran",
        {"book/erfcc.f": F_ERFCC.format("ERFC"),
         "mine/m.f90": f"module m|contains|{F_ERFCC.format('ERF')} FUNCTION|end"},
    ),
    "beside main": (
        "--c",
        {"book/erfcc.c": C_ERFCC.format("erfc"),
         "mine/main.c": C_ERFCC.format("erf") + "|int main() { return 0; }"},
    ),
    "two editions": (
        "--c", {"book/erfcc.c": C_ERFCC.format("erfc"), "mine/erf.h": THIRD.format("erf")},
    ),
    "the third edition twice": (
        "--c", {"book/erf.h": THIRD.format("erfc"), "mine/erf.h": THIRD.format("erf")},
    ),
}  # fmt: skip


@pytest.mark.parametrize(("flag", "files"), VERSIONS.values(), ids=VERSIONS)
def test_each_version_has_its_own_verdict(flag, files, tmp_path):
    folder = written(tmp_path, files | {"nr3.h": "#include <cmath>|typedef double Doub;"})
    reports = validate(flag, folder, status=1)
    assert {r["file"].split("/")[0]: r["ok"] for r in reports} == {"book": True, "mine": False}


def test_a_version_that_cannot_be_judged_is_not_passed_over(tmp_path):
    files = {"erfcc.c": C_ERFCC.format("erfc"), "b.c": f"#include <no.h>|{C_ERFCC.format('erf')}"}
    good, broken = validate("--c", written(tmp_path, files), status=2)
    assert good["ok"]
    assert "no.h" in broken["not_judged"]


def test_the_same_code_is_judged_once_and_a_contained_copy_is_mentioned(tmp_path):
    files = {name: F_ERFCC.format("ERFC") for name in ("erfcc.f", "old/erfcc.f")}
    files["p.f90"] = f"program p|contains|{F_ERFCC.format('ERF')} FUNCTION|end"
    (report,) = validate("--fortran", written(tmp_path, files), status=0)
    assert "The same code is also in old/erfcc.f." in report["notes"]
    assert any("p.f90, where it cannot be called" in note for note in report["notes"])


def test_a_modules_routine_with_other_arguments_is_only_mentioned(tmp_path):
    files = {"a.f": F_ERFCC.format("ERFC"), "m.f90": "module m|contains|subroutine erfcc|end|end"}
    (report,) = validate("--fortran", written(tmp_path, files), status=0)
    assert "in the module m has other arguments" in report["notes"][0]


@pytest.mark.thorough
def test_versions_beyond_the_limit_are_named(tmp_path):
    files = {f"v{k}.f": F_ERFCC.format(f"{k}-{k}+ERFC") for k in range(10)}
    *judged, rest = validate("--fortran", written(tmp_path, files), "--jobs", "2", status=2)
    assert [report["ok"] for report in judged] == [True] * 8
    assert "leaves out v8.f and v9.f" in rest["not_judged"]


def test_check_shows_the_likeliest_version_and_names_the_other(tmp_path):
    folder = written(tmp_path, VERSIONS["beside main"][1])
    finished = run_command("check", "--c", folder)
    assert finished.status == 0
    assert "It is defined differently in mine/main.c." in finished.out


def test_each_error_is_given_once_and_whole(tmp_path):
    header = "a_long_name/" * 12 + "house.h"
    files = {
        "a.c": f"#include <{header}>|{C_ERFCC.format('erfc')}|double probks(double x) {{}}",
        "b.cpp": "#include <cmath>|#include <other.h>|double gammln(double x) {}",
    }
    finished = run_command("validate", "--c", written(tmp_path, files))
    assert finished.status == 2
    assert (finished.out + finished.err).count(header) == 1
    assert "NOT JUDGED: erfcc and probks\n  it does not compile: a.c, line 1" in finished.out
    assert "NOT JUDGED: gammln\n  it does not compile: b.cpp, line 2" in finished.out


def test_the_advice_to_say_single_can_be_followed(tmp_path):
    files = {"a.f": "REAL*8 FUNCTION GAMMLN(X)|REAL*8 X|GAMMLN=REAL(LOG_GAMMA(X))|END"}
    (report,) = validate("--fortran", written(tmp_path, files), status=1)
    assert "say precision 'single'" in report["failures"][0]["diagnosis"]
    validate("--fortran", tmp_path, "--precision", "single", status=0)


def test_a_file_of_the_second_edition_in_cpp_is_not_passed_over(tmp_path):
    files = {"a.cpp": C_ERFCC.format("erfc"), "b.cpp": '#include "nr.h"|DP NR::gammln(DP x) {}'}
    reports = validate("--c", written(tmp_path, files), status=2)
    assert {r["statistic"]: r["ok"] for r in reports} == {"erfcc": True, "gammln": False}
    assert "b.cpp, line 1: fatal error: nr.h" in reports[0]["not_judged"]
