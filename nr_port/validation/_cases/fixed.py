"""Suite 1's data for correlations and two-dimensional tests, each chosen for a purpose.

Users' known-failures files and exported vectors hold these, so none may ever change.
"""

import math
from collections.abc import Iterator
from random import Random
from typing import Any

import numpy as np

from nr_port.textbook import load
from nr_port.validation._cases.case import Sample
from nr_port.validation._cases.search import is_ordinary


def bell(random: Random) -> float:
    """Roughly normal. Only `random()` is sure to be the same in every version of Python."""
    return (random.random() + random.random() + random.random() - 1.5) * 2


def paired(seed: str, n: int, slope: float, ties: str = "") -> tuple[list[float], list[float]]:
    """Correlated columns, rounded coarsely where named in `ties`. Never constant or perfect."""
    random = Random(seed)
    while True:
        x = [bell(random) for _ in range(n)]
        y = [slope * value + bell(random) for value in x]
        x = [float(round(1.5 * v)) if "x" in ties else round(v, 6) for v in x]
        y = [float(round(1.5 * v)) if "y" in ties else round(v, 6) for v in y]
        tied = ("x" if len(set(x)) < n else "") + ("y" if len(set(y)) < n else "")
        if tied == ties and is_ordinary(x, y):
            return x, y


_TWINNED = {
    "swapped": [
        "ties-in-x-falling-9",
        "ties-in-x-rising-60",
        "units-years",
        "units-times",
        "units-close",
    ],
    "negated": ["distinct-rising-8", "distinct-rising-30", "ties-in-both-rising-60"],
}


def core_pairs(precision: str) -> Iterator[Sample]:
    """Some come again, changed in a way that must not change p."""
    originals = {f"{sample.group}-{sample.name}": sample for sample in _originals(precision)}
    yield from originals.values()
    for how, names in _TWINNED.items():
        for name in filter(originals.__contains__, names):
            x, y = originals[name].values
            values = (y, x) if how == "swapped" else (x, [0 - value for value in y])
            yield Sample(
                "core", "twins", f"{how}-{name}", f"{originals[name].label}, {how}", values
            )


def _originals(precision: str) -> Iterator[Sample]:
    signs = {"rising": 0.6, "falling": -0.6}
    for n in (3, 4, 5, 8, 10, 15, 30, 64, 150, 300):
        for sign, slope in signs.items():
            name, label = f"{sign}-{n}", f"{n} distinct points with a {sign} trend"
            yield Sample("core", "distinct", name, label, paired(name, n, slope * min(1, 40 / n)))
    for ties, where in (("x", "x"), ("y", "y"), ("xy", "both")):
        for n, sign in (
            (6, "rising"),
            (9, "falling"),
            (25, "falling"),
            (60, "rising"),
            (200, "rising"),
        ):
            name, label = f"{sign}-{n}", f"{n} points with ties in {where}"
            yield Sample(
                "core", f"ties-in-{where}", name, label, paired(ties + name, n, signs[sign], ties)
            )
    for sign, slope in signs.items():
        label = "a strong relation, whose p is far below 1e-16"
        yield Sample("core", "small-p", sign, label, paired(sign, 100, 3 * slope))

    x, y = paired("units", 40, 0.7)
    years = [2000 + 3 * value for value in x]
    yield Sample("core", "units", "years", "x near 2000, like years", (years, y))
    mixed = [value * 1e-4 for value in x], [value * 1e5 for value in y]
    yield Sample("core", "units", "mixed", "x in tiny units and y in large ones", mixed)
    heights = [170 + 1.5 * value for value in x]
    yield Sample("core", "units", "heights", "x near 170, like heights", (heights, y))
    close = [value * 1e-12 for value in x], [value * 1e6 for value in y]
    yield Sample("core", "units", "close", "values of x only 1e-13 apart", close)
    yield Sample("core", "small-p", "strong", "a nearly perfect line", paired("strong", 25, 30))
    if precision == "double":
        times = [1.7e9 + 1000 * value for value in x]
        yield Sample("core", "units", "times", "an hour of Unix time stamps", (times, y))
    binary = [float(v > 0) for v in x], [float(v > 0.5) for v in y]
    yield Sample("core", "ties-in-both", "binary", "two yes-or-no columns", binary)

    published = [
        ("twinning", "latitude", "dzt_rate"),
        ("auto", "mpg", "price"),
        ("auto", "mpg", "rep78"),
    ]
    for name, *columns in published + [("anscombe", f"x{k}", f"y{k}") for k in range(1, 5)]:
        table = np.array([load(name)[column] for column in columns])
        values = tuple(table[:, ~np.isnan(table).any(axis=0)].tolist())
        label = f"{' and '.join(columns)} of the {name} data"
        yield Sample("core", "published", f"{name}-{columns[1]}", label, values)


def edge_pairs(precision: str) -> Iterator[Sample]:
    x, y = [1.0, 2.0, 4.0, 7.0, 11.0], [3.0, 1.0, 6.0, 5.0, 9.0]
    info = np.finfo(np.float32 if precision == "single" else np.float64)
    ulp, nan, inf = float(info.eps), math.nan, math.inf
    offset, huge, tiny = (4e5, 1e22, 1e-24) if precision == "single" else (4e12, 1e170, 1e-180)

    def edge(group: str, name: str, label: str, a: Any, b: Any = y, **options: Any) -> Sample:
        return Sample("edge", group, name, label, (list(a), list(b)), options)

    def times(factor: float, values: list[float] = x) -> list[float]:
        return [factor * value for value in values]

    yield edge("offset", "large", "a large offset, which cancels", [offset + v for v in x])
    yield edge("offset", "few-ulps", "a spread of a few ulps", [1 + ulp * v for v in x[:4]], y[:4])
    yield edge("offset", "one-ulp", "a spread of one ulp", [1, 1, 1, 1 + ulp], [2, 2, 2, 5])
    yield edge("scale", "huge", "squares that overflow", times(huge), times(huge, y))
    yield edge("scale", "largest", "a sum that overflows", times(float(info.max) / 12))
    yield edge("scale", "tiny", "products that underflow", times(tiny), times(tiny, y))
    yield edge("scale", "subnormal", "subnormal numbers", times(float(info.smallest_subnormal)))
    yield edge("perfect", "itself", "a column against itself", x, x)
    yield edge("perfect", "reversed", "a column against its negative", x, times(-0.1))
    yield edge("perfect", "none", "no association, where p is 1", [1, 2, 3, 4], [2, 4, 1, 3])
    yield edge("degenerate", "two-rows", "two rows, so no degrees of freedom", [2, 9], [5, 1])
    yield edge("degenerate", "one-row", "one row, which has no correlation", [2], [5])
    yield edge("degenerate", "constant", "a constant column", [4] * 5)
    yield edge("degenerate", "inexact", "constants that binary cannot hold", [0.1] * 3, [0.7] * 3)
    yield edge("degenerate", "zeros", "-0 and 0, which are tied", [0.0, -0.0, 1, -0.0, 2])
    steps = [float(k) for k in range(60)]
    nearly = [1000 * k + k % 2 for k in steps]
    yield edge("tail", "deep", "a p near the bottom of the range", steps[:20], nearly[:20])
    yield edge("tail", "underflow", "a p too small to hold", *paired("underflow", 900, 9))
    yield edge(
        "tail", "tied", "ties that change the variance", [0] * 5 + [1] * 2, [0] * 4 + [1, 1, 2]
    )
    yield edge("missing", "nan", "a NaN, which has no rank", [3, 1, nan, 7, 5], [2, 1, 9, 4, 6])
    yield edge(
        "missing", "both", "NaNs among ties", [1, 4, 4, nan, 6, 9, 2], [2, 3, 8, 5, nan, 7, 3]
    )
    yield edge("missing", "constant", "a constant once NaN is gone", [4] * 4 + [9], [*y[:4], nan])
    yield edge("missing", "infinite", "infinities, which have ranks", [-inf, 1, 2, 3, inf])
    masks = {"mask": [0, 0, 0, 0, 0, 1, 0], "mask_y": [0, 0, 0, 0, 0, 0, 1]}
    yield edge(
        "types", "masked", "masks that differ between columns", [*x, 99, 5], [*y, 0, 99], **masks
    )
    levels = ["cold", "mild", "hot"]
    yield edge("types", "ordered", "ordered categories", [0, 1, 2, 1, 0], levels=levels)
    yield edge("types", "float32", "float32 input", [2**24 + 2 * v for v in x], dtype="float32")
    yield edge("types", "float16", "float16 input", times(512), dtype="float16")
    yield edge("types", "int8", "int8 input", [-120, -7, 5, 100, 127], dtype="int8")
    if precision == "double":
        big = [2**53 + step for step in (0, 1, 3, 4, 5)]
        yield edge("types", "int64", "integers that doubles would merge", big, dtype="int64")


def large_pairs() -> Iterator[Sample]:
    for n in (1000, 5000):
        order = Random(n)
        y = sorted(range(n), key=lambda i: i / n + 20 * order.random())
        label = f"{n:,} rows, whose products of counts pass 32 bits"
        yield Sample("edge", "large", str(n), label, (list(range(n)), y))
    # Mostly in order, which lets compiled quadratic code finish.
    n = 93_000
    y = [(i + 9000) % n for i in range(n)]
    yield Sample(
        "edge", "large", str(n), "93,000 rows, whose pairs pass 32 bits", (list(range(n)), y)
    )


def random_pairs(count: int, seed: int) -> Iterator[Sample]:
    for index in range(count):
        name = f"{seed}-{index}"
        random = Random(name)
        n, slope = int(5 * 50 ** random.random()), bell(random)
        ties = ["", "x", "y", "xy"][index % 4]
        yield Sample("core", "random", name, f"{n} generated points", paired(name, n, slope, ties))


def cloud(
    seed: str, n: int, shift: float = 0, slope: float = 0.4, ties: str = ""
) -> list[list[float]]:
    return [[x + shift, y] for x, y in zip(*paired(seed, n, slope, ties), strict=True)]


def two_clouds(name: str, n1: int, n2: int, shift: float, ties: str = "") -> tuple[Any, ...]:
    return cloud(f"a{name}", n1, 0, 0.4, ties), cloud(f"b{name}", n2, shift, -0.3, ties)


def core_clouds(precision: str) -> Iterator[Sample]:
    sizes = [(4, 5, 1), (7, 6, 0), (12, 30, -1), (40, 25, 0), (60, 60, 1), (200, 150, 0)]
    for ties, group in (
        ("", "distinct"),
        ("x", "ties-in-x"),
        ("y", "ties-in-y"),
        ("xy", "ties-in-both"),
    ):
        for n1, n2, shift in sizes[1::2] if len(ties) == 1 else sizes:
            name, label = f"{n1}-{n2}", f"samples of {n1} and {n2}, {group.replace('-', ' ')}"
            yield Sample("core", group, name, label, two_clouds(ties + name, n1, n2, shift, ties))
    yield Sample("core", "small-p", "apart", "samples far apart", two_clouds("apart", 70, 70, 4))
    if precision == "double":
        times = tuple([[1.7e9 + 50 * x, y] for x, y in c] for c in two_clouds("times", 20, 16, 0))
        yield Sample("core", "units", "times", "a few minutes of Unix time stamps", times)
    borders = [[0, 0], [1, 2], [2, 1], [2, 2]], [[1, 1], [1, 2], [3, 0]]
    yield Sample("core", "ties-in-both", "borders", "a different D under each border rule", borders)
    points = np.column_stack([load("sn1987a")[name] for name in ("time_s", "energy_mev")]).tolist()
    yield Sample(
        "core", "published", "sn1987a", "the supernova's neutrinos", (points[:11], points[11:])
    )


def edge_clouds(precision: str) -> Iterator[Sample]:
    a, b = two_clouds("edge", 12, 9, 1, "xy")
    offset, huge, tiny = (4e5, 1e22, 1e-24) if precision == "single" else (4e12, 1e170, 1e-180)
    for name, factor, shift in (("huge", huge, 0), ("tiny", tiny, 0), ("offset", 1, offset)):
        moved = tuple((np.multiply(points, factor) + shift).tolist() for points in (a, b))
        yield Sample("edge", "scale", name, f"{name} coordinates", moved)
    yield Sample("edge", "degenerate", "identical", "a sample against itself", (a, a))
    yield Sample("edge", "degenerate", "constant", "a constant x", ([[1, y] for _, y in a], b))
    yield Sample("edge", "degenerate", "line", "points on a line", ([[x, 2 * x] for x, _ in a], b))
    yield Sample("edge", "missing", "nan", "a NaN, which has no quadrant", ([*a, [math.nan, 0]], b))
    yield Sample(
        "edge", "large", "1000", "samples of 1,000 and 800", two_clouds("large", 1000, 800, 0)
    )


def random_clouds(count: int, seed: int) -> Iterator[Sample]:
    for index in range(count):
        name = f"{seed}-{index}"
        random = Random(name)
        n1, n2 = (int(5 * 20 ** random.random()) for _ in range(2))
        values = two_clouds(name, n1, n2, index % 2, ["", "x", "y", "xy"][index // 2 % 4])
        yield Sample("core", "random", name, f"generated samples of {n1} and {n2}", values)
