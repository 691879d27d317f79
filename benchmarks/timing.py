"""Times functions against each other within one run."""

import time
from collections.abc import Callable, Sequence
from typing import Any

_SHORTEST_TIMED = 0.02


def best_times(functions: Sequence[Callable[[], Any]], rounds: int) -> list[float]:
    """Each one's best seconds a call. They take turns, so a slow spell touches them all."""
    calls = [max(1, int(_SHORTEST_TIMED / _time(function, 1))) for function in functions]
    turns = [[_time(*each) for each in zip(functions, calls, strict=True)] for _ in range(rounds)]
    return [min(times) for times in zip(*turns, strict=True)]


def _time(function: Callable[[], Any], calls: int) -> float:
    start = time.perf_counter()
    for _ in range(calls):
        function()
    return (time.perf_counter() - start) / calls


def duration(seconds: float) -> str:
    unit, scale = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{seconds * scale:.3g} {unit}"
