"""Every example in the docstrings, the README and the manual runs, and prints what it shows."""

import doctest
import importlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import nr_port
from tests import support
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
PAGES.remove(ROOT / "docs" / "api.md")  # its examples are the docstrings', which run below
SLOW_PAGES = ("commands", "editions", "lessons", "locating", "validation")
MODULES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((ROOT / "nr_port").rglob("*.py"))
    if ">>>" in path.read_text(encoding="utf-8")
]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
CONSOLE_BLOCK = re.compile(r"(?<=```console\n).*?(?=^```)", re.DOTALL | re.MULTILINE)
# A command, its output and, unless that is 0, its exit status.
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)(?:\$ echo \$\?\n(\d+)\n)?", re.MULTILINE)


def pages_with(text):
    pages = [page for page in PAGES if text in page.read_text(encoding="utf-8")]
    marked = [
        pytest.param(page, marks=[pytest.mark.thorough] * (page.stem in SLOW_PAGES))
        for page in pages
    ]
    return pytest.mark.parametrize("page", marked, ids=lambda page: str(page.relative_to(ROOT)))


@pytest.mark.parametrize("name", MODULES)
def test_docstrings(name):
    # A description has no body, so its example runs on the port's function of the same name.
    names = vars(nr_port) if name.endswith(".descriptions") else None
    failed, attempted = doctest.testmod(
        importlib.import_module(name), globs=names, optionflags=FLAGS
    )
    assert attempted > 0 == failed


@pages_with(">>>")
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(ROOT / "examples")
    text = page.read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    failed, attempted = doctest.DocTestRunner(optionflags=FLAGS).run(examples)
    assert attempted > 0 == failed


def checked(text, folder, update=False):
    """The text, with each command's real output if `update`. A wrong exit status always fails."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

    def run(match):
        command, shown, status = match.groups()
        finished = subprocess.run(
            ["bash", "-o", "pipefail", "-c", command],
            cwd=folder,
            env=os.environ | {"PATH": path},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        printed = re.sub(r"^nr-port: working:.*\n", "", finished.stdout, flags=re.MULTILINE)
        assert finished.returncode == int(status or 0), f"exit status of {command}\n{printed}"
        if doctest.OutputChecker().check_output(shown, printed, FLAGS):
            return match[0]
        if not update:
            assert printed == shown, command
        return f"$ {command}\n{printed}" + (f"$ echo $?\n{status}\n" if status else "")

    return CONSOLE_BLOCK.sub(lambda block: COMMAND.sub(run, block[0]), text)


@pages_with("```console")
def test_shell_examples(page, tmp_path, request):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    old = page.read_text(encoding="utf-8")
    new = checked(old, tmp_path, request.config.getoption("--update-docs"))
    if new != old:
        page.write_text(new, encoding="utf-8")


@pytest.mark.parametrize(
    "block", ["$ false\n", "$ false | cat\n", "$ true\n$ echo $?\n1\n", "$ echo a\nb\n"]
)
def test_a_wrong_status_or_output_is_noticed(block, tmp_path):
    with pytest.raises(AssertionError):
        checked(f"```console\n{block}```", tmp_path)


def test_a_stale_page_fails_and_is_left_alone(tmp_path, monkeypatch):
    page = tmp_path / "docs" / "page.md"
    page.parent.mkdir()
    page.write_text(stale := "<!-- generated: part -->\nold\n<!-- end -->\n")
    monkeypatch.setattr(support, "ROOT", tmp_path)
    monkeypatch.setenv("NR_PORT_UPDATE_DOCS", "")
    with pytest.raises(AssertionError, match="out of date"):
        support.check_generated("page.md", "part", "new")
    assert page.read_text() == stale
