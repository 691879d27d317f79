import numpy as np
import pytest

from tests.support import refusal, run_command

SUPERNOVA = ["ks2d", "sn1987a", "time_s", "energy_mev", "--by", "detector"]


def test_by_group():
    finished = run_command(*SUPERNOVA, "--json")
    assert (finished.json["d"], round(finished.json["p"], 4)) == (111 / 176, 0.0264)
    assert "effective n" in finished.err
    assert run_command(*SUPERNOVA, "--method", "exact", "--json").json["p"] == 2053 / 75582
    assert "0.6307" in run_command(*SUPERNOVA).out


def test_two_files(tmp_path):
    first, second = tmp_path / "a.csv", tmp_path / "b.csv"
    first.write_text("x,y\n0,0\n1,2\n2,1\n2,2\n")
    second.write_text("x,y\n1,1\n1,2\n3,0\n")
    for inputs in ([first, second], [first, second, "x", "y"], [first, "x", "y", second]):
        assert run_command("ks2d", *inputs, "--borders", "split", "--json").json["d"] == 9 / 32


def test_two_files_are_matched_by_name_and_unit(tmp_path):
    first, second = tmp_path / "a.csv", tmp_path / "b.csv"
    first.write_text("t,v\n2020-01-01,5\n2020-01-02,3\n2020-01-03,4\n")
    second.write_text("v,t\n5,2020-01-01T00:00\n3,2020-01-02T00:00\n4,2020-01-02T23:59\n")
    # The samples differ only around the last point of the second, by that one point.
    assert run_command("ks2d", first, second, "--json").json["d"] == 1 / 6
    second.write_text("t,v\n1,5\n2,3\n3,4\n")
    assert "differ in kind" in refusal("ks2d", first, second)


def test_a_model(tmp_path):
    # Around (1, 1) the sample has all its points at the lower left, and each model a quarter.
    (tmp_path / "a.csv").write_text("x,y\n1,1\n1,1\n1,1\n")
    for model in ("uniform:0,2,-1,3", "normal:1,1,5,2,0"):
        found = run_command("ks2d", tmp_path / "a.csv", "--model", model, "--json").json
        assert found["d"] == pytest.approx(0.75)
        assert (found["origin"], found["quadrant"]) == ([1, 1], "lower left")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "needs --by GROUP, a second file, or --model"),
        (["--model", "cauchy"], "--model must be uniform"),
        (["--model", "normal:1,2"], "takes 5 numbers"),
        (["--model", "uniform:1,0,0,1"], "x_min < x_max"),
        (["--model", "normal", "--by", "detector"], "only one of"),
    ],
)
def test_refusals(arguments, cause):
    assert cause in refusal(*SUPERNOVA[:4], *arguments)


@pytest.mark.parametrize("method", ["asymptotic", "calibrated", "auto"])
def test_both_numbers_are_shown_at_any_size(method, tmp_path):
    points = np.random.default_rng(0).random((70_000, 2))
    groups = np.arange(70_000) % 2
    np.savetxt(tmp_path / "a.csv", np.c_[points, groups], "%.6f", ",", header="x,y,g", comments="")
    command = "ks2d", tmp_path / "a.csv", "x", "y", "--by", "g", "--method", method
    found = run_command(*command, "--json").json
    assert found["p"] == found["asymptotic" if method == "asymptotic" else "calibrated"]["p"]
    finished = run_command(*command)
    for name in ("asymptotic", "calibrated"):
        assert f"{found[name]['p']:.4f}  ({name})" in finished.out
    assert ("--method 'calibrated'" in finished.err) == (method == "asymptotic")
