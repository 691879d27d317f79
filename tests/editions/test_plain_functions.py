"""file.f90:function and file.c:function, with the argument lists that people write."""

import pytest

from nr_port.validation import cases
from tests.editions.running import validate, written
from tests.editions.test_functions import answers
from tests.support import refusal

CASE = cases("pearson", suite=1)[0]
# The last x less the first y shows that both arrays and their length arrived.
GAP = CASE.arguments["x"][-1] - CASE.arguments["y"][0]
SHAPED = "function f(x, y) result(r)|real({0}), intent(in) :: x(:), y(:)|real({0}) r|"
SHAPED += "r = x(size(x)) - y(1)|end function"
GENERIC = "module m|interface f|module procedure f4, f8|end interface|contains|"
GENERIC += "|".join(SHAPED.format(k).replace(" f(", f" f{k}(") for k in (4, 8)) + "|end"


def slow(*row):
    return pytest.param(*row, marks=pytest.mark.thorough)


@pytest.mark.parametrize(
    ("file", "text", "p"),
    [
        ("a.f90:f", f"module m|private|contains|pure {SHAPED.format(8)}|end", None),
        slow("a.F95:F", SHAPED.format(8).replace("(r)", "(r) bind(c, name='In_C')"), None),
        slow("a.f08:f", GENERIC, None),
        slow("a.f:f", "REAL*8 FUNCTION F(X,Y,N)|REAL*8 X(N),Y(N)|F=X(N)-Y(1)|END", None),
        slow(
            "a.for:f",
            "SUBROUTINE F(N,X,Y,PROB,R)|IMPLICIT REAL*8 (A-H,O-Z)|DIMENSION X(*),Y(*)|"
            "R=X(N)-Y(1)|PROB=0.5|END",
            0.5,
        ),
        slow(
            "a.f90:f",
            "program demo|implicit none|integer, parameter :: dp = 8|real(dp) :: data(3)|"
            f"read *, data|data(1) = 2|print *, f(data, data)|contains|{SHAPED.format('dp')}|end",
            None,
        ),
        slow(
            "a.c:f",
            "void f(int n, double *x, double *y, double *r, double *p) {*r = x[n-1] - *y; *p = 1;}",
            1,
        ),
        slow(
            "a.cpp:in::f",
            "#include <vector>|namespace out { double f(double *, double *, int) { return 0; } }|"
            "namespace in { using V = std::vector<double>;|"
            "double f(const V &x, V y, double &pvalue) { pvalue = 1; return x.back() - y[0]; } }",
            1,
        ),
    ],
)
def test_ways_to_write_a_statistic(file, text, p, tmp_path):
    (answer,) = answers(tmp_path, file, text, "pearson")
    assert answer.outputs == {"statistic": GAP} | ({} if p is None else {"pvalue": p})


@pytest.mark.thorough
def test_points_arrive_as_four_arrays(tmp_path):
    a, b = cases("ks2d", suite=1)[0].arguments.values()
    text = "subroutine f(x, y, n, u, v, m, d, p)|real(8) x(n), y(n), u(m), v(m), d, p|"
    (answer,) = answers(tmp_path, "a.f90:f", f"{text}d = y(n); p = u(m)|end", "ks2d")
    assert answer.outputs == {"statistic": a[-1][1], "pvalue": b[-1][0]}


@pytest.mark.parametrize(
    ("text", "target", "precision"),
    [
        (
            "function f(x, y)|real x(:), y(:), u(size(x)), v(size(x))|u = x - sum(x) / size(x)|"
            "v = y - sum(y) / size(x)|f = sum(u * v) / norm2(u) / norm2(v)|end",
            "pearson",
            "single",
        ),
        ("subroutine f(x, y)|real(8) x, y|y = erfc(x)|end", "erfcc", "double"),
        (
            "module m|contains|elemental real function f(x)|intent(in) x|f = erfc(x)|end|end",
            "erfcc",
            "single",
        ),
    ],
)
@pytest.mark.thorough
def test_a_whole_validation(text, target, precision, tmp_path):
    subject = written(tmp_path, {"a.f90": text}) / "a.f90:f"
    assert validate(subject, "--as", target, "--no-edge", status=0)[0]["precision"] == precision


@pytest.mark.parametrize(
    ("file", "text", "words"),
    [
        ("a.f90:g", SHAPED.format(8), "a.f90 does not define g, only f"),
        ("a.f90:f", "function f(x, y)|real x(*), y(*)|end", "do not fit pearson"),
        ("a.c:f", "double f(double *x, double *y, int n, double *work) {}", "do not fit pearson"),
        ("a.pl:f", "", "ends in none of .py, .R, .m"),
        ("a.java:f", "", "give --cmd a small program"),
    ],
)
def test_what_cannot_be_called(file, text, words, tmp_path, monkeypatch):
    monkeypatch.chdir(written(tmp_path, {file.partition(":")[0]: text}))
    assert words in refusal("validate", file, "--as", "pearson")


@pytest.mark.thorough
def test_a_python_module_may_be_named_like_a_fortran_file(tmp_path, monkeypatch):
    monkeypatch.chdir(written(tmp_path, {"mine/f.py": "from math import erfc"}))
    validate("mine.f:erfc", "--as", "erfcc", "--no-edge", status=0)
