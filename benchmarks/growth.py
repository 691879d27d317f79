"""How a matrix's time grows with ten times the rows, and with ten times the columns."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks.effects import EFFECTS, correlated
from benchmarks.timing import Row, best_times, duration
from nr_port import stats

HEADER = ["matrix", "size", "time", "with 10 times the rows", "with 10 times the columns"]


def _measure(name: Any, rows: int, columns: int, missing: Any, effect: str) -> list[str]:
    def call(*shape: int) -> Any:
        rng, data = np.random.default_rng(1), correlated(EFFECTS[effect], *shape, axis=1)
        data[rng.random(shape) < 0.05 * (missing == "pairwise")] = np.nan
        return lambda: stats.matrix(data, name, missing=missing).statistic

    calls = [call(rows, columns), call(10 * rows, columns), call(rows, 10 * columns)]
    (small, *large), _ = best_times(calls, 2)
    return [duration(small), *(f"{time / small:.1f}×" for time in large)]


def rows() -> Iterator[Row]:
    for name, columns, missing, effect in (
        ("pearson", 400, "casewise", "no effect"),
        ("pearson", 400, "casewise", "strong"),
        ("pearson", 300, "pairwise", "moderate"),
        ("spearman", 400, "casewise", "no effect"),
        ("spearman", 400, "casewise", "moderate"),
        ("kendall", 50, "casewise", "no effect"),
        ("kendall", 50, "casewise", "strong"),
    ):
        work = name.title() + ", pairwise" * (missing == "pairwise")
        yield (
            (f"{work}, {effect}", f"2,000 × {columns}"),
            partial(_measure, name, 2000, columns, missing, effect),
        )
