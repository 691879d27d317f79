"""What is left without the C code of nr_port.stats. The install check also builds it so."""

import sys

import pytest

import nr_port
from nr_port import stats, textbook
from nr_port._support import install
from nr_port.validation import validate
from nr_port.validation._judging.truths import _remembered
from tests.support import refusal, run_command

ADVICE = "Install GCC or Clang"
STATES = {
    "mrgrate": [1.0, 2, 3, 5, 5, 8, float("nan")],
    "divorce_rate": [2.0, 1, 4, 3, 9, 9, 4],
    "medage": [9.0, 7, 8, 1, 7, 2, 3],
}


@pytest.fixture
def lose_kernels(monkeypatch):
    def lose():
        _remembered.cache_clear()
        for name in [name for name in sys.modules if name.startswith("nr_port.stats")]:
            monkeypatch.delitem(sys.modules, name)
        monkeypatch.delattr(nr_port, "stats")
        monkeypatch.setitem(sys.modules, "nr_port.stats._portable", None)

    yield lose
    _remembered.cache_clear()


@pytest.mark.parametrize(
    "name", ["twinning", "auto", "states", "anscombe", "sn1987a", "xpearsn", "critical"]
)
def test_the_oracle_gives_the_figures_of_stats(name, lose_kernels):
    data = STATES if name == "states" else None
    compiled = textbook.reproduce(name, data)
    lose_kernels()
    for figure, other in zip(textbook.reproduce(name, data), compiled, strict=True):
        if "exact p" in figure.name or "n = 15" in figure.name:
            assert (figure.outcome, figure.published) == ("not run", False)
        else:
            assert figure.outcome == other.outcome
            assert figure.ours == pytest.approx(other.ours, rel=1e-12, abs=0, nan_ok=True)


def test_reproduce_says_what_it_could_not_run(lose_kernels):
    lose_kernels()
    finished = run_command("reproduce", "twinning")
    assert finished.status == 0
    assert "2 not run" in finished.out
    assert "states" not in finished.out
    assert ADVICE in finished.err


@pytest.mark.parametrize("routine", ["spear", "kendl1"])
def test_explain_counts_a_small_sample_with_the_oracle(routine, lose_kernels, tmp_path):
    (tmp_path / "few.csv").write_text("x,y\n1,2\n2,1\n2,4\n4,3\n5,7\n6,7\n7,5\n")
    arguments = ("explain", routine, tmp_path / "few.csv", "x", "y")
    compiled = run_command(*arguments)
    lose_kernels()
    assert "exact p" in compiled.out
    assert run_command(*arguments) == compiled


def test_explain_says_why_a_longer_sample_has_no_exact_p(lose_kernels):
    lose_kernels()
    finished = run_command("explain", "spear", "twinning")
    assert finished.status == 0
    assert ADVICE in " ".join(finished.out.split())


def exact_up_to(most, name):
    def subject(x, y):
        is_small = len(x) + len(y) * (name == "ks2d") <= most
        return tuple(getattr(stats, name)(x, y, method="exact" if is_small else "asymptotic"))

    return subject


@pytest.mark.filterwarnings("ignore::RuntimeWarning", "ignore::UserWarning")
@pytest.mark.parametrize("name", ["spearman", "ks2d"])
def test_validate_never_fails_an_exact_p_that_it_cannot_count(name, lose_kernels):
    lose_kernels()
    with pytest.raises(ImportError, match=f"not judged.*{ADVICE}"):
        validate(exact_up_to(19, name), name, suite=1, edge=False)


@pytest.mark.filterwarnings("ignore::RuntimeWarning", "ignore::UserWarning")
def test_validate_judges_any_other_p(lose_kernels):
    def halved(x, y):
        statistic, p = exact_up_to(0, "spearman")(x, y)
        return statistic, p / 2

    lose_kernels()
    assert validate(exact_up_to(8, "spearman"), "spearman", suite=1, edge=False).ok
    assert not validate(halved, "spearman", suite=1, edge=False).ok


@pytest.mark.parametrize(
    "command", ["pearson twinning", "ktau twinning", "vectors --as ks2d --suite 1"]
)
def test_the_rest_says_in_one_line_what_to_install(command, lose_kernels):
    lose_kernels()
    assert ADVICE in refusal(*command.split())


@pytest.mark.parametrize(
    ("platform", "advice"),
    [("linux", "apt-get"), ("darwin", "brew"), ("win32", "MinGW"), ("freebsd14", "gfortran, then")],
)
def test_the_advice_suits_the_platform(platform, advice, monkeypatch):
    monkeypatch.setattr(sys, "platform", platform)
    assert advice in install.how_to_build("gfortran")
