"""How time and memory grow from a million rows to ten million, on awkward data too."""

import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks.effects import EFFECTS, correlated
from benchmarks.timing import Row, best_times, duration, extra_bytes, guarded, in_fresh_process
from nr_port import stats

HEADER = ["test", "data", "n = 1e6", "n = 1e7", "growth", "extra bytes per row"]
MOST_BYTES_A_ROW = 48
SHAPES = [*EFFECTS, "sorted", "reversed", "nearly equal", "all tied"]


def _call(name: str, shape: str, n: int) -> Callable[[], Any]:
    x, y = correlated(EFFECTS.get(shape, 0), 2, n)
    if shape in ("sorted", "reversed"):
        x, y = np.sort(x), np.sort(y)
    if shape == "reversed":
        x = x[::-1].copy()
    if shape == "nearly equal":
        x, y = 1 + 1e-13 * x, 1 + 1e-13 * y
    if shape == "all tied":
        x, y = np.ones((2, n))
    if name == "ks2d":
        a, b = np.split(np.column_stack([x, y]), 2)
        b += EFFECTS.get(shape, 0)
        return partial(stats.ks2d, a, b, method="calibrated")
    return partial(getattr(stats, name), x, y)


def _measure(name: str, shape: str) -> list[str]:
    warnings.simplefilter("ignore")
    calls = _call(name, shape, 10**6), _call(name, shape, 10**7)
    extra = extra_bytes(calls[1])
    (small, large), _ = best_times([lambda call=call: call().n for call in calls], 2)
    memory = "not measured" if extra is None else f"{extra / 10**7:.0f}"
    times = [duration(small), duration(large), f"{large / small:.1f}×"]
    return [*times, guarded(memory, (extra or 0) < MOST_BYTES_A_ROW * 10**7)]


def rows() -> Iterator[Row]:
    for name in ("pearson", "spearman", "kendall", "ks2d"):
        for shape in SHAPES:
            yield (name, shape), partial(in_fresh_process, _measure, name, shape)
