"""The C short cuts, against Python's own csv and float."""

import io
import math
import os
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nr_port.tables import TableError, _bulk
from nr_port.tables._bulk import JOINER, plain_numbers, split
from nr_port.tables._text.records import records
from tests.support import run_command
from tests.tables.reading import numbers, read, small_batches

CELLS = ["1", "-2.5", "a b", " x ", '"q"', '"a,b;c"', '"a ""b"" c"', "é中", "3" * 15, "4" * 33]
ODD_CELLS = [
    "",
    " ",
    '"',
    '""',
    '"a"b',
    'a"b',
    ' "a"',
    '"a" ',
    '"a\nb"',
    "\t",
    "\xa0",
    "\x0c",
    "\n",
]


@settings(max_examples=600)
@given(st.data(), st.sampled_from(",;\t| "), st.integers(1, 4))
def test_a_split_is_pythons_or_is_given_up(data, separator, width):
    row = st.lists(st.sampled_from(CELLS * 4 + ODD_CELLS), min_size=width, max_size=width)
    text = "".join(separator.join(r) + "\n" for r in data.draw(st.lists(row, max_size=3)))
    wanted = data.draw(st.sets(st.integers(0, width - 1)))
    if found := split(text, separator, width, wanted):
        rows = [cells for _, cells in records(io.StringIO(text), separator, 1)]
        assert all("".join(cells).strip() for cells in rows)
        columns = list(map(JOINER.join, zip(*rows, strict=True)))
        assert found == (text.count("\n"), [c * (k in wanted) for k, c in enumerate(columns)])


@pytest.mark.parametrize(
    ("text", "separator", "chunks"),
    [
        ('1, "a ""b"", c",é\n,2 ,\n', ",", ["1\0", 'a "b", c\x002 ', "é\0"]),
        ("  1 \t 2\n3 x\t\n", " ", ["1\x003", "2\0x"]),
    ],
)
def test_ordinary_lines_are_not_given_up(text, separator, chunks):
    assert split(text, separator, len(chunks), range(len(chunks))) == (2, chunks)


@pytest.mark.parametrize(
    "text", ["", "1,2", "1\n", "1,2,3\n", "1,2\n\n", " , \n", '1,"2\n', '1,"2\n3"\n', "1,\ud800\n"]
)
def test_anything_but_full_rows_is_given_up(text):
    assert split(text, ",", 2, [0]) is None


def assert_read_as_python_does(texts):
    found = plain_numbers(JOINER.join(texts))
    assert not found.others
    assert [value.hex() for value in found.values.tolist()] == [float(t).hex() for t in texts]


@pytest.mark.parametrize("form", ["r", ".4f", ".0f", ".17g", ".18e", "+.15E", ".25f", ".30e"])
@pytest.mark.parametrize("decades", [3, 30, 300])
def test_numbers_are_the_nearest_doubles(form, decades):
    rng = np.random.default_rng(decades)
    values = (rng.normal(size=3000) * 10 ** rng.uniform(-decades, decades, 3000)).tolist()
    assert_read_as_python_does([repr(v) if form == "r" else format(v, form) for v in values])


def test_numbers_at_and_beside_the_middle_between_two_doubles():
    rng = np.random.default_rng(0)
    values = [*10 ** rng.uniform(-9, 19, 3000), *2 ** rng.uniform(49, 54, 1000)]
    texts = []
    for value in values:
        middle = Decimal(value) + Decimal(math.ulp(value)) / 2
        digits, exponent = f"{middle:.18e}".replace(".", "").split("e")
        texts += [f"{int(digits) + step}e{int(exponent) - 18}" for step in (-1, 0, 1)]
    assert_read_as_python_does(texts)


def test_numbers_at_the_limits():
    assert_read_as_python_does(
        "-0 -0.0 0e-30 0e999 .5 5. +5 007 1e22 1e23 1e-22 1e-23 1e-27 1e-28 9007199254740993 "
        "9999999999999999999e-27 18446744073709551616 18446744073709551617e-3 1e999 -1e999 "
        f"5e-324 2e-324 1e-0005 1.7976931348623157e308 0.{'0' * 400}1e400 {'9' * 500}".split()
    )


def test_what_is_no_number_is_handed_back():
    others = ["", ".", "-", "e5", ".e5", "1e", "1e+", "1-2", "--1", "1.2.3", "1 2", "inf", "0x10"]
    found = plain_numbers(JOINER.join([*others, "12 ", "1e12345"]))
    assert found.others == {*others, "1e12345"}
    assert np.flatnonzero(~np.isnan(found.values)).tolist() == [len(others)]
    assert (found.has_point, found.has_exponent) == (False, False)
    assert plain_numbers("1.\x001e0")[1:] == (set(), True, True)


LONG = "a long name,y,z\n" + "".join(f"{k},{-k},{k % 7}\n" for k in range(2000))


def test_a_column_that_was_not_in_use_is_still_whole(file, monkeypatch):
    small_batches(monkeypatch)
    assert numbers(read(file, LONG, in_use=("y",))) == {
        "a long name": list(range(2000)),
        "y": list(range(0, -2000, -1)),
        "z": [k % 7 for k in range(2000)],
    }


def test_a_condition_on_an_awkward_name_reads_standard_input_again(monkeypatch):
    small_batches(monkeypatch)
    text = LONG.replace("a long name", "%")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    found = run_command("pearson", "-", "y", "z", "--if", "`%` < 1234", "--json").json
    assert found["obs"][0][1] == 1234


def test_the_columns_in_use_need_one_reading_and_others_an_unchanged_file(file, monkeypatch):
    small_batches(monkeypatch)
    table = read(file, LONG, in_use=("y",))
    os.utime(file, (0, 0))
    assert table.column("y").values.sum() == -1999 * 1000
    assert table.origin.cells(0, 1) + table.origin.cells(1999, 2000) == [
        ["0", "0", "0"],
        ["1999", "-1999", "4"],
    ]
    with pytest.raises(TableError, match="changed while it was being read"):
        table.column("z")


def test_a_file_reads_alike_without_the_c(file, monkeypatch):
    small_batches(monkeypatch)
    expected = numbers(read(file, LONG))
    monkeypatch.setattr(_bulk, "_scan", None)
    assert numbers(read(file, in_use=("y",))) == expected


@pytest.mark.parametrize("rows", range(52, 62))
def test_footnotes_may_run_on_into_another_batch(file, monkeypatch, rows):
    small_batches(monkeypatch)
    data = "".join(f"{100 + k},{900 - k}\n" for k in range(rows))
    table = read(file, f"x,y\n{data}Source: an invented survey of some length\nNotes,see above\n")
    assert numbers(table)["x"] == list(range(100, 100 + rows))
