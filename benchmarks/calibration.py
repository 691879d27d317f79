"""What the calibrated p of the 2-D test costs, beyond D alone."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks.timing import Row, best_times, duration, guarded
from nr_port import stats

HEADER = ["test", "points", "with the book's p", "with the calibrated p", "limit"]


def _measure(n: int, has_model: bool) -> list[str]:
    model = stats.BivariateNormal()
    a, b = np.split(model.sample(2 * n, np.random.default_rng(0)), 2)
    test: Any = partial(stats.ks2d_model, a, model) if has_model else partial(stats.ks2d, a, b)
    (alone, whole), _ = best_times([partial(test, method=m) for m in ("asymptotic", "calibrated")])
    is_small = n <= 500 and not has_model
    is_within = whole < 0.05 if is_small else whole - alone < 2
    limit = "50 ms in all" if is_small else "2 s extra"
    return [duration(alone), guarded(duration(whole), is_within), limit]


def rows() -> Iterator[Row]:
    for n in (500, 10_000, 200_000, 5_000_000):
        yield ("two samples", f"{n:,} + {n:,}"), partial(_measure, n, False)
    for n in (500, 200_000):
        yield ("a normal model", f"{n:,}"), partial(_measure, n, True)
