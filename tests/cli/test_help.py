"""--help, and what a natural guess is told."""

import re
import shlex
from importlib import import_module

import pytest

from nr_port.cli._help import COMMANDS_BY_USE
from tests.support import ROOT, refusal, run_command

COMMANDS = [name for names in COMMANDS_BY_USE.values() for name in names]


def examples(name):
    return import_module(f"nr_port.cli.{name}").EXAMPLES


def test_the_commands_are_grouped_by_use():
    shown = run_command("--help").out
    assert re.search(r"(?s)Validate.*  check .*Reproduce.*  match .*Teach.*  explain ", shown)
    assert all(f"\n  {name} " in shown for name in COMMANDS)


@pytest.mark.parametrize("name", COMMANDS)
def test_examples_come_first_and_the_readers_flags_last(name):
    shown = run_command(name, "-h").out
    titles = re.findall(r"(?m)^(\S.*):$", shown)
    assert (titles[0], f"  {examples(name)[0]}\n" in shown) == ("Examples", True)
    before, _, reading = shown.partition("\nReading FILE")
    assert "--sep" not in before
    assert reading.count("\n  --") == (0 if name in ("validate", "vectors", "critical") else 15)


@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=pytest.mark.thorough) if n[0] == "v" else n for n in COMMANDS]
)
def test_each_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text("from nr_port.stats import spearman as rho", "utf-8")
    for example in examples(name):
        words = [ROOT / "examples/own_copy" if w == "FOLDER" else w for w in shlex.split(example)]
        finished = run_command(*words[1:])
        assert finished.status in ((0, 1) if name == "validate" else (0,)), finished.err


@pytest.mark.parametrize(
    ("guess", "right"),
    [
        ("kendall auto mpg price", "ktau auto mpg price"),
        ("spearmanr twinning", "spearman twinning"),
        ("sperman twinning", "spearman twinning"),
        ("betai --at 2,3,0.5", "check --at 2,3,0.5 --routine betai"),
        ("help check", "check --help"),
        ("check spear", "check --routine spear"),
        ("check kendall twinning", "check twinning --routine kendl1"),
        ("check --double", "check --precision double"),
        ("spearman twinning --exact", "spearman twinning --method exact"),
        ("pearson twinning --greater", "pearson twinning --alternative greater"),
        ("pearson 0.45 20", "pearson --r 0.45 --n 20"),
        ("spearman 1,2,3 2,1,4", "spearman --x 1,2,3 --y 2,1,4"),
        ("critical tau --n 9", "critical kendall --n 9"),
    ],
)
def test_a_guess_is_given_a_call_that_works(guess, right):
    assert refusal(*guess.split()).endswith(f": nr-port {right}")
    assert run_command(*right.split()).status == 0


@pytest.mark.parametrize(
    ("guess", "words"),
    [
        ("explain spearman", "is spear"),
        ("spearman auto --delimiter ;", "Did you mean --sep?"),
        ("spearman auto --metod exact", "Did you mean --method?"),
        ("spearman --r 0.5 --n 20", "belongs to match, pearson"),
        ("validate spearman", "--as spearman"),
        ("frobnicate", "The commands are check,"),
        ("pearson twinning --method exact", "use --method 'permutation'"),
    ],
)
def test_other_guesses_are_pointed_the_way(guess, words):
    assert words in refusal(*guess.split())
