"""A build of the Fortran that gives other bits is never used."""

import graphlib
import json
import re
import subprocess
from types import SimpleNamespace

import pytest

from nr_port import fortran
from nr_port._book.routines import ROUTINES
from nr_port.fortran import _library, _self_test
from nr_port.port._kernels import call_kernel
from nr_port.validation._subjects.compiled.gfortran import find_gfortran
from tests.book.recorded import another_c_library
from tests.support import ROOT, read_vectors, run_command


def test_its_calls_are_recorded_ones_of_every_routine():
    lines = (ROOT / "nr_port/fortran/self_test.jsonl").read_text(encoding="utf-8").splitlines()
    calls, recorded = list(map(json.loads, lines)), read_vectors("book.jsonl")
    assert {call["routine"] for call in calls} == set(ROUTINES)
    assert [call["routine"] for call in calls if call not in recorded] == ["sort2"]


def test_another_c_library_is_no_bad_build():
    with another_c_library(1):
        assert _self_test.first_wrong_answer(call_kernel) == ""


def test_a_build_that_reorders_its_sums_is_refused(tmp_path, monkeypatch):
    sources = {path.stem: path for path in (ROOT / "fortran_ref").glob("*.f90")}
    uses = {k: re.findall(r"use (\w+)_module", path.read_text()) for k, path in sources.items()}
    order = [sources[stem] for stem in graphlib.TopologicalSorter(uses).static_order()]
    (tmp_path / "all.f90").write_text("".join(path.read_text() for path in order))
    for precision in ("single", "double"):
        files = [ROOT / f"fortran_ref/precision/{precision}.f90", "all.f90"]
        unsafe = ["-O1", "-fassociative-math", "-freciprocal-math", "-fno-protect-parens"]
        flags = [*unsafe, "-fno-signed-zeros", "-fno-trapping-math", "-shared", "-fPIC"]
        command = [find_gfortran(), *flags, *files, "-o", f"reference-{precision}.so"]
        subprocess.run(command, cwd=tmp_path, check=True)
    monkeypatch.setattr(_library, "resources", SimpleNamespace(files=lambda _: tmp_path))
    monkeypatch.setattr(_library, "_libraries", _library._libraries.__wrapped__)

    assert not fortran.available()
    with pytest.raises(
        fortran.FortranUnavailableError, match=r"build by GCC version \d.* is wrong"
    ):
        fortran.quadvl(0, 0)
    (found,) = run_command("check", "--routine", "spear", "--json").json["routines"]
    assert found["outputs"]["d"]["fortran"] is None
