"""--ci, the commands' warnings, and the permutation p beside the 2-D K-S formula's."""

import numpy as np
import pytest
import scipy.stats

from nr_port import stats
from tests.support import bundled_columns, refusal, run_command

COMMANDS = {"pearson": stats.pearson, "spearman": stats.spearman, "ktau": stats.kendall}
TWINNING = bundled_columns("twinning", "latitude", "dzt_rate")


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("flags", "level", "method"),
    [
        (["--ci"], 0.95, "auto"),
        (["--ci", "90"], 0.9, "auto"),
        (["--ci=0.99", "--ci-method", "robust"], 0.99, "robust"),
        (["--ci-method", "robust"], 0.95, "robust"),
    ],
)
def test_the_interval_is_the_librarys(command, flags, level, method):
    expected = COMMANDS[command](*TWINNING).confidence_interval(level, method)
    arguments = [command, "twinning", *flags, "latitude", "dzt_rate"]
    document = run_command(*arguments, "--json").json
    assert (document["ci_low"][0][1], document["ci_high"][0][1]) == pytest.approx(expected)
    assert (document["ci_level"], document["ci_method"][0][1]) == (level, expected.method)
    shown = "{:.4f} to {:.4f}  ({})".format(*expected, expected.method)
    assert shown in run_command(*arguments).out


def test_a_matrix_marks_its_robust_limits():
    out = run_command("ktau", "auto", "mpg", "price", "rep78", "--pw", "--ci").out
    mpg, price, rep78 = bundled_columns("auto", "mpg", "price", "rep78")
    assert f"{stats.kendall(mpg, rep78, nan_policy='omit').confidence_interval().low:.4f}r" in out
    assert f"{stats.kendall(mpg, price).confidence_interval().high:.4f}\n" in out
    assert "Kendall's tau-b" in out


@pytest.mark.parametrize("level", ["0.05", "2", "100", "1"])
def test_a_level_that_is_not_one(level):
    assert "--ci takes a level" in refusal("pearson", "twinning", "--ci", level)


@pytest.mark.parametrize("command", COMMANDS)
def test_three_ordered_rows_warn_once(command, tmp_path):
    path = tmp_path / "few.csv"
    path.write_text("g,a,b\n" + "".join(f"{g},{k},{2 * k}\n" for g in "uv" for k in (1, 2, 3)))
    finished = run_command(command, path, "a", "b", "--by", "g")
    (line,) = finished.err.splitlines()
    assert finished.status == 0
    assert "g = u; g = v: the asymptotic p may be far off for 'a' with 'b'" in line
    assert "use --method" in line


def test_ks2d_shows_a_seeded_permutation_p_too():
    arguments = ["ks2d", "sn1987a", "time_s", "energy_mev", "--by", "detector", "--reps", 500]
    alone = run_command(*arguments, "--method", "permutation", "--json").json
    both = run_command(*arguments, "--json").json
    assert "permutation" not in alone
    assert both["permutation"] == {"p": alone["p"], "reps": 500, "seed": 0}
    assert (round(both["p"], 4), both["method"]) == (0.0264, "asymptotic")
    assert f"{alone['p']:.4f}  (permutation, 500 draws, seed 0)" in run_command(*arguments).out


def test_ks2d_leaves_out_a_slow_permutation_p(tmp_path):
    path = tmp_path / "many.csv"
    np.savetxt(
        path, np.random.default_rng(0).random((4000, 2)), "%.8f", ",", header="x,y", comments=""
    )
    finished = run_command("ks2d", path, "x", "y", "--model", "uniform:0,1,0,1", "--json")
    assert "permutation" not in finished.json
    assert "drifts" in finished.err


@pytest.mark.parametrize(
    ("flags", "name"), [("--bh", "bh"), ("--adjust by", "by"), ("--yekutieli", "by")]
)
def test_the_false_discovery_rate(flags, name):
    command = "spearman", "auto", "mpg", "price", "rep78"
    cells = np.triu_indices(3, 1)
    plain = np.array(run_command(*command, "--json").json["p"])[cells].astype(float)
    found = run_command(*command, *flags.split(), "--json").json
    expected = scipy.stats.false_discovery_control(plain, method=name)
    assert list(np.array(found["p"])[cells]) == pytest.approx(expected)
    assert "Benjamini" in run_command(*command, *flags.split()).out
    few = run_command(*command, *flags.split(), "--method", "permutation", "--reps", 20)
    assert "use --reps 10000" in few.err
