"""Sentences and blocks of output, as `match` reads them."""

import re

import pytest

from nr_port.textbook import match
from nr_port.textbook._reproduce.passages import read_figures
from tests.support import read_vectors, run_command

BLOCKS = read_vectors("printed-blocks.jsonl")
# In the layouts of Stata's commands, with the figures of its manual.
KTAU = """. ktau mpg rep78

  Number of obs =      69
Kendall's tau-a =       0.2076
Kendall's tau-b =       0.2525
Kendall's score =     487
    SE of score =     181.702   (corrected for ties)

Test of H0: mpg and rep78 are independent
     Prob > |z| =       0.0075  (continuity corrected)"""
MATRIX = """(obs=69)
             |      mpg    rep78
-------------+------------------
         mpg |   1.0000
       rep78 |   0.3098*  1.0000
             |   0.0096"""
KSMIRNOV = """ Smaller group       D       P-value  Corrected
 ----------------------------------------------
 1:                  0.5000    0.424
 2:                 -0.1667    0.909
 Combined K-S:       0.5000    0.785      0.735"""
TABI = """           |          col
       row |         1          2 |     Total
-----------+----------------------+----------
         1 |       280         14 |       294
         2 |       150         16 |       166
         3 |        59         14 |        73
-----------+----------------------+----------
     Total |       489         44 |       533

          Pearson chi2(2) =  16.6563   Pr = 0.000"""


@pytest.mark.parametrize("block", BLOCKS, ids=lambda block: f"{block['source']} {block['test']}")
def test_every_figure_in_a_programs_output_is_right(block):
    found = match(block["test"], *block["data"], printed=block["printed"])
    assert [each.verdict for each in found] == ["right"] * block["figures"]


@pytest.mark.parametrize("block", BLOCKS[:12], ids=lambda block: block["test"])
def test_rs_output_reads_the_same_on_one_line_and_in_r_markdown(block):
    def values(text):
        return [(each.readings, each.meanings, each.says) for each in read_figures(text)]

    text = block["printed"]
    assert values(" ".join(text.split())) == values(re.sub("(?m)^", "## ", text)) == values(text)


@pytest.mark.parametrize(
    ("arguments", "printed", "figures"),
    [
        ("kendall auto mpg rep78", KTAU, 6),
        ("spearman auto mpg rep78", MATRIX, 5),
        ("ks --x 0,4,5 --y 2,3,8,10", KSMIRNOV, 7),
        ("table --table 280,14;150,16;59,14", TABI, 15),
    ],
    ids=["ktau", "spearman", "ksmirnov", "tabi"],
)
def test_statas_output(arguments, printed, figures):
    finished = run_command("match", *arguments.split(), "--printed", printed)
    assert f"In all: {figures} right, 0 mistakes, 0 unexplained." in finished.out


def test_a_p_that_is_labelled_as_fishers_must_be_his():
    """To three decimals, the p of G is the same as Fisher's one-sided p. That of χ² is 0.041."""
    printed = ["1-sided Fisher's exact = 0.038", "Fisher's exact = 0.041"]
    his, not_his = match("table", [[39, 4], [31, 11]], printed=printed)
    assert (his[0].variant, not_his.verdict) == ("Fisher's exact test; one-sided", "unexplained")


def test_a_count_must_be_in_its_own_cell():
    found = match("table", [[14, 280], [150, 16], [59, 14]], printed=TABI)
    assert [each.verdict for each in found[:3]] == ["unexplained", "unexplained", "right"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("*r*(18) = −.45, *p* < .001, 95% CI [−.74, −.01]", [-0.45, 18, 0.001, -0.74, -0.01]),
        ("r = 0,45, p = 0,046; N = 1,200", [0.45, 0.046, 1200]),
        ("χ²(1, N = 90) = 4.31, p ≤ .05.", [4.31, 1, 90, 0.05]),
        ("r = −0.42, P = 2.1 × 10−2", [-0.42, 0.021]),
        (r"$\chi^2(2) = 7.1$, $p = 2.9 × 10⁻²$", [7.1, 2, 0.029]),
        ("a correlation of .45 (n=20, 95% CI 0.1–0.7)", [0.45, 20, 0.1, 0.7]),
        ("(0.633, 0.027)", [0.633, 0.027]),
        ("In Study 2, r = .45 (M = 3.2), p = .04, F(1, 18)", [None, 0.45, None, 0.04, None, None]),
        ("r = 0.5.3, pvalue=nan", [0.5, None, None]),
    ],
)
def test_no_number_in_a_sentence_is_passed_over(text, expected):
    found = [each.readings[0].value if each.meanings else None for each in read_figures(text)]
    assert found == expected


def test_a_figure_given_alone_answers_for_its_brackets():
    x, y = [4, 4, 7, 25, 7, 17, 16, 9, 21, 7], [16, 8, 8, 20, 16, 15, 12, 20, 25, 8]
    right, wrong = match("spearman", x, y, printed=["t(8) = 2.01", "t(18) = 2.01"])
    assert (right.verdict, wrong.verdict) == ("right", "unexplained")
    assert wrong.in_brackets[0].nearest[0].value == 8
