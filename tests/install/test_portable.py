"""What differs between systems. `make cross` runs these under Wine too."""

import errno
import io
import sys
from contextlib import closing, redirect_stdout
from importlib import metadata

import pytest

import nr_port
from nr_port._book.routines import ROUTINES
from nr_port._support.command_line import quote_argument, split_command
from nr_port.cli import main
from nr_port.cli._output import ClosedOutputError, emit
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
def test_our_own_subjects_need_no_package_metadata(name, monkeypatch, tmp_path):
    def version(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(metadata, "version", version)
    with closing(next(named(name, [], None, 10, tmp_path)).subject) as subject:
        assert subject.name == f"{name} {nr_port.__version__}"
    assert "pip install polars" in refusal("validate", "polars")


def printed_in(encoding, *arguments):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    with redirect_stdout(stream):
        assert main(list(map(str, arguments))) == 0
    return stream.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize("name", ROUTINES)
def test_every_formula_can_be_read_in_ascii(name):
    assert "\\" not in printed_in("ascii", "explain", name).replace(r"Cram\xe9r", "")


@pytest.mark.parametrize(
    ("encoding", "formula"),
    [
        ("utf-8", "t = r·√((n − 2)/(1 − r²))"),
        ("cp1252", "t = r·sqrt((n - 2)/(1 - r²))"),
        ("cp437", "t = r·√((n - 2)/(1 - r²))"),
        ("ascii", "t = r*sqrt((n - 2)/(1 - r^2))"),
    ],
)
def test_only_what_the_console_lacks_is_spelled(encoding, formula):
    assert formula in printed_in(encoding, "explain", "pearsn")


def test_a_name_that_the_console_lacks_is_escaped_whole(tmp_path):
    (tmp_path / "a.csv").write_text("Σχολή,größe\n1,2\n2,1\n3,4\n4,3\n", encoding="utf-8")
    shown = printed_in("cp1252", "spearman", tmp_path / "a.csv")
    assert r"\u03a3\u03c7\u03bf\u03bb\u03ae" in shown
    assert "größe" in shown


@pytest.mark.parametrize("code", [errno.EPIPE, errno.EINVAL], ids=["posix", "windows"])
def test_a_closed_pipe_is_told_from_other_errors(code):
    class Closed(io.StringIO):
        def flush(self):
            raise OSError(code, "closed")

    with redirect_stdout(Closed()), pytest.raises(ClosedOutputError):
        emit(["a line"])
