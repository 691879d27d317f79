"""Summary rows and codes for missing values: told when they are there, and only then."""

import re
import shlex

import numpy as np
import pandas
import pytest

from nr_port.tables import TableError
from tests.support import run_command
from tests.tables.reading import numbers, read

# x sums to 210 with a mean of 35, and y to 55.2 with a mean of 9.2.
ROWS = ["Ash,12,7.1", "Bay,47,9.9", "Elm,23,12.4", "Fir,58,6.3", "Oak,31,8.8", "Yew,39,10.7"]


def spearman(file, rows, *flags, header="k,x,y"):
    file.write_text("\n".join([header, *rows]), encoding="utf-8")
    return run_command("spearman", file, "x", "y", "--json", *flags)


@pytest.mark.parametrize(
    "summary",
    [
        "Total (all trees),210,55.2",
        "Insgesamt,210,9.2",
        "Итого,210,55.3",
        "合計,210,55.2",
        "Moyenne,35,9.2",
        "National average,35,9",
        "All,210,55.2",
        "Median,35,9.35",
    ],
)
def test_a_labelled_summary_is_refused_at_either_end(file, summary):
    for rows, flag, out, keep in [
        ([*ROWS, summary], "skip_last", 1, 0),
        ([*ROWS, "count,6,6", summary], "skip_last", 2, 0),
        ([summary, *ROWS], "data_row", 3, 2),
    ]:
        typed = flag.replace("_", "-")
        advice = f"--{typed} {out} to go without it .*keeps 6.*--{typed} {keep} to keep it"
        with pytest.raises(TableError, match=advice):
            numbers(read(file, "\n".join(["k,x,y", *rows])))
        assert len(numbers(read(file, **{flag: out}))["x"]) == 6
        assert len(numbers(read(file, **{flag: keep}))["x"]) == len(rows)


@pytest.mark.parametrize(
    ("place", "summary"),
    [
        (6, "Woodland,210,55.2"),
        (3, "Europe,210,55.2"),
        (0, ",210,9.2"),
        (6, "Typical,35,9.2"),
        (6, "Total,500,9.7"),
        (3, "Subtotal,82,29.4"),
        (3, "Average,35,9.2"),
        (0, "All trees (weighted average),37,9.6"),
    ],
)
def test_a_doubtful_or_inner_summary_is_noted(file, place, summary):
    rows = [*ROWS[:place], summary, *ROWS[place:]]
    finished = spearman(file, rows)
    assert finished.json["obs"][0][1] == 7
    assert f"line {place + 2} " in finished.err
    assert "summary" in finished.err
    assert "summary" not in spearman(file, rows, "--if", f"_n != {place + 1}").err


def test_totals_of_each_section(file):
    rows = [f"{k},{x + year},{y}" for year in (0, 5) for k, x, y in (("M", 3, 8), ("F", 4, 6))]
    rows = [*rows[:2], "Total,7,14", *rows[2:], "Total,17,14"]
    assert "`k` != " in spearman(file, rows).err
    finished = spearman(file, rows, "--if", '`k` != "Total"')
    assert (finished.json["obs"][0][1], "summary" in finished.err) == (4, False)


def test_a_total_in_a_long_file_and_in_a_column_of_years(file):
    rows = [f"{k},{k % 7},{k % 11}" for k in range(77 * 500)]
    assert "--skip-last 1" in spearman(file, [*rows, f"Total,{231 * 500},{385 * 500}"]).err


@pytest.mark.parametrize(
    "rows",
    [
        ["Good,1,3", "Average,2,1", "Good,4,2", "Poor,5,6", "Average,3,3"],
        ["Poor,1,2", "Fair,2,1", "Average,3,3", "Good,4,5", "Fine,5,4"],
        ["Good,1,3", "Poor,2,1", "Good,4,2", "Poor,5,6", "Average,3,3"],
        [*ROWS[:3], "Total,50,11.0", *ROWS[3:]],
        ["A,1,2", "B,2,1", "National Security,3,3", "C,9,7", "D,5,8"],
        ["World of Toys,1,1", "A,1,0", "B,0,1", "C,1,1"],
    ],
)
def test_an_ordinary_row_is_no_summary(file, rows):
    finished = spearman(file, rows)
    assert (finished.json["obs"][0][1], "summary" in finished.err) == (len(rows), False)


def test_ordinary_data_seldom_draw_a_note(file):
    rng = np.random.default_rng(0)
    draws = [
        lambda n: rng.integers(1, 6, n),
        lambda n: rng.integers(0, 101, n),
        lambda n: rng.normal(0, 5, n).round(),
        lambda n: rng.normal(50, 20, n).round(1),
        lambda n: rng.lognormal(3, 1, n).round(),
        lambda n: rng.poisson(2, n),
    ]
    noted = 0
    for draw in draws:
        for n in [6, 10, 30, 100] * 5:
            table = read(file, pandas.DataFrame({"x": draw(n), "y": draw(n)}).to_csv(index=False))
            numbers(table)
            noted += bool(table.notes)
    assert noted <= 0.03 * 120


@pytest.mark.parametrize(
    ("comment", "values", "flags"),
    [
        ("", [315.7, 317.4, -99.99, 316.2, 314.9], "--na -99.99"),
        ("", [-12.5, 3, 25, -99.9, 14, -2], "--na -99.9"),
        ("", [120, 80, 9999, 340, -999, 95], "--na -999 --na 9999"),
        ("", [0.3, 0.1, -0.99, 0.2, -0.99], "--na x=-0.99"),
        ("", [1, 2, 3, 4, 5, 9, 9], "--na x=9"),
        ("", [1, 2, 3, 4, 5, 98, 99], "--na x=98 --na x=99"),
        ("", [20, 28, 31, 25, 30, -1, -1], "--na x=-1"),
        ("", [14.2, 15.1, 99.0, 16.8, 13.3], "--na x=99"),
        ("", [5, 7, 1e20, 6], "--na 1e+20"),
        ("", [500, 9999, 72000, 9999, 15000, 31000, 9999], "--na 9999"),
        ("# Missing values are coded as 0\n", [3, 0, 5, 1, 2], "--na x=0"),
        ("Fill value: -5\n", [3, -5, -7, 1, 2], "--na x=-5"),
    ],
)
def test_a_code_is_noted_and_kept(file, comment, values, flags):
    rows = [f"{value},{k * k}" for k, value in enumerate(values, 1)]
    table = read(file, "\n".join([comment + "x,y", *rows]))
    assert numbers(table)["x"] == values
    assert table.notes[-1].replace("'", "").replace('"', "").endswith(f"give {flags}")
    words = tuple(flags.split()[1::2])
    told, codes = read(file, na=words), [float(word.removeprefix("x=")) for word in words]
    assert numbers(told)["x"] == [None if value in codes else value for value in values]
    assert "--na" not in "".join(told.notes)


def test_a_code_that_its_label_gives_away(file):
    frame = pandas.DataFrame({"x": np.int8([1, 2, 3, 4, 2]), "y": [1.0, 4, 2, 3, 5]})
    labels = {"x": {1: "Never", 2: "Often", 3: "Always", 4: "Don't know"}}
    frame.to_stata(file, write_index=False, value_labels=labels)
    assert "4 in 1 row, labelled" in run_command("spearman", file).err
    assert "labelled" not in run_command("spearman", file, "--if", "x < 4").err
    for word in ("x=4", "don't know"):
        expected = {"x": [1, 2, 3, None, 2], "y": [1, 4, 2, 3, 5]}
        assert numbers(read(file, na=(word,))) == expected


def with_subtotals(order, statistic=np.sum):
    """Rows with plain names, and which of them are the single places."""
    places = np.random.default_rng(1).integers(20, 900, (4, 3, 2))
    regions = statistic(places, axis=1).round(1)
    parts = {"p": places, "r": regions[:, None], "c": [[statistic(places, axis=(0, 1)).round(1)]]}
    rows = [(kind, row) for kind, k in order for row in parts[kind][k]]
    lines = [f"N{chr(97 + k)},{x:g},{y:g}" for k, (_, (x, y)) in enumerate(rows)]
    return lines, [line for line, (kind, _) in zip(lines, rows, strict=True) if kind == "p"]


ABOVE = [(kind, k) for k in range(4) for kind in "rp"]
APART = [(kind, k) for kind in "rp" for k in range(4)]


@pytest.mark.parametrize(
    ("order", "statistic"),
    [
        (ABOVE, np.sum),
        ([("c", 0), *ABOVE], np.sum),
        ([*ABOVE[::-1], ("c", 0)], np.sum),
        ([("c", 0), *APART], np.sum),
        ([*APART[::-1][:2], ("c", 0), *APART[::-1][2:]], np.sum),
        ([("p", 0), ("p", 1), ("r", 2), ("p", 2), ("p", 3)], np.sum),
        (ABOVE[::-1], np.mean),
        ([("p", 0), ("p", 1), ("c", 0), ("p", 2), ("p", 3)], np.mean),
        ([("c", 0), *ABOVE], np.mean),
    ],
)
def test_subtotals_are_seen_from_the_numbers_and_one_flag_leaves_them_out(file, order, statistic):
    rows, places = with_subtotals(order, statistic)
    flags = re.search(r"counts? as data, and (--.*?) leaves", spearman(file, rows).err)[1]
    followed = spearman(file, rows, *shlex.split(flags))
    assert "summar" not in followed.err
    assert followed.json == spearman(file, places).json


def test_subtotals_show_in_a_column_that_is_not_in_use(file):
    rows, _ = with_subtotals(ABOVE)
    rates = [f"{row},{k * 7 % 11}.5,{k * 5 % 13}.1" for k, row in enumerate(rows)]
    assert "lines 2, 6, 10, 14 look like" in spearman(file, rates, header="k,a,b,x,y").err


def test_chances_that_add_up_to_one_are_no_subtotals(file):
    shares = [(0.37, 0.52), (0.18, 0.09), (0.41, 0.77), (0.29, 0.66)]
    rows = [f"a,1,1\nb,{p},{q}\nc,{1 - p:.2f},{1 - q:.2f}" for p, q in shares]
    assert "summar" not in spearman(file, rows).err
