"""Programs given to --cmd: those that never answer, and the manual's adapters."""

import re
import shlex
import subprocess
import sys

import pytest

from tests.editions.running import validate
from tests.editions.test_functions import OCTAVE, needs
from tests.support import ROOT, refusal

ANSWERING = """
import json, math, os, sys, time
def answer(line):
    case = json.loads(line)
    return json.dumps({"id": case["id"], "value": math.erfc(case["x"])})
"""
RIGHT = "for line in sys.stdin: print(answer(line), flush=True)"
FLAGS = ["--as", "erfcc", "--no-edge"]


def python(text):
    return shlex.join([sys.executable, "-S", "-c", ANSWERING + text])


def why_not_judged(command, seconds=0.5):
    words = refusal("validate", "--cmd", command, *FLAGS, "--suite", "1", "--timeout", seconds)
    assert "not judged" in words
    return words.rpartition("never answered")[2]


@pytest.fixture(autouse=True)
def _buffered(monkeypatch, tmp_path):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    monkeypatch.chdir(tmp_path)


def slow(*row):
    return pytest.param(*row, marks=pytest.mark.thorough)


@pytest.mark.parametrize(
    ("text", "seconds", "words"),
    [
        ("input(); print('usage: other')", 20, "after printing 'usage: other'"),
        ("while input(): print('{\"value\": 0.5}', flush=True)", 20, 'without the case\'s "id"'),
        slow("time.sleep(600)", 0.2, "no answer within 0.2 s"),
        slow(RIGHT.replace("flush", "end='', flush"), 2, "no line break"),
        slow(RIGHT.replace("flush", "file=sys.stderr, flush"), 2, "to standard error"),
        slow(RIGHT.replace("stdin", "stdin.readlines()"), 0.5, "only when its input ends"),
        slow(
            "out = open(1, 'w')\n" + RIGHT.replace("flush=True", "file=out"),
            0.5,
            "only after many more cases",
        ),
        slow(
            "last = input()\nfor line in sys.stdin: print(answer(last), flush=True); last = line\n"
            "print(answer(last))",
            0.5,
            "only when the next one arrives",
        ),
    ],
)
def test_a_program_that_never_answers_is_not_judged(text, seconds, words):
    assert words in why_not_judged(python(text), seconds)


@pytest.mark.thorough
def test_the_advice_on_buffered_output_can_be_followed():
    command = python(RIGHT.replace(", flush=True", ""))
    prefix = re.search(r"put '(.*)' before the command", why_not_judged(command))[1]
    validate("--cmd", f"{prefix} {command}", *FLAGS, status=0)


@pytest.mark.thorough
def test_the_advice_on_a_slow_start_can_be_followed():
    command = python(f"time.sleep(1)\n{RIGHT}")
    seconds = re.search(r"--timeout (\d+)", why_not_judged(command, 0.9))[1]
    validate("--cmd", command, *FLAGS, "--timeout", seconds, status=0)


@OCTAVE
@pytest.mark.thorough
def test_the_advice_for_octave_can_be_followed(tmp_path):
    text = """while ischar(line = fgetl(stdin))
      q = jsondecode(line); printf('{"id": "%s", "value": %.17g}\\n', q.id, erfc(q.x));
      fflush(stdout);
    end"""
    (tmp_path / "a.m").write_text(text)
    reader = re.search(r"and (input.*) does not", why_not_judged("octave-cli -q a.m", 3))[1]
    (tmp_path / "a.m").write_text(text.replace("fgetl(stdin)", reader))
    validate("--cmd", "octave-cli -q a.m", *FLAGS, status=0)


@pytest.mark.thorough
def test_a_program_that_ends_after_each_answer_is_judged():
    validate("--cmd", python("print(answer(input()))"), *FLAGS, status=0)


@pytest.mark.thorough
def test_a_program_that_hangs_only_on_its_first_case_fails():
    text = "for line in sys.stdin: '/0\"' in line or print(answer(line), flush=True)"
    (report,) = validate("--cmd", python(text), *FLAGS, "--timeout", "1", status=1)
    assert [failure["case"] for failure in report["failures"]] == ["erfcc/ordinary/0"]


@pytest.mark.parametrize(
    "language",
    [
        pytest.param("perl", marks=needs("perl")),
        pytest.param("java", marks=[needs("javac"), pytest.mark.thorough]),
        pytest.param("rust", marks=[needs("rustc"), pytest.mark.thorough]),
    ],
)
def test_the_adapters_in_the_manual(language, tmp_path):
    page = (ROOT / "docs/languages.md").read_text(encoding="utf-8")
    steps, code = re.search(rf"Save this as (.*)\n\n```{language}\n((?s:.*?))```", page).groups()
    file, *builds, command = re.findall("`(.*?)`", steps)
    (tmp_path / file).write_text(code)
    for build in builds:
        subprocess.run(shlex.split(build), check=True)
    (report,) = validate(*shlex.split(command)[2:], status=0)
    # The edge cases have NaN, infinities and empty samples, which must not stop the adapter.
    assert not [f for f in report["failures"] if re.search("stop|crash|stray", f["diagnosis"])]
