"""A matrix at its limit of columns, with Holm's adjustment: its memory, and the wait for Ctrl-C."""

import signal
import time
import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks.effects import EFFECTS, correlated
from benchmarks.timing import Row, duration, extra_bytes, guarded, in_fresh_process
from nr_port import stats

HEADER = ["matrix", "size", "time", "longest wait", "extra memory", "memory limit"]
SHAPE = 50, 5000
_TICK = 0.01


def _measure(name: Any, effect: str) -> list[str]:
    warnings.simplefilter("ignore")
    data, fields = correlated(EFFECTS[effect], *SHAPE, axis=1), []

    def run() -> None:
        result = stats.matrix(data, name, adjust="holm")
        values = (getattr(result, field) for field in result.__dataclass_fields__)
        fields.extend(value for value in values if isinstance(value, np.ndarray))

    # Python handles a timer's signal just when it would handle Ctrl-C.
    ticks = [time.perf_counter()]
    signal.signal(signal.SIGALRM, lambda *_: ticks.append(time.perf_counter()))
    signal.setitimer(signal.ITIMER_REAL, _TICK, _TICK)
    extra = extra_bytes(run)
    signal.setitimer(signal.ITIMER_REAL, 0)
    ticks.append(time.perf_counter())

    wait, allowed = np.diff(ticks).max(), 2 * sum(field.nbytes for field in fields) + data.nbytes
    memory = "not measured" if extra is None else f"{extra / 1e6:,.0f} MB"
    return [
        duration(ticks[-1] - ticks[0]),
        guarded(duration(wait), wait < 1),
        guarded(memory, (extra or 0) <= allowed),
        f"{allowed / 1e6:,.0f} MB",
    ]


def rows() -> Iterator[Row]:
    for name, effect in (
        ("pearson", "no effect"),
        ("pearson", "strong"),
        ("spearman", "moderate"),
        ("kendall", "no effect"),
        ("kendall", "strong"),
    ):
        yield (
            (f"{name.title()}, {effect}", "{:,} × {:,}".format(*SHAPE)),
            partial(in_fresh_process, _measure, name, effect),
        )
