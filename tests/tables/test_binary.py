"""Excel, Stata and Parquet files."""

import datetime
import struct
import sys
from decimal import Decimal

import numpy as np
import openpyxl
import pandas
import pyarrow
import pyarrow.parquet
import pytest
import xlwt

from nr_port.tables import TableError
from tests.support import refusal, run_command
from tests.tables.reading import numbers, read

ROWS = [
    ["A title"],
    [],
    [None, "town", "x", "y"],
    [None, "a", 1.234, 7],
    [None, "b", 980, "NA"],
    [None, "c", 0.1, "8"],
]
EXPECTED = {"x": [1.234, 980, 0.1], "y": [7, None, 8]}


def write_xlsx(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def write_stata(path, version=118):
    frame = pandas.DataFrame(
        {"size": np.int8([3, 1, 2, 99]), "x": np.float32([0.1, 2, 3, 4]), "s": list("12 4")}
    )
    labels = {"size": {1: "small", 2: "medium", 3: "large"}}
    frame.to_stata(path, write_index=False, version=version, value_labels=labels)
    # pandas writes only ".", so patch in ".z" for the byte and ".a" for the float.
    content = path.read_bytes().replace(
        b"\x63" + struct.pack("<f", 4), b"\x7f" + struct.pack("<I", 0x7F000800)
    )
    path.write_bytes(content)
    return path


def write_parquet(path):
    columns = {
        "big": pyarrow.array([2**62 + 1, None, 2**62]),
        "x": pyarrow.array([0.1, float("nan"), None]),
        "price": pyarrow.array([Decimal("1.10"), None, Decimal("2.25")]),
        "id": pyarrow.array([Decimal(2**70 + 1), None, Decimal(2)]),
        "day": pyarrow.array([datetime.date(1970, 1, 3), None, datetime.date(1970, 1, 1)]),
        "flag": pyarrow.array([True, None, False]),
        "level": pyarrow.array(
            pandas.Categorical(["low", "high", None], ["low", "high"], ordered=True)
        ),
        "name": pyarrow.array(["1", "2", None]),
        "list": pyarrow.array([[1], None, []]),
    }
    pyarrow.parquet.write_table(pyarrow.table(columns), path)
    return path


def test_xlsx(file):
    assert numbers(read(write_xlsx(file, data=ROWS))) == EXPECTED
    dated = [["day", "x"], [datetime.date(1970, 1, 5), 1], [datetime.datetime(1970, 1, 2), 2]]
    assert numbers(read(write_xlsx(file, data=dated)))["day"] == [4, 1]


def test_xls(file):
    book = xlwt.Workbook()
    sheet = book.add_sheet("data")
    for i, row in enumerate(ROWS):
        for j, value in enumerate(row):
            sheet.write(i, j, value)
    book.save(str(file))
    assert numbers(read(file)) == EXPECTED


def test_choosing_a_sheet(file):
    write_xlsx(file, notes=[["Read me"]], Data=ROWS)
    assert "'notes', 'Data'; choose one with --sheet" in refusal("pearson", file)
    assert numbers(read(file, sheet="data")) == numbers(read(file, sheet="3")) == EXPECTED
    assert "no sheet 'other'" in refusal("pearson", file, "--sheet", "other")


@pytest.mark.parametrize(
    ("cell", "cause"), [("#DIV/0!", "row 7, column 'x'"), ("=C4*2", "C7 is a formula")]
)
def test_a_broken_cell_does_not_become_missing(file, cell, cause):
    with pytest.raises(TableError, match=cause):
        numbers(read(write_xlsx(file, data=[*ROWS, [None, "d", cell, 1]])))


@pytest.mark.parametrize("version", [114, 117, 118, 119])
def test_stata(file, version):
    table = read(write_stata(file, version))
    assert numbers(table) == {"size": [3, 1, 2, None], "x": [float(np.float32(0.1)), 2, 3, None]}
    assert numbers(read(file, na=("0.1",), skip_last=1))["x"] == [None, 2, 3]
    groups = run_command("spearman", file, "size", "x", "--by", "size", "--json").json["groups"]
    assert [group["group"] for group in groups] == ["small", "medium", "large"]
    assert run_command("spearman", file, "--if", 'size != "small"', "--json").json["obs"][0][1] == 2


def test_parquet(file):
    assert numbers(read(write_parquet(file))) == {
        "big": [2**62 + 1, None, 2**62],
        "x": [0.1, None, None],
        "price": [1.1, None, 2.25],
        "id": [2**70 + 1, None, 2],
        "day": [2, None, 0],
        "flag": [1, None, 0],
        "level": [0, 1, None],
    }


@pytest.mark.parametrize(
    "write",
    [write_stata, lambda p: write_stata(p, 114), write_parquet, lambda p: write_xlsx(p, a=ROWS)],
)
@pytest.mark.parametrize("kept", [0.1, 0.6, 0.9])
def test_a_truncated_file(file, write, kept):
    content = write(file).read_bytes()
    file.write_bytes(content[: int(kept * len(content))])
    assert "cut short" in refusal("pearson", file)


def test_a_missing_reader_says_what_to_install(file, monkeypatch):
    write_xlsx(file, data=ROWS)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    assert "'pip install openpyxl', or install nr-port with its [excel]" in refusal("pearson", file)
