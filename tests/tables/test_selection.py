"""Variable lists, conditions and groups, as a Stata user types them."""

import struct

import numpy as np
import pandas
import pytest

from nr_port.tables import TableError, chosen_columns, selected_rows
from nr_port.tables._names import Names
from tests.support import refusal, run_command
from tests.tables.reading import read


@pytest.fixture(scope="module")
def cars(tmp_path_factory):
    path = tmp_path_factory.mktemp("stata") / "cars.dta"
    frame = pandas.DataFrame(
        {
            "price": [4.0, 5, 3, 9, 7, 6],
            "mpg": np.int16([22, 17, 30, 15, 18, 26]),
            "make": list("abcdef"),
            "rep": np.int8([3, 4, 5, 3, 98, 99]),
            "weight": np.float32([0.1, 0.1, 0.1, 2.7, 2.7, 2.7]),
            "foreign": np.int8([0, 0, 1, 0, 1, 1]),
            "pr": [1.0, 2, 3, 4, 5, 7],
            # 21915 is 1 January 2020 in days from 1960, and 720 is its month.
            "day": [21914, 21915, 21915.5, 21946, 22000, 22281],
            "month": np.int16([719, 720, 721, 722, 723, 732]),
        }
    )
    labels = {"foreign": {0: "Domestic", 1: "Foreign"}}
    frame.to_stata(path, write_index=False, version=114, value_labels=labels)
    content = path.read_bytes()
    # pandas cannot write these: "." and ".a", date formats on numbers, and a set named apart.
    for code, gap in ((98, 101), (99, 102)):
        rest = struct.pack("<f", 2.7)
        content = content.replace(bytes([code]) + rest, bytes([gap]) + rest)
    formats = content.index(b"%")
    for index, shown in ((7, b"%td"), (8, b"%tm")):
        place = formats + 49 * index
        content = content[:place] + shown.ljust(49, b"\0") + content[place + 49 :]
    path.write_bytes(content[:formats] + content[formats:].replace(b"foreign\0", b"origin\0\0"))
    return path


@pytest.mark.parametrize(
    ("words", "names"),
    [
        ("mpg-weight", "mpg rep weight"),
        ("mp - re", "mpg rep"),
        ("1-2 wei", "price mpg weight"),
        ("pr*", "price pr"),
        ("pr pri", "pr price"),
        ("mpg m*", "mpg month"),
        ("?r w~t", "pr weight"),
        ("_all", "price mpg rep weight foreign pr day month"),
    ],
)
def test_variable_lists(cars, words, names):
    assert [c.name for c in chosen_columns(read(cars), words.split())] == names.split()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["m", "pr"], "ambiguous abbreviation: it fits 'mpg', 'make', 'month'"),
        (["weight-mpg"], "backwards"),
        (["z*"], "fits none of"),
        (["p~"], "must fit one"),
        (["mpg", "pr", "if", "rep", ">", "3"], "give --if .rep > 3."),
        (["mpg", "pr", "if rep>3"], "give --if"),
        (["mpg", "pr", "in", "1/3"], "give --in 1/3"),
    ],
)
def test_bad_lists(cars, words, cause):
    with pytest.raises(TableError, match=cause):
        chosen_columns(read(cars), words)


def test_a_real_name_wins(file):
    table = read(file, "a,b,a-b,a*,_all,if,in\n1,2,3,4,5,6,7\n")
    words = ["a-b", "a*", "_all", "if", "in", "1"]
    assert [c.values[0] for c in chosen_columns(table, words)] == [3, 4, 5, 6, 7, 1]


@pytest.mark.parametrize(
    ("condition", "rows"),
    [
        ("price + 2*pr > 16", "456"),
        ("mpg-20 > -2^2", "12356"),
        ("mpg/(pr - 1) == .", "1"),
        ("2^-1 * price == 2", "1"),
        ("rep - 3 >= 1", "2356"),
        ("inlist(rep, 3, 4)", "124"),
        ('inlist(make, "a", "f")', "16"),
        ("inlist(5, price, pr)", "25"),
        ("!inlist(rep, 3, .a)", "235"),
        ("inrange(rep, 4, .)", "23"),
        ("inrange(mpg, ., 17)", "24"),
        ("missing(price, rep)", "56"),
        ("mi(rep) == 0 & abs(mpg - 20) <= 2", "1"),
        ("weight == float(0.1)", "123"),
        ("mod(_n, 2) == 0 & _n < _N", "24"),
        ("round(weight) == 3 & int(weight) == 2 & sqrt(price) >= 3", "4"),
        ("rep == .a", "6"),
        ("rep == .", "5"),
        ("rep >= .", "56"),
        ("rep < .a", "12345"),
        ('foreign == "Foreign":origin', "356"),
        ('for != "Foreign"', "124"),
        ("day == 21915", "2"),
        ("day > td(1jan2020)", "3456"),
        ('day >= "2020-02-01"', "456"),
        ("day < tc(1jan2020 12:00:01)", "123"),
        ("day - mdy(1, 1, 2020) == 31", "4"),
        ("inrange(day + 1, td(01jan2020), td(02jan2020))", "12"),
        ("year(day) == 2020 & month(day) == 1 & dow(day) == 3", "23"),
        ("month == tm(2020m2) | month == ym(2021, 1) | month == 719", "136"),
        ('month >= "2020-03-01"', "456"),
        ("month < tq(2020q2) & day >= ty(2020)", "234"),
        ("pr + 3119 == tw(2020w2) | pr + 120 == th(2022h2)", "25"),
    ],
)
def test_conditions(cars, condition, rows):
    selected = selected_rows(read(cars), [], [condition], [])
    assert "".join(map(str, 1 + np.flatnonzero(selected))) == rows


@pytest.mark.parametrize(
    ("condition", "cause"),
    [
        ("weight == 0.1", r"compare it with float\(0.1\)"),
        ("make + 1 > 2", "stored as text"),
        ("inrange(mpg, 1)", "wrong number of arguments"),
        ("system(mpg)", "no function 'system'"),
        ("day > td(31feb2020)", r"a date like td\(31jan2024\)"),
        ("month > tm(2020m13)", "a date like"),
        ('foreign == "Alien":origin', "not one value of 'origin'"),
        ("2020 > 5", "needs a column"),
        pytest.param("mpg > " + "0" * 10**5 + "x", "no column", id="long"),
    ],
)
def test_bad_conditions(cars, condition, cause):
    with pytest.raises(TableError, match=cause):
        selected_rows(read(cars), [], [condition], [])


def test_conditions_on_a_text_file(file):
    content = "d,t,q,n\n2020-01-01,9:00,low,.a\n2020-01-05,13:30,high,.\n2020-02-01,14:00,mid,1\n"
    table = read(file, content, orders=(("low", "mid", "high"),))
    for condition, rows in [
        ("d > td(1jan2020)", [0, 1, 1]),
        ("d - td(1jan2020) == 4", [0, 1, 0]),
        ('t >= "1:30 pm"', [0, 1, 1]),
        ('q >= "mid"', [0, 1, 1]),
        ("n == .a", [1, 0, 0]),
    ]:
        assert selected_rows(table, [], [condition], []).tolist() == rows


def test_repeated_flags_combine(cars):
    command = ["pearson", cars, "price", "mpg", "--json"]
    flags = ["--if", "pr > 1", "--if", "pr < 7", "--in", "1/5", "--in", "3/l"]
    assert run_command(*command, *flags).json["obs"][0][1] == 3
    for by in (["--by", "foreign", "--by", "weight"], ["--by", "foreign,wei"], ["--by", "for wei"]):
        found = run_command(*command, *by).json
        assert found["by_columns"] == ["foreign", "weight"]
        assert [(group["group"], group["obs"][0][1]) for group in found["groups"]] == [
            ("Domestic, 0.1", 2), ("Domestic, 2.7", 1), ("Foreign, 0.1", 1), ("Foreign, 2.7", 2),
        ]  # fmt: skip
    assert "-> foreign = Foreign, weight = 2.7" in run_command(*command[:-1], *by).out
    assert "has 4" in refusal("ks2d", cars, "price", "mpg", "--by", "foreign", "--by", "weight")
    assert "has 4" in refusal("check", cars, "price", "mpg", "--by", "foreign", "--by", "weight")


@pytest.mark.parametrize("shown", ["%td", "%tw", "%tm", "%tq", "%th", "%ty", "%tc", "%tC", "%-d"])
def test_a_date_format_changes_no_number(cars, file, shown):
    file.write_bytes(cars.read_bytes().replace(b"%td\0", shown.encode() + b"\0"))
    assert read(file).column("day").values.tolist() == [21914, 21915, 21915.5, 21946, 22000, 22281]


def test_dates_of_two_files_go_on_one_scale(cars, file):
    days = [
        "2019-12-31",
        "2020-01-01",
        "2020-01-01 12:00",
        "2020-02-01",
        "2020-03-26",
        "2021-01-01",
    ]
    pandas.DataFrame({"day": days, "price": [4, 5, 3, 9, 7, 6]}).to_csv(file, index=False)
    assert run_command("ks2d", cars, file, "day", "price", "--json").json["d"] == 0


def test_a_word_too_long_for_a_range_is_not_tried_at_each_hyphen(monkeypatch):
    names, tried = Names(["a-a-a", "b", "c-c-c"], True, [], str), []
    assert names.expand("a-a-a - c-c-c") == [0, 1, 2]
    monkeypatch.setattr(names, "_abbreviated", lambda word: tried.append(word))
    assert names.expand("x-" * 1000) is None
    assert len(tried) == 1
