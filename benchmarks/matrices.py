"""Matrices and batches, beside NumPy, SciPy and pandas."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas
import scipy.special
import scipy.stats

from benchmarks.effects import correlated
from benchmarks.race import HEADER, Race, as_rows
from benchmarks.timing import Row
from nr_port import stats

__all__ = ["HEADER", "rows"]


def _table(effect: float, rows: int, columns: int) -> Any:
    return correlated(effect, rows, columns, axis=1)


def _coefficients(data: Any, *arguments: Any, **keywords: Any) -> Any:
    return stats.matrix(data, *arguments, **keywords).statistic


def _r_alone(effect: float, rows: int, columns: int, floor: float) -> Race:
    data, work = _table(effect, rows, columns), f"Pearson matrix, r alone, {rows:,} × {columns:,}"
    peer = partial(np.corrcoef, data, rowvar=False)
    return Race(work, "numpy.corrcoef", partial(_coefficients, data), peer, floor, uses_blas=True)


def _pearson_with_p(effect: float, rows: int, columns: int) -> Race:
    data, below = _table(effect, rows, columns), np.tril_indices(columns, -1)

    def peer() -> Any:
        r = np.corrcoef(data, rowvar=False)[below]
        return r, scipy.special.betainc(rows / 2 - 1, 0.5, 1 - r * r)

    def reference() -> Any:  # 1 − r² has lost the digits of a small r
        r = peer()[0]
        return r, scipy.special.betaincc(0.5, rows / 2 - 1, r * r)

    work = f"Pearson matrix with p, {rows:,} × {columns:,}"
    ours = lambda: [square[below] for square in stats.matrix(data)]  # noqa: E731
    return Race(
        work, "corrcoef, and SciPy's betainc on one triangle", ours, peer, 1, reference, True
    )


def _spearman_with_p(effect: float, rows: int, columns: int) -> Race:
    data, below = _table(effect, rows, columns), np.tril_indices(columns, -1)
    return Race(
        f"Spearman matrix with p, {rows:,} × {columns:,}",
        "SciPy",
        lambda: [square[below] for square in stats.matrix(data, "spearman")],
        lambda: [square[below] for square in scipy.stats.spearmanr(data)],
        2,
        uses_blas=True,
        fewest_rounds=2,
    )


def _races(effect: float) -> Iterator[Race]:
    yield _r_alone(effect, 2000, 100, 0.2)
    yield _r_alone(effect, 5000, 500, 0.2)
    yield _r_alone(effect, 200, 2000, 0.3)
    yield _pearson_with_p(effect, 150, 1200)

    table = pandas.DataFrame(_table(effect, 2000, 100))
    gappy = table.mask(np.random.default_rng(1).random(table.shape) < 0.05)
    yield Race(
        "Pearson matrix with p, pairwise, 2,000 × 100, 5% missing",
        "pandas (no p)",
        lambda: tuple(stats.matrix(gappy, missing="pairwise"))[0],  # noqa: RUF015
        gappy.corr,
        1.5,
    )
    yield _spearman_with_p(effect, 2000, 100)
    yield _spearman_with_p(effect, 200, 2000)
    yield Race(
        "Kendall matrix with p, 2,000 × 100",
        "pandas (no p)",
        lambda: tuple(stats.matrix(table, "kendall"))[0],  # noqa: RUF015
        partial(table.corr, "kendall"),
        10,
        fewest_rounds=2,
    )

    x, y = correlated(effect, 2, 20_000, 50)
    for name, peer, floor in (("pearson", "pearsonr", 1.5), ("spearman", "spearmanrho", 3)):
        ours, theirs = (
            partial(f, x, y, axis=1) for f in (getattr(stats, name), getattr(scipy.stats, peer))
        )
        yield Race(
            f"{name.title()} along an axis, 20,000 tests of 50 rows",
            f"SciPy's {peer}",
            ours,
            theirs,
            floor,
        )

    first, second = ([row] for row in correlated(effect, 2, 200_000))
    ours, theirs = (
        partial(f, first, second, axis=1) for f in (stats.kendall, scipy.stats.kendalltau)
    )
    yield Race("Kendall along an axis, a list of one row of 200,000", "SciPy", ours, theirs, 2)

    frames = pandas.DataFrame(x.T), pandas.DataFrame(y.T)
    ours, theirs = (partial(f, *frames, axis=0) for f in (stats.pearson, scipy.stats.pearsonr))
    yield Race(
        "Pearson along an axis, frames of 20,000 columns", "SciPy's pearsonr", ours, theirs, 1.5
    )


def _with_floors(effect: float) -> Iterator[Race]:
    """With an effect, every pair's p must be judged, which can treble the time."""
    for race in _races(effect):
        lowered = 0.1 if "r alone" in race.work else 0.4 * (race.floor or 0)
        yield race._replace(floor=lowered) if effect else race


def rows() -> Iterator[Row]:
    return as_rows(_with_floors)
