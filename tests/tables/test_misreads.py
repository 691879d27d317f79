"""Files that could be read wrongly without a word, and ordinary ones that must draw no note."""

import io
import warnings

import numpy as np
import openpyxl
import pytest

from nr_port.tables import TableError
from tests.support import refusal, run_command
from tests.tables.reading import numbers, read, small_batches
from tests.tables.test_binary import write_xls, write_xlsx

X, Y, Z = [15, 25, 45, 35, 12], [20, 10, 40, 70, 33], [7, 90, 31, 5, 60]
PAIRS = list(zip(X, Y, strict=True))
NAMES = ["Ash", "Bay", "Elm", "Fir", "Oak"]
ROWS = [f"{k},{x},{y},{z}" for k, x, y, z in zip(NAMES, X, Y, Z, strict=True)]


def lines(*parts):
    return "\n".join(line for part in parts for line in ([part] if isinstance(part, str) else part))


def write_fits(path, stored, form, **keys):
    """The integers are stored as given, and the keywords added afterwards."""
    from astropy.io import fits

    fits.BinTableHDU.from_columns([fits.Column("v", form, array=stored)]).writeto(path)
    with fits.open(path, "update") as parts:
        parts[1].header.update({f"{key}1": value for key, value in keys.items()})
    return path


@pytest.mark.parametrize(
    ("stored", "form", "keys", "expected"),
    [
        ([10, -99, -198], "I", {"TNULL": -99, "TSCAL": 0.5}, [5, None, -99]),
        ([-32768, 32767, -1], "I", {"TNULL": 32767, "TZERO": 32768}, [0, None, 32767]),
        ([0, 255, 127], "B", {"TNULL": 255, "TZERO": -128}, [-128, None, -1]),
        ([1, 0, -100], "J", {"TNULL": 0, "TZERO": 100}, [101, None, 0]),
        ([5, 1 - 2**63], "K", {"TNULL": 5, "TZERO": 2**63}, [None, 1]),
        ([1, 32767], "I", {"TNULL": 65535, "TZERO": 32768}, [32769, None]),
    ],
)
def test_a_fits_null_is_a_stored_integer(file, stored, form, keys, expected):
    assert numbers(read(write_fits(file, stored, form, **keys))) == {"v": expected}


def test_a_null_logical_and_astropys_own_unsigned_nulls(file, tmp_path):
    from astropy.table import MaskedColumn, Table

    content = write_fits(file, [True, False, False, True], "L").read_bytes()
    assert numbers(read(file, content.replace(b"TFFT", b"T\0FT"))) == {"v": [1, None, 0, 1]}
    columns = {k: MaskedColumn(np.array([1, 2], k), mask=[0, 1]) for k in ("u2", "u4", "u8")}
    Table(columns).write(file, format="fits", overwrite=True)
    assert numbers(read(file)) == {name: [1, None] for name in columns}
    doubtful = write_fits(tmp_path / "other", [-32761, 0], "I", TNULL=7, TZERO=32768)
    assert "--na v=7" in read(doubtful).column("v").notes[0]


def votable(kind, cells, values=""):
    rows = "".join(f"<TR><TD>{cell}</TD></TR>" for cell in cells)
    table = f'<FIELD name="v" datatype="{kind}">{values}</FIELD><DATA><TABLEDATA>{rows}'
    first = '<TABLE name="a"><FIELD name="u" datatype="int"/></TABLE>'
    return (
        f"<VOTABLE><RESOURCE>{first}<TABLE>{table}</TABLEDATA></DATA></TABLE></RESOURCE></VOTABLE>"
    )


@pytest.mark.parametrize(
    ("kind", "cells", "expected"),
    [
        ("short", [-40000, 32767, "", "0x10"], [-40000, 32767, None, 16]),
        ("unsignedByte", [300, -1, 0], [300, -1, 0]),
        ("long", [2**63 + 1, 1], [2**63 + 1, 1]),
        ("float", ["1e40", "1e-60", "0", "NaN", "-Inf"], [1e40, 1e-60, 0, None, -np.inf]),
        ("double", ["1.5D2", "2", "-"], [150, 2, None]),
    ],
)
def test_a_votables_values_are_read_as_written(file, kind, cells, expected):
    assert numbers(read(file, votable(kind, cells), sheet="2")) == {"v": expected}
    assert numbers(read(file, sheet="2", skip=1)) == {"v": expected[1:]}


def test_a_votables_nulls_and_words(file):
    for kind, null in (("short", "99999"), ("float", "-99.9")):
        content = votable(kind, [null, 1], f'<VALUES null="{null}"/>')
        assert numbers(read(file, content, sheet="2")) == {"v": [None, 1]}
    with pytest.raises(TableError, match="row 2, column 'v': '1,5'"):
        numbers(read(file, votable("double", [1, "1,5"]), sheet="2"))


@pytest.mark.parametrize("form", ["binary", "binary2"])
def test_a_binary_votable(file, form):
    from astropy.table import MaskedColumn, Table

    table = Table({"v": MaskedColumn([1.5, np.nan, 2], mask=[0, 1, 0])})
    table.write(str(file), format="votable", tabledata_format=form)
    assert numbers(read(file)) == {"v": [1.5, None, 2]}
    file.write_bytes(file.read_bytes().replace(b"<TABLE>", b'<TABLE nrows="4">'))
    assert "3 of 4 rows" in refusal("pearson", file)


def test_a_librarys_warning_is_passed_on_unless_it_is_about_looks(file, monkeypatch):
    np.save(file.with_suffix(".npy"), np.transpose([X, Y]))
    load = np.load

    def warning_load(*arguments, **keywords):
        warnings.warn("some values were clipped", stacklevel=1)
        warnings.warn("Workbook contains no default style", stacklevel=1)
        return load(*arguments, **keywords)

    monkeypatch.setattr(np, "load", warning_load)
    said = run_command("pearson", file.with_suffix(".npy")).err
    assert ("clipped" in said, "style" in said) == (True, False)


@pytest.mark.parametrize(
    "header",
    [
        "Country,2050,2075,2100",
        "Place,1500,1600,1700",
        "Country,1700,1820,1913",
        ",2100,2200,2300",
        "Place,2300,2200,2100",
        "Place,2020,2050,2100",
        ["Table 4", ",Total,Total,Total", ",2019,2020,2021"],
    ],
)
def test_a_header_of_years_in_any_age(file, header):
    table = read(file, lines(header, ROWS))
    assert list(numbers(table).values()) == [X, Y, Z]
    assert table.names[1:] == lines(header).split(",")[-3:]


@pytest.mark.parametrize("header", ["Country,500,700,900", ",18,25,65", "Place,1348,1666,1789"])
def test_other_numbers_that_may_be_a_header_are_not_counted(file, header):
    with pytest.raises(TableError, match="could be a header of numbers"):
        read(file, lines(header, ROWS))


def test_years_under_the_names_are_not_counted(file):
    assert numbers(read(file, lines("k,x,y,z", ",2020,2020,2018", ROWS))) == {
        "x": X,
        "y": Y,
        "z": Z,
    }


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Country,2001,2002,2003", "Country,2001,2002,2003"),
        ("Men,2001,2002,2003", ["", "Women,2001,2002,2003"]),
        ("Country,2001,2002,2003", "Country,2004,2005,2006"),
        (",2100,2200,2300", ["", "Second table,,,", ",2400,2500,2600"]),
        ("dose,10,20,30", "dose,10,20,30"),
        (",2001.0,2002.0,2003.0", ",2001.0,2002.0,2003.0"),
        ("k,x,y,z", "Town,2001,2002,2003"),
        ("k,x,y,z", "k,x,y,z"),
    ],
)
@pytest.mark.parametrize("repeats", [1, 200])
def test_a_header_that_comes_again(file, monkeypatch, first, second, repeats):
    small_batches(monkeypatch)
    file.write_text(lines(first, ROWS * repeats, second, ROWS), encoding="utf-8")
    said = refusal("spearman", file, "2", "3", "--header")
    assert "several tables" in said
    assert "give --" in said
    assert "several tables" in run_command("describe", file, "--header").out
    kept = run_command("spearman", file, "2", "3", "--header", "--skip-last", "0")
    assert kept.status == (2 if second == "k,x,y,z" else 0)


@pytest.mark.parametrize(
    "content",
    [
        lines("1,2,3", "1,2,3", "2,2,1", "1,2,3", "3,1,2"),
        lines("Town,2001,2002,2003", ROWS, "Yew,1500,1560,1630", "Box,2900,800,4000"),
    ],
)
def test_data_that_only_resemble_the_header(file, content):
    assert len(numbers(read(file, content, header=True))) == 3


def test_the_first_line_is_data_if_the_user_says_so(file):
    table = read(file, lines("Place,2001,2002,2003", ROWS), header=False, data_row=1)
    assert table.rows == 6
    with pytest.raises(TableError, match="line 1"):
        numbers(read(file, lines("Yew,?,3,4", ROWS), header=False, data_row=1))


def test_rows_that_all_rise_slowly_are_data(file):
    rows = [
        ",".join(str(base + step) for step in (0, 4, 9, 20)) for base in (1510, 2650, 1180, 950)
    ]
    assert read(file, lines(rows)).rows == 4


def test_dates_between_a_repeated_word_and_a_repeated_unit(file):
    days = ["31.12.2011", "31.12.2012", "31.12.2013"]
    table = read(file, lines(",Day,Day,Day", "," + ",".join(days), ",Count,Count,Count", ROWS))
    assert numbers(table) == dict(zip(days, [X, Y, Z], strict=True))


def test_ordinary_numbers_are_seldom_taken_for_years(file):
    rng = np.random.default_rng(0)
    doubted = 0
    for low, high in [(1000, 3000), (500, 5000), (1, 3000), (1, 20)] * 25:
        rows = rng.integers(low, high, (12, rng.integers(2, 6)))
        try:
            assert read(file, lines([",".join(map(str, row)) for row in rows])).rows == 12
        except TableError:
            doubted += 1
    assert doubted <= 3


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["12.5 bp", "7", ": ", ": c", "-3 e"], [12.5, 7, None, None, -3]),
        (["1 e", "2 p", "3 p", "4 e", "5 b"], [1, 2, 3, 4, 5]),
        (["1 s", "2", "3 d", "4", ":"], [1, 2, 3, 4, None]),
    ],
)
def test_status_letters(file, cells, expected):
    rows = [f"A,{k}\t{cell}\t{x} e" for k, cell, x in zip(NAMES, cells, X, strict=True)]
    for header in ("unit,geo\\TIME_PERIOD\t2019 \t2020 ", "geo\tbefore\tafter"):
        table = read(file, lines(header, rows))
        assert [table.column(k).numbers().tolist() for k in "23"] == [expected, X]
        assert "status flag" in table.notes[-1]


@pytest.mark.parametrize("cells", [["5 kg", "7", "8"], ["5 in", "7", "8"], ["5 c", "70 f", "8 c"]])
def test_units_are_no_status_letters(file, cells):
    with pytest.raises(TableError, match="line 2"):
        read(file, lines("k,v", [f"{k},{c}" for k, c in enumerate(cells)])).column("v").numbers()


ORDINARY = {
    "angles between commas": lines("k,ra,x,y", [f"{r[:3]},05 12 3{r[5]}.1{r[3:9]}" for r in ROWS]),
    "spaced dates between tabs": lines("d\tx\ty", [f"2020 1 {x}\t{x}\t{y}" for x, y in PAIRS]),
    "positions between bars": lines("at|x|y", [f"1.5 {x}.2|{x}|{y}" for x, y in PAIRS]),
    "side notes on most rows": lines("k,x,y,z", [f"{row},Logger,4" for row in ROWS[:4]], ROWS[4]),
    "side notes on nearly all rows": lines(
        "#,x,y", [f"{k},{x},{y}" + (",Note" if k < 5 else "") for k, (x, y) in enumerate(PAIRS, 1)]
    ),
    "side notes after a gap": lines("k,x,y,z", ROWS[0] + ",,4471", ROWS[1:]),
    "NULs at the ends": lines(
        "k,x,y,z\0", ROWS[:2], "\0" * 300 + ROWS[2] + "\0", ROWS[3:], "\0" * 999
    ),
    "padded with NULs": lines("k,x,y,z", [row.replace(",", "\0\0\0,", 1) for row in ROWS]),
}


@pytest.mark.parametrize("name", ORDINARY)
def test_an_ordinary_file(file, name):
    table = read(file, ORDINARY[name])
    assert [table.column(name).numbers().tolist() for name in "xy"] == [X, Y]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lines("k,x,y,z", ROWS, "Yew,1\0\0\x002,3,4"), "1<NUL>2"),
        (lines("k,x,y,z", ROWS[:2], "Yew,1,234,5,6", ROWS[2:]), "5 fields"),
        (lines("k,x,y,z", ROWS[:2], "Yew,1,234,5,NA", ROWS[2:]), "5 fields"),
        (lines("x,y,k", "1,2,Peru", "3,4,Korea, North", "5,6,Chad", "7,9,Mali"), "4 fields"),
    ],
)
def test_damage_is_not_passed_off_as_ordinary(file, content, cause):
    with pytest.raises(TableError, match=cause):
        numbers(read(file, content))


@pytest.mark.parametrize(
    "top", ["Elm 53.7 76.0 838 m asl version 1", "72274,TUCSON", ["Elm", "53.7 N"], "ELM"]
)
def test_a_station_line_above_data_without_a_header(file, top):
    separator = "," if "," in top else " "
    rows = [f"2019,3,{x},{y},0.5".replace(",", separator) for x, y in zip(X, Y, strict=True)]
    assert list(numbers(read(file, lines(top, rows))).values())[2:4] == [X, Y]


@pytest.mark.parametrize(
    ("cells", "seconds"),
    [
        (["2024-03-14 09.28.50", "2024-03-14 09.28.52.5"], 2.5),
        (["14.3.2024 9.28", "14.3.2024 klo 10.00"], 32 * 60),
        (["2024/03/14 11.59.00 AM", "2024/03/14 1.00.00 PM"], 61 * 60),
        (["2024/03/14 1.00.00 PM GMT+1", "2024/03/14 1.00.00 PM GMT-3:30"], 4.5 * 3600),
        (["11.38.57", "11.40.00"], 63),
    ],
)
def test_dotted_times(file, cells, seconds):
    column = read(file, lines("t;k", [f"{cell};a" for cell in cells])).column("t")
    assert np.diff(column.scale.instants(column.values)).tolist() == [seconds * 10**9]


@pytest.mark.parametrize("spaced", [0, 3])
def test_thousands_in_columns_two_spaces_apart(file, spaced):
    names = [f"New {name}" if k == spaced else name for k, name in enumerate(NAMES)]
    rows = [f"{k}  {x},000,500  {y},250" for k, (x, y) in zip(names, PAIRS, strict=True)]
    assert numbers(read(file, lines(rows)))["3"] == [1000 * y + 250 for y in Y]


def test_dotted_dates_are_no_times(file):
    with pytest.raises(TableError, match="two-digit year"):
        read(file, "t;k\n14.03.24;a\n15.03.24;b\n").column("t").numbers()


@pytest.mark.parametrize(
    ("content", "word"),
    [
        (lines("k;x;y;z", [f"M_TOTAL_{row}".replace(",", ";") for row in ROWS]), "summary"),
        (lines("k,x,y,z", [f"Total rain in {row}" for row in ROWS]), "summary"),
        (lines("k,x,y,z", [f"A.TOTAL.{row}" for row in ROWS[:2]], ROWS[2:]), "summary"),
        (lines("72274,Elm,null,15,32.1,-110.9", "k,x,y,z", ROWS), "missing"),
        (lines("Station Elm N/A 15 32.1 -110.9", "k,x,y,z", ROWS), "missing"),
        (lines("#Column,k,(A3),Name", "#Column,x,(I2),Size", "k,x,y,z", ROWS), "line"),
        (lines("#version,1.4", "k,x,y,z", ROWS), "line"),
    ],
)
def test_no_false_note(file, content, word):
    table = read(file, content)
    assert numbers(table)["x"] == X
    assert word not in " ".join(table.notes)


@pytest.mark.parametrize("comment", ["# Year 2020, NA = 15", "# Since 1990, 15 means NA", "NA,15"])
def test_a_true_note_on_na_stays(file, comment):
    table = read(file, lines(comment, "k,x,y,z", ROWS))
    numbers(table)
    assert "calls missing" in table.notes[-1]


def test_a_repeated_header_among_values_that_look_like_years(file):
    rows = [f"k{k},{1000 + k * k % 1999},{2900 - k},{1500 + k % 7 * 99}" for k in range(400)]
    file.write_text(lines("k,2001,2002,2003", rows, "k,2001,2002,2003", rows), encoding="utf-8")
    assert "line 402 repeats" in refusal("pearson", file, "--header")


def test_a_repeated_header_that_lacks_a_year(file):
    file.write_text(lines("Area,2001,2002,2003", ROWS, "Area,,2002,2003", ROWS), encoding="utf-8")
    assert "several tables" in refusal("pearson", file)


@pytest.mark.parametrize(
    ("form", "fields", "expected"),
    [
        ("F6.2", ["300", "-5", "1.5", "7.", ""], [3, -0.05, 1.5, 7, None]),
        ("E6.1", ["25E1", "25D-1", "2.5E1", "25"], [25, 0.25, 25, 2.5]),
        ("F6.0", ["300", "2.5"], [300, 2.5]),
    ],
)
def test_a_fits_text_table_may_imply_its_decimal_point(file, form, fields, expected):
    from astropy.io import fits

    texts = [field.rjust(6) for field in fields]
    fits.TableHDU.from_columns([fits.Column("v", "A6", array=texts)]).writeto(file)
    content = file.read_bytes().replace(b"'A6      '", f"'{form:8}'".encode())
    assert numbers(read(file, content)) == {"v": expected}


@pytest.mark.parametrize(("form", "bits"), [("I", 16), ("J", 32), ("K", 64)])
def test_the_least_stored_integer_as_an_unsigned_null(file, form, bits):
    least = -(2 ** (bits - 1))
    write_fits(file, [least, least + 3], form, TNULL=least, TZERO=-least)
    assert numbers(read(file)) == {"v": [None, 3]}


@pytest.mark.parametrize("hidden", [999, X[0], None])
@pytest.mark.parametrize("suffix", ["xlsx", "xls"])
def test_a_value_under_a_merged_cell_is_noted(file, suffix, hidden):
    rows = [["x", "y"], PAIRS[0], [hidden, 1], *PAIRS[1:]]
    if suffix == "xls":
        write_xls(file, rows, lambda _, sheet: sheet.merged_ranges.append((1, 2, 0, 0)))
    else:
        book = openpyxl.load_workbook(io.BytesIO(write_xlsx(file, data=rows).read_bytes()))
        book["data"].merged_cells.add("A2:A3")
        book.save(file)
    assert ("merged cell hides (A3)" in " ".join(read(file).notes)) == (hidden == 999)
