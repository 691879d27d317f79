import pandas
import pytest

from nr_port import stats, textbook
from tests.support import refusal, run_command


def test_every_bundled_figure_agrees_and_states_is_not_run():
    finished = run_command("reproduce", "--json")
    assert finished.status == 0
    outcomes = {(f["example"], f["published"], f["outcome"]) for f in finished.json["figures"]}
    assert outcomes == {
        ("twinning", True, "agrees"),
        ("auto", True, "agrees"),
        ("states", True, "not run"),
        ("xpearsn", True, "agrees"),
        *((name, False, "agrees") for name in ("twinning", "anscombe", "sn1987a", "critical")),
    }


def test_our_own_figures_are_not_called_published():
    shown = run_command("reproduce", "anscombe").out
    assert "not published" in shown
    assert "Published" not in shown
    assert "printed" not in shown


def test_ours_are_computed_on_each_run(monkeypatch):
    monkeypatch.setattr(stats, "spearman_critical", lambda n, alpha: 0.90006)
    assert {figure.outcome for figure in textbook.reproduce("critical")} == {"differs"}


def test_other_data_for_states_differ(tmp_path):
    columns = {"mrgrate": [1.0, 2, 3, 5], "divorce_rate": [2.0, 1, 4, 3], "medage": [9.0, 7, 8, 1]}
    pandas.DataFrame(columns).to_stata(tmp_path / "states2.dta")
    finished = run_command("reproduce", "states", "--data", tmp_path / "states2.dta")
    assert finished.status == 1
    assert "DIFFERS" in finished.out


def test_refusals():
    assert "no example 'cars'" in refusal("reproduce", "cars")
    assert "no column 'mrgrate'" in refusal("reproduce", "--data", "auto")


@pytest.mark.parametrize(
    ("name", "rows"), [("twinning", 19), ("auto", 74), ("sn1987a", 19), ("anscombe", 11)]
)
def test_data_sets(name, rows):
    dataset = textbook.load(name)
    assert {len(column) for column in dataset.columns.values()} == {rows}
    assert dataset.source
    assert run_command("pearson", name, "--json").json["obs"][0][0] == rows
