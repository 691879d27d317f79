"""One pair of columns, beside SciPy and Polars."""

from collections.abc import Iterator
from functools import partial
from operator import attrgetter
from typing import Any

import numpy as np
import polars
import scipy.stats

from benchmarks.race import HEADER, Race, as_rows
from benchmarks.timing import Row
from nr_port import stats

__all__ = ["HEADER", "rows"]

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
        uses_blas=name != "kendall" and len(x) > 100,
    )


def _races() -> Iterator[Race]:
    x, noise = np.random.default_rng(0).standard_normal((2, 10**6))
    y = 0.002 * x + noise  # weak enough for p not to underflow
    frame = polars.DataFrame({"x": x, "y": y})
    singles = x.astype(np.float32), y.astype(np.float32)
    scales = [values.round().clip(-2, 2).astype(np.int64) + 3 for values in (x, y)]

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
    for name in SCIPY:
        yield _against_scipy(name, "n = 30", x[:30], y[:30], 10)

    first, second = np.split(np.column_stack([x, y]), 2)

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
    return as_rows(_races())
