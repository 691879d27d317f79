"""The verdicts and causes of `textbook.errors`, and the digits that `explain` takes as given."""

import math
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.causes.arithmetic import PRECISIONS
from benchmarks.causes.measuring import outputs_of
from benchmarks.causes.second_opinion import Trial
from nr_port import oracle, textbook
from nr_port._book.routines import ROUTINES
from tests.support import bundled_columns, run_command

TWINNING = [
    each.tolist() for each in map(np.asarray, bundled_columns("twinning", "latitude", "dzt_rate"))
]


def said(report):
    return " ".join(str(report).split())


def test_a_second_experiment_confirms_each_cause_in_a_slice_of_the_benchmark():
    """Each routine has one hard call, and the precisions take turns."""
    precisions = list(PRECISIONS)
    outputs = [
        each
        for k, name in enumerate(ROUTINES)
        for each in outputs_of(name, precisions[k % len(precisions)], is_hard=True, seed=0)
    ]
    named = [each for each in outputs if each.budget.cause]
    assert len({each.budget.cause.kind for each in named}) >= 4
    assert [each for each in named if not each.is_confirmed] == []
    for each in named:
        assert not abs(each.budget.cause.error_without) > abs(each.budget.total) / 2


def test_the_second_experiment_rejects_a_harmless_statement():
    arguments = [9100, 78, 0.992]
    found, trial = (
        textbook.errors("betai", *arguments)["value"],
        Trial("betai", arguments, "single"),
    )
    assert found.cause.where == ("gammln.py:24",)
    assert trial.confirms(found)
    harmless = replace(found.cause, kind="rounding", where=("betai.py:15",))
    assert not trial.confirms(replace(found, cause=harmless))


def test_harmless_events_are_not_blamed_or_shown():
    twinning = textbook.errors("pearsn", *TWINNING)
    assert twinning["prob"].verdict == "ill-conditioned"
    assert "ancellation" not in said(twinning)
    # Lentz's starting value, 1/1e-30, is infinite in half precision.
    half = textbook.errors("gammq", 5, 7, precision="half")["value"]
    assert any(event.kind == "invalid" for event in half.events)
    assert "inf" not in said(half)
    assert half.cause.statement.startswith("front = ")
    assert str(textbook.errors("gammln", 1)["value"]) == "The result, 0.0, is exact."


def test_a_cancellation_that_is_damped_later_is_said_to_be():
    assert "feels only a small part" in said(textbook.errors("gammq", 930, 867))
    assert "feels only a small part" not in said(textbook.errors("gammq", 50_000, 51_000))


def test_the_parts_of_the_methods_error_are_measured():
    prob = textbook.errors("pearsn", *TWINNING, precision=60)["prob"]
    assert (prob.verdict, prob.cause.where) == ("method", ("betacf.py:26",))
    by_file = {each.file: each.error for each in prob.approximations}
    assert sum(each.error for each in prob.approximations) == pytest.approx(
        prob.from_method, 1e-6, 0
    )
    # p is proportional to Γ(9)/(Γ(8.5)·Γ(0.5)), so the errors of the logarithms add up in it.
    ln = [textbook.errors("gammln", x, precision=60)["value"].from_method for x in (9, 8.5, 0.5)]
    assert by_file["gammln"] == pytest.approx(prob.true_value * (ln[0] - ln[1] - ln[2]), 1e-6, 0)


def test_an_error_that_no_statement_causes_is_called_spread():
    prob = textbook.errors("pearsn", *TWINNING, precision=10)["prob"]
    assert prob.cause is None
    assert prob.statements[0].share < 0.25
    assert "spread over many roundings" in prob.summary


def test_an_absorbed_one_and_undefined_parts_are_explained():
    report = said(textbook.errors("gammq", 500, 500, precision="bfloat16"))
    assert "500 + 1 gives 500" in report
    assert "the result is undefined" in report
    assert "a + 1 is 501" in said(textbook.explain("gammq", 500, 500, precision="bfloat16"))
    merged = textbook.errors("pearsn", [1e9 + 1, 1e9 + 2, 1e9 + 4], [1, 3, 2])["r"]
    assert "the true value for the rounded arguments is undefined" in said(merged)


def test_no_cause_is_named_for_an_error_that_only_seems_to_shrink():
    """Far out in a tail, the true value is out of range whatever is done."""
    assert textbook.errors("erfcc", 1e20)["value"].cause is None
    found = textbook.errors("erfcc", 20)["value"]
    assert (found.verdict, found.cause.kind) == ("accurate", "underflow")


def test_a_hard_problem_is_told_from_a_bad_algorithm():
    hard = textbook.errors("erfcc", 9)["value"]
    slope = 2 / math.sqrt(math.pi) * math.exp(-81)
    assert hard.condition == pytest.approx(9 * slope / math.erfc(9))
    assert hard.possible_digits == pytest.approx(math.log10(2**24 / hard.condition))
    assert hard.verdict == "ill-conditioned"
    bad = textbook.errors("gammq", 50_000, 51_000)
    assert bad["value"].verdict == "unstable"
    assert repr(bad).split("\n\n")[1].startswith("The algorithm is unstable here.")
    assert "470 times" in said(bad)


def test_a_long_sum_is_not_called_unstable():
    """Equal terms round the same way again and again, which is a sum's worst case."""
    h = textbook.errors("cntab2", np.ones((14, 14), int))["h"]
    assert (h.right_digits < 6, h.condition, h.verdict) == (True, 0, "accurate")


def test_the_condition_of_many_numbers_is_the_sum_over_each():
    x, y = np.array(TWINNING)
    u, v = (each - each.mean() for each in (x, y))
    r = u @ v / math.sqrt((u @ u) * (v @ v))
    slopes = [b / math.sqrt((u @ u) * (v @ v)) - r * a / (a @ a) for a, b in ((u, v), (v, u))]
    expected = (np.abs(x * slopes[0]).sum() + np.abs(y * slopes[1]).sum()) / r
    # The guard swamps the port's r on tiny data, but has no part in the true function.
    for scale in (1, 2.0**-50):
        found = textbook.errors("pearsn", x * scale, y * scale)
        assert found["r"].condition == pytest.approx(expected)
        assert found["z"].condition == pytest.approx(expected * r / (1 - r * r) / math.atanh(r))


def test_the_condition_reaches_through_a_users_model():
    def model(x, y):
        x, y = float(x), float(y)
        return (1 - x) * (1 - y), x * (1 - y), x * y, (1 - x) * y

    # The widest gap is in the upper left, whose share rises with x and falls with y.
    x, y = [0.8, 0.85, 0.9, 0.75, 0.99], [0.1, 0.15, 0.2, 0.05, 0.98]
    d = textbook.errors("ks2d1s", x, y, model, precision="double")["d1"]
    step, total = 1e-7, 0
    for sample in (x, y):
        for k, value in enumerate(list(sample)):
            sample[k] = value * (1 + step)
            total += abs(float(oracle.ks2d1s(x, y, model).d1) - d.true_value) / step
            sample[k] = value
    assert d.condition == pytest.approx(total / d.true_value, 1e-3)


@pytest.mark.parametrize(
    ("call", "output", "expected"),
    [
        (("kendl1", [1, 2, 3, 4, 5], [1, 3, 2, 5, 4]), "tau", 0),
        (("kendl1", [1, 2, 2, 4, 5], [1, 3, 2, 5, 4]), "tau", math.nan),
        (("sort2", [1, 1, 1, 2, 3], [4, 5, 6, 7, 8]), "b[1]", math.nan),
        (("gammln", 2), "value", math.nan),
        (("betai", 2, 1, 1), "value", 2),
        (("erfcc", 1e25), "value", 2e50),
    ],
    ids=["ranks", "a tie", "the middle of a tie", "zero", "x² at the edge", "far out"],
)
def test_the_condition_at_jumps_zeros_and_edges(call, output, expected):
    found = textbook.errors(*call)[output]
    assert found.condition == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize("way", ["typed", "file", "decimal commas"])
@pytest.mark.parametrize("start", ["1000000.", "1.0000000000000000000"])
def test_decimals_are_taken_as_written(tmp_path, way, start):
    x, y = [start + digit for digit in "124"], ["1", "3", "2"]
    data = ["--x", ",".join(x), "--y", ",".join(y)]
    if way != "typed":
        text = "x;y\n" + "".join(f"{a};{b}\n" for a, b in zip(x, y, strict=True))
        data = [tmp_path / "data.csv"]
        data[0].write_text(text if way == "file" else text.replace(".", ","))
    finished = run_command(
        "explain", "pearsn", *data, "--errors", "--precision", "double", "--json"
    )
    r = finished.json["errors"]["r"]
    assert r["true_value"] == pytest.approx(math.sqrt(3 / 28), 1e-15)  # as for 1, 2 and 4
    assert r["right_digits"] < 10
    assert r["verdict"] == "ill-conditioned"


def test_a_binary_files_numbers_are_taken_as_stored(tmp_path):
    np.save(tmp_path / "data.npy", [[1000000.1, 1], [1000000.2, 3], [1000000.4, 2]])
    flags = "--errors", "--precision", "double", "--json"
    found = run_command("explain", "pearsn", tmp_path / "data.npy", *flags).json["errors"]
    assert found["r"]["from_input"] == 0
    # The first double is just under its decimal, and the last is just over.
    for x, share in [("1000000.1", 2 / 3), ("1000000.4", 0)]:
        at = "--at", f"{x},0"
        found = run_command("explain", "quadct", tmp_path / "data.npy", *at, *flags).json["errors"]
        assert found["fa"]["true_value"] == share


def test_one_decimal_is_one_number_wherever_it_is_typed():
    point = "--at", "0.2,0.2", "--x", "0.1,0.2,0.3", "--y", "0.2,0.3,0.1"
    found = run_command("explain", "quadct", *point, "--errors", "--json").json["errors"]
    assert [each["true_value"] for each in found.values()] == [0, 1 / 3, 1 / 3, 1 / 3]
    worked = run_command("explain", "quadct", *point).out
    assert "(0.2, 0.2)" in worked
    assert "far from" not in worked
    flags = "--x", "0.1,0.4,0.7", "--cdf", "uniform:0.1,0.7", "--precision", "100"
    d = run_command("explain", "ksone", *flags, "--errors", "--json").json["errors"]["d"]
    assert abs(d["total"]) < 1e-29
    assert d["true_value"] == 1 / 3


def ways_of_giving_data(routine, folder):
    file, other = folder / "data.csv", folder / "other.csv"
    file.write_text("x,y,g\n0.1,0.5,a\n0.25,0.2,a\n0.7,0.9,a\n0.3,0.1,b\n0.6,0.4,b\n0.8,0.75,b\n")
    other.write_text("x,y\n0.15,0.3\n0.5,0.8\n0.9,0.6\n")
    (folder / "counts.csv").write_text("a,b\n21,9\n12,18\n")
    at = ["--at", ",".join(["0.25"] * len(routine.example))] if routine.example else []
    if "table" in routine.arguments:
        return [["--table", "21,9;12,18"], [folder / "counts.csv"], [file, "x", "--by", "g"]]
    if not routine.samples:
        return [at]
    width = len(routine.samples[0])
    columns, typed = ["x", "y"][:width], ["--x", "0.1,0.2,0.7", "--y", "0.3,0.1,0.9"][: 2 * width]
    if len(routine.samples) == 1:
        return [[*typed, *at], [file, *columns, *at]]
    more = ["--x", "0.25,0.4,0.5,0.6", "--y", "0.2,0.8,0.4,0.5"][: 2 * width]
    ways = [[*typed, *more], [file, *columns, "--by", "g"], [file, *columns, "--against", other]]
    return ways + [[file, "x", "y"], ["--x", "1,2,3", "--y", "2.5,4,5,6"]] * (width == 1)


@pytest.mark.parametrize("name", ROUTINES)
def test_every_way_of_giving_data(name, tmp_path):
    for data in ways_of_giving_data(ROUTINES[name], tmp_path):
        worked = run_command("explain", name, *data, "--json")
        assert worked.status == 0, worked.err
        cells = [
            cell
            for step in worked.json["steps"]
            for row in step.get("table", [])[1:]
            for cell in row
        ]
        assert not any(cell.endswith(("/10", "/5")) for cell in cells)
        assert run_command("explain", name, *data, "--trace", "--depth", "0").status == 0


def test_horners_running_values_are_given_no_error():
    worked = textbook.explain("erfcc", 0.5)
    (table,) = (step["table"] for step in worked.steps if "table" in step)
    assert table[0] == ["coefficient added", "running value"]
    t, p = 0.8, float(table[-1][1])
    assert t * math.exp(p - 0.25 - 1.26551223) == pytest.approx(math.erfc(0.5), 1e-6)
