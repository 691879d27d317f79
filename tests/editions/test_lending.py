"""A copy that lacks a helper borrows ours, and one whose helper is wrong is told so."""

import shutil
from contextlib import closing

import pytest

import nr_port
from nr_port import oracle
from nr_port.validation import cases
from nr_port.validation._subjects import choosing
from nr_port.validation._subjects.compiled import gfortran
from tests.editions.running import HERE, validate, written
from tests.support import refusal, run_command

PEARSN = (
    "subroutine pearsn(x, y, n, r, p, z)|{head}|dimension x(n), y(n), u(n), v(n)|"
    "u = x - sum(x) / n; v = y - sum(y) / n|r = dot_product(u, v) / norm2(u) / norm2(v)|"
    "z = atanh(r)|p = betai({half} * (n - {lost}), {half}, 1 - r * r)|end"
)
SINGLE = PEARSN.format(head="", half="0.5", lost=2)
DOUBLE = "implicit real(8) (a-h, o-z)"
# Ranks by sort2 and crank, and then the rest from pearsn.
SPEAR_77 = (
    "subroutine spear(x, y, n, u, v, d, zd, pd, rs, prs)|real x(n), y(n), u(n), v(n)|u = x; v = y|"
    "call sort2(n, u, v); call crank(n, u, s); call sort2(n, v, u); call crank(n, v, s)|"
    "d = sum((u - v)**2); call pearsn(u, v, n, rs, prs, z)|"
    "zd = -rs * sqrt(n - 1.); pd = erfcc(abs(zd) / sqrt(2.))|end"
)
NR_MODULE = (
    "module nr|interface|subroutine sort(a)|real a(:)|end subroutine|"
    "function probks(x)|end function|end interface|"
    "interface gammln|function gammln_s(x)|end function|end interface|end"
)
KSONE_90 = (
    "subroutine ksone(x, f, d, p)|use nr|real x(:)|call sort(x)|n = size(x)|d = 0|do i = 1, n|"
    "d = max(d, real(i) / n - f(x(i)), f(x(i)) - real(i - 1) / n)|end do|"
    "p = probks(d * sqrt(real(n))) + gammln(1.) * 0|end"
)
SPEAR_C = (
    '#include <math.h>|#include "nrutil.h"|'
    "void spear(float x[], float y[], unsigned long n, float *d, float *zd, float *pd, float *rs,"
    " float *prs) {{|{declarations}|unsigned long i; float s, z, *u = vector(1, n), "
    "*v = vector(1, n);|for (i = 1; i <= n; i++) u[i] = x[i], v[i] = y[i];|"
    "sort2(n, u, v); crank(n, u, &s); sort2(n, v, u); crank(n, v, &s);|"
    "for (*d = 0, i = 1; i <= n; i++) *d += SQR(u[i] - v[i]);|pearsn(u, v, n, rs, prs, &z);|"
    "*zd = -*rs * sqrt(n - 1.0); *pd = erfcc(fabs(*zd) / sqrt(2.0));|"
    "free_vector(u, 1, n); free_vector(v, 1, n); }}"
)
PROTOTYPES = (
    "float erfcc(float x); void sort2(unsigned long n, float a[], float b[]);"
    "void crank(unsigned long, float *, float *);"
    "void pearsn(float x[], float y[], unsigned long n, float *r, float *p, float *z);"
)
PEARSN_CPP = (
    "void pearsn(VecDoub_I &x, VecDoub_I &y, Doub &r, Doub &p, Doub &z) {|"
    "int n = x.size(); Doub a = 0, b = 0, xx = 0, yy = 0, xy = 0; Beta beta;|"
    "for (int i = 0; i < n; i++) a += x[i] / n, b += y[i] / n;|"
    "for (int i = 0; i < n; i++) { Doub u = x[i] - a, v = y[i] - b; "
    "xx += u * u; yy += v * v; xy += u * v; }|"
    "r = xy / sqrt(xx * yy); z = atanh(r); p = beta.betai(0.5 * (n - 2), 0.5, 1 - r * r); }"
)
NR3 = (HERE / "cpp_style/nr3.h").read_text().replace("../formulas.h", str(HERE / "formulas.h"))
FOR_SPEAR = ["crank", "erfcc", "pearsn", "sort2"]
FRAGMENTS = {
    "Fortran 77": ({"p.f90": SINGLE}, ["betai"]),
    "REAL*8": ({"p.f90": PEARSN.format(head=DOUBLE, half="0.5d0", lost=2)}, ["betai"]),
    "subroutines": ({"s.f90": SPEAR_77}, FOR_SPEAR),
    "Fortran 90": ({"nr.f90": NR_MODULE, "k.f90": KSONE_90}, ["gammln", "probks", "sort"]),
    "C": ({"s.c": SPEAR_C.format(declarations=PROTOTYPES)}, FOR_SPEAR),
    "old C": (
        {"s.c": SPEAR_C.format(declarations="float t = 1, erfcc(); void sort2();")},
        FOR_SPEAR,
    ),
    "C++": ({"nr3.h": NR3, "stattests.h": PEARSN_CPP}, ["betai"]),
}


def flag_for(files):
    return "--fortran" if any(name.endswith(".f90") for name in files) else "--c"


@pytest.mark.parametrize("kind", FRAGMENTS)
def test_a_fragment_passes_and_is_told_what_was_lent(kind, tmp_path):
    files, lent = FRAGMENTS[kind]
    (report,) = validate(flag_for(files), written(tmp_path, files), "--no-edge", status=0)
    assert report["lent"] == lent
    assert any(note.endswith("so nr-port supplied its own.") for note in report["notes"])


@pytest.mark.thorough
def test_a_literal_of_the_wrong_precision_is_still_found(tmp_path):
    folder = written(tmp_path, {"p.f90": PEARSN.format(head=DOUBLE, half="0.5", lost=2)})
    (report,) = validate("--fortran", folder, "--no-edge", status=1)
    assert "passes the single-precision literal 0.5 to betai" in "".join(report["notes"])


@pytest.mark.parametrize("call", ["sort2(u, v, n)", "sort2(u, v)", "sort2(n, u)"])
def test_a_namesake_with_other_arguments_is_not_lent(call, tmp_path):
    folder = written(tmp_path, {"s.f90": SPEAR_77.replace("sort2(n, u, v)", call)})
    assert "it calls sort2, but no file defines it, and its arguments do not fit" in refusal(
        "validate", "--fortran", folder, "--suite", "1"
    )


WRONG_GAMMLN = "function gammln(x)|gammln = log_gamma(x) + 0.01|end"
BETAI = (
    "function betai(a, b, x)|f = exp(gammln(a + b) - gammln(a) - gammln(b) + a * log(x) + &|"
    "b * log(1 - x))|if (x < a / (a + b)) then|betai = f * betacf(a, b, x) / a|else|"
    "betai = 1 - f * betacf(b, a, 1 - x) / b|end if|end"
)
HALVED = BETAI.replace("f * betacf", "f / 2 * betacf")


@pytest.mark.parametrize(
    ("files", "note"),
    [
        ({"p.f90": SINGLE, "b.f90": HALVED}, "The fault lies in your betai:"),
        (
            {"p.f90": SINGLE, "b.f90": BETAI, "g.f90": WRONG_GAMMLN},
            "The fault lies in your gammln:",
        ),
        (
            {"p.f90": f"module m|contains|{SINGLE} subroutine|{HALVED} function|end"},
            "Only prob is wrong. It comes from your betai",
        ),
        ({"p.f90": PEARSN.format(head="", half="0.5", lost=1), "b.f90": BETAI}, None),
    ],
)
@pytest.mark.thorough
def test_a_helper_is_blamed_only_if_it_is_at_fault(files, note, tmp_path):
    flags = ["--fortran", written(tmp_path, files), "--as", "pearsn", "--no-edge"]
    (report,) = validate(*flags, status=1)
    blaming = [each for each in report["notes"] if each.startswith(("The fault", "Only"))]
    assert [each.startswith(note) for each in blaming] == ([True] if note else [])


@pytest.mark.thorough
def test_a_wrong_helper_in_c(tmp_path):
    files = {
        "s.c": SPEAR_C.format(declarations=PROTOTYPES),
        "e.c": "float erfcc(float x) {return x;}",
    }
    finished = run_command("check", "--c", written(tmp_path, files))
    assert finished.status == 1
    assert "rounding does not explain its probd." in finished.out
    assert "The fault lies in your erfcc" in finished.out
    assert "Your code has no nrutil.h, so nr-port supplied its own." in finished.out


def test_fc_is_used_if_it_is_a_gfortran(tmp_path, monkeypatch):
    real = shutil.which(gfortran.find_gfortran())
    (tmp_path / "mine").symlink_to(real)
    monkeypatch.setenv("FC", str(tmp_path / "mine"))
    assert (gfortran.find_gfortran(), gfortran.notes_on_fc()) == (str(tmp_path / "mine"), [])
    monkeypatch.setenv("FC", "true")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(ValueError, match="FC=true will not do, as interfaces are read"):
        gfortran.find_gfortran()
    (tmp_path / "gfortran-11").symlink_to(real)
    assert "compiled by gfortran-11. FC=true is not a gfortran" in gfortran.notes_on_fc()[0]


# Each body gives exactly 0, unless something that we lend rounds to a narrower type.
WIDE_BODIES = [
    "T u = 1 + tiny; return FMAX(u, .5f) != u or FMIN(2, u) != u or SIGN(u, -1) != -u;",
    "T u = 1 + tiny; return SQR(u) != u * u or DSQR(u) != u * u or SQR(100000) != 1e10;",
    "T *a = vector(1, 2), *b = vector(1, 2); a[1] = b[2] = 1 + tiny; a[2] = b[1] = 1;|"
    "sort2(2, a, b); return a[2] != 1 + tiny or b[1] != 1 + tiny;",
    "T v = gammln(3) - (T)0.693147180559945309417232121458L; return v * v > tiny * tiny;",
]


@pytest.mark.parametrize(
    ("file", "real", "tiny", "sort2"),
    [
        ("a.c", "double", "DBL", "void sort2();"),
        *(
            pytest.param(*row, marks=pytest.mark.thorough)
            for row in [
                ("a.c", "long double", "LDBL", "void sort2();"),
                ("a.cpp", "double", "DBL", "void sort2(int, T *, T *);"),
            ]
        ),
    ],
)
def test_what_is_lent_keeps_every_bit(file, real, tiny, sort2, tmp_path):
    """The function's own arguments are single, so the code is of mixed precision."""
    head = '#include <float.h>|#include <iso646.h>|#include "nrutil.h"|'
    head += f"typedef {real} T; T gammln(T); {sort2}|"
    head += f"static const T tiny = {tiny}_EPSILON;|"
    head += "".join(f"static T g{k}(void) {{ {body} }}|" for k, body in enumerate(WIDE_BODIES))
    text = head + "float f(float x) { return !!g0() + 2 * !!g1() + 4 * !!g2() + 8 * !!g3(); }"
    assert lent_value(tmp_path, file, text, is_faithful=False) == 0


@pytest.mark.thorough
def test_the_books_helper_is_lent_only_for_its_bits(tmp_path):
    text = "real(8) function f(x)|real(8) x, erfcc|f = erfcc(1d0)|end"
    assert lent_value(tmp_path, "a.f90", text, is_faithful=False) == float(oracle.erfcc(1))
    book = nr_port.erfcc(1, precision="double")
    assert lent_value(tmp_path, "a.f90", text, is_faithful=True) == book


@pytest.mark.parametrize(
    "body",
    [
        "real(8) gammln|f = abs(gammln(y + 0) - log_gamma(3d0))",
        "real(8) gammln|f = abs(gammln(y) - log_gamma(3d0))",
        "f = abs(gammln(sqrt(dble(y) * 3)) - real(log_gamma(3d0)))",
    ],
)
@pytest.mark.thorough
def test_a_helper_takes_the_precisions_that_mixed_fortran_gives_it(body, tmp_path):
    text = f"function f(x)|{body.replace('f = ', 'y = 3; f = ')}|end"
    assert lent_value(tmp_path, "a.f90", text, is_faithful=False) == 0


@pytest.mark.parametrize("start", ["- 1", ""])
@pytest.mark.thorough
def test_a_statistic_may_call_a_helper_from_either_index(start, tmp_path):
    text = "void pearsn(double *, double *, int, double *, double *, double *);|"
    text += "double f(double *x, double *y, int n) { double r, p, z;|"
    text += f"pearsn(x {start}, y {start}, n, &r, &p, &z); return r; }}"
    validate(written(tmp_path, {"a.c": text}) / "a.c:f", "--as", "pearson", "--no-edge", status=0)


def lent_value(folder, file, text, is_faithful):
    name = f"{written(folder, {file: text}) / file}:f"
    (entry,) = choosing.named(name, ["gammln"], None, 60, folder)
    with closing(entry.subject) as subject:
        subject.borrow_for(is_faithful)
        return subject.ask(cases("gammln", suite=1)[0], "double").outputs["value"]
