"""Finding, reading and wrapping the C and C++ editions."""

import numpy as np
import pytest

from nr_port._book.routines import ROUTINES
from nr_port.validation._subjects.compiled.c_build import CBuild
from nr_port.validation._subjects.compiled.c_files import read_files
from nr_port.validation._subjects.compiled.cpp_build import CppBuild
from nr_port.validation._subjects.compiled.sources import C_SUFFIXES, Folder
from nr_port.validation._subjects.subject import NotJudgedError
from tests.editions.running import HERE, assert_like_the_port, called, written

# The subjects do not use the book's methods, whose error in single precision is about this.
TOLERANCE = 2e-5


@pytest.fixture
def build(tmp_path):
    def make(path, kind=CBuild, prefix=""):
        path = written(tmp_path / "their code", path) if isinstance(path, dict) else path
        (tmp_path / "scratch").mkdir()
        folder = Folder(path, C_SUFFIXES, "C")
        return kind(folder, read_files(folder), prefix, tmp_path / "scratch")

    return make


@pytest.mark.thorough
def test_every_routine_in_c(build):
    built = build(HERE / "c_style")
    for target in ROUTINES:
        library = built.library(target)
        assert library.precision == "single"
        assert_like_the_port(library, target, TOLERANCE)


def test_every_routine_in_cpp(build):
    built = build(HERE / "cpp_style", CppBuild)
    assert [target for target in ROUTINES if not built.versions(target)] == ["cntab2"]
    for target in set(ROUTINES) - {"cntab2", "ks2d1s", "ks2d2s"}:  # these have their own rule
        assert_like_the_port(built.library(target), target, TOLERANCE)
    with pytest.raises(RuntimeError, match="Refused: x is too far out"):
        called(built.library("erfcc"), "erfcc", -30)


FORKS = {
    "#define float double|float nr_erfcc(float x) { return x / 3; }": "double",
    "typedef double*p,a; typedef a b;|#define erfcc nr_erfcc|b erfcc(b x) {return x/3;}": "double",
    "#if 1|float nr_erfcc(float x)|#else|nr_erfcc(x) float x;|#endif|{return x/3;}": "single",
    "float nr_erfcc(float) __attribute__((pure));|float nr_erfcc(float x) {return x/3;}": "single",
    "double erf(double);\r|double nr_erfcc(const double x) { return erf(x); }\r|\x1a": "double",
}


@pytest.mark.parametrize(("text", "precision"), FORKS.items())
def test_forks(text, precision, build):
    files = {"a.c": text, "erf.c": "double erf(double x) { return x / 3; }"}
    library = build(files, prefix="nr_").library("erfcc")
    third = 1 / 3 if precision == "double" else float(np.float32(1 / 3))
    assert (library.precision, called(library, "erfcc", 1)) == (precision, third)


def test_only_what_is_needed_is_compiled(build):
    files = {f"r{k}.c": f"#define F(x) exp(x)|void r{k}(void) {{ exp(1); }}" for k in range(300)}
    built = build(files | {"a.c": "#include <math.h>|float erfcc(float x) { return exp(x); }"})
    assert called(built.library("erfcc"), "erfcc", 0) == 1
    assert len(list(built.compiler.scratch.glob("*.o"))) == 2  # with the wrapper


def test_a_callback_without_a_prototype(build):
    text = "ksone(x, n, f, d, p) float x[], (*f)(), *d, *p; { *d = (*f)(x[n]); *p = n; }"
    library = build({"a.c": text}).library("ksone")
    assert called(library, "ksone", np.array([0, 0.25]), lambda x: 3 * x) == [0.75, 2]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        (
            {"a.c": "void crank(float w[], int n, float *s) {}"},
            "found (float w[], int n, float *s); expected (integer n, real w(:), real s) as in C",
        ),
        ({"a.c": "void crank(int n, float w[], const float *s) {}"}, "fit no edition"),
        ({"a.c": "void crank(int n, float w[], float s) {}"}, "fit no edition"),
        ({"a.c": "void crank(int n, float *w, float *s)|{ error }"}, "compile: a.c, line 2"),
        ({"a.c": '#include "house.h"|void crank(int n) {}'}, "line 1: fatal error: house.h"),
        (
            {"a.c": "void crank(int n, float *w, float *s) { complain(); }"},
            "it needs complain, but no file defines it",
        ),
        (
            {"a.c": "void crank(int n, float *w, float *s) { f(); }", "f.c": "f() { ( }"},
            "it needs f, but it does not compile: f.c, line 1",
        ),
    ],
)
def test_c_that_is_not_judged(files, words, build):
    with pytest.raises(NotJudgedError) as error:
        build(files).library("crank")
    assert words in str(error.value)


def test_cpp_that_is_not_judged(build, tmp_path):
    folder = tmp_path / "third"
    files = {
        "NR3.H": "typedef double Doub;",
        "gamma.h": "Doub gammln(Doub x, int n) { return x; }",
        "erf.h": "Doub erfcc(Doub x) { return x; }",
        "ksdist.h": "struct KSdist { Doub qks(Doub x) { return y; } };",
    }
    built = build(written(folder, files), CppBuild)
    assert called(built.library("erfcc"), "erfcc", 2) == 2
    with pytest.raises(NotJudgedError, match=r"found \(Doub x, int n\); expected \(real x\)"):
        built.library("gammln")
    with pytest.raises(NotJudgedError, match=r"qks does not compile: ksdist.h, line 1"):
        built.library("probks")
