"""How time and memory grow from a million rows to ten million, on awkward data too."""

import multiprocessing
import re
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.timing import best_times, duration
from nr_port import stats

MOST_GROWTH, MOST_BYTES_A_ROW = 15, 48
SHAPES = ["random", "sorted", "reversed", "nearly equal", "all tied"]


def _call(name: str, shape: str, n: int) -> Callable[[], Any]:
    x, y = np.random.default_rng(0).standard_normal((2, n))
    if shape in ("sorted", "reversed"):
        x, y = np.sort(x), np.sort(y)
    if shape == "reversed":
        x = x[::-1].copy()
    if shape == "nearly equal":
        x, y = 1 + 1e-13 * x, 1 + 1e-13 * y
    if shape == "all tied":
        x, y = np.ones((2, n))
    if name == "ks2d":
        return partial(stats.ks2d, *np.split(np.column_stack([x, y]), 2))
    return partial(getattr(stats, name), x, y)


def _kilobytes(field: str) -> int:
    return int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def _measure(name: str, shape: str) -> tuple[float, float, float | None]:
    warnings.simplefilter("ignore")
    large = _call(name, shape, 10**7)
    extra = None
    if Path("/proc/self/clear_refs").exists():
        Path("/proc/self/clear_refs").write_text("5")  # resets the high-water mark
        before = _kilobytes("VmRSS")
        large()
        extra = (_kilobytes("VmHWM") - before) * 1024 / 10**7
    small_time, large_time = best_times([_call(name, shape, 10**6), large], 7)
    return small_time, large_time, extra


def rows() -> Iterator[list[str]]:
    yield ["test", "data", "n = 1e6", "n = 1e7", "growth", "extra bytes a row", "outcome"]
    for name in ("pearson", "spearman", "kendall", "ks2d"):
        for shape in SHAPES:
            # A fresh process, so that no earlier run's memory is reused.
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                small, large, extra = pool.apply(_measure, (name, shape))
            met = large / small <= MOST_GROWTH and (extra or 0) < MOST_BYTES_A_ROW
            memory = "not measured" if extra is None else f"{extra:.0f}"
            times = [duration(small), duration(large), f"{large / small:.1f}×"]
            yield [name, shape, *times, memory, "met" if met else "MISSED"]
