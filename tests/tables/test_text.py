"""Text files as people save them."""

import csv
import io
import math
import os
import subprocess
import sys
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nr_port.tables import TableError
from tests.support import refusal, run_command
from tests.tables.reading import numbers, read, small_batches

CLEAN = "town,x,y\nSão Paulo,1,2.5\nKöln,2,-3.25\nBern,3,1000\n"
X, Y = [1, 2, 3], [2.5, -3.25, 1000]

SAME_AS_CLEAN = {
    **{
        name: CLEAN.encode(name)
        for name in (
            "utf-8-sig",
            "utf-16",
            "utf-16-le",
            "utf-16-be",
            "utf-32",
            "cp1252",
            "mac-roman",
        )
    },
    "windows lines": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old Mac": CLEAN.replace("\n", "\r").encode("mac-roman"),
    "doubled returns": CLEAN.replace("\n", "\r\r\n"),
    "no last newline": CLEAN.rstrip(),
    **{repr(sep): CLEAN.replace(",", sep) for sep in (";", "\t", "|", " , ", " | ")},
    "European": CLEAN.replace(",", ";").replace(".", ",").replace("1000", "1.000,0"),
    "quoted commas": 'town,x,y\nSão Paulo,1,"2,5"\nKöln,2,"-3,25"\nBern,3,"1 000"\n',
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "quotes": '"town", "x" ,"y"\n"São Paulo","1"," 2.5"\n"Köln",2,-3.25\n"Be""rn,\nCH",3,1000\n',
    "title": "Towns of 1985\n\n" + CLEAN,
    "title with commas": "Towns, by size, 1985\n" + CLEAN.replace(",", ";"),
    "title as wide as the table": "Towns, by size, in 1985\n\n" + CLEAN,
    "title with a number": "Run, 3, today\n" + CLEAN,
    "R's row names": "town\tx\ty\n1\tSão Paulo\t1\t2.5\n2\tKöln\t2\t-3.25\n3\tBern\t3\t1000\n",
    "padded title": "Towns,,\n,,\n" + CLEAN,
    "empty rows": "\n" + CLEAN.replace("\n", "\n\n,,\n"),
    "empty columns": "".join(f",{line.replace(',', ',,')},\n" for line in CLEAN.splitlines()),
    "trailing separators": CLEAN.replace("5\n", "5,\n").replace("0\n", "0,\n"),
    "comments": "# made by a program, today\n" + CLEAN + "# the end\n",
    "commented header": "# " + CLEAN,
    "columns": "# Towns\n#  town  x  y\n# ---- - -\n"
    '"São Paulo" 1 2.5D+00\n Köln\t2 -.325d1 # sic\nBern 3 1E3\n',
    "R's write.table": '"town" "x" "y"\n'
    '"1" "São Paulo" 1 2.5\n"2" "Köln" 2 -3.25\n"3" "Bern" 3 1000\n',
    "pandas' index": ",town,x,y\n0,São Paulo,1,2.5\n1,Köln,2,-3.25\n2,Bern,3,1000\n",
    "money": 'town,x,y\nSão Paulo,+1,$2.50\nKöln,2,($3.25)\nBern,3,"$1,000.00"\n',
    "euros": "town;x;y\nSão Paulo;1;2,50\xa0€\nKöln;2;−3,25 €\nBern;3;1'000 €\n",
    "percent": "town,x,y\nSão Paulo,100%,2.5\nKöln,200 %,-3.25\nBern,300.0%,1000\n",
}


@pytest.mark.parametrize("name", SAME_AS_CLEAN)
def test_an_ordinary_file_reads_as_a_clean_one(file, name):
    table = read(file, SAME_AS_CLEAN[name])
    assert numbers(table) == {"x": X, "y": Y}
    assert {"São Paulo", "Köln"} < set(table.column("town").labels.values())


@st.composite
def saved_tables(draw):
    """Columns of values, and those values as a file in some dialect."""
    sep = draw(st.sampled_from([",", ";", "\t", "|", " "]))
    decimal = draw(st.sampled_from(".,"))
    group = draw(st.sampled_from(["", "'", "\u202f", "," if decimal == "." else "."]))
    minus = draw(st.sampled_from("-−"))
    missing = draw(st.sampled_from([".", "NA", "NaN", "#N/A", "null", *[""] * (sep != " ")]))
    pad = draw(st.sampled_from(["", " "])) * (sep != " ")
    rows = draw(st.integers(3, 12))
    kinds = [
        st.integers(-(2**70), 2**70),
        st.integers(-9999, 9999),
        st.floats(allow_nan=False, allow_infinity=False),
    ]
    # The first column is whole, and shows which mark is the decimal one.
    columns = {"half": [row + 0.5 for row in range(rows)]}
    for index in range(draw(st.integers(1, 3))):
        kind = draw(st.sampled_from(kinds))
        columns[f"größe{index}"] = [draw(kind), *(draw(kind | st.none()) for _ in range(rows - 1))]

    def written(value):
        text = missing if value is None else f"{value:_}".replace(".", decimal).replace("_", group)
        return pad + text.replace("-", minus) + pad

    buffer = io.StringIO()
    ending = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    buffer.write(draw(st.sampled_from(["", f"Measurements{ending}{ending}", f"# a note{ending}"])))
    writer = csv.writer(buffer, delimiter=sep, lineterminator=ending, quoting=quoting)
    writer.writerows([columns, *(map(written, row) for row in zip(*columns.values(), strict=True))])
    return columns, buffer.getvalue().encode(
        draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]))
    )


@settings(max_examples=120)
@given(saved=saved_tables())
def test_any_dialect_reads_back(file, saved):
    columns, content = saved
    assert numbers(read(file, content)) == columns


def test_decimals_are_the_nearest_doubles_and_integers_exact(file):
    hard = [
        "2.2250738585072011e-308",
        "0.1000000000000000055511151231257827",
        "9007199254740993.0000001",
    ]
    big = [2**53 + 1, -(2**63), 2**63 - 1]
    lines = [f"{a},{b},{c}" for a, b, c in zip(hard, big, [2**53 + 1, 0.5, 10**30], strict=True)]
    table = read(file, "\n".join(["a,b,c", *lines]))
    expected = [float(Decimal(text)) for text in hard]
    assert numbers(table) == {"a": expected, "b": big, "c": [2**53 + 1, 0.5, 10**30]}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            "x,y\n1.,+.5e+1\n1e-999,-Infinity\n007,4.9e-324\n",
            {"x": [1, 0, 7], "y": [5, -math.inf, 5e-324]},
        ),
        (",0,1\n0,5,6\n1,7,9\n", {"0": [5, 7], "1": [6, 9]}),
        ("# x y\n# [m] [s]\n1 170,5\n2 165,1\n", {"x": [1, 2], "y": [170.5, 165.1]}),
        ("x y\n0.1000-100 1\n-0.2500+101 2\n", {"x": [1e-101, -2.5e100], "y": [1, 2]}),
        (
            "d,x\n1970-01-01T00:00:00.000000007,1\n1970-01-01T00:00:01.5,2\n",
            {"d": [7, 1_500_000_000], "x": [1, 2]},
        ),
        ("1,2\n3,4\n5,7\n", {"1": [1, 3, 5], "2": [2, 4, 7]}),
        ("a,1.5,2\nb,3,4\n", {"2": [1.5, 3], "3": [2, 4]}),
        ("1,5 2,5\n3,5 4,5\n", {"1": [1.5, 3.5], "2": [2.5, 4.5]}),
        ("1.5,\n2.5,3\n4,5\n", {"1": [1.5, 2.5, 4], "2": [None, 3, 5]}),
        (
            "x,y\n,1\nNA,NA\n#N/A,3\n4,inf\n",
            {"x": [None, None, None, 4], "y": [1, None, 3, math.inf]},
        ),
        ("x,y\nNA,\n1,2\n", {"x": [None, 1], "y": [None, 2]}),
        ("id,x\n#1,5\n#2,6\n", {"x": [5, 6]}),
        ("x,2020\n1.5,3\n2.5,4\n", {"x": [1.5, 2.5], "2020": [3, 4]}),
        ("Na,K\n1,2\n", {"Na": [1], "K": [2]}),
        ("x;y\n0,125;1,250\n1,500;2,000\n", {"x": [0.125, 1.5], "y": [1.25, 2]}),
        ('x,y\n1.5,"1,250"\n2.5,980\n', {"x": [1.5, 2.5], "y": [1250, 980]}),
        ("x\ty\n1.250\t1\n2.500\t2\n", {"x": [1.25, 2.5], "y": [1, 2]}),
        ("d,x\n1970-01-03,1\n1969-12-31,2\n", {"d": [2, -1], "x": [1, 2]}),
        ("d,x\n13/01/1970,1\n02/01/1970,2\n", {"d": [12, 1], "x": [1, 2]}),
        ("d,x\n02jan1970,1\n3 February 1970,2\n", {"d": [1, 33], "x": [1, 2]}),
        (
            "d,x\n1970-01-01T01:00:01+01:00,1\n1970-01-01 00:00:02Z,2\n",
            {"d": [10**6, 2 * 10**6], "x": [1, 2]},
        ),
    ],
)
def test_particular_files(file, content, expected):
    assert numbers(read(file, content)) == expected


@pytest.mark.parametrize(
    ("content", "cause", "options", "first_column"),
    [
        (
            "x;y\n1,250;1\n2,500;2\n",
            "line 2, column 'x': '1,250'.*--decimal",
            {"decimal": ","},
            [1.25, 2.5],
        ),
        ("x;y\n1.250;1\n2.500;2\n", "--decimal", {"decimal": ","}, [1250, 2500]),
        ("x\ty\n1.250\t1\n980\t2\n", "--decimal", {"decimal": "."}, [1.25, 980]),
        ("d,y\n01/02/1970,1\n01/03/1970,2\n", "day-first.*--dates", {"dates": "mdy"}, [1, 2]),
        ("x,y\n1,2\n?,3\n4,5\n", r"line 3, column 'x': '\?'.*--na", {"na": ("?",)}, [1, None, 4]),
        (
            "c,1990,2000\na,1.5,2\nb,2.5,3\n",
            "give --header if.*give --no-header if",
            {"header": True},
            [1.5, 2.5],
        ),
        (
            "0,1\n1.5,2.5\n2.5,3.5\n",
            "give --header if.*give --no-header if",
            {"header": False},
            [0, 1.5, 2.5],
        ),
        ("1 170,5\n2 165,1\n", "--sep space", {"sep": " "}, [1, 2]),
        ("who,10,20\nA,1.5,2.5\nB,2.5,1.5\n", "--header", {"header": True}, [1.5, 2.5]),
        ("0,1\n10,20\n25,13\n", "--header", {"header": True}, [10, 25]),
        ("k,x\nA,1\nB,3\nMean,2\nSD,1\nMin,1\nMax,3\n", "--skip-last 4", {"skip_last": 4}, [1, 3]),
        ("x,k\n1,A\n3,B\n4,Total\n", "--skip-last 1", {"skip_last": 1}, [1, 3]),
        ("oops,2.5\n1,2\n3,4\n", "--no-header", {"header": False, "na": ("oops",)}, [None, 1, 3]),
        ("x\n1,5\n2,5\n", "--sep", {"sep": ";"}, [1.5, 2.5]),
        ("x,y\n1,2\n".encode("utf-32-be"), "--encoding", {"encoding": "utf-32-be"}, [1]),
    ],
)
def test_an_ambiguous_file_names_the_flag_that_settles_it(
    file, content, cause, options, first_column
):
    with pytest.raises(TableError, match=cause):
        numbers(read(file, content))
    assert next(iter(numbers(read(file, **options)).values())) == first_column


def test_a_total_is_not_taken_for_an_observation(file):
    with pytest.raises(TableError, match=r"line 5 looks like a summary.*--skip-last 2"):
        numbers(read(file, CLEAN + "Total,6,999.25\n\nSource: a survey\n"))
    assert numbers(read(file, skip_last=2)) == {"x": X, "y": Y}
    assert read(file, CLEAN + "Total,6,999.25\n", skip_last=0).rows == 4
    file.write_text(CLEAN + ",6,999.25\n", encoding="utf-8")
    assert "the sum of the others" in run_command("pearson", file).err


def test_a_missing_code_matches_by_value(file):
    assert numbers(read(file, "x,y\n-999.0,1\n2,-999\n", na=("-999",))) == {
        "x": [None, 2],
        "y": [1, None],
    }


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("\n\n", "no rows"),
        ("x,y\n", "no rows"),
        (bytes(range(256)) * 9, "binary"),
        ("<html><table>", "HTML"),
        ("x,y\n1,2\n3,4\n5", "line 4 has 1 field where the header has 2"),
        ('x,y\n1,2\n3,"4\n5,6\n', "line 3 opens a quote"),
        ("x,y\n1,2\n3,4\n".encode("utf-16")[:-1], "not valid utf-16 text .truncated"),
        ("x,y\n1,2\n3,4\n5,6 €".encode()[:-1], "not valid utf-8 text .unexpected end"),
        ("x,y\n1,5,2,5\n3,5,4,5\n", "line 2 has 4 fields"),
        ("x,y\n1,2\n2,3\n3,1_000\n", "line 4, column 'y': '1_000' is not a number"),
        ("x,y\n1,2\n#DIV/0!,3\n3,4\n", "line 3, column 'x': '#DIV/0!'"),
        ("x,y\n1,2\nx,y\n3,4\n", "line 3, column 'x'"),
        ("x;y\n1,5;1\n2,5;2\n3.5;3\n", "line 4, column 'x': '3.5' does not fit"),
        ("x,y\n5%,1\n6,2\n", "line 3.*one unit"),
        ("x,y\n$5,1\n€6,2\n", "one unit"),
        ("x,y\n1,1e999\n2,3\n", "too large for a double"),
        ("d,y\n2024-02-30,1\n2024-02-01,2\n", "not a valid date"),
        ("d,y\n2024-02-03,1\nsoon,2\n", "line 3.*not a date"),
        ('k,x,y\nA,1,2\n",2,1\n",3,5\nB,4,4\n', "stray quote on line 3"),
        ('k,x,y\n",2,1\n",3,5\nB,4,4\n', "stray quote on line 2"),
        ("1.0000-2.0000\n3.0000 5.0000\n4.0000 1.0000\n", "line 1 has numbers that run together"),
        ("k,x,y\r\r\nA,n.d.,nd\r\r\nB,2,1\r\r\nC,3,4\r\r\nD,4,4\r\r\n", "line 3, column 'x'"),
        ("x,x\n1,2\n3,4\n", "'x' is a duplicate"),
        ("x,y\n" + "1" * 2**23, "longer than the limit"),
        ("1," * 60_000 + "1\n", "60,001 columns"),
    ],
    ids=lambda value: repr(value[:30]),
)
def test_a_bad_file_gets_one_line(file, content, cause):
    with pytest.raises(TableError, match=cause):
        numbers(read(file, content))
    assert str(file) in refusal("pearson", file)


def test_comments(file):
    table = read(file, "# x y\n1 2\n#2 1\n3 5\n", header=True)
    assert numbers(table) == {"x": [1, 3], "y": [2, 5]}
    assert "line 3" in table.notes[0]
    assert numbers(read(file, "x;y\n-99,90;1\n2,5;2\n", na=("-99,9",)))["x"] == [None, 2.5]


def test_a_stray_word_far_down(file):
    rows = [f"{k},{k}" for k in range(60_000)]
    rows[59_000] = "7,sept"
    table = read(file, "x,y\n\n" + "\n".join(rows))
    assert table.column("x").values.sum() == sum(range(60_000)) - 59_000 + 7
    with pytest.raises(TableError, match="line 59003, column 'y': 'sept'"):
        table.column("y").numbers()


def test_records_that_straddle_batches(file, monkeypatch):
    small_batches(monkeypatch)
    rows = [
        f'"a{chr(10) * (k % 7 == 0)}",{k}\n' + "# a note\n\n" * (k % 50 == 0) for k in range(700)
    ]
    content = "name,x\n" + "".join(rows) + "".join(f"b,{k}\n" for k in range(700, 1000))
    assert numbers(read(file, content)) == {"x": list(range(1000))}
    with pytest.raises(TableError, match=f"line {content.count(chr(10)) + 1}, column 'x'"):
        numbers(read(file, content + "c,oops\n"))


@settings(max_examples=30)
@given(
    sep=st.sampled_from(", \t"),
    footer=st.sampled_from([0, 1, 150]),
    oddities=st.dictionaries(
        st.integers(5, 699), st.sampled_from(["", "  ", "# note", '"7"{}8', "NA{}9"]), max_size=4
    ),
)
def test_bulk_reading_loses_no_row(file, monkeypatch, sep, footer, oddities):
    small_batches(monkeypatch)
    lines = [oddities.get(k, f"{k}{{}}{-k}").format(sep) for k in range(700)]
    values = {'"7"{}8': 8, "NA{}9": 9}
    expected = [values.get(oddities[k]) if k in oddities else -k for k in range(700)]
    expected = [value for value in expected if value is not None]
    table = read(file, "\n".join([f"x{sep}y", *lines]), skip_last=footer)
    assert numbers(table)["y"] == expected[: len(expected) - footer]


@pytest.mark.parametrize("sep", ",;\t")
@pytest.mark.parametrize(
    "cells",
    [
        ["1", "-20", "+3"],
        ["1.5", "", "NA", " 2e3"],
        ["1.250", "2.500"],
        ["1.250", "980"],
        ["1", "9007199254740993"],
        ["1.5", "1e999"],
        ["1.5", "0.1000-100", "na", "inf"],
        ['"1.5"', '"2\n"', ' "3"'],
        ["1", "1-2"],
    ],
)
def test_the_short_cuts_for_long_files_change_nothing(file, monkeypatch, sep, cells):
    rows = [f"{k}{sep}{cells[k * len(cells) // 400]}{sep}a" for k in range(400)]
    rows[300] = sep * 2

    def outcome(**options):
        table = read(file, "\n".join([sep.join("xyz"), *rows]), **options)
        return [(c.kind, c.problem, repr(c.values), c.missing.tolist()) for c in table.columns()]

    with monkeypatch.context() as plain_python:
        plain_python.setattr("nr_port.tables._bulk._scan", None)
        expected = outcome()
    small_batches(monkeypatch)
    assert outcome() == outcome(in_use=("y",)) == expected


def test_finding_columns(file):
    table = read(file, " Body  Mass ,height,HEIGHT,3,v,v\n1,2,3,4,5,6\n")
    found = [table.column(name).values[0] for name in ("body mass", "height", "HEIGHT", "3", "6")]
    assert found == [1, 2, 3, 4, 6]
    for name, cause in [
        ("Height", "2 .'height'. and 3"),
        ("v", "duplicate"),
        ("mass", "did you mean 'Body Mass'"),
        ("7", "the columns are"),
    ]:
        with pytest.raises(TableError, match=cause):
            table.column(name)


def test_guesses_are_told(file):
    file.write_bytes("Title\nné,1,2\nb,3,5\nc,4,4\n".encode("cp1252"))
    notes = run_command("pearson", file).err
    assert all(
        words in notes for words in ("cp1252", "no header", "line 1 skipped", "text columns")
    )


def test_names_stay_text(file):
    file.write_text("[red]a,\x1b[2Jb\u202e,c\n1,2,x\n2,1,\x07\n3,5,x\n", encoding="utf-8")
    for flags in ([], ["--matrix"], ["--by", "c"], ["--json"]):
        finished = run_command("spearman", file, *flags)
        assert "[red]a" in finished.out
        assert not set("\x1b\x07\u202e") & set(finished.out + finished.err)


def test_a_folder_a_huge_file_and_bad_flags(file, tmp_path):
    assert "folder" in refusal("pearson", tmp_path)
    for flag, value in [
        ("--sep", "ab"),
        ("--decimal", ";"),
        ("--encoding", "klingon"),
        ("--encoding", "hex"),
        ("--sheet", "1"),
    ]:
        assert flag in refusal("pearson", "auto", flag, value)
    file.touch()
    os.truncate(file, 9 * 2**30)  # sparse, so it takes no room
    assert "limit of 8 GiB" in refusal("pearson", file)


def test_pipes():
    command = [sys.executable, "-m", "nr_port", "spearman", "-"]
    content = "x;y\n1;1,5\n2;3,5\n3;2,5\n4;4,5\n".encode("utf-16")
    assert b"0.8000" in subprocess.check_output(command, input=content)

    closed, writing = os.pipe()
    os.close(closed)
    finished = subprocess.run(command, input=content, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    errors = [line for line in finished.stderr.splitlines() if b"working:" not in line]
    assert (finished.returncode, errors) == (141, [])
