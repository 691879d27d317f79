"""Finding the table among what surrounds it."""

import re

import pytest

from nr_port.tables import TableError
from tests.advice import suggestions
from tests.support import refusal, run_command
from tests.tables.reading import numbers, read

X, Y = [1.5, 2.5, 4.5, 3.5], [20, 10, 40, 70]
CSV = "".join(f"{x},{y}\n" for x, y in zip(X, Y, strict=True))
SPACED = CSV.replace(",", "   ")
NAMED = "".join(f"{name},{row}\n" for name, row in zip("ABCD", CSV.split(), strict=True))
PROSE = "".join(f"Remark {k} is here{' and more,' * (k % 5)} see {k}.\n" for k in range(250))

AROUND = {
    "settings": "Station,Elm\nLatitude,52.1\nHeight,300\n\nk,x,y\n" + NAMED,
    "settings, padded": "Station,Elm,\nLatitude,52.1,\n,,\nk,x,y\n" + NAMED,
    "settings with no gap": "Station,Elm,\nLatitude,52.1,\nk,x,y\n" + NAMED,
    "settings as wide": "Station,Elm\nLatitude,52.1\n\nx,y\n" + CSV,
    "many settings": "".join(f"key{k},{k}\n" for k in range(30)) + "\nk,x,y\n" + NAMED,
    "long prose": PROSE + "\nx y\n" + SPACED,
    "long prose over CSV": PROSE + "x,y\n" + CSV,
    "a report": "Reference data\nName:  Elm  (elm.dat)\n\n  b1 =  500  2.3E+02\n"
    "  b2 =  0.1  5.5E-04\nDegrees of Freedom:  12\n\n\nData:   x    y\n" + SPACED,
    "a count": "4 2 0\nx y\n" + SPACED,
    "title as wide": "Twins, by town\nx,y\n" + CSV,
    "spaced title as wide": "Monthly means\nx y\n" + SPACED,
    "percent comments": "% Made by a program, 2020\n%\n% x, y\n" + SPACED + "% the end\n",
    "one percent comment": "% x y\n" + SPACED,
    "slashes": "// a note\n// another, longer note\nx,y\n" + CSV,
    "names after a label": "# Columns: x y\n" + SPACED,
    "names, then prose": "# x y\n# Made by hand\n" + SPACED,
    "numbered comments": "# Column 1: x\n# Column 2: y\n" + SPACED,
    "numbered names": "1 2\nx y\n" + SPACED,
    "units": "x,y\nkg,cm\n" + CSV,
    "some units": "k,x,y\n,,(m/s)\n" + NAMED,
    "spaced units, fewer": "x y\n[m]\n" + SPACED,
    "a thousand for a unit": "x,y\nkg,1000\n" + CSV,
    "a row number among units": "n,x,y\n0,Dozens,$ per box\n" + re.sub("[A-D]", "7", NAMED),
    "names in two rows": "k,x,Size\n,,y\n" + NAMED,
    "more names in the lower row": ",x,Size,\nk,,y,z\n" + NAMED.replace("\n", ",1\n"),
    "labels": "x,y\nBody mass,Standing height\n" + CSV,
    "rule": "x    y\n--------\n" + SPACED,
    "empty units and a rule": "k;x;y\n ; ; \n---;---;---\n" + NAMED.replace(",", ";"),
    "types": "# gauge\nk\tx\ty\n5s\t14n\t14n\n" + NAMED.replace(",", "\t"),
    "Markdown": "| x | y |\n|---|--:|\n"
    + "".join(f"|{r.replace(',', '|')}|\n" for r in CSV.split()),
    "psql": " x | y\n---+---\n" + CSV.replace(",", " | ") + "(4 rows)\n",
    "Qualtrics": 'k,x,y\nWho?,"How far,\nin km?",1. How old?\n'
    + ",".join(f'"{{""ImportId"":""QID{k}""}}"' for k in range(3))
    + "\n"
    + NAMED,
    "groups over names": ",Size,Size\nk,x,y\n" + NAMED,
    "row names": '"x","y"\n' + re.sub("([A-D])", r'"\1"', NAMED),
    "row names, unquoted": "x\ty\n" + NAMED.replace(",", "\t"),
    "row numbers": "x y\n" + "".join(f"00{k} {r}\n" for k, r in enumerate(SPACED.splitlines(), 1)),
    "a # for a name": "# x y\n" + NAMED.replace(",", " "),
    "a name with #": "#k x y\n" + NAMED.replace(",", " "),
    "a later name with #": "k #x y\n" + NAMED.replace(",", " "),
    "units in the names": "x (m)  y [s]\n" + SPACED,
    "source": "x,y\n" + CSV + "Source: a survey, 2020, page 3\n",
    "padded footnotes": "x,y,\n"
    + CSV.replace("\n", ",\n")
    + ",,\nAll figures are rounded,,\n* new,,\n",
    "spaced footnote": "x y\n" + SPACED + "\nFigures are from the survey of 2020\n",
    "commented names and units": "#x y\n#mo m/s\n" + SPACED,
    "dashes for units": "k,x,y\n,-,-\n" + NAMED,
    "a code fence": "```csv\nx,y\n" + CSV + "```\n",
    "spaces in names": "Home town  x  y\n" + NAMED.replace(",", "  ").replace("C", "New York"),
    "comma and space": "x, y\n" + CSV.replace(",", ", "),
}


@pytest.mark.parametrize("name", AROUND)
def test_the_table_is_found(file, name):
    table = read(file, AROUND[name])
    assert [table.column(name).numbers().tolist() for name in "xy"] == [X, Y]


@pytest.mark.parametrize(
    "top",
    [
        "# Smoothed series\n#\n",
        "# Boiling points of water\n",
        "Boiling points of water\n",
        "Lamp mode: 2\nScans in mean: 4\nSTART OF READINGS\n",
        "# a\n@relation iris\n@data\n",
        "Some measurements follow here.\n\n",
        "# 1. Readings were taken daily\n# 2. Gaps are left\n",
    ],
)
def test_prose_is_not_a_header(file, top):
    assert numbers(read(file, top + SPACED)) == {"1": X, "2": Y}


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("Country,1990,2000\n" + NAMED, ["Country", "1990", "2000"]),
        ("Source,Us,\n,,\nArea code,2000,1990\n" + NAMED, ["Area code", "2000", "1990"]),
        ("k,1/22/20,1/23/20\n" + NAMED, ["k", "1/22/20", "1/23/20"]),
        ("k,09:00,10:00\n" + NAMED, ["k", "09:00", "10:00"]),
        ("k,Rating,\n,Speed,Price\n" + NAMED, ["k", "Rating", "Price"]),
        ("Q1,Q2\nI like my job,I like my boss\nno,no\nno,yes\nyes,no\nno,no\n", ["Q1", "Q2"]),
        ("1. Age,2. Pay\n" + CSV, ["1. Age", "2. Pay"]),
        ("Iris data\nSepal length  Petal width\n" + SPACED, ["Sepal length", "Petal width"]),
        ("# of cases,year\n" + CSV, ["# of cases", "year"]),
        ("% fat,age\n" + CSV, ["% fat", "age"]),
        ("How far?,How old are you?\n" + CSV, ["How far?", "How old are you?"]),
        ("Survey of 2020\n\nQ1,Q2\nlow,high\nhigh,high\nlow,low\nlow,high\n", ["Q1", "Q2"]),
        ("#  1 ID\n#  2 FLUX  Vector\n" + NAMED.replace(",", " "), ["ID", "FLUX", "FLUX_1"]),
    ],
)
def test_names(file, content, names):
    table = read(file, content)
    assert (table.names, table.rows) == (names, 4)


@pytest.mark.parametrize("first", ["?,?", "n.d.,<5", "-,-", "Refused,Refused"])
def test_a_first_row_of_stand_ins_is_not_units(file, first):
    with pytest.raises(TableError, match="line 2, column 'x'"):
        numbers(read(file, f"x,y\n{first}\n{CSV}"))


@pytest.mark.parametrize(
    "content",
    [
        "x,y\nkg,1000\n" + CSV,
        "x,y\n" + "a,b\nc,d\ne,f\ng,h\ni,j\n" + CSV * 2,
        "4,2,low,high\n" + CSV,
        "a b c\n1 2 3\nx y\n" + SPACED,
        "x y\n9\n9 9 9\n" + SPACED,
    ],
)
def test_a_refusal_names_the_lines_that_give_a_way_in(file, content):
    file.write_text(content, encoding="utf-8")
    said = run_command("spearman", file, "1", "2", "--json")
    flags = re.search(r"(--header-row \d+|--no-header) --data-row \d+", said.err)
    found = run_command("spearman", file, "1", "2", "--json", *flags[0].split()) if flags else said
    assert found.json["rho"][0][1] == pytest.approx(0.6, abs=0.03)  # 1 - 6·4/60, or with ties


def test_the_flags_that_say_where_the_table_is(file):
    content = '"Never closed\n1,2,3\n# x,y\n5,6\n"7\n' + CSV
    assert numbers(read(file, content, header_row=3, data_row=6)) == {"x": X, "y": Y}
    assert numbers(read(file, data_row=6, header=False)) == {"1": X, "2": Y}
    assert numbers(read(file, "x,y\nkg,cm\n" + CSV, header_row=2)) == {"kg": X, "cm": Y}
    assert "give --header-row 2" in refusal("spearman", file, "kg", "cm")
    assert numbers(read(file, "x,y\n" + "9,9\n" * 1500 + CSV, data_row=1502)) == {"x": X, "y": Y}
    for flags, cause in [
        (["--header-row", "9999"], "no rows of data from line 10000"),
        (["--header-row", "2", "--data-row", "2"], "must come after"),
        (["--header-row", "2", "--no-header"], "only one of"),
        (["--data-row", "2", "--skip", "2"], "beyond --skip"),
    ]:
        assert cause in refusal("spearman", file, *flags)


def test_answers_in_the_first_row_are_not_labels(file):
    assert read(file, "age,q\ntwenty,low\n31,high\n45,low\n52,high\n").rows == 4


def test_short_rows(file):
    with pytest.raises(TableError, match=r"line 3 has 2 fields.*--fill"):
        read(file, "x,y,z\n1,2,3\n4,5\n6,7,8\n9,9,9\n")
    assert numbers(read(file, fill=True))["z"] == [3, None, 8, 9]


@pytest.mark.parametrize("separator", [",", "\t", ";", " "])
@pytest.mark.parametrize("wanted", [0, 1, 2])
def test_a_table_among_other_blocks_is_reached_by_the_flags_that_are_offered(
    file, separator, wanted
):
    blocks = [
        "STEP,one\na,b,c,d\n" + "".join(f"{k},1.5,{k * k},7\n" for k in range(40)),
        "STEP,two\ne,f,g,h,i,j\n" + "".join(f"{k},2.5,{k * k},7,8,9\n" for k in range(40)),
    ]
    blocks.insert(wanted, "STEP,mine\nn,x,y\n#,m,s\n" + re.sub("[A-D]", "7", NAMED))
    file.write_text("".join(blocks).replace(",", separator), encoding="utf-8")
    said = refusal("spearman", file, "x", "y")
    flags, _ = next(suggestions(said))
    found = run_command("spearman", file, "x", "y", "--json", *flags).json
    assert (found["obs"][0][1], found["rho"][0][1]) == (4, pytest.approx(0.6))
    assert not re.search("cut short|quotes", said)
