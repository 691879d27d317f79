import subprocess
import sys
import time
from importlib import metadata

import numpy as np
import pytest
from scipy import stats

import nr_port
from nr_port import fortran
from nr_port._book.routines import ROUTINES
from nr_port.cli import _progress
from nr_port.cli._files import FileArgument
from nr_port.fortran import _library
from nr_port.textbook import DATASETS
from tests.support import refusal, run_command


def write_columns(path, **columns):
    rows = [columns, *zip(*columns.values(), strict=True)]
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return path


def routine(*arguments):
    finished = run_command("check", "--json", *arguments)
    assert finished.status == 0
    return finished.json["routines"][0]


def test_the_twinning_data_are_the_default():
    routines = run_command("check", "--json").json["routines"]
    assert [each["routine"] for each in routines] == ["pearsn", "spear", "kendl1"]
    assert all(each["same_bits"] and each["n"] == [19] for each in routines)
    rs, true = routines[1]["outputs"]["rs"], 384.5 / np.sqrt(567 * 568.5)
    assert rs["oracle"] == pytest.approx(true, rel=1e-15)
    assert rs["right_digits"] == pytest.approx(-np.log10(abs(rs["port"] / true - 1)), abs=1e-6)
    assert routines[1]["outputs"]["d"]["exact"]


@pytest.mark.parametrize("precision", ["single", "double"])
@pytest.mark.parametrize("name", ROUTINES)
def test_every_routine_has_an_example(name, precision):
    found = routine("--routine", name, "--precision", precision)
    assert found["same_bits"]
    # The worst is kendl2's p of 1e-11, which magnifies each rounding of z by z² = 46.
    digits = 4 if precision == "single" else 5
    assert all(out["exact"] or out["right_digits"] > digits for out in found["outputs"].values())


def test_missing_rows_are_left_out_and_counted():
    found = routine("auto", "mpg", "rep78", "--routine", "spear")
    assert (found["n"], found["rows_left_out"]) == ([69], 5)
    assert round(found["outputs"]["rs"]["port"], 4) == 0.3098
    assert "5 rows left out" in run_command("check", "auto", "mpg", "rep78").out


def test_a_table_of_counts(tmp_path):
    file = write_columns(tmp_path / "t.csv", dose=["low", "high"], no=[3, 1], yes=[1, 3])
    assert routine(file, "--routine", "kendl2")["outputs"]["tau"]["oracle"] == 0.5


def test_two_samples_by_group_or_by_file(tmp_path):
    found = routine("sn1987a", "time_s", "energy_mev", "--by", "detector")
    assert found["outputs"]["d"]["oracle"] == 111 / 176
    first = write_columns(tmp_path / "a.csv", x=[0, 1, 2, 2], y=[0, 2, 1, 2])
    second = write_columns(tmp_path / "b.csv", x=[1, 1, 3], y=[1, 2, 0])
    assert routine(first, "x", "y", "--against", second)["outputs"]["d"]["oracle"] == 7 / 24


def test_a_table_counted_from_raw_rows():
    found = routine("auto", "rep78", "--by", "foreign", "--routine", "cntab1")
    assert (found["n"], found["rows_left_out"]) == ([5], 5)
    assert found["outputs"] == routine("--routine", "cntab1")["outputs"]


def test_kstwo_takes_two_columns_two_groups_or_two_files(tmp_path):
    wide = write_columns(tmp_path / "wide.csv", a=[1, 2, 3, 5], b=[4, 6, "", ""])
    long = write_columns(tmp_path / "long.csv", v=[1, 2, 3, 5, 4, 6], g="aaaabb")
    first = write_columns(tmp_path / "a.csv", v=[1, 2, 3, 5])
    second = write_columns(tmp_path / "b.csv", v=[4, 6])
    for source in ([wide], [long, "v", "--by", "g"], [first, "v", "--against", second]):
        found = routine(*source, "--routine", "kstwo")
        assert (found["n"], found["outputs"]["d"]["oracle"]) == ([4, 2], 0.75)


@pytest.mark.parametrize(
    ("flags", "cdf"),
    [
        ([], stats.uniform().cdf),
        (["--cdf", "uniform:-1,3"], stats.uniform(-1, 4).cdf),
        (["--cdf", "normal:1,2"], stats.norm(1, 2).cdf),
        (["--cdf", "normal:1,1e-9"], stats.norm(1, 1e-9).cdf),
        (["--cdf", "exponential:2"], stats.expon(0, 2).cdf),
    ],
)
def test_ksone_against_each_distribution(flags, cdf, tmp_path):
    x = [-0.5, 0.25, 0.75, 1.5, 1.75]
    d = routine(write_columns(tmp_path / "t.csv", x=x), "--routine", "ksone", *flags)["outputs"][
        "d"
    ]
    assert d["oracle"] == pytest.approx(stats.ks_1samp(x, cdf).statistic, rel=1e-14)
    assert d["port"] == pytest.approx(d["oracle"], rel=1e-6)


def test_merged_values_are_reported(tmp_path):
    file = write_columns(tmp_path / "t.csv", x=[2**24, 2**24 + 1, 5, 6], y=[1, 2, 3, 4])
    assert routine(file)["merged_values"] == {"x": 1}
    assert "merged distinct values of x" in run_command("check", file).out
    assert routine(file, "--precision", "double")["merged_values"] == {}


def test_undefined_values_and_pauses(tmp_path):
    file = write_columns(tmp_path / "t.csv", x=[1, 1, 1, 1], y=[1, 2, 4, 3])
    probrs = routine(file, "--routine", "spear")["outputs"]["probrs"]
    assert (probrs["port"], probrs["oracle"], probrs["right_digits"]) == (0, None, None)
    assert "undefined" in run_command("check", file).out
    assert "betai pauses" in run_command("check", "--routine", "betai", "--at", "1e5,1e5,.5").out


def test_slow_and_impossible_runs_are_skipped(tmp_path):
    file = write_columns(tmp_path / "t.csv", x=range(20_000), y=range(20_000))
    found = routine(file, "--routine", "kendl1")
    assert "--force" in found["skipped"]["port"]
    assert (found["outputs"]["tau"]["fortran"], found["same_bits"]) == (1, None)
    assert "agree" not in run_command("check", file, "--routine", "kendl1").out
    file = write_columns(tmp_path / "t.csv", x=range(66_000), y=range(66_000))
    found = routine(file, "--routine", "kendl1", "--force")
    assert "overflow" in found["skipped"]["fortran"]
    assert found["outputs"]["tau"]["oracle"] == 1


def test_force(monkeypatch):
    monkeypatch.setattr("nr_port.textbook._running.cross_check._LONGEST_SECONDS", 0)
    assert routine("--routine", "kendl1")["same_bits"] is None
    assert routine("--routine", "kendl1", "--force")["same_bits"]


def test_one_differing_bit_is_a_disagreement(monkeypatch):
    def off_by_one_bit(x, precision):
        return np.nextafter(nr_port.erfcc(x), np.float32(1))

    monkeypatch.setattr(fortran, "erfcc", off_by_one_bit)
    finished = run_command("check", "--routine", "erfcc")
    assert finished.status == 1
    assert "DISAGREE" in finished.out


def test_without_the_fortran_it_says_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.setattr(_library, "_libraries", _library._libraries.__wrapped__)
    monkeypatch.setattr(_library, "resources", type("Empty", (), {"files": lambda _: tmp_path}))
    assert not fortran.available()
    finished = run_command("check")
    assert finished.status == 0
    assert "Install gfortran" in finished.out
    assert "agree" not in finished.out


def test_a_long_run_shows_progress(monkeypatch, capsys):
    monkeypatch.setattr(_progress, "_QUIET_SECONDS", 0.01)
    monkeypatch.setattr(_progress, "_SECONDS_BETWEEN_LOG_LINES", 0.01)
    shown = ""
    with _progress.working("counting") as advance:
        advance(0.25)
        for _ in range(3000):
            if "counting (25%" in (shown := shown + capsys.readouterr().err):
                break
            time.sleep(0.01)
    assert "counting (25%" in shown


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["nowhere.csv"], "no such file"),
        (["auto"], "name two columns"),
        (["auto", "mpg", "prise"], "did you mean 'price'"),
        (["auto", "mpg", "make"], "'AMC Concord' is text"),
        (["auto", "mpg", "price", "--by", "rep78"], "needs two groups"),
        (["auto", "mpg", "price", "--routine", "ks2d2s"], "--by GROUP"),
        (["auto", "mpg", "price", "--routine", "spear", "--by", "foreign"], "are for ks2d2s"),
        (["--routine", "kendall"], "no routine 'kendall'"),
        (["--routine", "betai", "--at", "1,2"], "--at must be A,B,X"),
        (["--routine", "betai", "--at", "1,2,3"], "x must lie in"),
        (["--routine", "ksone", "--cdf", "cauchy"], "--cdf must be"),
        (["--routine", "ksone", "--cdf", "normal:0,0"], "positive spread"),
        (["--cdf", "normal"], "--cdf is for ksone"),
        (["auto", "mpg", "--routine", "kstwo"], "name two columns, or one with --by"),
        (["auto", "--by", "foreign", "--routine", "cntab1"], "name one column"),
        (["--precision", "half"], "'half' is not one of"),
        (["--colour"], "No such option"),
    ],
)
def test_bad_input(arguments, cause):
    assert cause in refusal("check", *arguments)


def test_version():
    shown = subprocess.check_output([sys.executable, "-m", "nr_port", "--version"], text=True)
    assert shown == f"nr-port {nr_port.__version__}\n"


def test_the_help_names_every_bundled_data_set():
    *others, last = DATASETS
    assert f"{', '.join(others)} and {last}" in FileArgument.__metadata__[0].help


@pytest.mark.parametrize(
    "command",
    [
        "check", "describe auto", "spearman twinning", "explain erfcc", "reproduce twinning",
        "vectors --as quadvl", "validate port --as quadvl --suite 1",
    ],
)  # fmt: skip
def test_every_json_document_has_the_release(command):
    document = run_command(*command.split(), "--json").json
    assert document["nr_port_version"] == metadata.version("nr-port") == nr_port.__version__
