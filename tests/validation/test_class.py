"""A whole class at once."""

import csv
from pathlib import Path

import pytest

from tests.editions.running import validate, written
from tests.editions.test_functions import NODE, R
from tests.support import refusal, run_command

RIGHT = "import numpy as np|def pearson(x, y):| return np.corrcoef(x, y)[0, 1]"
CLASS = {
    "class/ann.py": RIGHT,
    "class/=bob.py": RIGHT + " * (1 if len(x) <= 50 else -1)",
    "class/cy.py": "def pearson(x, y) return",
    "class/di.py": "def pearson(x, y):| while len(x) > 10: pass| return 0",
    "class/ed.py": "raise SystemExit('<b>')",
}


@pytest.fixture
def handed_in(tmp_path, monkeypatch):
    monkeypatch.chdir(written(tmp_path, CLASS))


@pytest.mark.usefixtures("handed_in")
@pytest.mark.thorough
def test_a_row_a_line_of_csv_and_a_page_for_each_file(monkeypatch):
    monkeypatch.chdir("class")
    flags = ["--as", "pearson", "--timeout", "1", "--csv", "marks.csv", "--reports", "back"]
    finished = run_command("validate", "*.py:pearson", *flags)
    assert finished.status == 2
    rows = [" ".join(line.split()) for line in finished.out.split("\n\n")[0].splitlines()]
    assert rows[0] == "file verdict cause condition"
    assert rows[1].startswith("=bob.py FAIL")
    assert rows[1].endswith("n > 50")
    assert rows[2].startswith("ann.py PASS")
    assert (rows[3], rows[5]) == (
        "cy.py not judged it does not load",
        "ed.py not judged it does not load",
    )
    assert rows[4].startswith("di.py FAIL")
    assert "NOT JUDGED: cy.py\n  it does not load: SyntaxError" in finished.out

    with open("marks.csv", encoding="utf-8-sig", newline="") as file:
        bob, ann, cy, *_ = csv.DictReader(file)
    assert (bob["file"], bob["verdict"], bob["condition"]) == ("'=bob.py", "FAIL", "n > 50")
    assert int(ann["passed"]) == int(ann["cases"]) > 900
    assert "SyntaxError" in cy["cause"]

    pages = {page.stem: page.read_text(encoding="utf-8") for page in Path("back").iterdir()}
    assert len(pages) == len(CLASS)
    for name, page in pages.items():
        assert [other for other in pages if other in page] == [name]
    assert "had already hung on 2" in pages["di.py"]
    assert "&lt;b&gt;" in pages["ed.py"]


def test_files_of_one_name_keep_their_folders(tmp_path, monkeypatch):
    monkeypatch.chdir(written(tmp_path, {"c/a/hw.py": RIGHT, "c/b/hw.py": RIGHT}))
    validate("c/**/hw.py:pearson", "--as", "pearson", "--reports", "back", status=0)
    assert sorted(Path("back").rglob("*.html")) == [Path(f"back/{k}/hw.py.html") for k in "ab"]


def test_a_file_named_like_a_module_harms_no_other(tmp_path):
    written(tmp_path, {"colorsys.py": "1 / 0", "eve.py": f"import colorsys|{RIGHT}"})
    reports = validate(f"{tmp_path}/*.py:pearson", "--as", "pearson", status=2)
    assert [report["ok"] for report in reports] == [False, True]


@NODE
@R
def test_other_languages_and_no_help_from_a_classmate(tmp_path):
    c = "#include <math.h>|double helper(double x){}|double f(double x) {{ return helper(x); }}"
    files = {
        "a.R": "f <- function(x) 2 * pnorm(-x * sqrt(2))",
        "b.js": "f = (x) => x",
        "c.c": c.format(" { return erfc(x); }"),
        "d.c": c.format(";"),
        "e.ipynb": "{}",
    }
    reports = validate(f"{written(tmp_path, files)}/*:f", "--as", "erfcc", "--jobs", "2", status=2)
    assert [report["ok"] for report in reports] == [True, False, True, False, False]
    assert reports[1]["failures"]
    assert reports[3]["not_judged"] == "it needs helper, but no file defines it"
    assert "its name ends in none of" in reports[4]["not_judged"]


@pytest.mark.usefixtures("handed_in")
@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("other/*.py:f --as pearson", "no file matches other/*.py"),
        ("class/*.py:f", "say what the code computes"),
        ("class/*.py:f --as pearson --csv class/ann.py", "which is an input"),
        ("class/*.py:f --as pearson --reports class/ann.py", "not a folder"),
        ("class/ann.py:f --as pearson --reports back", "--reports is for a pattern"),
    ],
)
def test_refusals(flags, cause):
    assert cause in refusal("validate", *flags.split())
