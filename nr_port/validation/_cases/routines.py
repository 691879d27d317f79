"""The data of the cases for the book's other routines. As in fixed.py, they never change."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import Any

import numpy as np

from nr_port._book.inputs import Kind
from nr_port._book.routines import ROUTINES, Routine
from nr_port._support.types import Array
from nr_port.validation._cases.case import Sample
from nr_port.validation._cases.fixed import bell, paired


def _between(random: Random, low: float, high: float) -> float:
    return round(low + (high - low) * random.random(), 4)


def _table(random: Random, index: int) -> list[list[int]]:
    rows, columns = 2 + index % 3, 2 + index // 3 % 4
    return [[1 + int(12 * random.random()) for _ in range(columns)] for _ in range(rows)]


def _points(random: Random, index: int) -> tuple[list[float], list[float]]:
    return paired(
        str(random.random()), 5 + index % 12 * 9, bell(random), ["", "xy", "x"][index % 3]
    )


def _around_a_point(random: Random, index: int) -> tuple[Any, ...]:
    x, y = _points(random, index)
    return (x[0], y[0], x, y) if index % 4 else (0.25, -0.5, x, y)


def _beta(random: Random, index: int) -> tuple[float, float, float]:
    most = [3, 30][index % 2]
    b = 0.5 if index % 3 == 0 else _between(random, 0.5, most)
    return _between(random, 0.5, most), b, _between(random, 0.1, 0.99)


def _fraction(random: Random, index: int) -> tuple[float, float, float]:
    """Only where betai uses the fraction."""
    a, b, x = _beta(random, index)
    return a, b, round(x * (a + 1) / (a + b + 2), 4)


def _apart(x: Any, y: Any) -> tuple[Any, Any]:
    """Less the values of y that x shares, on which the book's kstwo goes wrong."""
    return x, np.array(y)[~np.isin(y, x)]


def _two_samples(random: Random, index: int) -> tuple[list[float], list[float]]:
    """Each may have ties of its own."""
    x, y = _points(random, index)[0], _points(random, index + 7 * (index % 2))[0]
    x, apart = _apart(x, [round(value + index % 4 / 4 + 1 / 64, 6) for value in y])
    return x, apart.tolist()


def _against_a_cdf(random: Random, index: int) -> tuple[list[float], str]:
    x = [round(0.5 + value / 4, 6) for value in _points(random, index)[0]]
    return ([2 * value for value in x], "wide-uniform") if index % 4 == 3 else (x, "uniform")


def _gamma(random: Random, index: int) -> tuple[float, float]:
    most = [3, 30, 150][index % 3]
    a = _between(random, 0.5, most) if index % 4 else math.ceil(2 * most * random.random()) / 2
    return a, round(abs(a + _between(random, -3, 6) * math.sqrt(a)), 4)


def _on_a_scale(label: str, points: int, *sizes: int) -> tuple[list[int], ...]:
    random = Random(label)
    return tuple([1 + int(points * random.random()) for _ in range(size)] for size in sizes)


def _by_kind(routine: Routine, random: Random, index: int) -> tuple[Any, ...]:
    """For a routine with no entry below: plain values of the kinds in its description."""

    def vector() -> list[float]:
        return _points(random, index)[0]

    draws: dict[Kind, Callable[[], Any]] = {
        "number": lambda: _between(random, -3, 3),
        "positive": lambda: _between(random, 0.5, 30),
        "nonnegative": lambda: _between(random, 0, 30),
        "unit": lambda: _between(random, 0, 1),
        "vector": vector,
        "sorted": lambda: sorted(vector()),
        "table": lambda: _table(random, index),
        "counts": lambda: _table(random, index),
        "model": lambda: "quadvl",
        "cdf": lambda: "uniform",
    }
    return tuple(draws[kind]() for kind in routine.arguments.values())


# From a random source and a case's number to ordinary arguments.
_ORDINARY: dict[str, Callable[[Random, int], tuple[Any, ...]]] = {
    "sort2": _points,
    "ksone": _against_a_cdf,
    "kstwo": _two_samples,
    "quadct": _around_a_point,
    "quadvl": lambda random, _: (_between(random, -1.4, 1.4), _between(random, -1.4, 1.4)),
    "ks2d1s": lambda random, i: (
        *([v / 3 for v in c] for c in _points(random, i)),
        "wide" if i % 4 == 3 else "quadvl",
    ),
    "betai": _beta,
    "betacf": _fraction,
    "gammln": lambda random, index: (_between(random, 0.01, [1, 10, 1000][index % 3]),),
    "gammq": _gamma,
    "erfcc": lambda random, index: (_between(random, -3, [1, 3, 8][index % 3]),),
    "probks": lambda random, index: (_between(random, 0.2, [1, 2, 5][index % 3]),),
}

_EDGES_OF_COUNTS: dict[str, tuple[Any, ...]] = {
    "one-row": ([[1, 2, 3]],),
    "diagonal": ([[5, 0], [0, 7]],),
    "empty-row": ([[4, 1, 3], [0, 0, 0], [2, 6, 3]],),
    "empty-column": ([[4, 0, 1], [2, 0, 6], [5, 0, 5]],),
    "independent": ([[2, 6], [5, 15]],),
    "total-over-32-bits": ([[2e9, 1e9], [1.5e9, 2e9]],),
    "many-cells": ([*_on_a_scale("many-cells", 40, *[40] * 40)],),
}
_EDGES: dict[str, dict[str, tuple[Any, ...]]] = {
    "crank": {"one-value": ([3],), "all-tied": ([7] * 400,), "signed-zeros": ([-1, -0.0, 0.0, 2],)},
    "sort2": {"one-value": ([3], [4]), "reversed": (list(range(900, 0, -1)), list(range(900)))},
    "kendl2": {
        "one-row": ([[1, 2, 3]],),
        "diagonal": ([[5, 0], [0, 7]],),
        "empty-row": ([[4, 1], [0, 0], [2, 6]],),
        "fractional": ([[2.5, 0.25], [1.5, 4]],),
        "huge-counts": ([[3e10, 1e10], [2e10, 5e10]],),
    },
    "cntab1": _EDGES_OF_COUNTS,
    "cntab2": _EDGES_OF_COUNTS,
    "ksone": {
        "one-value": ([0.25], "uniform"),
        "all-tied": ([0.5] * 9, "uniform"),
        "outside-the-range": ([2, 3, 5], "uniform"),
    },
    "kstwo": {
        "one-value-each": ([1], [2]),
        "far-apart": (list(range(30)), list(range(100, 140))),
        "against-itself": ([1, 2, 4, 7], [1, 2, 4, 7]),
        "against-itself-twice-over": ([1, 2, 4, 7], [1, 2, 4, 7] * 2),
        "all-tied": ([7] * 3, [7] * 8),
        "five-point-scale": _on_a_scale("five", 5, 200, 60),
        "two-point-scale": _on_a_scale("two", 2, 12, 40),
    },
    "quadct": {"one-point": (0, 0, [0], [0]), "signed-zeros": (-0.0, 0.0, [0.0, 1], [-0.0, 1])},
    "quadvl": {"corner": (1, -1), "far-outside": (-1e30, 1e30)},
    "ks2d1s": {
        "constant-x": ([0.5] * 4, [-0.5, 0, 0.25, 0.75], "quadvl"),
        "outside-the-square": ([2, 3, 5, 4], [3, 2, 6, 9], "quadvl"),
    },
    "betai": {
        "zero": (2, 3, 0),
        "one": (2, 3, 1),
        "deep-tail": (40, 0.5, 0.2),
        "large-a": (5e6, 0.5, 0.9999995),
        "slow-to-converge": (1e5, 1e5, 0.5),
    },
    "betacf": {"zero": (2, 3, 0), "slow-to-converge": (1e6, 1e6, 0.5)},
    "gammln": {"one": (1,), "two": (2,), "tiny": (1e-30,), "huge": (1e30,)},
    "gammq": {
        "zero": (3, 0),
        "at-the-switch": (4, 5),
        "deep-tail": (2, 70),
        "underflow": (2, 900),
        "small-a": (1e-6, 0.5),
        "slow-to-converge": (3e4, 3e4),
    },
    "erfcc": {"zero": (0,), "deep-tail": (9,), "underflow": (30,), "very-negative": (-30,)},
    "probks": {"zero": (0,), "small": (0.01,), "underflow": (30,)},
}

# The routines that share the search, with their arguments from its x and y.
FROM_PAIRS: dict[str, Callable[[Array, Array], tuple[Any, ...]]] = {
    "crank": lambda x, _: (np.sort(x, kind="stable"),),
    "sort2": lambda x, y: (x, y),
    "kstwo": lambda x, y: _apart(x, y[len(y) // 3 :]),
    "quadct": lambda x, y: (x[len(x) // 2], y[len(x) // 2], x, y),
}


def routine_samples(name: str, count: int, seed: int) -> Iterator[Sample]:
    ordinary = _ORDINARY.get(name) or partial(_by_kind, ROUTINES[name])
    for index in range(24):
        values = ordinary(Random(f"{name}{index}"), index)
        yield Sample("core", "ordinary", str(index), _described(values), values)
    for index in range(count):
        values = ordinary(Random(f"{seed}-{index}"), index)
        yield Sample("core", "random", f"{seed}-{index}", _described(values), values)
    for kind, values in _EDGES.get(name, {}).items():
        yield Sample(
            "edge", "limits", kind, f"{kind.replace('-', ' ')}: {_described(values)}", values
        )


def _described(values: tuple[Any, ...]) -> str:
    lists = [value for value in values if isinstance(value, list)]
    if not lists:
        return f"at {', '.join(map(str, values))}"
    if isinstance(lists[0][0], list):
        return f"a table of {len(lists[0])} by {len(lists[0][0])}"
    if len(lists) == 2 and len(lists[0]) != len(lists[1]):
        return f"{len(lists[0])} and {len(lists[1])} values"
    return f"{len(lists[0])} values, {'with' if len(set(lists[0])) < len(lists[0]) else 'no'} ties"
