"""pearson, spearman and ktau against the figures in Stata's manual."""

import numpy as np
import pytest

from tests.support import ROOT, refusal, run_command

STATES = ROOT.parent / "shared" / "data" / "states.csv"


def document(*arguments):
    finished = run_command(*arguments, "--json")
    assert finished.status == 0, finished.err
    return finished.json


def triangle(square, diagonal=True):
    """The lower triangle, row by row, to four decimals."""
    cells = [row[j] for i, row in enumerate(square) for j in range(i + diagonal)]
    return [round(cell, 4) for cell in cells]


def test_auto_spearman():
    found = document("spearman", "auto", "mpg", "price", "rep78", "--pw")
    assert found["variables"] == ["mpg", "price", "rep78"]
    assert triangle(found["rho"], False) == [-0.5419, 0.3098, 0.1028]
    assert triangle(found["obs"]) == [74, 74, 74, 69, 69, 69]
    assert triangle(found["p"], False)[1:] == [0.0096, 0.4008]
    assert found["p"][0][0] is None
    shown = run_command("spearman", "auto", "mpg", "price", "rep78", "--pw", "--star", "0.01").out
    assert ("-0.5419*" in shown, "0.3098*" in shown, "0.1028*" in shown) == (True, True, False)


def test_auto_ktau():
    found = document("ktau", "auto", "mpg", "price", "rep78", "--bonferroni")
    assert triangle(found["obs"]) == [69] * 6
    assert triangle(found["taua"]) == [0.9471, -0.3973, 1, 0.2076, 0.0648, 0.7136]
    assert triangle(found["taub"]) == [1, -0.4082, 1, 0.2525, 0.0767, 1]
    assert triangle(found["score"]) == [2222, -932, 2346, 487, 152, 1674]
    assert triangle(found["se"]) == [191.86, 192.4561, 193.0682, 181.7024, 182.2233, 172.2161]
    assert triangle(found["p"], False) == [0, 0.0224, 1]


@pytest.mark.skipif(not STATES.exists(), reason="Stata's states data are not part of the project")
def test_states():
    found = document("pearson", STATES)
    assert found["variables"] == ["mrgrate", "divorce_rate", "medage"]
    assert triangle(found["r"], False) == [0.7895, 0.0011, -0.1526]
    assert triangle(found["p"], False) == [0, 0.9941, 0.29]
    found = document("spearman", STATES)
    assert triangle(found["rho"], False) == [0.6933, -0.4869, -0.2455]
    assert triangle(found["p"], False) == [0, 0.0003, 0.0857]
    found = document("ktau", STATES)
    assert triangle(found["taua"]) == [0.9829, 0.511, 0.9804, -0.3486, -0.1698, 0.9845]
    assert triangle(found["taub"], False) == [0.5206, -0.3544, -0.1728]
    assert triangle(found["p"], False) == [0, 0.0004, 0.0828]
    reproduced = document("reproduce", "states", "--data", STATES)["figures"]
    assert {figure["outcome"] for figure in reproduced} == {"agrees"}


def test_the_report_for_two_variables():
    lines = [
        " ".join(line.split())
        for line in run_command("ktau", "auto", "mpg", "rep78").out.splitlines()
    ]
    assert lines == [
        "Number of obs = 69",
        "Kendall's tau-a = 0.2076",
        "Kendall's tau-b = 0.2525",
        "Kendall's score = 487",
        "SE of score = 181.7024 (corrected for ties)",
        "",
        "Test of H0: mpg and rep78 are independent",
        "Prob > |z| = 0.0075 (continuity corrected)",  # a third of the published 0.0224
    ]


def test_the_matrix_its_key_and_blanking():
    flags = ["--stats", "taub,p", "--bonferroni", "--print", "0.05"]
    shown = run_command("ktau", "auto", "mpg", "price", "rep78", *flags).out
    assert "Key" in shown
    assert "Bonferroni" in shown
    rows = [line.replace("|", " ").split() for line in shown.splitlines()]
    place = rows.index(["rep78", "0.2525", "1.0000"])
    assert rows[place + 1] == ["0.0224"]
    assert "Key" not in run_command("ktau", "auto", "mpg", "price", "--matrix").out


def test_defaults():
    assert document("pearson", "auto")["obs"][0] == [74, 74, 69]
    assert document("pearson", "auto", "--listwise")["obs"][0] == [69] * 3
    finished = run_command("spearman", "auto")
    assert "(obs=69)" in finished.out
    assert "text columns left out: 'make', 'foreign'" in finished.err
    assert "5 rows with missing values left out" in finished.err
    assert document("spearman", "auto", "--in", "1/8")["method"] == "asymptotic"


def test_methods_and_sides():
    assert document("spearman", "twinning", "--method", "exact")["p"][0][1] == (
        1802802362623 / 950352346944000
    )
    assert round(document("ktau", "twinning", "--no-continuity")["p"][0][1], 4) == 0.0025
    sides = [
        document("pearson", "twinning", "--alternative", side)["p"][0][1]
        for side in ("greater", "less", "two-sided")
    ]
    assert sides == pytest.approx([sides[2] / 2, 1 - sides[2] / 2, sides[2]])
    flags = ["--method", "permutation", "--reps", "99", "--seed", "4"]
    assert document("ktau", "auto", "mpg", "price", *flags)["p"][0][1] == 0.01


def test_groups():
    found = document("spearman", "auto", "mpg", "price", "--by", "foreign")
    sizes = [(part["group"], part["obs"][0][1]) for part in found["groups"]]
    assert sizes == [("Domestic", 52), ("Foreign", 22)]
    alone = document("spearman", "auto", "mpg", "price", "--if", 'foreign == "Foreign"')
    assert found["groups"][1]["rho"] == alone["rho"]
    finished = run_command("ktau", "auto", "--by", "rep78")
    assert "-> rep78 = 5" in finished.out
    assert "5 rows with no 'rep78' left out" in finished.err


@pytest.fixture
def ten_rows(tmp_path):
    lines = ["x,y,k,big,when,my group"]
    for i in range(1, 11):
        lines.append(
            f"{i},{i * i},{i % 3 if i < 10 else ''},{2**60 + i},2024-01-{i:02},{'ab'[i % 2]}"
        )
    (tmp_path / "ten.csv").write_text("\n".join(lines))
    return tmp_path / "ten.csv"


@pytest.mark.parametrize(
    ("flag", "text", "rows"),
    [
        ("--if", "x > 3", 7),
        ("--if", "x>=3&x<=4|x==10", 3),
        ("--if", "x <= 4 & (x >= 3 | x == 10)", 2),
        ("--if", "!(x < 3.5) & X != 5", 6),
        ("--if", "-1 < x & y > x", 9),
        ("--if", "!k", 3),
        ("--if", "k > 1", 4),  # the missing value is larger than any, as in Stata
        ("--if", "k > 1 & k < .", 3),
        ("--if", "!missing(k)", 9),
        ("--if", f"big > {2**60 + 8}", 2),
        ("--if", 'when >= "2024-01-08"', 3),
        ("--if", "`my group` == 'a'", 5),
        ("--in", "2/5", 4),
        ("--in", "-3/l", 3),
        ("--in", "f/-2", 9),
    ],
)
def test_selecting_rows(ten_rows, flag, text, rows):
    assert document("pearson", ten_rows, "x", "y", flag, text)["obs"][0][1] == rows


def test_a_missing_value_that_meets_a_condition_is_pointed_out(ten_rows):
    assert "is missing" in run_command("pearson", ten_rows, "x", "y", "--if", "k > 1").err
    assert "is missing" not in run_command("pearson", ten_rows, "x", "y", "--if", "k < 2").err


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--if", "__import__('os').getcwd()"], "cannot read"),
        (["--if", "x = 3"], "cannot read '= 3'"),
        (["--if", "(x > 3"], "where ')' should be"),
        (["--if", "1 < x < 3"], "where & or | should be"),
        (["--if", ""], "the end where a column"),
        (["--if", "!x == 1"], "needs brackets"),
        (["--if", "(" * 5000 + "x"], "nested too deeply"),
        (["--if", "`my group` > 1"], "is text"),
        (["--if", "`my group` == 'A'"], "which has 'a', 'b'"),
        (["--if", "when > 5"], "with a date"),
        (["--if", "when > x"], "with a date"),
        (["--if", "x > 99"], "no rows are selected"),
        (["--in", "5/99"], "1/10"),
        (["--in", "0/3"], "1/10"),
        (["--in", "a"], "must be like 1/20"),
        (["--stats", "taub"], "takes rho, obs, p"),
        (["--star", "5"], "between 0 and 1"),
        (["--sidak", "--bonferroni"], "only one of"),
        (["x"], "listed twice"),
        (["--critical"], "either a FILE or --critical"),
    ],
)
def test_refusals(ten_rows, flags, cause):
    assert cause in refusal("spearman", ten_rows, "x", "y", *flags)


def test_exact_out_of_reach():
    assert "'permutation'" in refusal("spearman", "auto", "--method", "exact")


def test_undefined_cells_are_null_and_dots(tmp_path):
    (tmp_path / "t.csv").write_text("a,b,c\n1,5,2\n2,5,1\n3,5,4\n")
    assert document("ktau", tmp_path / "t.csv")["taub"][1] == [None] * 3
    finished = run_command("ktau", tmp_path / "t.csv")
    assert "'b' is constant" in finished.err
    assert "nan" not in finished.out


def test_a_wide_matrix_shows_every_cell_once(tmp_path):
    data = np.random.default_rng(0).random((30, 16))
    np.savetxt(tmp_path / "t.txt", data)
    shown = run_command("pearson", tmp_path / "t.txt").out
    cells = [cell for line in shown.splitlines() for cell in line.split() if "." in cell]
    expected = np.corrcoef(data.T)[np.tril_indices(16)]
    assert sorted(cells) == sorted(f"{r:.4f}" for r in expected)


def test_the_table_of_critical_values():
    rows = [line.split() for line in run_command("spearman", "--critical").out.splitlines()]
    assert ["5", "0.9000", "1.0000", "1.0000", "-", "exact"] in rows
    assert ["15", "0.4464", "0.5214", "0.6036", "0.6536", "exact"] in rows
    assert next(row[0] for row in rows if "approximate" in row) == "21"
    assert document("spearman", "--critical")["critical"][1] == [0.9, 1, 1, None]
