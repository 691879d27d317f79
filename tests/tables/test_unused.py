"""An option that has no bearing on the data is an error."""

import pandas
import pytest

from tests.support import refusal, run_command

FRAME = pandas.DataFrame({"x": [1, 2, 4], "y": [2, 1, 4], "k": ["low", "high", "a=1"]})


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    FRAME.to_csv("t.csv", index=False)
    FRAME.to_parquet("t.parquet")
    FRAME.to_excel("t.xlsx", index=False)


@pytest.mark.usefixtures("folder")
@pytest.mark.parametrize(
    ("command", "flags"),
    [
        ("pearson t.xlsx", "--sep comma"),
        ("pearson t.xlsx", "--encoding cp1250"),
        ("pearson t.xlsx", "--fill"),
        ("describe t.parquet", "--decimal ,"),
        ("pearson t.parquet", "--dates dmy"),
        ("pearson t.csv", "--na z=4"),
        ("pearson t.csv", "--order 4,2,1"),
        ("pearson t.csv", "--totals drop"),
        ("pearson --x 1,2,3 --y 2,1,4", "--sheet 2"),
        ("pearson --r 0.4 --n 9", "--skip 1"),
        ("explain erfcc", "--no-header"),
        ("ks2d t.xlsx t.parquet x y", "--sep comma"),
    ],
)
def test_an_option_that_nothing_uses(command, flags):
    assert f"{flags} has no effect" in refusal(*command.split(), *flags.split())


@pytest.mark.usefixtures("folder")
@pytest.mark.parametrize(
    "command",
    [
        "ks2d t.xlsx t.csv x y --sep comma",
        "pearson t.csv x y --na a=1 --na -999 --na X=7 --order low,high",
        "pearson t.parquet --header",
    ],
)
def test_an_option_that_has_a_use(command):
    assert run_command(*command.split()).status == 0
