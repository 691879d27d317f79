"""A short, seeded run of the fuzzer, in a process of its own because it sets limits."""

import subprocess
import sys

import pytest

from tests.support import ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the caps need POSIX")


def test_any_bytes_give_an_answer_or_one_line():
    command = [sys.executable, "-m", "tests.fuzz", "150"]
    finished = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert finished.returncode == 0, finished.stdout + finished.stderr
    assert "layout: 150 cases, 0 faults" in finished.stdout


def test_the_fuzzer_sees_each_kind_of_fault(monkeypatch):
    from tests.fuzz import __main__ as fuzzer

    def refuse(message):
        raise ValueError(message)

    def spin():
        while True:
            pass

    assert fuzzer.fault_in(lambda: refuse("line 3 is odd"), ValueError) is None
    assert "not one clear line" in fuzzer.fault_in(lambda: refuse("two\nlines"), ValueError)
    assert "IndexError" in fuzzer.fault_in([].pop, ValueError)
    monkeypatch.setattr(fuzzer, "CPU_SECONDS", 0.05)
    assert "OutOfTime" in fuzzer.fault_in(spin, ValueError)
    monkeypatch.setattr(fuzzer, "_peak_memory", iter([0, 2 * fuzzer.MEMORY]).__next__)
    assert "memory" in fuzzer.fault_in(list, ValueError)
