"""What the calibrated p of the 2-D test costs, beyond D alone."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks.effects import EFFECTS
from benchmarks.timing import Row, best_times, duration, guarded
from nr_port import stats

HEADER = ["test", "points", "with the book's p", *(f"calibrated: {e}" for e in EFFECTS), "limit"]
TWO, TIED, MODEL = "two samples", "two samples, mostly zeros", "a normal model"


def _test(kind: str, n: int, effect: float) -> Any:
    model = stats.BivariateNormal()
    a, b = np.split(model.sample(2 * n, np.random.default_rng(0)), 2)
    # Only a p that the relabellings can reach is checked against more of them.
    a += effect * 6 / n**0.5 if kind == TIED else effect
    if kind == TIED:
        a, b = (np.floor(each.clip(0)) for each in (a, b))
    return partial(stats.ks2d_model, a, model) if kind == MODEL else partial(stats.ks2d, a, b)


def _measure(kind: str, n: int) -> list[str]:
    tests = [_test(kind, n, effect) for effect in EFFECTS.values()]
    calls = [partial(test, method="calibrated") for test in tests]
    (alone, *wholes), _ = best_times([partial(tests[0], method="asymptotic"), *calls], 2)
    is_small = n <= 500 and kind == TWO
    most, limit = (0.05, "50 ms in all") if is_small else (alone + 2, "2 s extra")
    return [duration(alone), *(guarded(duration(whole), whole < most) for whole in wholes), limit]


def rows() -> Iterator[Row]:
    for kind, sizes in ((TWO, (500, 10_000, 200_000, 5_000_000)), (TIED, (500, 200_000))):
        for n in sizes:
            yield (kind, f"{n:,} + {n:,}"), partial(_measure, kind, n)
    for n in (500, 200_000):
        yield (MODEL, f"{n:,}"), partial(_measure, MODEL, n)
