"""Typed data give what the same data in a file give, and tables of counts hold no totals."""

import csv
import re
import tracemalloc

import numpy as np
import pytest
import scipy.stats
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import refusal, run_command

NUMBERS = st.one_of(
    st.integers(-20, 120), st.integers(1000, 10**6), st.integers(-9999, 9999).map(lambda k: k / 100)
)
# How a number is written, with the decimal mark that this implies.
SPELLINGS = [
    (str, "."),
    ("{:,}".format, "."),
    (lambda number: str(number).replace(".", ","), ","),
    (lambda number: f"{number:,}".replace(",", "\xa0").replace(".", ","), ","),
    (lambda number: str(number).replace("-", "−"), "."),
]
# What goes before, between and after the values.
LISTS = [
    *(("", between, "") for between in (",", ", ", " , ", ";", "; ", " ", "  ", "\t")),
    *(("", between, "") for between in ("\n", "\r\n", ",\n")),
    ("", "\n", "\n"),
    ("[", ", ", "]"),
    ("[", " ", "]"),
    ("c(", ",", ")"),
    ("{", ", ", "}"),
    ('"', '","', '"'),
]


@st.composite
def typings(draw):
    before, between, after = draw(st.sampled_from(LISTS))
    spelt, decimal = draw(st.sampled_from(SPELLINGS))
    if between in (",", " , "):  # nobody writes commas in numbers that only commas separate
        spelt, decimal = SPELLINGS[0]
    gaps = ["NA"] if between in (" ", "  ") else ["NA", ""]
    cell = st.one_of(*[NUMBERS.map(spelt)] * 2, NUMBERS.map(spelt), st.sampled_from(gaps))
    rows = draw(st.lists(st.tuples(cell, cell), min_size=3, max_size=8))
    if draw(st.booleans()):  # a row of totals, which must draw the same note
        parts = draw(st.lists(st.tuples(*[st.integers(1, 999)] * 2), min_size=4, max_size=6))
        rows = [tuple(map(spelt, row)) for row in [*parts, np.sum(parts, axis=0).tolist()]]
    texts = [before + between.join(column) + after for column in zip(*rows, strict=True)]
    return rows, texts, ["--decimal", decimal]


@settings(max_examples=30, deadline=None, derandomize=True)
@given(typings())
def test_typed_columns_give_what_their_file_does(tmp_path_factory, typing):
    rows, (x, y), flags = typing
    with open(file := tmp_path_factory.getbasetemp() / "typed.csv", "w", encoding="utf-8") as out:
        csv.writer(out, lineterminator="\n").writerows([("x", "y"), *rows])
    read = run_command("spearman", file, "x", "y", "--json", *flags)
    typed = run_command("spearman", "--x", x, "--y", y, "--json", *flags)
    assert (typed.status, typed.out) == (read.status, read.out)
    if read.status == 0:
        notes = re.sub(r"line (\d+)", lambda line: f"row {int(line[1]) - 1}", read.err)
        # Only the flags that count lines differ, since the file has one more.
        notes, said = (re.sub(r"--data-row \d+", "", text) for text in (notes, typed.err))
        assert said == notes.replace(str(file), "typed data")


def r_and_n(x, y, *flags):
    found = run_command("pearson", "--x", x, "--y", y, "--json", *flags).json
    return found["r"][0][1], found["obs"][0][1]


@pytest.mark.parametrize("between", [",", "\n", "\t", "; "])
def test_blanks_keep_their_rows(between):
    x, y = (text.replace(",", between) for text in (",2,3,7,8", "2,1,4,9,"))
    expected = scipy.stats.pearsonr([2, 3, 7], [1, 4, 9]).statistic
    assert r_and_n(x, y) == (pytest.approx(expected), 3)


@pytest.mark.parametrize(
    ("x", "whole", "mark"),
    [
        ("1,200, 2,500, 3,100", [1200, 2500, 3100], "."),
        ("1,5, 2,5, 3,1", [1.5, 2.5, 3.1], ","),
        ("1 200\n2 500\n3 100", [1200, 2500, 3100], "."),
    ],
)
def test_a_list_that_can_be_split_in_two_ways(x, whole, mark):
    assert "one value or several" in refusal("pearson", "--x", x, "--y", x)
    expected = scipy.stats.pearsonr(whole, [2, 1, 4]).statistic
    assert r_and_n(x, "2 1 4", "--decimal", mark) == (pytest.approx(expected), 3)
    assert r_and_n(x, x, "--sep", "," if "," in x else "space")[1] == 6


@pytest.mark.parametrize(
    "x", ["1,2,3, 4,5,6", "1 2 3\n4 5 6", "1,2,3\n4,5,6\n", "1, 2, 3,\n4, 5, 6"]
)
def test_a_list_that_is_wrapped_or_spaced_unevenly(x):
    assert r_and_n(x, "1,2,3,4,5,6") == (1, 6)


def test_the_length_of_its_partner_can_show_that_commas_separate():
    assert r_and_n("1, 2,3, 4", "2 4 6 8") == r_and_n("2 4 6 8", "1, 2,3, 4") == (1, 4)
    assert "one value or several" in refusal("pearson", "--x", "1, 2,3, 4", "--y", "2 4 6")


def test_what_else_is_said_of_commas():
    assert "cannot both" in refusal("pearson", "--x=1,5,2,5,3,1", "--y=2,5,1,5,4,5", "--decimal=,")
    said = run_command("pearson", "--x", "1,000,2,000", "--y", "1,2,3,5").err
    assert "1,000 is read as two values" in said
    assert "counting blanks" in refusal("pearson", "--x", "1\n2\n3\n", "--y", "1\n2\n3\n4\n")


WITH_TOTALS = [
    "21,9,30;12,18,30;33,27,60",
    "60,33,27;30,21,9;30,12,18",
    "group,yes,no,Total\na,21,9,30\nb,12,18,30",
    "group,yes,no,Total asked\na,21,9,32\nb,12,18,31",
    "group,yes,no\na,21,9\nb,12,18\nAll,33,27",
    "\tyes\tno\tSumme\na\t21\t9\t30\nb\t12\t18\t30\nSumme\t33\t27\t60",
]


@pytest.mark.parametrize("table", WITH_TOTALS)
@pytest.mark.parametrize("is_a_file", [False, True])
def test_totals_are_not_counted(table, is_a_file, tmp_path):
    if is_a_file:
        (tmp_path / "t.csv").write_text(table.replace(";", "\n"))
        table = tmp_path / "t.csv"
    assert "--totals drop" in refusal("ktau", "--table", table)
    found = run_command("ktau", "--table", table, "--totals", "drop", "--json").json
    assert (found["obs"][0][1], found["score"][0][1]) == (60, 21 * 18 - 9 * 12)


def test_every_command_leaves_the_totals_out():
    table = "--table", WITH_TOTALS[0]
    for command in ("spearman", "check"):
        assert "--totals drop" in refusal(command, *table)
    found = run_command("check", *table, "--totals", "drop", "--json").json
    chisq = found["routines"][1]["outputs"]["chisq"]["oracle"]
    assert chisq == pytest.approx(60 * 270**2 / (30 * 30 * 33 * 27))


def test_one_line_that_may_be_totals_by_luck_is_noted():
    finished = run_command("ktau", "--table", "10,20,30;20,40,60", "--json")
    assert (finished.json["obs"][0][1], "--totals drop" in finished.err) == (180, True)
    assert "totals" not in run_command("ktau", "--table", "10,20,30;20,40,60", "--totals=keep").err
    assert "totals" not in run_command("ktau", "--table", "5,5,0;7,7,0").err
    assert "totals" not in run_command("ktau", "--table", "minor,total loss;5,1;2,7").err
    assert "finds no row" in refusal("ktau", "--table", "21,9;12,18", "--totals", "drop")


@pytest.mark.parametrize("table", ["21,9;12,18", "3,0,1;0,0,0;1,2,4", "4,0;0,3"])
@pytest.mark.parametrize(
    "flags", ["--json --ci", "--method exact", "--method auto --matrix --holm --alternative less"]
)
def test_the_counts_give_what_their_rows_do(table, flags):
    command = ["ktau", "--table", table, *flags.split()]
    of_counts, of_rows = run_command(*command), run_command(*command, "--in", "f/l")
    assert (of_counts.status, of_counts.err) == (0, of_rows.err)
    number = r"-?\d[\d.]*(?:e-?\d+)?"
    assert re.sub(number, "", of_counts.out) == re.sub(number, "", of_rows.out)
    figures = [list(map(float, re.findall(r"-?\d+\.?\d*", f.out))) for f in (of_counts, of_rows)]
    assert figures[0] == pytest.approx(figures[1], rel=1e-13)


def test_large_counts_take_little_memory():
    run_command("ktau", "--table", "2,1;1,1")
    tracemalloc.start()
    try:
        found = run_command("ktau", "--table", "2e9,1e9;1e9,1e9", "--json").json
        assert tracemalloc.get_traced_memory()[1] < 5 * 2**20
    finally:
        tracemalloc.stop()
    assert found["taub"][0][1] == pytest.approx(1 / 6)  # (2·1 − 1·1)/(3·2)
