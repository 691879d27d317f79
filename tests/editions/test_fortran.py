"""nr-port validate --fortran."""

import shutil
import subprocess
from pathlib import Path

import pytest

from tests.editions.running import diagnoses, validate
from tests.support import ROOT, refusal

HERE = Path(__file__).parent


@pytest.mark.parametrize("precision", [[], ["--precision", "double"]])
def test_old_fixed_form_fortran(precision):
    pearsn, gammln = validate("--fortran", HERE / "old_fortran", "--no-edge", *precision, status=1)
    assert gammln["ok"]
    assert pearsn["precision"] == ("double" if precision else "single")
    assert "unrelated.f" in " ".join(pearsn["notes"])
    found = diagnoses(pearsn)
    assert {found.pop(f"distinct/{sign}-64") for sign in ("rising", "falling")} == {"it paused"}
    for group in ("x", "y", "both"):
        assert "STOP TWENTY-FIVE" in found.pop(f"ties-in-{group}/falling-25")
    assert "STOP TWENTY-FIVE" in found.pop("small-p/strong")
    assert "stray output: 'SEVENTY-FOUR'" in found.pop("published/auto-price")
    assert not found


def test_fortran_that_is_incomplete(tmp_path):
    (tmp_path / "a.f").write_text("      FUNCTION ERFCC(X)\n      ERFCC=1-ERFF(X)\n      END\n")
    flags = ["--fortran", tmp_path, "--no-edge"]
    assert "has no spear" in refusal("validate", *flags, "--as", "spear")
    shutil.copy(tmp_path / "a.f", tmp_path / "b.f")
    assert "keep only one" in refusal("validate", *flags)
    (tmp_path / "b.f").write_text("      FUNCTION PROBKS(X)\n      PROBKS=(\n      END\n")
    assert "holds probks, does not compile" in refusal("validate", *flags)
    assert (
        "it calls erff"
        in validate(*flags, "--as", "erfcc", status=1)[0]["failures"][0]["diagnosis"]
    )


def test_block_data_a_namesake_in_a_main_program_and_a_dos_file(tmp_path):
    files = {
        "erfcc.f": "FUNCTION ERFCC(X)|COMMON /SHIFT/ ONE|ERFCC=ONE*TAIL(X)|END",
        "start.f": "BLOCK DATA|COMMON /SHIFT/ ONE|DATA ONE /1./|END",
        "tails.f": "FUNCTION TAIL(X)|TAIL=ERFC(X)|END",
        "demo.f": "FUNCTION TAIL(X)|TAIL=0|END|PROGRAM DEMO|END",
    }
    for name, text in files.items():
        lines = [f"      {line}\r\n" for line in text.split("|")]
        (tmp_path / name).write_text("".join(lines) + "\x1a")
    validate("--fortran", tmp_path, status=0)


def reference_sources(folder, precision):
    for source in [*(ROOT / "fortran_ref").glob("[!c]*.f90"), ROOT / "fortran_ref/crank.f90"]:
        shutil.copy(source, folder)
    shutil.copy(ROOT / f"fortran_ref/precision/{precision}.f90", folder)
    shutil.copy(HERE / "book_arguments.f90", folder)


def test_every_argument_list_gives_the_books_bits(tmp_path):
    reference_sources(tmp_path, "single")
    reports = validate("--fortran", tmp_path, "--faithful", "--strict", status=0)
    assert len(reports) == 12
    assert any("slow-to-converge" in case["id"] for report in reports for case in report["cases"])


def test_a_shared_library_in_double_precision(tmp_path):
    source = "function erfcc(x)\ndouble precision :: x, erfcc\nerfcc = erfc(x)\nend\n"
    (tmp_path / "a.f90").write_text(source)
    subprocess.run(
        ["gfortran", "-shared", "-fPIC", "a.f90", "-o", "a.so"], cwd=tmp_path, check=True
    )
    flags = ["--fortran", tmp_path / "a.so"]
    assert validate(*flags, "--strict", status=0)[0]["precision"] == "double"
    assert validate(*flags, "--faithful", status=1)[0]["failures"][0]["ulps"] > 1000
    assert "works in double precision" in refusal("validate", *flags, "--precision", "single")
