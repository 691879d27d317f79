import errno
import itertools
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

from nr_port import stats
from nr_port.textbook import plots
from tests.support import refusal, run_command


@pytest.fixture
def ax():
    return Figure().subplots()


def test_data_and_ranks():
    axes = Figure().subplots(1, 2)
    x, y = [10, 30, 30, np.nan, 20], [1, 2, 3, 4, 5]
    assert plots.data_and_ranks(x, y, labels="abcde", axes=axes) is axes
    assert axes[1].collections[0].get_offsets().tolist() == [[1, 1], [3.5, 2], [3.5, 3], [2, 4]]
    assert [text.get_text() for text in axes[0].texts] == ["a", "b", "c", "e"]


@pytest.mark.parametrize("name", ["spearman", "kendall"])
@pytest.mark.parametrize("x", [[1, 2, 3, 4, 5, 6], [1, 1, 1, 2, 3, 3]])
def test_the_shaded_area_is_the_chance_of_rejecting(ax, name, x):
    y = [1, 2, 2, 3, 4, 5]
    assert plots.null_distribution(x, y, name, alpha=0.2, ax=ax) is ax
    kept, rejected = (
        np.diff(edges) @ heights for heights, edges, _ in (p.get_data() for p in ax.patches)
    )
    p = [getattr(stats, name)(x, order).pvalue for order in itertools.permutations(y)]
    assert rejected == pytest.approx(np.mean(np.less_equal(p, 0.2)))
    assert kept + rejected == pytest.approx(1)


def test_the_rejection_region_starts_at_the_critical_value(ax):
    plots.null_distribution(range(15), range(15), ax=ax)
    heights, edges, _ = ax.patches[1].get_data()
    start = edges[:-1][(heights > 0) & (edges[:-1] > 0)][0]
    assert round(start + 6 / (15**3 - 15), 4) == 0.5214  # the bar begins half a step early


def test_quadrants(ax):
    # Around (2, 2) the first sample is all at the lower left, and the second has two of three.
    plots.quadrants([(0, 0), (1, 2), (2, 1), (2, 2)], [(1, 1), (1, 2), (3, 0)], ax=ax)
    shares = np.array([float(text.get_text().rpartition(" ")[2]) for text in ax.texts]).reshape(
        4, 2
    )
    assert shares.sum(axis=0) == pytest.approx([1, 1], abs=0.002)
    assert np.abs(np.diff(shares)).max() == pytest.approx(1 / 3, abs=0.001)


def test_gammln_is_correctly_rounded_nearly_everywhere(ax):
    errors = plots.ulp_error("gammln", ax=ax).lines[0].get_ydata()
    assert 0.45 < np.quantile(errors, 0.99) <= 0.5


def test_the_level_of_ks2d(ax):
    assert plots.ks2d_level(10, ax=ax) is ax
    rounded, *_, small, nominal = (line.get_ydata()[-1] for line in ax.lines)
    assert rounded > 50 > small
    assert nominal == 10


def test_right_digits(ax):
    single, _, double, _ = (
        line.get_ydata() for line in plots.right_digits("spear", sizes=[10, 5000], ax=ax).lines
    )
    assert single[1] < single[0] < 9 < 13 < min(double)


@pytest.mark.parametrize(
    "arguments",
    [
        "pearson auto",
        "spearman auto mpg price --by foreign",
        "ktau anscombe x1 y1 --method exact",
        "ks2d sn1987a --by detector",
        "ks2d twinning --model normal:50,8,7,1.5,0.6",
        "explain kendl1 anscombe x4 y4",
        "explain ks2d1s",
        "explain probks",
        "check --routine erfcc,kendl1",
    ],
)
@pytest.mark.thorough
def test_commands(arguments, tmp_path):
    assert run_command(*arguments.split(), "--plot", tmp_path / "p.png").status == 0
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("columns", [["2", "3"], []])
def test_names_are_not_read_as_formulas(tmp_path, columns):
    (tmp_path / "t.csv").write_text("who,$\\oops{$,<b>\x1b,c\n$\\x$,1,2,5\nb,2,1,6\nc,3,4,4\n")
    assert (
        run_command("pearson", tmp_path / "t.csv", *columns, "--plot", tmp_path / "p.svg").status
        == 0
    )
    assert "\x1b" not in (tmp_path / "p.svg").read_text(encoding="utf-8")


def test_an_output_is_never_the_input_and_never_partial(tmp_path, monkeypatch):
    data, link, old = tmp_path / "data.svg", tmp_path / "link.svg", tmp_path / "old.png"
    data.write_text("x,y\n1,2\n2,1\n3,5\n")
    link.symlink_to(data)
    old.write_text("earlier")
    assert "is an input" in refusal("pearson", data, "--plot", link)
    assert "does not exist" in refusal("pearson", data, "--plot", tmp_path / "no" / "p.png")
    assert "ends in .png" in refusal("pearson", data, "--plot", tmp_path / "p.doc")

    def disk_full(path, content):
        path.write_text("part")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", disk_full)
    assert "No space left" in refusal("pearson", data, "--plot", old)
    assert (old.read_text(), len(list(tmp_path.iterdir()))) == ("earlier", 3)
