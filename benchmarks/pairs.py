"""One pair of columns, beside SciPy and Polars."""

from collections.abc import Iterator
from functools import partial
from operator import attrgetter
from typing import Any

import numpy as np
import polars
import scipy.stats

from benchmarks.effects import EFFECTS, correlated
from benchmarks.race import HEADER, Race, as_rows
from benchmarks.timing import Row
from nr_port import stats

__all__ = ["HEADER", "rows"]

_SMALL_SAMPLES = 50
SCIPY = {
    "pearson": scipy.stats.pearsonr,
    "spearman": scipy.stats.spearmanr,
    "kendall": partial(scipy.stats.kendalltau, method="asymptotic"),
}


def _against_scipy(name: str, size: str, x: Any, y: Any, floor: float) -> Race:
    ours, peer = partial(getattr(stats, name), x, y), partial(SCIPY[name], x, y)
    return Race(
        f"{name.title()}, {size}",
        "SciPy",
        ours,
        peer,
        floor,
        uses_blas=name != "kendall",
    )


def _five_point(values: Any) -> Any:
    return values.round().clip(-2, 2).astype(np.int64) + 3


def _small(name: str, size: str, samples: Any, floor: float | None) -> Race:
    """Each test has a sample of its own. Our p may be exact, so only the rest is checked."""
    pairs = list(zip(*samples, strict=True))
    ours, peer = (
        lambda test=test: [test(*pair).statistic for pair in pairs]
        for test in (getattr(stats, name), SCIPY[name])
    )
    return Race(f"{name.title()}, {size}", "SciPy", ours, peer, floor, tests=len(pairs))


def _small_races(effect: float) -> Iterator[Race]:
    samples = {n: correlated(effect, 2, _SMALL_SAMPLES, n) for n in (19, 30, 100)}
    floor = 5 if effect else 10
    yield _small("pearson", "n = 30", samples[30], floor)
    yield _small("pearson", "n = 30, lognormal", np.exp(samples[30]), 5)
    for name in ("spearman", "kendall"):
        for n in samples:
            yield _small(name, f"n = {n}", samples[n], floor)
        for n in samples:
            # Spearman's t is too poor for so few tied rows, and the exact p takes a long count.
            is_counted = name == "spearman" and n < 100
            size = f"n = {n}, five-point integers"
            yield _small(name, size, _five_point(samples[n]), None if is_counted else 5)


def _awkward_races(effect: float, x: Any, y: Any) -> Iterator[Race]:
    yield _against_scipy("pearson", "n = 1e6, heavy tails", np.exp(3 * x), np.exp(3 * y), 5)
    sparse = x * (x > 3), y * (y > 3)
    yield _against_scipy("pearson", "n = 1e6, nearly all 0", *sparse, 5)
    yield _against_scipy("kendall", "n = 1e6, nearly all 0", *sparse, 2)
    times = np.arange(len(x), dtype=float)
    trend = effect * times / times.std() + (1 - effect**2) ** 0.5 * y
    yield _against_scipy("kendall", "n = 1e6, a trend with noise", times, trend, 5)
    if effect == EFFECTS["strong"]:
        for name in ("spearman", "kendall"):
            yield _against_scipy(name, "n = 1e6, sorted and in perfect order", times, times**2, 3)
        yield _against_scipy("kendall", "n = 1e6, shuffled and in perfect order", x, x**3, 3)
        yield _against_scipy("pearson", "n = 1e6, exactly on a line", x, 2 * x, None)


def _races(effect: float) -> Iterator[Race]:
    x, y = correlated(effect, 2, 10**6)
    frame = polars.DataFrame({"x": x, "y": y})
    singles = x.astype(np.float32), y.astype(np.float32)
    scales = _five_point(x), _five_point(y)

    def against_polars(name: Any, floor: float | None) -> Race:
        return Race(
            f"{name.title()}, n = 1e6",
            "Polars (no p)",
            lambda: getattr(stats, name)(x, y).statistic,
            lambda: frame.select(polars.corr("x", "y", method=name)).item(),
            floor,
        )

    yield _against_scipy("pearson", "n = 1e6", x, y, 5)
    yield against_polars("pearson", None)
    # SciPy keeps too few digits of these two to be checked against as it is.
    yield _against_scipy("pearson", "n = 1e6, one column offset by 1e9", x + 1e9, y, 5)._replace(
        reference=lambda: scipy.stats.pearsonr(x + 1e9 - 1e9, y)
    )
    yield _against_scipy("pearson", "n = 1e6, float32", *singles, 4)._replace(
        reference=lambda: scipy.stats.pearsonr(*np.array(singles, float))
    )
    yield _against_scipy("pearson", "n = 1e6, five-point integers", *scales, 4)
    yield _against_scipy("spearman", "n = 1e6", x, y, 5)
    yield against_polars("spearman", 2)
    yield _against_scipy("kendall", "n = 1e6, distinct", x, y, 5)
    yield _against_scipy("kendall", "n = 1e6, about 100 values", x.round(1), y.round(1), 5)
    thirds = (3 * x).round() / 3, (3 * y).round() / 3
    yield _against_scipy("kendall", "n = 1e6, about 30 values", *thirds, 8)
    yield _against_scipy("kendall", "n = 1e6, about 10 values", x.round(), y.round(), 5)
    yield _against_scipy("kendall", "n = 1e6, five-point integers", *scales, 10)
    yield from _awkward_races(effect, x, y)
    yield from _small_races(effect)

    first, second = np.split(np.column_stack([x, y]), 2)
    second += effect

    def gap_at_its_origin() -> float:
        """The oracle would take too long here; the tests compare smaller samples with it."""
        origin = stats.ks2d(first, second, method="asymptotic").origin
        shares = [np.bincount((each > origin) @ [1, 2]) / len(each) for each in (first, second)]
        return np.abs(shares[0] - shares[1]).max()

    yield Race(
        "2-D K-S with the book's p, 500,000 a sample",
        "SciPy's Kendall, n = 1e6",
        lambda: max(attrgetter("d1", "d2")(stats.ks2d(first, second, method="asymptotic"))),
        partial(SCIPY["kendall"], x, y),
        2,
        gap_at_its_origin,
    )


def rows() -> Iterator[Row]:
    return as_rows(_races)
