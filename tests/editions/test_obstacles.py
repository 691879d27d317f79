"""Code that a person could build: with rival headers, with broken helpers, or in a namespace."""

import pytest

from tests.editions.running import validate, written
from tests.editions.test_lending import BETAI, NR3, PEARSN_CPP, SINGLE, flag_for
from tests.editions.test_projects import BETAI as DECLARED
from tests.editions.test_projects import PEARSN, UTILITIES

pytestmark = pytest.mark.thorough

IN_C = f"#include <math.h>|{DECLARED}{UTILITIES}|{PEARSN}"
GAMMLN = "#include <math.h>|#include <kinds.h>|real gammln(real x) { return lgamma(x); }"
KINDS = "typedef double real;"


def report_on(files, target, folder):
    flags = [flag_for(files), written(folder, files), "--as", target, "--no-edge"]
    return validate(*flags, status=0)[0]


@pytest.mark.parametrize(
    ("files", "taken"),
    [
        ({"src/g.c": GAMMLN, "inc/kinds.h": KINDS, "inc/bad/kinds.h": "#error old"}, None),
        ({"g.c": GAMMLN, "kinds.h": "typedef char other;", "z/kinds.h": KINDS}, "z/kinds.h"),
        (
            {
                "g.f90": "function gammln(x)|include 'k.inc'|gammln = log_gamma(x)|end",
                "a/k.inc": "include 'mpif.h'",
                "b/k.inc": "real(8) gammln, x",
            },
            "b/k.inc",
        ),
    ],
)
def test_the_nearest_header_is_tried_first_and_then_the_other(files, taken, tmp_path):
    notes = report_on(files, "gammln", tmp_path)["notes"]
    chosen = [note.split()[-1] for note in notes if note.startswith("Of the files named")]
    assert chosen == ([f"{taken}."] if taken else [])


WITH_MPI = "function betai(a, b, x)|use absent_mpi|end function"
BROKEN = {
    "a module is missing": ({"p.f90": SINGLE, "b.f90": WITH_MPI}, "betai"),
    "a library is missing": (
        {"p.f90": SINGLE, "b.f90": "function betai(a, b, x)|betai = elsewhere(a, b, x)|end"},
        "betai",
    ),
    "the helper's helper": (
        {"p.f90": SINGLE, "b.f90": BETAI, "g.f90": WITH_MPI.replace("betai(a, b, x)", "gammln(x)")},
        "gammln",
    ),
    "in a module": (
        {
            "p.f90": SINGLE.replace("||", "|use special, only: betai|"),
            "b.f90": f"module special|contains|{WITH_MPI}|end",
        },
        "betai",
    ),
    "a header is missing": (
        {"p.c": IN_C, "b.c": f"#include <absent.h>|{DECLARED[:-1]} {{ return 0; }}"},
        "betai",
    ),
    "C's library is missing": (
        {"p.c": IN_C, "b.c": f"{DECLARED[:-1]} {{ return elsewhere(a, b, x); }}"},
        "betai",
    ),
    "the utilities": (
        {"p.c": IN_C, "u.c": "#include <absent.h>|vector() {} free_vector() {} nrerror() {}"},
        "nrutil",
    ),
    "the third edition": (
        {
            "nr3.h": NR3,
            "stattests.h": PEARSN_CPP,
            "incgammabeta.h": "#include <absent.h>|struct Beta { Doub betai(Doub, Doub, Doub); };",
        },
        "betai betacf",
    ),
}


@pytest.mark.parametrize(("files", "helper"), BROKEN.values(), ids=BROKEN)
def test_ours_stands_in_for_just_the_helper_that_cannot_be_built(files, helper, tmp_path):
    notes = report_on(files, "pearsn", tmp_path)["notes"]
    assert [note.split()[1] for note in notes if "cannot be built" in note] == helper.split()


NR_H = """#include <cmath>
typedef double DP;
template <class T> struct NRVec {
  int n; T *v; explicit NRVec(int n) : n(n), v(new T[n]) {} ~NRVec() { delete[] v; }
  T &operator[](int i) const { return v[i]; } int size() const { return n; } };
typedef const NRVec<DP> Vec_I_DP; typedef NRVec<DP> Vec_DP, Vec_IO_DP;
namespace NR {
  DP probks(const DP x); DP erfcc(const DP x); void sort(Vec_IO_DP &a);
  void ksone(Vec_IO_DP &x, DP cdf(const DP), DP &d, DP &p); }"""
KSONE = """#include "nr.h"
void NR::ksone(Vec_IO_DP &x, DP cdf(const DP), DP &d, DP &p) {
  sort(x); d = 0; DP n = x.size();
  for (int i = 0; i < n; i++) d = fmax(d, fmax((i + 1) / n - cdf(x[i]), cdf(x[i]) - i / n));
  p = probks(d * sqrt(n)) + 0 * erfcc(0); }"""


def test_the_second_edition_in_cpp(tmp_path):
    erfcc = '#include "nr.h"|DP NR::erfcc(const DP x) { return erfc(x); }'
    report = report_on({"nr.h": NR_H, "k.cpp": KSONE, "e.cpp": erfcc}, "ksone", tmp_path)
    assert (report["origin"], report["lent"]) == ("NR::ksone in k.cpp", ["probks", "sort"])


def test_a_namespace_and_constant_references(tmp_path):
    text = "namespace a { namespace b { typedef double T; T erfcc(const T &);|"
    text += "T gammln(const T &x) { return __builtin_lgamma(x) + erfcc(0) - 1; } } }"
    assert report_on({"g.cpp": text}, "gammln", tmp_path)["lent"] == ["erfcc"]
