"""Every example in the docstrings, the README and the manual runs, and prints what it shows."""

import doctest
import importlib
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import nr_port
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
MODULES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((ROOT / "nr_port").rglob("*.py"))
    if ">>>" in path.read_text(encoding="utf-8")
]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
CONSOLE_BLOCK = re.compile(r"(?<=```console\n).*?(?=^```)", re.DOTALL | re.MULTILINE)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def pages_with(text):
    pages = [page for page in PAGES if text in page.read_text(encoding="utf-8")]
    return pytest.mark.parametrize("page", pages, ids=lambda page: str(page.relative_to(ROOT)))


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
    text = page.read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    failed, attempted = doctest.DocTestRunner(optionflags=FLAGS).run(examples)
    assert attempted > 0 == failed


@pages_with("```console")
def test_shell_examples(page, tmp_path, request):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    if (ROOT / "examples").is_dir():
        (tmp_path / "examples").symlink_to(ROOT / "examples")

    def checked(match):
        command, shown = match.groups()
        printed = subprocess.run(
            command,
            shell=True,
            cwd=tmp_path,
            env=os.environ | {"PATH": path},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        ).stdout
        printed = re.sub(r"^nr-port: working:.*\n", "", printed, flags=re.MULTILINE)
        if doctest.OutputChecker().check_output(shown, printed, FLAGS):
            return match[0]
        if not request.config.getoption("--update-docs"):
            assert printed == shown, command
        return f"$ {command}\n{printed}"

    old = page.read_text(encoding="utf-8")
    new = CONSOLE_BLOCK.sub(lambda block: COMMAND.sub(checked, block[0]), old)
    if new != old:
        page.write_text(new, encoding="utf-8")
