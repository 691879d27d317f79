"""nr-port validate --fortran."""

import subprocess
from pathlib import Path

import pytest

from tests.editions.running import diagnoses, validate
from tests.support import refusal

HERE = Path(__file__).parent


@pytest.mark.parametrize("precision", [[], ["--precision", "double"]])
def test_old_fixed_form_fortran(precision):
    pearsn, gammln = validate("--fortran", HERE / "old_fortran", "--no-edge", *precision, status=1)
    assert gammln["ok"]
    assert pearsn["precision"] == ("double" if precision else "single")
    assert (pearsn["edition"], pearsn["origin"]) == ("Fortran 77", "pearsn in pearsn.f")
    found = diagnoses(pearsn)
    assert {found.pop(f"distinct/{sign}-64") for sign in ("rising", "falling")} == {"it paused"}
    for group in ("x", "y", "both"):
        assert "STOP TWENTY-FIVE" in found.pop(f"ties-in-{group}/falling-25")
    assert "STOP TWENTY-FIVE" in found.pop("small-p/strong")
    assert "stray output: 'SEVENTY-FOUR'" in found.pop("published/auto-price")
    assert not found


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
