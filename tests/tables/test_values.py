"""Truth values, times, two-digit years, codes with labels, and text answers."""

import datetime
import re

import pytest

from nr_port.tables import TableError
from tests.support import refusal, run_command
from tests.tables.reading import read


def column(file, cells, **options):
    lines = [f'{k}.5,"{cell}"' for k, cell in enumerate(cells)]
    return read(file, "\n".join(["k,v", *lines]), **options).column("v")


def day(*date):
    return (datetime.date(*date) - datetime.date(1970, 1, 1)).days


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["TRUE", "false", "", "True"], [1, 0, None, 1]),
        (["1,200.50-", "１８．５", "2.5"], [-1200.5, 18.5, 2.5]),
        (["WAHR", "FALSCH"], [1, 0]),
        (["T", "F", "T"], [1, 0, 1]),
        (["9:05", "13:30", "00:00"], [32_700, 48_600, 0]),
        (
            ["12:00 AM", "12:30 am", "12:00 PM", "1:05:09 p.m.", "9pm"],
            [0, 1800, 43_200, 47_109, 75_600],
        ),
        (
            ["36:00:00", "-0:00:30", "1 day, 0:00:01", "-1 days +23:00:00"],
            [129_600, -30, 86_401, -3600],
        ),
        (["1:02.5", "0:59.25"], [62_500_000, 59_250_000]),
        (["58:30", "1:02:03"], [3510, 3723]),
        (["1h 30min", "45m", "PT2H5S", "90 s"], [5400, 2700, 7205, 90]),
        (["1970-01-01 12:00 AM", "1/13/1970 12:00:01 PM"], [0, (12 * 86_400 + 43_201) * 10**6]),
        (["1 - Never", "2", "10 - Always", "3=Often"], [1, 2, 10, 3]),
        (["(2) Fair", "Good (3)", "1. Poor", "-1: Bad"], [2, 3, 1, -1]),
    ],
)
def test_values(file, cells, expected):
    assert column(file, cells).numbers().tolist() == expected


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["9:30", "9:45:10"], "could be h:mm or mm:ss"),
        (["9:75", "9:45"], "not a valid time"),
        (["13:00 pm", "1:00 pm"], "not a valid time"),
        (["9:30", "noon", "9:45"], "line 3.*'noon' is not a time"),
        (["TRUE", "maybe", "FALSE"], "'maybe' is not true or false"),
        (["F", "M"], "--order"),
        (["1 - Never", "1 - Always"], "--order"),
        (["5-year", "10-year"], "--order"),
        (["18-24", "25-34"], "--order"),
        (["5/22/17", "5/23/17"], "two-digit year; give --dates"),
    ],
)
def test_what_cannot_be_read_says_why(file, cells, cause):
    with pytest.raises(TableError):
        column(file, cells).numbers()
    assert re.search(cause, refusal("spearman", file, "k", "v"))


def test_two_digit_years(file):
    cells = ["01/02/68", "01/02/69"]
    found = column(file, cells, dates="dmy")
    assert found.values.tolist() == [day(2068, 2, 1), day(1969, 2, 1)]
    assert "1969 to 2068" in found.notes[0]
    assert column(file, cells, dates="mdy", pivot=1930).values[0] == day(1968, 1, 2)
    assert column(file, ["17/05/22"], dates="ymd").values[0] == day(2017, 5, 22)
    assert column(file, ["19-Sep-03"], dates="dmy").values[0] == day(2003, 9, 19)


def test_order(file):
    scale = ("never", "Now, and then", "often")
    found = column(file, ["Often", "NEVER", "", "now,  and then"], orders=(("a", "b"), scale))
    assert found.numbers().tolist() == [3, 1, None, 2]
    assert column(file, ["0", "3+", "1"], orders=(("0", "1", "2", "3+"),)).values.tolist() == [
        1,
        4,
        2,
    ]

    file.write_text('a,b\nlow,"so, so"\nhigh,good\nmid,bad\nhuh,bad\n', encoding="utf-8")
    flags = ["--order", "low,mid,high", "--order", 'bad, "so, so", good']
    assert "'huh', which --order does not list" in refusal("spearman", file, "a", "b", *flags)
    found = run_command("spearman", file, *flags, "--na", "huh", "--json").json
    assert found["rho"][0][1] == pytest.approx(0.5)
    assert "differently" in refusal("spearman", file, *flags, "--order", 'good,"so, so",bad')
    assert "different answers" in refusal("spearman", file, "--order", "a,A")


def test_a_run_on_all_columns(file):
    file.write_text(
        "x,y,ok,day,z\n1,2,TRUE,5/22/17,1\n2,1,FALSE,5/23/17,<5\n3,5,,5/24/17,2\n", encoding="utf-8"
    )
    finished = run_command("spearman", file, "--json")
    assert (finished.json["variables"], finished.json["obs"][0][1]) == (["x", "y"], 3)
    for words in ("only if named: 'ok'", "'day' left out", "line 3, column 'z'"):
        assert words in finished.err
    assert run_command("spearman", file, "x", "y").err == ""
    assert "'<5'" in refusal("spearman", file, "x", "z")
    # A table of counts must not lose a column.
    assert "'day'" in refusal("check", file, "--routine", "kendl2")
