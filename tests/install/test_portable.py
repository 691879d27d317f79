"""What differs between systems. `make cross` runs these under Wine too."""

import sys
from contextlib import closing
from importlib import metadata

import pytest

import nr_port
from nr_port._support.command_line import quote_argument, split_command
from nr_port.validation._subjects.choosing import named
from tests.support import refusal


@pytest.mark.parametrize(
    ("platform", "line", "words"),
    [
        ("linux", r"""run 'a b' c\ d "e" #f""", ["run", "a b", "c d", "e", "#f"]),
        ("win32", r"C:\R\Rscript.exe C:\O'Neil\a.R", [r"C:\R\Rscript.exe", r"C:\O'Neil\a.R"]),
        ("win32", r'"C:\Program Files\a.exe" -d="b c\"', [r"C:\Program Files\a.exe", "-d=b c\\"]),
        ("win32", r'\\server\share\a.exe ""', [r"\\server\share\a.exe", ""]),
    ],
)
def test_a_command_is_split_by_the_rules_of_the_system(platform, line, words, monkeypatch):
    monkeypatch.setattr(sys, "platform", platform)
    assert split_command(line) == words


@pytest.mark.parametrize(
    ("platform", "word", "typed"),
    [
        ("linux", "x>1", "'x>1'"),
        ("win32", "x>1", '"x>1"'),
        ("win32", "-99", "-99"),
        ("win32", "", '""'),
        ("win32", 'a == "b"', r'"a == \"b\""'),
    ],
)
def test_advice_is_quoted_for_the_system(platform, word, typed, monkeypatch):
    monkeypatch.setattr(sys, "platform", platform)
    assert quote_argument(word) == typed


@pytest.mark.parametrize("name", ["stats", "port", "fortran"])
def test_our_own_subjects_need_no_package_metadata(name, monkeypatch):
    def version(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(metadata, "version", version)
    with closing(next(named(name, [], None, 10)).subject) as subject:
        assert subject.name == f"{name} {nr_port.__version__}"
    assert "pip install polars" in refusal("validate", "polars")
