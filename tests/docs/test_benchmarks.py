"""The runner that writes docs/performance.md, on stand-in timings."""

import sys
from types import SimpleNamespace

import pytest

from benchmarks import __main__ as runner
from benchmarks.timing import guarded


def test_a_row_under_its_floor_is_written_as_measured_and_fails_the_run(tmp_path, monkeypatch):
    page = tmp_path / "performance.md"
    page.write_text("".join(f"<!-- generated: {n} -->\n<!-- end -->\n" for n in ("machine", "toy")))
    rows = [
        (("quick", "peer"), lambda: [guarded("6", True)]),
        (("slow", "peer"), lambda: [guarded("4", False)]),
    ]
    table = SimpleNamespace(HEADER=["work", "peer", "ratio"], rows=lambda: rows)
    monkeypatch.setitem(sys.modules, "benchmarks.toy", table)
    for name, value in {"PAGE": page, "TABLES": ["toy"], "machine": lambda: "a machine"}.items():
        monkeypatch.setattr(runner, name, value)

    with pytest.raises(SystemExit) as stopped:
        runner.main([])
    assert stopped.value.code.splitlines()[1:] == ["| slow | peer | 4 |"]

    runner.main(["quick"])
    assert runner.read("toy")[2:] == ["| quick | peer | 6 |", "| slow | peer | 4 |"]
