"""nr_port.stats beside SciPy, pandas and Polars. Each race first checks that the answers agree."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas
import polars
import scipy.stats

from benchmarks.numpy_exact import exact_spearman_p
from benchmarks.timing import best_times, duration
from nr_port import oracle, stats, textbook

SCIPY = {
    "pearson": scipy.stats.pearsonr,
    "spearman": scipy.stats.spearmanr,
    "kendall": partial(scipy.stats.kendalltau, method="asymptotic"),
}


class Race(NamedTuple):
    work: str
    peer_name: str
    ours: Callable[[], Any]
    peer: Callable[[], Any]
    floor: float | None
    aim: float
    # What our answer must agree with, if not the peer's.
    reference: Callable[[], Any] | None = None
    rounds: int = 9


def races() -> Iterator[Race]:
    rng = np.random.default_rng(0)
    x, noise = rng.standard_normal((2, 10**6))
    y = 0.002 * x + noise  # weak enough for p not to underflow
    frame = polars.DataFrame({"x": x, "y": y})

    def against_scipy(name: str, size: str, a: Any, b: Any, floor: float, aim: float) -> Race:
        ours, peer = partial(getattr(stats, name), a, b), partial(SCIPY[name], a, b)
        return Race(f"{name.title()}, {size}", "SciPy", ours, peer, floor, aim)

    def against_polars(name: Any, floor: float | None, aim: float) -> Race:
        return Race(
            f"{name.title()}, n = 1e6",
            "Polars (no p)",
            lambda: getattr(stats, name)(x, y).statistic,
            lambda: frame.select(polars.corr("x", "y", method=name)).item(),
            floor,
            aim,
        )

    yield against_scipy("pearson", "n = 1e6", x, y, 5, 5)
    yield against_polars("pearson", None, 1)
    yield against_scipy("spearman", "n = 1e6", x, y, 5, 10)
    yield against_polars("spearman", 2, 4)
    yield against_scipy("kendall", "n = 1e6, distinct", x, y, 5, 10)
    yield against_scipy("kendall", "n = 1e6, about 100 values", x.round(1), y.round(1), 5, 10)
    yield against_scipy("kendall", "n = 1e6, about 10 values", x.round(), y.round(), 5, 10)
    for name in SCIPY:
        yield against_scipy(name, "n = 30", x[:30], y[:30], 10, 30)

    table = pandas.DataFrame(rng.standard_normal((2000, 100)))
    yield Race(
        "Kendall matrix, 2,000 × 100",
        "pandas (no p)",
        lambda: stats.matrix(table, "kendall").statistic,
        lambda: table.corr("kendall").to_numpy(),
        10,
        40,
        rounds=5,
    )
    array, below = table.to_numpy(), np.tril_indices(100, -1)
    yield Race(
        "Spearman matrix, 2,000 × 100",
        "SciPy",
        lambda: [square[below] for square in stats.matrix(array, "spearman")],
        lambda: [square[below] for square in scipy.stats.spearmanr(array)],
        2,
        4,
    )
    first, second = np.split(np.column_stack([x, y]), 2)
    yield Race(
        "2-D K-S, 500,000 a sample",
        "SciPy's Kendall, n = 1e6",
        lambda: stats.ks2d(first, second),
        partial(SCIPY["kendall"], x, y),
        2,
        4,
        reference=lambda: [float(value) for value in oracle.ks2d2s(*first.T, *second.T)],
    )


def _verdict(value: float, floor: float | None, aim: float) -> str:
    return "aim met" if value >= aim else "floor MISSED" if value < (floor or 0) else "aim missed"


def rows() -> Iterator[list[str]]:
    yield ["work", "peer", "its time", "ours", "ratio", "floor", "aim", "outcome"]
    for race in races():
        ours, theirs = (_numbers(run()) for run in (race.ours, race.reference or race.peer))
        np.testing.assert_allclose(ours, theirs, 1e-9, 1e-15, err_msg=race.work)
        our_time, peer_time = best_times([race.ours, race.peer], race.rounds)
        ratio = peer_time / our_time
        times = [duration(peer_time), duration(our_time), f"{ratio:.1f}×"]
        targets = [f"{race.floor}×" if race.floor else "", f"{race.aim}×"]
        yield [race.work, race.peer_name, *times, *targets, _verdict(ratio, race.floor, race.aim)]

    twinning = textbook.load("twinning")
    pair = twinning["latitude"], twinning["dzt_rate"]
    exact = partial(stats.spearman, *pair, method="exact")
    np.testing.assert_equal(exact().pvalue, exact_spearman_p(*pair))
    our_time, peer_time = best_times([exact, partial(exact_spearman_p, *pair)], 2)
    times = [duration(peer_time), duration(our_time), f"{peer_time / our_time:.1f}×"]
    verdict = _verdict(1 / our_time, 1 / 2, 1 / 0.3)
    yield ["exact Spearman p, twinning", "plain NumPy", *times, "2 s", "0.3 s", verdict]


def _numbers(answer: Any) -> Any:
    return np.array(list(answer) if hasattr(answer, "pvalue") else answer)
