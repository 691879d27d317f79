"""Excel, Stata and Parquet files."""

import datetime
import re
import struct
import sys
import zipfile
from decimal import Decimal

import numpy as np
import openpyxl
import pandas
import pyarrow
import pyarrow.parquet
import pytest
import xlsxwriter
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


def write_xls(path, rows, finish=lambda book, sheet: None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("data")
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            sheet.write(i, j, value)
    finish(book, sheet)
    book.save(str(path))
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
    assert numbers(read(write_xls(file, ROWS))) == EXPECTED


def test_xls_error_cells_and_hidden_rows(file):
    def spoil(book, sheet):
        sheet.row(6).set_cell_error(2, "#DIV/0!")
        sheet.write(6, 3, 5)
        sheet.row(4).hidden = True

    table = read(write_xls(file, ROWS, spoil))
    assert "hidden or filtered out (5)" in table.notes[-1]
    assert table.column("y").numbers().tolist() == [7, None, 8, 5]
    with pytest.raises(TableError, match="row 7, column 'x': '#DIV/0!'"):
        table.column("x").numbers()


@pytest.mark.parametrize(("from_1904", "serial"), [(False, 25_569), (True, 24_107)])
def test_xls_dates_and_times(file, from_1904, serial):
    def fill(book, sheet):
        book.dates_1904 = from_1904
        for row, (days, time) in enumerate([(0, 0.25), (31, 1.5)], 1):
            sheet.write(row, 0, serial + days, xlwt.easyxf(num_format_str="yyyy-mm-dd"))
            sheet.write(row, 1, time, xlwt.easyxf(num_format_str="h:mm AM/PM"))
            sheet.write(row, 2, row == 1)

    found = numbers(read(write_xls(file, [["day", "time", "ok"]], fill)))
    assert found == {"day": [0, 31], "time": [21_600, 129_600], "ok": [1, 0]}


def test_xlsx_times_and_truths(file):
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["clock", "span", "ok"])
        for column, shown in enumerate(["h:mm", "[h]:mm:ss"]):
            sheet.write_column(1, column, [0.25, 1.5], book.add_format({"num_format": shown}))
        sheet.write_column(1, 2, [True, False])
    assert numbers(read(file)) == {
        "clock": [21_600, 129_600],
        "span": [21_600, 129_600],
        "ok": [1, 0],
    }


def test_a_sheet_that_misstates_its_size(file, tmp_path):
    honest = write_xlsx(tmp_path / "honest", data=ROWS)
    with zipfile.ZipFile(honest) as old, zipfile.ZipFile(file, "w") as new:
        assert b'ref="A1:D6"' in old.read("xl/worksheets/sheet2.xml")
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'ref="A1:D6"', b'ref="A1:C4"'))
    assert numbers(read(file)) == EXPECTED


def test_formulas_that_were_never_calculated(file):
    rows = [["x", "y", "f"], [1, 2], [2, 1], [3, 5]]

    def with_xlsxwriter(results):
        with xlsxwriter.Workbook(file) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            for number, result in enumerate(results, 1):
                sheet.write_formula(number, 2, f"=A{number + 1}-1", None, result)

    def formulas(book, sheet):
        for number in (1, 2, 3):
            sheet.write(number, 2, xlwt.Formula(f"A{number + 1}-1"))

    for write in (lambda: with_xlsxwriter([0, 0, 0]), lambda: write_xls(file, rows, formulas)):
        write()
        assert "C2 is a formula that was never calculated" in refusal("pearson", file, "x", "f")
        assert "never calculated" in refusal("pearson", file)
        assert run_command("pearson", file, "x", "y").status == 0
    with_xlsxwriter([0, 1, 2])
    assert numbers(read(file))["f"] == [0, 1, 2]


def test_choosing_a_sheet(file):
    table = read(write_xlsx(file, notes=[["Read me"]], Data=ROWS))
    assert (numbers(table), "--sheet can choose 'notes'" in table.notes[0]) == (EXPECTED, True)
    write_xlsx(file, notes=[["Totals", 1, 2]], Data=ROWS)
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


def test_parquet_times(file):
    columns = {
        "clock": pyarrow.array([datetime.time(0, 1), None], pyarrow.time32("ms")),
        "span": pyarrow.array([datetime.timedelta(1), None], pyarrow.duration("s")),
    }
    pyarrow.parquet.write_table(pyarrow.table(columns), file)
    assert numbers(read(file)) == {"clock": [60_000, None], "span": [86_400, None]}


@pytest.mark.parametrize("use_dictionary", [True, False])
def test_parquet_categories_keep_their_order_or_say_so(file, use_dictionary):
    pandas.DataFrame(
        {
            "text": pandas.Categorical(["hi", "lo", "mid"], ["lo", "mid", "hi"], ordered=True),
            "number": pandas.Categorical([10, 30, 20], [30, 20, 10], ordered=True),
            "x": [3, 1, 2],
        }
    ).to_parquet(file, use_dictionary=use_dictionary, row_group_size=2)
    table = read(file)
    if use_dictionary:
        assert table.column("text").values.tolist() == [2, 0, 1]
    else:
        assert "order is lost" in refusal("spearman", file, "text", "x")
    assert "order is lost" in run_command("spearman", file, "number", "x").err
    told = read(file, orders=(("lo", "mid", "hi"), ("30", "20", "10")))
    assert [told.column(name).values.tolist() for name in ("text", "number")] == [[3, 1, 2]] * 2


def test_parquet_reads_only_the_columns_in_use(file):
    nested = [{"a": 1, "b": [2]}] * 3
    columns = {"nested": nested, "spoilt": [7, 8, 9], "x": [1, 2, 3], "y": [1, 3, 2]}
    pyarrow.parquet.write_table(pyarrow.table(columns), file)
    start = pyarrow.parquet.read_metadata(file).row_group(0).column(2).dictionary_page_offset
    content = file.read_bytes()
    file.write_bytes(content[:start] + b"\xff" * 8 + content[start + 8 :])
    assert run_command("spearman", file, "x", "y", "--json").json["rho"][0][1] == 0.5
    assert "Parquet file failed" in refusal("spearman", file, "x", "spoilt")


def test_too_wide_a_matrix_is_refused_unread(file, monkeypatch):
    monkeypatch.setattr("nr_port.stats.internal.MOST_COLUMNS", 3)
    monkeypatch.setattr("nr_port.tables._table.Table.column_at", None)
    frame = pandas.DataFrame(np.eye(4) + 0.5, columns=["v1", "v2", "v3", "v4"])
    writers = [frame.to_csv, frame.to_parquet, frame.to_stata]
    for write in [*writers, lambda path: write_xlsx(path, a=[list(frame), *frame.values.tolist()])]:
        write(file)
        for words in ([], ["v*"]):
            assert "at most 3 columns" in refusal("pearson", file, *words)


@pytest.mark.parametrize(
    "write",
    [write_stata, lambda p: write_stata(p, 114), write_parquet, lambda p: write_xlsx(p, a=ROWS)],
)
@pytest.mark.parametrize("kept", [0.1, 0.6, 0.9])
def test_a_truncated_file(file, write, kept):
    content = write(file).read_bytes()
    file.write_bytes(content[: int(kept * len(content))])
    assert re.search("failed: |lacks |cut short", refusal("pearson", file))


def test_a_missing_reader_says_what_to_install(file, monkeypatch):
    write_xlsx(file, data=ROWS)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    assert "'pip install openpyxl', or install nr-port with its [excel]" in refusal("pearson", file)
