"""Times functions against each other within one run, and measures memory."""

import multiprocessing
import re
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

# A row's name, as its first two cells, and the function that measures the others.
Row = tuple[tuple[str, str], Callable[[], list[str]]]

_SHORTEST_TIMED, _MOST_ROUNDS, _SECONDS_FOR_ROUNDS = 0.02, 15, 0.5


class OutOfBounds(str):
    """A cell whose figure is under its floor or over its limit. It makes the run fail."""


def guarded(cell: str, is_within_bounds: bool) -> str:
    return cell if is_within_bounds else OutOfBounds(cell)


def best_times(
    functions: Sequence[Callable[[], Any]], fewest_rounds: int = 3, pause: float = 0
) -> tuple[list[float], list[Any]]:
    """Each one's best seconds a call, and its answer. Taking turns evens out slow spells."""
    answers, best = [], []
    for function in functions:
        start = time.perf_counter()
        answers.append(function())
        best.append(time.perf_counter() - start)
    deadline = time.perf_counter() + _SECONDS_FOR_ROUNDS - sum(best)
    for done in range(1, _MOST_ROUNDS):
        if done >= fewest_rounds and time.perf_counter() > deadline:
            break
        time.sleep(pause)
        for k, function in enumerate(functions):
            calls, start = max(1, int(_SHORTEST_TIMED / best[k])), time.perf_counter()
            for _ in range(calls):
                function()
            best[k] = min(best[k], (time.perf_counter() - start) / calls)
    return best, answers


def duration(seconds: float) -> str:
    unit, scale = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{float(f'{seconds * scale:.3g}'):g} {unit}"


def in_fresh_process(function: Callable[..., Any], *arguments: Any) -> Any:
    """So that no earlier run's memory is reused."""
    can_fork = "forkserver" in multiprocessing.get_all_start_methods()
    context = multiprocessing.get_context("forkserver" if can_fork else "spawn")
    context.set_forkserver_preload(["nr_port.stats"])
    with context.Pool(1) as pool:
        return pool.apply(function, arguments)


def extra_bytes(function: Callable[[], Any]) -> int | None:
    """The rise in peak resident memory while it runs, where the system tells."""

    def resident(field: str) -> int:
        return 1024 * int(
            re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0]
        )

    if not Path("/proc/self/clear_refs").exists():
        function()
        return None
    Path("/proc/self/clear_refs").write_text("5")  # resets the high-water mark
    before = resident("VmRSS")
    function()
    return resident("VmHWM") - before
