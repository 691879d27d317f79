"""nr-port validate on subjects in child processes: Python, other programs and Fortran."""

import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.editions.running import diagnoses, validate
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

def late(x, y):
    return right(x, y) if len(x) < 500 else 0.0

def careless(x, y, alternative="two-sided"):
    from nr_port import stats
    result = stats.pearson(x, y)
    x[0] += len(x) == 33
    return result

def rude(x, y):
    if len(x) == 19:
        raise ValueError("<script>\\x1b[31m[bold]")
    return right(x, y) if len(x) != 74 else 0.0
"""


@pytest.fixture
def module(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(UNRULY)


@pytest.mark.usefixtures("module")
def test_each_fault_costs_only_its_case():
    (report,) = validate("mine:unruly", "--as", "pearson", "--no-edge", "--timeout", "2", status=1)
    found = diagnoses(report)
    assert "Segmentation" in found.pop("ties-in-x/rising-6") + found.pop("ties-in-y/rising-6")
    assert "crashed" in found.pop("ties-in-both/rising-6")
    assert found.pop("published/twinning-dzt_rate") == "no answer within 2 s"
    assert "status 3" in found.pop("units/times")
    assert "EOFError" in found.pop("published/auto-price")
    assert not found


@pytest.mark.usefixtures("module")
def test_reports_keep_the_subjects_text_as_text():
    flags = [
        "--as",
        "pearson",
        "--no-edge",
        "--suite",
        "1",
        "--junit",
        "out.xml",
        "--html",
        "out.html",
    ]
    finished = run_command("validate", "mine.py:rude", *flags)
    assert finished.status == 1
    assert "<script>\\x1b[31m[bold]" in finished.out
    page = Path("out.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;" in page
    assert not any(text in page for text in ("<script", "\x1b", "http", "src="))
    suite = ElementTree.parse("out.xml").find("testsuite")
    assert len(suite.findall("testcase/failure")) == int(suite.get("failures")) == 2
    assert suite.get("errors") == "0"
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


@pytest.mark.usefixtures("module", "brief_search")
@pytest.mark.thorough
def test_a_known_failures_file_keeps_its_suite_until_it_is_moved_up():
    def finished(*flags):
        return run_command("validate", "mine:late", "--as", "pearson", "--no-edge", *flags)

    shutil.copy(ROOT / "tests/data/known-failures-v1.json", "known.json")
    old = finished("--known-failures", "known.json")
    assert old.status == 0
    assert "--suite 4 --write-known-failures" in old.out
    assert finished("--suite", "2", "--write-known-failures", "known.json").status == 1
    assert json.loads(Path("known.json").read_text())["suite"] == 2
    moved = finished("--known-failures", "known.json", "--json")
    assert (moved.status, moved.json["reports"][0]["suite"]) == (0, 2)
    assert not finished("--known-failures", "known.json", "--suite", "1", "--json").json["reports"][
        0
    ]["stale"]

    Path("known.json").write_text(
        Path("known.json").read_text().replace('"suite": 2', '"suite": 9')
    )
    assert "is for suite 9" in refusal("validate", "scipy", "--known-failures", "known.json")


@pytest.mark.usefixtures("module", "brief_search")
@pytest.mark.thorough
def test_the_new_checks_reach_a_child_process():
    (report,) = validate("mine:careless", "--as", "pearson", "--no-edge", "--suite", "2", status=1)
    assert set(diagnoses(report).values()) == {"it changes its inputs", "alternative is ignored"}
    assert report["outputs"] == {
        "statistic": True,
        "pvalue": False,
        "low": True,
        "high": True,
        "input": False,
    }


@pytest.mark.usefixtures("module")
@pytest.mark.parametrize(
    "subject", [["mine:absent"], ["--cmd", shlex.join([sys.executable, "-S", "absent.py"])]]
)
def test_what_cannot_start_is_not_judged(subject):
    flags = ["--as", "pearson", "--junit", "out.xml", "--write-known-failures", "known.json"]
    assert "not judged: cannot" in refusal("validate", *subject, *flags, "--suite", "1")
    suite = ElementTree.parse("out.xml").find("testsuite")
    assert (suite.get("errors"), suite.get("failures")) == ("1", "0")
    assert not Path("known.json").exists()


@pytest.mark.usefixtures("module")
@pytest.mark.thorough
def test_jobs_side_by_side_give_the_same_reports_in_the_same_order():
    flags = ["mine:right", "--as", "spearman,pearson,kendall", "--no-edge"]
    reports = validate(*flags, "--jobs", "2", status=1)
    assert [(r["statistic"], r["ok"]) for r in reports] == [
        ("spearman", False),
        ("pearson", True),
        ("kendall", False),
    ]
    assert reports == validate(*flags, status=1)


@pytest.mark.usefixtures("module")
def test_a_job_hands_back_its_refusal():
    flags = ["mine:right", "--as", "pearson,kendall", "--suite", "1", "--jobs", "2"]
    assert "no core case has 9,999 rows" in refusal("validate", *flags, "--min-n", "9999")


@pytest.mark.skipif(sys.platform == "win32", reason="a subject's parent is a launcher there")
def test_a_job_that_is_killed_is_no_verdict():
    subject = shlex.join([sys.executable, "-S", "-c", "import os; os.kill(os.getppid(), 9)"])
    # In a process of its own, which is what the subject would end if there were no job.
    command = [sys.executable, "-m", "nr_port", "validate", "--cmd", subject, "--jobs", "2"]
    finished = subprocess.run([*command, "--as", "erfcc,gammln"], capture_output=True, text=True)
    assert (finished.returncode, finished.stdout) == (2, "")
    assert "not judged: one of the parallel processes ended with status -9" in finished.stderr


# It starts a child of its own, and both hang. The lock is free once both have gone.
HANGING = """
import fcntl, subprocess, sys, time
input()
lock = open("lock", "w")
fcntl.flock(lock, fcntl.LOCK_SH)
subprocess.Popen([sys.executable, "-S", "-c", "import time; time.sleep(90)"], stdin=lock)
open("hanging", "a").write(".")
time.sleep(90)
"""


def wait_until(condition):
    for _ in range(1200):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("it never happened")


@pytest.mark.skipif(sys.platform == "win32", reason="these signals are POSIX's")
@pytest.mark.parametrize(
    ("name", "jobs"),
    [("SIGTERM", 1), ("SIGHUP", 1), ("SIGINT", 1), ("SIGINT", 2), ("SIGKILL", 1), ("SIGKILL", 2)],
)
@pytest.mark.thorough
def test_a_hung_subject_and_its_children_end_with_us(name, jobs, tmp_path):
    import fcntl

    def is_free():
        with open(tmp_path / "lock") as lock, suppress(BlockingIOError):
            return fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB) is None

    number = getattr(signal, name)
    subject = shlex.join([sys.executable, "-S", "-c", HANGING])
    # A job in the background inherits some of these signals as ignored.
    handler = "default_int_handler" if name == "SIGINT" else "SIG_DFL"
    start = "import signal, sys"
    start += "" if name == "SIGKILL" else f"; signal.signal(signal.{name}, signal.{handler})"
    program = f"{start}; from nr_port.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", program, "validate", "--cmd", subject, "--as", "erfcc,gammln"]
    command += ["--jobs", str(jobs)]
    with subprocess.Popen([*command, "--timeout", "90"], cwd=tmp_path) as process:
        hanging = tmp_path / "hanging"
        wait_until(lambda: hanging.exists() and hanging.read_text() == "." * jobs)
        assert not is_free()
        process.send_signal(number)
        assert process.wait() == (-number if name == "SIGKILL" else 128 + number)
    wait_until(is_free)


@pytest.mark.usefixtures("module")
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "name exactly one thing"),
        (["mine:right"], "--as spearman"),
        (["mine", "--as", "pearson"], "does not name a function"),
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


@pytest.mark.parametrize("name", ["numpy", "pandas", "polars"])
@pytest.mark.thorough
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


def test_vectors(tmp_path):
    assert (
        run_command(
            "vectors", "--suite", "1", "--as", "spearman,erfcc", "-o", tmp_path / "v.json"
        ).status
        == 0
    )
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
