"""Typed data, printed summaries, critical values, --digits and `match`."""

import json

import pytest
import scipy.stats

from nr_port import stats
from tests.support import refusal, run_command

X, Y = "4,4,7,25,7,17,16,9,21,7", "16,8,8,20,16,15,12,20,25,8"
TYPED = "--x", X, "--y", Y


def document(*arguments):
    return run_command(*arguments, "--json").json


@pytest.mark.parametrize(
    "command",
    [
        ["pearson"],
        ["spearman"],
        ["ktau"],
        ["check"],
        ["explain", "spear"],
        ["ks2d", "--model", "normal"],
    ],
)
def test_typed_data_give_what_a_file_does(command, tmp_path):
    file = tmp_path / "t.csv"
    file.write_text(
        "x,y\n" + "\n".join(map(",".join, zip(X.split(","), Y.split(","), strict=True)))
    )
    from_the_file = run_command(*command, file).out.replace(str(file), "typed data")
    assert run_command(*command, *TYPED).out == from_the_file != ""


@pytest.mark.parametrize(
    "x",
    [
        "-1.5,2,4",
        "-1.5, 2, 4,",
        "-1.5 2 4",
        "-1,5 2 4",
        "-1,5; 2; 4",
        "[-1.5, 2, 4]",
        "c(−1.5,2,4)",
        "-1.5\n2\n4\n",
    ],
)
def test_ways_of_typing(x):
    r = document("pearson", "--x", x, "--y", "2,1,4")["r"][0][1]
    assert r == pytest.approx(scipy.stats.pearsonr([-1.5, 2, 4], [2, 1, 4]).statistic)


def test_typed_samples_may_differ_in_length():
    found = document("check", "--routine", "kstwo", "--x", "0,4,5", "--y", "2,3,8,10")
    assert found["routines"][0]["outputs"]["d"]["oracle"] == 0.5
    points = document("ks2d", *TYPED, "--x", "30,31,32", "--y", "30,32,31")
    assert (points["n1"], points["n2"]) == (10, 3)


@pytest.mark.parametrize("table", ["21,9;12,18", "21 9\n12 18", "[[21, 9], [12, 18]]", "FILE"])
def test_a_table_is_counts_and_not_observations(table, tmp_path):
    (tmp_path / "t.csv").write_text("group,yes,no\na,21,9\nb,12,18\n")
    found = document("ktau", "--table", tmp_path / "t.csv" if table == "FILE" else table)
    assert (found["obs"][0][1], found["score"][0][1]) == (60, 21 * 18 - 9 * 12)


def test_a_row_of_totals_is_not_counted_in_silence(tmp_path):
    (tmp_path / "t.csv").write_text("group,yes,no\na,21,9\nb,12,18\nc,7,30\nTotal,40,57\n")
    assert "summary" in run_command("ktau", "--table", tmp_path / "t.csv").err


def test_a_file_of_counts_is_not_overwritten(tmp_path):
    (file := tmp_path / "t.csv").write_text("yes,no\n21,9\n12,18\n")
    assert "is an input" in refusal("explain", "kendl2", "--table", file, "--html", file)


def test_check_runs_the_routines_for_tables_on_a_table():
    found = document("check", "--table", "21,9;12,18")["routines"]
    assert found[1]["outputs"]["chisq"]["oracle"] == pytest.approx(
        60 * 270**2 / (30 * 30 * 33 * 27)
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("pearson --x 1,2,3 --y 2,1", "--x has 3 values and --y has 2"),
        ("pearson --x 1,2,a,4 --y 2,1,4,3", "row 3, column 'x': 'a'"),
        ("pearson --x 1 2 3 --y 2 1 4", "put quotes"),
        ("pearson --y 1,2", "one --x for each --y"),
        ("pearson --x , --y 1,2", "no values"),
        ("pearson --x 1,2 --y 1,2 --x 1,2 --y 2,1", "given twice"),
        ("pearson", "give a FILE"),
        ("ktau --table 1,2;3", "rows of one length"),
        ("ktau --table 1,2;3,-4", "0 or more"),
        ("ktau --table 1,2,3;3,4,o", "'o' is not a number"),
        ("ktau --table 1,2;3,4.5", "whole numbers"),
        ("spearman --table 1,2;3,1e12", "add up to"),
        ("ktau --table 1,2;3,4 --x 1,2", "either --table"),
        ("ks2d --table 1,2;3,4", "not counts"),
        ("check --routine kstwo --table 1,2;3,4", "tests of association"),
        ("ks2d --x 1,2 --y 2,1", "again for the second"),
        ("pearson --r 0.4", "together"),
        ("pearson auto --r 0.4 --n 9", "in place of the data"),
        ("pearson --r 1.4 --n 9", "must lie in"),
        ("pearson --r 0.4 --n 2", "at least 3"),
        ("pearson --r 0.4 --n 9 --method exact", "without the data"),
        ("critical pearson --n 2", "at least 3"),
        ("critical kendall --alpha 5", "between 0 and 1"),
        ("match pearson --printed 0.5", "give either the data"),
        ("match pearson auto --cdf normal --printed 0.5", "--cdf is for ks"),
    ],
)
def test_refusals(arguments, cause):
    assert cause in refusal(*arguments.split())


@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
def test_a_summary_gives_what_the_data_do(alternative):
    x, y = (list(map(int, each.split(","))) for each in (X, Y))
    expected = scipy.stats.pearsonr(x, y, alternative=alternative)
    flags = ["--r", float(expected.statistic), "--n", 10, "--alternative", alternative, "--ci", 90]
    found = document("pearson", *flags)
    assert found["p"] == pytest.approx(expected.pvalue, rel=1e-12)
    assert [found["ci_low"], found["ci_high"]] == pytest.approx(expected.confidence_interval(0.9))


def test_a_perfect_or_missing_summary():
    assert stats.pearson_t(-1, 5).pvalue == 0
    advice = run_command("pearson", "--r", "1", "--n", "20").err
    assert "give more digits" in advice
    assert "robust" not in advice  # which needs the data
    assert "0.0465" in run_command("pearson", "--r", "0.45", "--n", "20").out
    assert "-1 to 1" in refusal("pearson", "--r", "nan", "--n", "20")


@pytest.mark.parametrize(
    ("name", "n", "row"),
    [
        ("pearson", 12, "12 0.497 0.576 0.658 0.708 exact"),
        ("spearman", 10, "10 0.564 0.648 0.745 0.794 exact"),
        ("kendall", 10, "10 0.467 0.511 0.600 0.644 exact"),
        ("kendall", 4, "4 1.000 - - - exact"),
    ],
)
def test_published_critical_values(name, n, row):
    lines = run_command("critical", name, "--n", n, "--digits", 3).out.splitlines()
    assert row.split() in map(str.split, lines)


def test_approximate_critical_values_are_marked():
    assert document("critical", "kendall", "--n", 200, "--n", 201)["exact"] == [True, False]


def test_digits():
    near_one = "--x", "1,2,3,4", "--y", "1,2,3,4.001"
    r = scipy.stats.pearsonr([1, 2, 3, 4], [1, 2, 3, 4.001]).statistic
    assert "1.0000  (when rounded" in run_command("pearson", *near_one).out
    for layout in ([], ["--matrix"]):
        assert f" {r:.12f}" in run_command("pearson", *near_one, *layout, "--digits", 12).out
    assert "rounded" not in run_command("spearman", *near_one).out


def test_conventions_that_differ_from_the_librarys_are_named():
    assert "(asymptotic, continuity corrected)" in run_command("ktau", *TYPED).out
    matrix = run_command("ktau", "auto", "mpg", "price", "rep78", "--star", "0.05").out
    assert "tau-a" in matrix
    assert "continuity corrected" in matrix


def test_match_exits_with_one_and_shows_the_nearest():
    finished = run_command("match", "spearman", *TYPED, "--printed", "rho=0.581234")
    assert finished.status == 1
    assert "matches nothing" in finished.out
    assert "rho = 0.57994" in finished.out


@pytest.mark.parametrize(
    ("arguments", "quantity"),
    [
        ("kendall auto mpg rep78 --printed 181.7024", "standard error of the score"),
        ("table --table 280,14;150,16;59,14 --printed 16.6563", "chi-square"),
        ("table auto rep78 --by foreign --printed 27.2640", "chi-square"),
        ("ks --x 0,4,5 --y 2,3,8,10 --printed 0.785", "p"),
        ("ks --x 0.1,0.4,0.5,0.95 --cdf uniform --printed 0.2500", "D"),
        ("ks2d sn1987a time_s energy_mev --by detector --printed 0.6307", "D"),
        ("pearson --r .45 --n 20 --printed 2.138", "t"),
        ("betai --at 0.5,0.5,0.01 --printed 0.0637686", "value"),
    ],
)
def test_match_takes_each_kind_of_data(arguments, quantity):
    (figure,) = document("match", *arguments.split())["figures"]
    assert figure["matches"][0]["quantity"] == quantity


@pytest.mark.parametrize(
    ("printed", "verdict", "statuses"),
    [("0.580", "right", (0, 0)), ("0.594", "mistake", (0, 1)), ("0.59", "unexplained", (1, 1))],
)
def test_the_verdict_of_match_gives_its_status(printed, verdict, statuses):
    arguments = "match", "spearman", *TYPED, "--printed", printed
    plain, strict = run_command(*arguments), run_command(*arguments, "--strict", "--json")
    assert (plain.status, strict.status) == statuses
    assert verdict in plain.out.splitlines()[2]
    assert json.loads(strict.out)["figures"][0]["verdict"] == verdict


def test_match_says_first_that_only_a_one_sided_p_fits():
    finished = run_command("match", "pearson", "--r", ".40", "--n", "20", "--printed", "p < .05")
    # t = 0.4·√(18/0.84) = 1.8516, on 18 degrees of freedom.
    assert finished.out.splitlines()[2].startswith("p < .05 is right only as a one-sided p")
    assert "0.08055" in finished.out


def test_match_lists_what_it_did_not_understand():
    finished = run_command("match", "spearman", *TYPED, "--printed", "In Study 2, rho = .58")
    assert finished.status == 1
    assert "Not understood, and so not checked: Study 2." in finished.out


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        # The file has 52 domestic cars and then 22 foreign ones. Four and one lack rep78.
        ('spearman auto mpg rep78 --if foreign=="Domestic"', "N = 48"),
        ("pearson auto mpg price --in 1/20", "df = 18"),
        ("ks auto mpg --by foreign --in 41/60", "n1 = 12, n2 = 8"),
        ("ks auto mpg price --in 1/20", "N = 20"),
        ("table auto rep78 --by foreign --in 1/74 --if !missing(rep78)", "N = 69"),
    ],
)
def test_match_selects_rows(arguments, printed):
    figures = document("match", *arguments.split(), "--printed", printed)["figures"]
    assert {each["verdict"] for each in figures} == {"right"}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("betai", "needs --at A,B,X"),
        ("betai auto --at 1,2,0.5", "reads no data"),
        ("pearson auto mpg price --at 1", "--at is for a function"),
        ("pearson --r .4 --n 20 --in 1/5", "need the data"),
    ],
)
def test_match_refuses(arguments, cause):
    assert cause in refusal("match", *arguments.split(), "--printed", "0.5")
