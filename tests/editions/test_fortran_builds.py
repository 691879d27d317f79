"""Finding, reading and wrapping Fortran, in the layouts that old libraries have."""

import math
import shutil

import numpy as np
import pytest

from nr_port._book.routines import ROUTINES
from nr_port.validation._subjects.compiled.building import HiddenError
from nr_port.validation._subjects.compiled.fortran_build import PROMOTIONS, FortranBuild
from nr_port.validation._subjects.compiled.sources import FORTRAN_SUFFIXES, Folder
from nr_port.validation._subjects.subject import NotJudgedError
from tests.editions.running import HERE, assert_like_the_port, called, written
from tests.support import ROOT

# One of each kind of interface.
FORTRAN_90_KINDS = ["spear", "sort2", "kendl1", "kendl2", "cntab1", "ksone", "ks2d1s", "betai"]
ERFCC = "FUNCTION ERFCC(X)|{}|END"


@pytest.fixture
def build(tmp_path):
    def make(files, prefix="", promotion=()):
        (tmp_path / "scratch").mkdir()
        folder = written(tmp_path / "their code", files)
        folder = Folder(folder, FORTRAN_SUFFIXES, "Fortran")
        return FortranBuild(folder, prefix, tmp_path / "scratch", promotion)

    return make


@pytest.mark.parametrize("front", ["book_arguments.f90", "fortran_90_style"])
@pytest.mark.thorough
def test_every_argument_list_gives_the_books_bits(front, build, tmp_path):
    folder = tmp_path / "their code"
    shutil.copytree(ROOT / "fortran_ref", folder, ignore=shutil.ignore_patterns("double.f90"))
    (shutil.copy if "." in front else shutil.copytree)(HERE / front, folder / front)
    built = build({})
    is_77 = "." in front
    for target in ROUTINES if is_77 else FORTRAN_90_KINDS:
        library = built.library(target)
        assert library.precision == "single"
        assert (library.fault, library.missing) == ("", {})
        if target in ("spear", "betai"):
            assert library.edition.name == ("Fortran 77" if is_77 else "Fortran 90")
        assert_like_the_port(library, target, 0)


LAYOUTS = {
    "a backslash ends a comment": {"ERFCC.FOR": ERFCC.format("^C A\\|ERFCC=ERFC(X) ! /* \\")},
    "mixed case and DOS": {
        "Erfcc.For": "^C \xa9 /*\r|FUNCTION ERFCC(X)\r|ERFCC=ERFC(X)\r|END\r|^\x1a junk"
    },
    "old Macintosh line ends": {"a.f90": "function erfcc(x)\rerfcc = erfc(x)\rend\r"},
    "directives": {
        "erfcc.f": ERFCC.format(
            "^#define F ERFC|^C /* \\|^#ifdef F|ERFCC=F(X) ! \\|^#else|(|^#endif"
        )
    },
    "tabs, labels and spaces in names": {
        "a.f": "^\tREAL FUNC TION|^\t1 ERF CC(X)|^10\tERFCC=|^     !ERFC(X)|^   99 E N D"
    },
    "free form in a .f file": {"a.f": "^function erfcc(x)|^erfcc = &|^erfc(x)|^end"},
    "an include in another case and folder": {
        "src/erfcc.f": ERFCC.format("INCLUDE 'Kinds.Inc'|ERFCC=ONE*ERFC(X)"),
        "inc/KINDS.INC": "      PARAMETER (ONE=1)\r|\x1a",
    },
    "one file, with broken units and two main programs": {
        "all.f": f"PRINT *, 'END'|END|SUBROUTINE BAD(|END|{ERFCC.format('ERFCC=ERFC(X)')}|END"
    },
    "a name in columns 73 to 80": {
        "a.f": "|".join(f"{line:66}NRLIB" for line in ERFCC.format("ERFCC=ERFC(X)").split("|"))
    },
    "an entry": {"a.f": "FUNCTION OTHER(I,J)|ENTRY ERFCC(X)|ERFCC=ERFC(X)|END"},
    "block data, and a namesake beside a main program": {
        "erfcc.f": ERFCC.format("COMMON /SHIFT/ ONE|ERFCC=ONE*TAIL(X)"),
        "start.f": "BLOCK DATA|COMMON /SHIFT/ ONE|DATA ONE /1./|END",
        "tails.f": "FUNCTION TAIL(X)|TAIL=ERFC(X)|END",
        "demo.f": "FUNCTION TAIL(X)|TAIL=0|END|PROGRAM DEMO|END",
    },
    "a spare copy, and a helper in two folders": {
        "a/erfcc.f": ERFCC.format("ERFCC=TAIL(X)"),
        "a/tail.f": "FUNCTION TAIL(X)|TAIL=ERFC(X)|END",
        "b/erfcc.f": ERFCC.format("^C SPARE|ERFCC = TAIL(X)"),
        "b/tail.f": "FUNCTION TAIL(X)|TAIL=0|END",
    },
    "modules whose names hold 'error'": {
        "a.f90": "function erfcc(x)|use errors, only: nrerror|erfcc = nrerror * erfc(x)|end",
        "b.f90": "module errors|use z|integer :: nrerror = one|end module",
        "c.f90": "module z|use iso_fortran_env|integer, parameter :: one = 1|end",
    },
    "a public generic name for private forms": {
        "a.f90": "module m|private|public erfcc|type t|contains|end type|interface erfcc|"
        "module procedure many, one|end interface|contains|"
        "function many(x)|real x(:), many(size(x))|many = 0|end function|"
        "elemental real(kind(1d0)) function one(x) result(y)|real(8), value :: x|"
        "y = erfc(x)|end|end"
    },
    "a generic name for an external routine": {
        "a.f90": "module m|interface erfcc|function scalar(x)|end function|end interface|end",
        "b.f90": "function scalar(x); scalar = erfc(x); end",
    },
    "a module that includes its routines": {
        "all.f90": "module m|real :: one = 1|contains|include 'erfcc.f90'|end module",
        "erfcc.f90": "function erfcc(x)|erfcc = one * erfc(x)|end function",
    },
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout, build):
    library = build(LAYOUTS[layout]).library("erfcc")
    assert called(library, "erfcc", 0.5) == pytest.approx(math.erfc(0.5))


def test_only_what_is_needed_is_compiled(build):
    files = {f"x{k}.f": f"PROGRAM X{k}|PRINT *, ERFCC(1.)|END" for k in range(300)}
    files |= {f"r{k}.f": f"SUBROUTINE R{k}|END" for k in range(300)}
    built = build(files | {"nr.f": "FUNCTION NR_ERFCC(X)|REAL NR_ERFCC|NR_ERFCC=X|END"}, "NR_")
    assert called(built.library("erfcc"), "erfcc", 2) == 2
    assert len(list(built.compiler.scratch.rglob("*.o"))) == 1


def test_a_callback_with_other_intents_in_a_module(build):
    text = (
        "module m|contains|subroutine ksone(x, n, f, d, p)|integer*8 n|real*8 x(n), d, p|"
        "interface|real*8 function f(x)|real*8 x|end function|end interface|"
        "d = f(x(n))|p = n|end subroutine|end"
    )
    library = build({"a.f90": text}).library("ksone")
    assert library.precision == "double"
    assert called(library, "ksone", np.array([0, 0.1]), lambda x: 3 * x) == [3 * 0.1, 2]


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("subroutine sort2(a, b, n)|real a(n), b(n)", "(real(4) a(*), real(4) b(*), integer(4) n)"),
        ("subroutine sort2(a, b)|real a(*), b(*)", "(real(4) a(*), real(4) b(*)), with no lengths"),
        ("subroutine sort2(a, i)|dimension a(:), i(:)", "(real(4) a(:), integer(4) i(:))"),
        ("subroutine sort2(a, b)|real, pointer :: a(:), b(:)", "(pointer real(4) a(:), pointer"),
        ("function sort2(a, b)|real a(:), b(:)", "(real(4) a(:), real(4) b(:)) returning real(4)"),
    ],
)
def test_an_interface_that_fits_no_edition(text, found, build):
    with pytest.raises(NotJudgedError) as error:
        build({"a.f90": f"{text}|end"}).library("sort2")
    assert f"sort2 in a.f90 fit no edition: found {found}" in str(error.value)
    assert "expected (integer n, real a(:), real b(:)) as in Fortran 77 or (real a" in str(
        error.value
    )


def test_routines_that_cannot_be_called(build):
    text = (
        "module m|private|contains|function erfcc(x)|contains|function probks(x)|end function|"
        "end function|end module"
    )
    built = build({"a.f90": text})
    with pytest.raises(HiddenError, match="private to the module m"):
        built.library("erfcc")
    with pytest.raises(HiddenError, match="inside another routine"):
        built.library("probks")


def test_the_complaint_has_the_users_file_and_line(build):
    built = build({"sub/A.FOR": "^C ERROR|^C|" + ERFCC.format("NRERROR=(")})
    with pytest.raises(NotJudgedError, match=r"erfcc does not compile: sub/A.FOR, line 4: \w"):
        built.library("erfcc")


@pytest.mark.parametrize("start", ["FROM: A FRIEND|FUNCTION ERFCC(X)", "FUNCTION ERFCC(X,"])
def test_a_routine_with_a_broken_start_is_not_passed_over(start, build):
    with pytest.raises(NotJudgedError, match="erfcc does not compile"):
        build({"a.f": f"{start}|ERFCC=1|END"}).library("erfcc")


def test_calls_in_the_wrong_precision(build):
    double = "IMPLICIT REAL*8 (A-H,O-Z)"
    files = {
        "erfcc.f": ERFCC.format(f"{double}|REAL F|ERFCC=BETAI(0.5*X,0.5,F(1D0,'(0.5)'))"),
        "betai.f": f"FUNCTION BETAI(A,B,X)|{double}|BETAI=B|END",
        "f.f": f"FUNCTION F(X,S)|{double}|CHARACTER*5 S|F=X|END",
    }
    assert build(files).library("erfcc").fault == (
        "erfcc in erfcc.f passes the single-precision literal 0.5 to betai, whose b is double "
        "precision; erfcc in erfcc.f takes f for single precision, but it returns double"
    )


def test_promotion_keeps_literals_in_step(build):
    files = {"a.f": ERFCC.format("ERFCC=F(X,0.1)"), "f.f": "FUNCTION F(X,Y)|F=X*Y|END"}
    library = build(files, promotion=PROMOTIONS[0]).library("erfcc")
    assert (library.precision, library.fault, called(library, "erfcc", 1)) == ("double", "", 0.1)
