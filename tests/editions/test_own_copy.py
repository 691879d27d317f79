"""nr-port check --fortran and --c: a user's copy beside ours, on the user's data."""

import shutil

import numpy as np
import pytest

from nr_port._book.routines import ROUTINES
from nr_port._variants.conventions.plane import THIRD_EDITION
from tests.editions.running import HERE, written
from tests.support import ROOT, bundled_columns, refusal, run_command

ONLY_PEARSN = ROOT / "examples/own_copy"


@pytest.fixture(scope="module")
def books_code(tmp_path_factory):
    """Our reference, behind the book's argument lists."""
    folder = tmp_path_factory.mktemp("book") / "code"
    shutil.copytree(ROOT / "fortran_ref", folder, ignore=shutil.ignore_patterns("double.f90"))
    shutil.copy(HERE / "book_arguments.f90", folder)
    return folder


def test_a_folder_with_nothing_but_a_pearsn():
    finished = run_command("check", "auto", "mpg", "price", "--fortran", ONLY_PEARSN, "--json")
    assert finished.status == 0
    (found,) = finished.json["routines"]
    assert (found["yours"]["right"], found["yours"]["lent"]) == (True, ["betai"])
    r = found["outputs"]["r"]
    assert r["yours"] == float.fromhex(r["yours_hex"])
    assert r["yours"] == pytest.approx(np.corrcoef(*bundled_columns("auto", "mpg", "price"))[0, 1])
    assert r["yours_ulps"] == abs(r["yours"] - r["port"]) / 2**-25  # r is between -1/2 and -1/4
    assert r["yours_right_digits"] == pytest.approx(-np.log10(abs(r["yours"] / r["oracle"] - 1)))


@pytest.mark.thorough
def test_every_routine_of_a_faithful_copy(books_code):
    finished = run_command("check", "--routine", ",".join(ROUTINES), "--fortran", books_code)
    assert finished.status == 0
    assert finished.out.count("is right on these data, and has the book's bits.") == 20


@pytest.mark.thorough
def test_the_books_own_fault_is_called_so(books_code, tmp_path):
    (tmp_path / "big.csv").write_text("x,y\n1e10,3e10\n2e10,1e10\n4e10,6e10\n7e10,5e10\n")
    finished = run_command(
        "check", tmp_path / "big.csv", "x", "y", "--routine", "pearsn", "--fortran", books_code
    )
    assert finished.status == 1
    assert "It has the book's bits, so the fault is the book's." in finished.out


def test_the_third_edition_is_followed_in_its_precision_and_its_borders(tmp_path):
    points = np.random.default_rng(0).integers(40, size=(800, 2))
    rows = [f"{x},{y},{k % 2}" for k, (x, y) in enumerate(points)]
    (tmp_path / "two.csv").write_text("\n".join(["x,y,g", *rows]))
    flags = ["--by", "g", "--c", HERE / "cpp_style", "--json"]
    finished = run_command("check", tmp_path / "two.csv", "x", "y", *flags)
    assert (finished.status, finished.json["precision"]) == (0, "double")
    assert (
        f"Accepted convention: {THIRD_EDITION.name}."
        in finished.json["routines"][0]["yours"]["notes"]
    )


def test_the_users_cdf_reaches_the_copy():
    flags = ["--routine", "ksone", "--cdf", "normal:21,6", "--c", HERE / "c_style", "--json"]
    finished = run_command("check", "auto", "mpg", *flags)
    d = finished.json["routines"][0]["outputs"]["d"]
    assert (finished.status, d["yours"]) == (0, pytest.approx(d["oracle"]))


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        ("erfcc = erf(x)", 1, "NOT RIGHT on these data: rounding does not explain its value."),
        ("stop 'too far'", 1, "NOT RIGHT on these data: it stopped with status 0: STOP too far."),
        ("erfcc = (", 2, "Your erfcc was NOT JUDGED: erfcc does not compile: e.f90, line 2"),
    ],
)
def test_a_copy_that_is_not_right(body, status, words, tmp_path):
    folder = written(tmp_path, {"e.f90": f"function erfcc(x)|{body}|end"})
    finished = run_command("check", "--fortran", folder)
    assert finished.status == status
    assert words in finished.out


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--fortran", ONLY_PEARSN, "--routine", "spear"], "has no spear, only pearsn"),
        (["--fortran", ONLY_PEARSN, "--c", ONLY_PEARSN], "give one copy"),
        (["--c", "nowhere"], "nowhere does not exist"),
        (["--prefix", "nr_"], "--prefix goes with"),
    ],
)
def test_refusals(flags, cause):
    assert cause in refusal("check", *flags)
