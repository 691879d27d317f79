"""Many groups of --by are worked out together, and each gets what it would get alone."""

import itertools
from contextlib import contextmanager

import numpy as np
import pandas
import pytest

from tests.support import run_command, some_thorough


@pytest.fixture
def file(tmp_path, monkeypatch):
    """Groups of 1 to 70 rows, with gaps, ties, an infinity, and integers too large for doubles."""
    monkeypatch.setattr("nr_port.stats._matrix.groups._FEWEST_GROUPS", 3)
    rng = np.random.default_rng(1)
    groups = rng.permutation(np.repeat(range(20), [*range(1, 16), 40, 50, 60, 64, 70]))
    n = len(groups)
    x = np.where(rng.random(n) < 0.1, np.nan, rng.normal(size=n).round(1))
    columns = {"g": groups, "x": x, "y": np.append(rng.lognormal(size=n - 1), np.inf)}
    columns |= {"z": rng.integers(1, 3, n), "t": 2**60 + rng.integers(0, 1000, n)}
    pandas.DataFrame(columns).to_csv(tmp_path / "data.csv", index=False)
    return tmp_path / "data.csv"


COMMANDS = ["pearson", "spearman", "ktau"]
FLAGS = [[], ["--pw", "--holm", "--ci"], ["--method", "auto", "--alternative", "less", "--bh"]]


@pytest.mark.parametrize("case", some_thorough(itertools.product(COMMANDS, FLAGS), 4))
def test_each_group_is_as_it_would_be_alone(file, case):
    command, flags = case
    call = [command, file, "x", "y", "z", "t", "--json", *flags]
    together = run_command(*call, "--by", "g")
    assert "(in g = 0; " in together.err
    for group in together.json["groups"]:
        alone = run_command(*call, "--if", f"g == {group.pop('group')}").json
        del group["values"]
        assert group == {key: alone[key] for key in group}


def test_one_display_of_progress_serves_all_groups(file, monkeypatch):
    tasks, shares = [], []

    @contextmanager
    def working(task):
        tasks.append(task)
        yield shares.append

    monkeypatch.setattr("nr_port.cli._correlate.working", working)
    run_command("spearman", file, "x", "y", "--by", "g")
    assert (tasks, shares[0] < 0.8, shares[-1]) == (["spearman, 20 groups"], True, 1)
