"""Random samples, far more than the suite has, and made with none of its code."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

SAMPLES = 10_000
# Of a pair of columns, and of a sample in the plane.
LARGEST = {False: 10_000, True: 3_000}


class Drawn(NamedTuple):
    first: Any
    second: Any
    # Two right programs may differ by this much in the statistic.
    tolerance: float


def _column(random: Any, latent: Any) -> Any:
    shapes = [latent, np.exp(latent), np.sinh(2 * latent), np.tanh(latent), np.maximum(latent, 0)]
    values = shapes[random.integers(len(shapes))]
    if random.random() < 0.6:
        values = np.round(values * 10 ** random.uniform(-0.3, 3))
    scale = 10 ** random.uniform(-5, 8) if random.random() < 0.4 else 1
    offset = random.choice([0, 0, 0, 0, 100, -2000, 1e6]) * scale
    return values * scale * random.choice([1, 1, -1]) + offset


def _points(random: Any, n: int, apart: Any) -> Any:
    x = random.normal(size=n) + apart
    y = (random.normal() * 10 ** random.uniform(-2, 1) * x + random.normal(size=n)) / 2
    points = np.column_stack([_column(random, x), _column(random, y / max(1, y.std()))])
    if random.random() < 0.2:
        points[random.integers(n, size=n // 3)] = points[random.integers(n, size=n // 3)]
    return points


def _ordered(random: Any, points: Any) -> Any:
    if random.random() < 0.7:
        return points
    points = points[np.argsort(points[:, random.integers(2)] * random.choice([1, -1]))]
    if random.random() < 0.4:
        rows = random.integers(len(points), size=2)
        points[rows] = points[rows[::-1]]
    return points


def _is_ordinary(points: Any) -> bool:
    """Constant columns and perfect correlations belong to the edge cases."""
    ranks = [np.unique(column, return_inverse=True)[1] for column in points.T]
    if not (ranks[0].any() and ranks[1].any()):
        return False
    return all(abs(np.corrcoef(*columns)[0, 1]) < 1 - 1e-7 for columns in (ranks, points.T))


def samples(is_clouds: bool) -> Iterator[Drawn]:
    random, count = np.random.default_rng(1), 0
    while count < SAMPLES:
        n = int(3 * (LARGEST[is_clouds] / 3) ** random.random() ** 3)
        other = int(random.integers(3, n + 1)) * is_clouds
        points = _points(random, n + other, (np.arange(n + other) >= n) * random.exponential(0.3))
        parts = [_ordered(random, part) for part in (points[:n], points[n:])[: 1 + is_clouds]]
        if all(map(_is_ordinary, parts)):
            count += 1
            pair = parts[:: random.choice([1, -1])] if is_clouds else parts[0].T
            condition = max(abs(points.mean(axis=0)) / points.std(axis=0))
            yield Drawn(*map(np.ascontiguousarray, pair), 1e-10 + 1e-13 * condition)
