"""Random samples, far more than the suite has, and made with none of its code."""

from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from scipy import special

SAMPLES, POINTS = 10_000, 100_000
# Of a pair of columns, and of a sample in the plane.
LARGEST = {False: 10_000, True: 3_000}


class Drawn(NamedTuple):
    # As the validator's subjects take them, less a cdf.
    arguments: tuple[Any, ...]
    # Two right programs may differ by this much in a statistic.
    tolerance: float = 1e-10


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


def _of_a_statistic(random: Any, is_clouds: bool) -> Iterator[Drawn]:
    while True:
        n = int(3 * (LARGEST[is_clouds] / 3) ** random.random() ** 3)
        other = int(random.integers(3, n + 1)) * is_clouds
        points = _points(random, n + other, (np.arange(n + other) >= n) * random.exponential(0.3))
        parts = [_ordered(random, part) for part in (points[:n], points[n:])[: 1 + is_clouds]]
        if all(map(_is_ordinary, parts)):
            pair = parts[:: random.choice([1, -1])] if is_clouds else parts[0].T
            condition = max(abs(points.mean(axis=0)) / points.std(axis=0))
            yield Drawn(tuple(map(np.ascontiguousarray, pair)), 1e-10 + 1e-13 * condition)


def _parameter(random: Any) -> float:
    """Half a number of degrees of freedom, or any positive number."""
    value = 10 ** random.uniform(-1.5, random.choice([1, 2.5, 6.5]))
    return float(np.ceil(2 * value) / 2 if random.random() < 0.5 else value)


def _tail(random: Any) -> float:
    small = 10 ** -random.uniform(0, random.choice([3, 15, 280]))
    return float(random.choice([random.random(), small, small, 1 - max(small, 1e-12)]))


def _beta(random: Any) -> tuple[float, ...]:
    a, b = _parameter(random), _parameter(random) if random.random() < 0.8 else 0.5
    x = special.betaincinv(a, b, _tail(random)) if random.random() < 0.7 else random.random()
    return a, b, float(np.nan_to_num(x)) if random.random() < 0.99 else float(random.integers(2))


def _gamma(random: Any) -> tuple[float, ...]:
    a = _parameter(random)
    x = (
        special.gammainccinv(a, _tail(random))
        if random.random() < 0.7
        else 10 ** random.uniform(-4, 4)
    )
    return a, float(np.nan_to_num(x)) if random.random() < 0.99 else 0.0


def _table(random: Any) -> tuple[Any, ...]:
    while True:
        shape = (2 * 10 ** (random.random(2) ** 2)).astype(int)
        rows, columns = (random.dirichlet([random.choice([0.4, 5])] * side) for side in shape)
        total = int(10 ** random.uniform(0.6, 6.8))
        shares = np.outer(rows, columns) * np.exp(
            random.normal(size=shape) * min(1, 10 ** random.uniform(0, 2) / total**0.5)
        )
        table = random.multinomial(total, shares.ravel() / shares.sum()).reshape(shape)
        if min(table.any(axis=0).sum(), table.any(axis=1).sum()) > 1:
            return (table.astype(float),)


def _on_a_line(random: Any) -> Any:
    n = int(5000 ** random.random() ** 2)
    values = random.random(n) * random.choice([1, random.uniform(0.5, 1.3)])
    values += random.normal() * random.choice([0, 0.03, 0.3])
    values = np.round(values * n**0.5) / n**0.5 if random.random() < 0.3 else values
    return np.sort(values) if random.random() < 0.1 else values


def _two_samples(random: Any) -> tuple[Any, ...]:
    """With no value in common, on which the book's kstwo is wrong, and so an edge case."""
    x, y = _on_a_line(random), _on_a_line(random)
    y = np.resize(y, len(x)) + random.normal(size=len(x)) / 50 if random.random() < 0.3 else y
    return x, y + 1e-7


_OF_A_FUNCTION = {
    "betai": _beta,
    "gammq": _gamma,
    "erfcc": lambda random: (
        float(
            random.choice([random.uniform(-6, 28), random.normal() * 10 ** random.uniform(-6, 1)])
        ),
    ),
    "gammln": lambda random: (_parameter(random),),
    "probks": lambda random: (10 ** random.uniform(-2, 1.4),),
}
_OF_A_ROUTINE = {
    "cntab1": _table,
    "kendl2": _table,
    "ksone": lambda random: (_on_a_line(random),),
    "kstwo": _two_samples,
}


def samples(target: str) -> list[Drawn]:
    random = np.random.default_rng(1)
    if draw := (_OF_A_FUNCTION | _OF_A_ROUTINE).get(target):
        return [Drawn(draw(random)) for _ in range(POINTS if target in _OF_A_FUNCTION else SAMPLES)]
    with np.errstate(all="ignore"):
        return list(islice(_of_a_statistic(random, target == "ks2d"), SAMPLES))
