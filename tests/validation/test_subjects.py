"""nr-port validate on subjects in child processes: Python, other programs and Fortran."""

import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.support import ROOT, refusal, run_command

UNRULY = """
import ctypes, os, sys, time
import numpy as np
print("loading")

def right(x, y):
    print("a warning", file=sys.stderr)
    return np.corrcoef(x, y)[0, 1]

def unruly(x, y):
    {
        6: lambda: x[0] == y[0] or ctypes.string_at(0),
        19: lambda: time.sleep(600),
        40: lambda: x[0] < 1e9 or os._exit(3),
        69: lambda: print("chatter", end=""),
        74: input,
    }.get(len(x), int)()
    return right(x, y)

def rude(x, y):
    if len(x) == 19:
        raise ValueError("<script>\\x1b[31m[bold]")
    return right(x, y) if len(x) != 74 else 0.0
"""


@pytest.fixture
def module(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(UNRULY)


def validate(*arguments, status):
    finished = run_command("validate", "--suite", "1", *arguments, "--json")
    assert finished.status == status, finished.err
    return finished.json["reports"]


def diagnoses(report):
    return {f["case"].partition("/")[2]: f["diagnosis"] for f in report["failures"] if f["counts"]}


@pytest.mark.usefixtures("module")
def test_each_fault_costs_only_its_case():
    (report,) = validate("mine:unruly", "--as", "pearson", "--no-edge", "--timeout", "2", status=1)
    found = diagnoses(report)
    assert "Segmentation" in found.pop("ties-in-x/rising-6") + found.pop("ties-in-y/rising-6")
    assert "crashed" in found.pop("ties-in-both/rising-6")
    assert found.pop("published/twinning-dzt_rate") == "no answer within 2 s"
    assert "status 3" in found.pop("units/times")
    assert found.pop("published/auto-rep78") == "stray output: 'chatter'"
    assert "EOFError" in found.pop("published/auto-price")
    assert not found


@pytest.mark.usefixtures("module")
def test_reports_keep_the_subjects_text_as_text():
    flags = ["--as", "pearson", "--no-edge", "--junit", "out.xml", "--html", "out.html"]
    finished = run_command("validate", "mine.py:rude", *flags)
    assert finished.status == 1
    assert "<script>\\x1b[31m[bold]" in finished.out
    page = Path("out.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;" in page
    assert not any(text in page for text in ("<script", "\x1b", "http", "src="))
    suite = ElementTree.parse("out.xml").find("testsuite")
    assert len(suite.findall("testcase/failure")) == int(suite.get("failures")) == 2
    assert len(suite.findall("testcase")) == int(suite.get("tests"))


@pytest.mark.usefixtures("module")
def test_known_failures():
    flags = ["--as", "pearson", "--no-edge"]
    validate("mine:rude", *flags, "--write-known-failures", "known.json", status=1)
    written = json.loads(Path("known.json").read_text())
    stored = ROOT / "tests/data/known-failures-v1.json"
    assert written["failures"].keys() == json.loads(stored.read_text())["failures"].keys()
    assert validate("mine:rude", *flags, "--known-failures", stored, status=0)[0]["stale"] == []
    (report,) = validate("mine:right", *flags, "--known-failures", stored, status=0)
    assert report["stale"] == list(written["failures"])
    assert "question" in refusal(
        "validate", "mine:rude", *flags, "--known-failures", stored, "--faithful"
    )

    shutil.copy(stored, "known.json")
    validate("mine:rude", *flags, "--write-known-failures", "known.json", status=0)
    assert json.loads(Path("known.json").read_text()) == json.loads(stored.read_text())


@pytest.mark.usefixtures("module")
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "give one subject"),
        (["mine:right"], "--as spearman"),
        (["mine", "--as", "pearson"], "must be module:function"),
        (["mine:absent", "--as", "pearson"], "no attribute 'absent'"),
        (["absent:f", "--as", "pearson"], "No module named 'absent'"),
        (["numpy", "--as", "kendall"], "numpy has no kendall"),
        (["scipy", "--as", "tau"], "must be one of"),
        (["--cmd", "./absent", "--as", "pearson"], "not a program"),
        (["mine:right", "--as", "pearson", "--html", "mine.py"], "which is an input"),
        (["scipy", "--known-failures", "mine.py"], "not a known-failures file"),
    ],
)
def test_refusals(arguments, cause):
    assert cause in refusal("validate", *arguments)
    assert Path("mine.py").read_text() == UNRULY


@pytest.mark.parametrize("name", ["scipy", "numpy", "pandas", "polars"])
def test_the_libraries_pass_core(name):
    assert all(len(report["cases"]) > 40 for report in validate(name, "--no-edge", status=0))


def test_our_own_subjects():
    validate("stats", "--as", "pearson", "--strict", status=0)
    validate("port", "--as", "spearman,betai", "--no-edge", status=0)
    validate("fortran", "--as", "ks2d,ks2d1s,kendl2", "--faithful", "--no-edge", status=0)


def test_the_example_in_c(tmp_path):
    program = tmp_path / "subject"
    flags = ["-std=c11", "-Wall", "-Wextra", "-Werror"]
    subprocess.run(["cc", *flags, ROOT / "examples/subject.c", "-o", program, "-lm"], check=True)
    (report,) = validate("--cmd", program, "--as", "pearson", status=0)
    assert not [f for f in report["failures"] if f["got"] is None]


@pytest.mark.skipif(
    not (shutil.which("Rscript") or os.environ.get("CI")), reason="R is not installed"
)
def test_the_example_in_r():
    command = shlex.join(["Rscript", str(ROOT / "examples/subject.R")])
    validate("--cmd", command, "--as", "pearson,spearman,kendall", "--no-edge", status=0)
    # R's own choice of method is right too, except far out in the tail.
    (report,) = validate("r", "--as", "spearman", "--no-edge", status=1)
    assert all("Edgeworth" in f["diagnosis"] and f["got"] == 0 for f in report["failures"])


@pytest.mark.parametrize(
    ("program", "words"),
    [
        ("import time; time.sleep(600)", "never answered"),
        ("print('usage: other')", "after printing 'usage: other'"),
        ("while input(): print('{\"statistic\": 0.5}', flush=True)", 'without the case\'s "id"'),
    ],
)
def test_programs_that_do_not_keep_to_the_protocol(program, words):
    command = shlex.join([sys.executable, "-S", "-c", program])
    seconds = "0.2" if "sleep" in program else "20"
    (report,) = validate("--cmd", command, "--as", "erfcc", "--timeout", seconds, status=1)
    assert not any(case["passed"] for case in report["cases"])
    assert words in report["failures"][-1]["diagnosis"]


def test_vectors(tmp_path):
    assert run_command("vectors", "--as", "spearman,erfcc", "-o", tmp_path / "v.json").status == 0
    document = json.loads((tmp_path / "v.json").read_text(), parse_constant=pytest.fail)
    assert (document["format"], document["version"]) == ("nr-port vectors", 1)
    found = {case["id"]: case["expected"] for case in document["cases"]}
    twinning = found["spearman/published/twinning-dzt_rate"]
    (rho,) = twinning["statistic"]
    assert rho["low"] < 384.5 / (567 * 568.5) ** 0.5 < rho["high"] < rho["low"] + 1e-13
    assert float.fromhex(rho["hex"]) == rho["value"] == float(rho["decimal"])
    exact = next(p for p in twinning["pvalue"] if p["convention"] == "exact p")
    assert exact["value"] == 1802802362623 / 950352346944000
    assert found["spearman/degenerate/constant"]["statistic"] == [
        {"convention": None, "value": None}
    ]
