"""No output destroys a file, and every output is a valid file of its format."""

from xml.etree import ElementTree

import pytest

from tests.support import refusal, run_command

DATA = "x,y\n1,2\n2,1\n3,4\n"
VALIDATE = ["validate", "stats", "--as", "pearson"]


@pytest.mark.parametrize(
    "command",
    [
        ["explain", "pearsn", "--html"],
        ["vectors", "--as", "erfcc", "--output"],
        ["pearson", "anscombe", "--plot"],
        *([*VALIDATE, flag] for flag in ("--html", "--junit", "--csv", "--write-known-failures")),
    ],
)
def test_a_file_of_another_kind_is_kept(command, tmp_path):
    (file := tmp_path / "data.txt").write_text(DATA)
    assert "data.txt" in refusal(*command, file)
    assert file.read_text() == DATA


def test_a_link_is_judged_by_the_file_that_it_leads_to(tmp_path):
    (file := tmp_path / "data.csv").write_text(DATA)
    (link := tmp_path / "page.html").symlink_to(file)
    assert "'data.csv' does not end in .html" in refusal("explain", "erfcc", "--html", link)


@pytest.mark.parametrize(("name", "content"), [("old.HTM", "<p>"), ("empty", ""), ("new", None)])
def test_what_may_be_written(name, content, tmp_path):
    if content is not None:
        (tmp_path / name).write_text(content)
    assert run_command("explain", "erfcc", "--html", tmp_path / name).status == 0
    assert "erfcc" in (tmp_path / name).read_text(encoding="utf-8")


def test_characters_that_xml_forbids_are_spelt_out(tmp_path):
    (file := tmp_path / "t.csv").write_text(DATA.replace("x", "a\uffff\ufffe"), encoding="utf-8")
    assert run_command("pearson", file, "--plot", tmp_path / "t.svg").status == 0
    (subject := tmp_path / "mine.py").write_text('raise ValueError("a\\uffff\\ufffe")')
    run_command("validate", f"{subject}:f", "--as", "erfcc", "--junit", tmp_path / "t.xml")
    for name in ("t.svg", "t.xml"):
        ElementTree.parse(tmp_path / name)
        assert r"a\uffff\ufffe" in (tmp_path / name).read_text(encoding="utf-8")
