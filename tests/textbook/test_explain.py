import math
import sys

import numpy as np
import pytest
import scipy.stats

import nr_port
from nr_port._book.routines import ROUTINES
from nr_port.textbook import explain, trace
from tests.support import bundled_columns, refusal, run_command

TWINNING = bundled_columns("twinning", "latitude", "dzt_rate")


def tables(explanation):
    return [step["table"] for step in explanation.steps if "table" in step]


@pytest.mark.parametrize("name", ROUTINES)
def test_every_routine_has_an_example(name):
    worked = run_command("explain", name).out
    assert "Conclusion: " in worked
    assert "--errors" not in worked or name == "kstwo"  # only there is the port far from the truth
    assert run_command("explain", name, "--json").json["steps"]
    assert f"{name}.f90" in run_command("explain", name, "--trace").out
    assert run_command("explain", name, "--trace", "--json").json["trace"][0]["file"] == name


def test_the_published_sums_of_the_twinning_data():
    ranks, values = (explain(name, *TWINNING).values for name in ("spear", "pearsn"))
    assert [ranks[name] for name in ("SSuv", "SSuu", "SSvv")] == [384.5, 567, 568.5]
    assert [round(values[name], 3) for name in ("Sxy", "Sxx", "Syy", "r")] == [
        118.4,
        866.105,
        38.88,
        0.645,
    ]
    assert ranks["exact p"] == 1802802362623 / 950352346944000
    assert ranks["zd"] == pytest.approx((ranks["D"] - ranks["mean D"]) / math.sqrt(ranks["var D"]))
    assert ranks["t"] == pytest.approx(ranks["rs"] * math.sqrt(17 / (1 - ranks["rs"] ** 2)))


@pytest.mark.parametrize(
    "arguments", [("kendl1", *TWINNING), ("kendl2", [[3, 1, 0], [1, 2, 4], [2, 0, 5]])]
)
def test_the_pairs_in_the_table_add_up_to_the_totals(arguments):
    worked = explain(*arguments)
    sums = np.array([row[-4:] for row in tables(worked)[-1][1:]], float).sum(axis=0)
    c, d, x, y = (worked.values[name] for name in "CDXY")
    assert list(sums) == [c, d, x, y]
    assert worked.values["tau"] == pytest.approx((c - d) / math.sqrt((c + d + x) * (c + d + y)))


def test_the_supernova():
    found = run_command("explain", "ks2d2s", "--json").json
    values = found["values"]
    assert values["D"] == 111 / 176 == pytest.approx((values["D1"] + values["D2"]) / 2)
    assert round(float(nr_port.probks(values["λ"])), 4) == round(values["prob"], 4) == 0.0264
    assert "about 20 or more" in found["cautions"][0]


def test_each_term_with_its_error():
    (table,) = tables(explain("probks", 0.5, precision="double"))
    terms = [float(row[1]) for row in table[1:]]
    assert terms == pytest.approx(
        [2 * (-1) ** j * math.exp(-0.5 * (j + 1) ** 2) for j in range(len(terms))]
    )
    assert float(table[1][3]) == pytest.approx(terms[0] / sum(terms) - 1, rel=0.01)
    assert "pauses" in explain("betai", 1e5, 1e5, 0.5).cautions[0]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("kendl1", *TWINNING), "ignores the ties"),
        (("pearsn", [1, 2, 3, 4, 99], [4, 3, 2, 1, 99]), "outlier"),
        (("spear", [1, 1, 1], [1, 2, 3]), "means nothing"),
        (("kstwo", [1, 2], [1, 1, 2, 2]), "share 2 values"),
        (("cntab1", [[3, 1], [1, 3]]), "under 5 in 4 of 4"),
        (("gammq", 3e4, 3e4), "series did not settle"),
        (("probks", 0.01), "answers 1"),
        (("erfcc", 30), "underflows"),
    ],
)
def test_cautions(arguments, words):
    assert words in " ".join(explain(*arguments).cautions)


@pytest.mark.parametrize("name", ["pearsn", "spear", "kendl1"])
@pytest.mark.parametrize("y", [[1, 2, 3], [5, 5, 5], [3e300, 2e300, -1e300], [1, 2, 1]])
def test_degenerate_data_still_conclude(name, y):
    assert explain(name, [1, 2, 3], y).conclusion


RISING = list(range(30))


@pytest.mark.parametrize(
    ("call", "finding"),
    [
        (("pearsn", RISING, [k * k for k in RISING]), "they are related"),
        (("spear", RISING, [k * k for k in RISING]), "they are related"),
        (("cntab1", [[30, 2], [3, 40]]), "they are related"),
        (("kstwo", RISING, [k + 99 for k in RISING]), "their distributions differ"),
        (("ksone", [k / 100 for k in RISING], float), "it came from another one"),
    ],
)
def test_a_conclusion_says_what_the_evidence_is_for(call, finding):
    assert explain(*call).conclusion.endswith(f"That is strong evidence that {finding}.")


def test_conclusions_are_not_overstated():
    assert "0.33. That is little evidence" in explain("spear", [1, 2, 3], [2, 4, 6]).conclusion
    # 2 of the 20 ways to share out six ranks keep the samples apart. The book's p is 0.033.
    assert "0.1. That is little" in explain("kstwo", [1, 2, 3], [4, 5, 6]).conclusion
    assert "0.2. That is little" in explain("ksone", [0.9], float).conclusion
    assert "shows no trend" in explain("pearsn", [0.1, 0.2, 0.3], [0.1, 0.7, 0.1]).conclusion
    assert "far from normal" in explain("pearsn", *[[0] * 35 + [1]] * 2).cautions[0]
    assert "evidence" not in explain("kendl2", [[0.2, 0.1], [0.1, 0.3]]).conclusion


def test_long_tables_are_cut_in_the_middle():
    rows = tables(explain("kendl1", range(500), range(500)))[0][1:]
    assert [rows[0][0], rows[10][0], rows[-1][0], len(rows)] == ["1", "...", "500", 21]
    assert len(tables(explain("pearsn", range(50), range(50), full=True))[0]) == 51


def test_names_stay_text():
    worked = explain("spear", *TWINNING, names=["<b>", "\x1b[2J"])
    assert "<b>" not in worked._repr_html_()
    assert "\x1b" not in str(worked) + worked._repr_html_()


def test_the_trace_follows_the_real_port():
    before = sys.gettrace()
    steps = trace("pearsn", [1, 2, 3, 4], [1, 3, 2, 4], full=True)
    assert sys.gettrace() is before
    sums = [step for step in steps if step.python == "sum_y = sum_y + y[i]"]
    assert [step.values["sum_y"] for step in sums] == [1, 4, 6, 10]
    assert {step.fortran for step in sums} == {"sum_y = sum_y + y(i)"}
    assert {"betai", "betacf", "gammln"} < {step.file for step in steps}
    last = [step for step in steps if step.depth == 0][-1]
    assert last.values["prob"] == nr_port.pearsn([1, 2, 3, 4], [1, 3, 2, 4]).prob


def test_depth_steps_over_helpers():
    whole = trace("spear", [1, 2, 3, 4], [1, 3, 2, 4], full=True)
    for depth in (0, 1):
        steps = trace("spear", [1, 2, 3, 4], [1, 3, 2, 4], full=True, depth=depth)
        assert list(map(repr, steps)) == [repr(step) for step in whole if step.depth <= depth]
    shown = run_command("explain", "spear", "--depth", "0").out
    assert "sort2.py" not in shown
    assert "sqrt(tie_scale)  # (14.6.5)" in shown


def test_tables_and_distances_add_up():
    worked = explain("cntab1", [[12, 5, 1], [0, 0, 0], [3, 9, 10]])
    terms = [float(row[-1]) for row in tables(worked)[-1][1:]]
    assert (len(terms), sum(terms)) == (6, pytest.approx(worked.values["chisq"], rel=1e-5))
    for worked in (explain("ksone", [0.1, 0.1, 0.7], float), explain("kstwo", [1, 2, 2], [2, 3])):
        gaps, found = [float(row[-1]) for row in tables(worked)[0][1:]], worked.values
        assert max(gaps) == round(found["D"], 4)
        assert nr_port.probks(found["λ"]) == pytest.approx(found["prob"], rel=1e-5)


@pytest.mark.parametrize("name", ["cntab1", "cntab2"])
@pytest.mark.parametrize("table", [[[0, 0]], [[3, 4]], [[3], [4]], [[5]], [[0.5, 1e30], [2, 0]]])
def test_degenerate_tables_still_conclude(name, table):
    assert explain(name, table).conclusion


def test_refusals():
    assert "no routine" in refusal("explain", "spearman")
    assert "reads no file" in refusal("explain", "erfcc", "auto")
    with pytest.raises(ValueError, match="too many to trace"):
        trace("kendl1", range(5000), range(5000))


@pytest.mark.parametrize(
    ("x", "mean"),
    [
        ([10_000_001, 10_000_002, 10_000_003, 10_000_004, 10_000_006], "10000003.2"),
        ([1000.0001, 1000.0002, 1000.0003, 1000.0004, 1000.0006], "1000.00032"),
    ],
)
def test_a_mean_has_the_digits_that_its_deviations_need(x, mean):
    assert f"mean x = {mean}\n" in repr(explain("pearsn", x, [2, 1, 4, 3, 7]))


def test_a_front_factor_that_is_far_off_is_shown_beside_the_true_one():
    a, b, x = 5e6, 0.5, float(np.float32(0.9999997))
    true = scipy.stats.beta.pdf(x, a, b) * x * (1 - x)
    assert f"The true value is {true:.6f}." in repr(explain("betai", a, b, x))
    assert "book's value of" not in repr(explain("betai", 2, 3, 0.5))
