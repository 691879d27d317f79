"""Matrices and batches, beside NumPy, SciPy and pandas."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas
import scipy.special
import scipy.stats

from benchmarks.race import HEADER, Race, as_rows
from benchmarks.timing import Row
from nr_port import stats

__all__ = ["HEADER", "rows"]


def _normal(*shape: int) -> Any:
    return np.random.default_rng(0).standard_normal(shape)


def _coefficients(data: Any, *arguments: Any, **keywords: Any) -> Any:
    return stats.matrix(data, *arguments, **keywords).statistic


def _r_alone(rows: int, columns: int, floor: float) -> Race:
    data, work = _normal(rows, columns), f"Pearson matrix, r alone, {rows:,} × {columns:,}"
    peer = partial(np.corrcoef, data, rowvar=False)
    return Race(work, "numpy.corrcoef", partial(_coefficients, data), peer, floor, uses_blas=True)


def _pearson_with_p(rows: int, columns: int) -> Race:
    data, below = _normal(rows, columns), np.tril_indices(columns, -1)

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


def _spearman_with_p(rows: int, columns: int) -> Race:
    data, below = _normal(rows, columns), np.tril_indices(columns, -1)
    return Race(
        f"Spearman matrix with p, {rows:,} × {columns:,}",
        "SciPy",
        lambda: [square[below] for square in stats.matrix(data, "spearman")],
        lambda: [square[below] for square in scipy.stats.spearmanr(data)],
        2,
        uses_blas=True,
        fewest_rounds=2,
    )


def _races() -> Iterator[Race]:
    yield _r_alone(2000, 100, 0.2)
    yield _r_alone(5000, 500, 0.2)
    yield _r_alone(200, 2000, 0.3)
    yield _pearson_with_p(150, 1200)

    table = pandas.DataFrame(_normal(2000, 100))
    gappy = table.mask(np.random.default_rng(1).random(table.shape) < 0.05)
    yield Race(
        "Pearson matrix with p, pairwise, 2,000 × 100, 5% missing",
        "pandas (no p)",
        lambda: tuple(stats.matrix(gappy, missing="pairwise"))[0],  # noqa: RUF015
        gappy.corr,
        1.5,
    )
    yield _spearman_with_p(2000, 100)
    yield _spearman_with_p(200, 2000)
    yield Race(
        "Kendall matrix with p, 2,000 × 100",
        "pandas (no p)",
        lambda: tuple(stats.matrix(table, "kendall"))[0],  # noqa: RUF015
        partial(table.corr, "kendall"),
        10,
        fewest_rounds=2,
    )

    x, y = _normal(2, 20_000, 50)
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

    frames = pandas.DataFrame(x.T), pandas.DataFrame(y.T)
    ours, theirs = (partial(f, *frames, axis=0) for f in (stats.pearson, scipy.stats.pearsonr))
    yield Race(
        "Pearson along an axis, frames of 20,000 columns", "SciPy's pearsonr", ours, theirs, 1.5
    )


def rows() -> Iterator[Row]:
    return as_rows(_races())
