"""The searches that suite 4 adds, and which so must never change.

Each goes to an extreme that ordinary data reach, and that random data seldom do.
"""

import math
from itertools import product
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port._variants.targets import family_of
from nr_port.validation._cases.draws import Draws
from nr_port.validation._cases.plans import Choice, Scale, Search, Sizes, Values
from nr_port.validation._cases.routines import FROM_PAIRS
from nr_port.validation._cases.search import is_ordinary, scatter

_SIZES = (*range(3, 11), 12, 15, 19, 25, 30, 33, 40, 49, 50, 64, 100, 171, 300, 1000)
_ROWS = Choice(("shuffled", "sorted"))
_SIGN = Choice((1, -1))


def _rising(count: int, draws: Draws) -> Array:
    """Whole numbers with uneven steps, which both precisions hold exactly."""
    return np.cumsum(1.0 + draws.below(9, count))


def _arranged(x: Array, y: Array, settings: dict[str, Any], draws: Draws) -> Values:
    rows = draws.order(len(x)) if settings["rows"] == "shuffled" else np.argsort(x, kind="stable")
    return x[rows], settings["sign"] * y[rows] + 0.0


def _in_order(settings: dict[str, Any], draws: Draws) -> Values | None:
    """A perfect order, or one that a single change spoils."""
    n, relation = settings["n"], settings["relation"]
    levels = {"none": n, "one pair": n - 1, "many": max(2, min(5, n // 2))}[settings["ties"]]
    places = np.sort(np.concatenate([np.arange(levels), draws.below(levels, n - levels)]))
    x = _rising(levels, draws)[places]
    # Doubling is exact, so the book's own pearsn finds that r is 1, and not a little more.
    y = 2 * x if relation == "a line" else _rising(levels, draws)[places]
    if relation == "two rows exchanged":
        row = np.flatnonzero(np.diff(places))[draws.below(levels - 1, 1)[0]]
        y[[row, row + 1]] = y[[row + 1, row]]
    if relation == "one row astray":
        y[0] = y[-1] + 1
    if relation != "a line":
        y *= y / 64 + 1  # a bend, which keeps r from 1 by more than rounding could make up
    is_fit = relation == "a line" or (np.ptp(y) > 0 and scatter(x, y, 0) > 1e-3)
    return _arranged(x, y, settings, draws) if is_fit else None


def _near_a_line(settings: dict[str, Any], draws: Draws) -> Values | None:
    """1 − |r| is about half the square of the noise."""
    x = _rising(settings["n"], draws)
    y = x + settings["noise"] * np.ptp(x) / 3 * draws.bell(len(x))
    return _arranged(x, y, settings, draws) if scatter(x, y, 0) > 1e-12 else None


def _unrelated(settings: dict[str, Any], draws: Draws) -> Values | None:
    """A cloud that a quarter turn leaves as it is, so that all three coefficients are 0.

    A nudge then gives Pearson's r the wanted size, and an exchange gives the least rho and tau.
    """
    quarter, spare = divmod(settings["n"], 4)
    if not quarter:
        return None
    sizes = _rising(2 * quarter, draws)[draws.order(2 * quarter)]
    u, v = (np.ceil(sizes / sizes.max() * 3) if settings["ties"] else sizes).reshape(2, -1)
    centre = np.zeros(spare)
    x, y = np.concatenate([u, -v, -u, v, centre]), np.concatenate([v, u, -v, -u, centre])
    if settings["change"] == "a nudge":
        y[x.argmax()] += settings["r"] * float(x @ x) / x.max()
    if settings["change"] == "an exchange":
        order = np.argsort(y, kind="stable")
        place = np.argmin(np.where(np.diff(y[order]), abs(np.diff(x[order])), math.inf))
        y[order[[place, place + 1]]] = y[order[[place + 1, place]]]
    return _arranged(x, y, settings, draws)


def _in_long_runs(settings: dict[str, Any], draws: Draws) -> Values | None:
    """Nearly all the rows lie in a few runs of ties, as when most values are 0."""
    n, runs = settings["n"], settings["runs"]
    free = {"one": 1, "two": 2, "a few": 1 + n // 15}[settings["other rows"]]
    x = draws.bell(n)
    columns = {"x": x, "y": x + 2 * draws.bell(n)}
    for name, column in columns.items():
        ranks = np.argsort(np.argsort(column, kind="stable"), kind="stable").astype(float)
        if name in settings["columns"]:
            first = int(settings["place"] * free)
            inside = (first <= ranks) & (ranks < first + n - free)
            ranks[inside] = first + (ranks[inside] - first) * runs // (n - free)
        columns[name] = np.unique(ranks, return_inverse=True)[1].astype(float)
    x, y = columns.values()
    return _arranged(x, y, settings, draws) if is_ordinary(x, y) else None


_IN_ORDER: dict[str, Any] = {
    "n": Sizes(_SIZES),
    "relation": Choice(("a line", "a curve", "two rows exchanged", "one row astray")),
    "ties": Choice(("none", "none", "none", "one pair", "many")),
    "sign": _SIGN,
    "rows": _ROWS,
}
_NEAR_A_LINE: dict[str, Any] = {
    "n": Sizes((3, 3, 4, 5, 6, 8, 10, 15, 25, 50)),
    "noise": Scale((1e-5, 1e-4, 1e-3, 3e-3, 1e-2, 3e-2)),
    "sign": _SIGN,
    "rows": _ROWS,
}
_UNRELATED: dict[str, Any] = {
    "n": Sizes(_SIZES[1:]),
    "change": Choice(("none", "a nudge", "a nudge", "an exchange")),
    "r": Scale((5e-10, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 5e-5, 1e-4, 1e-3)),
    "ties": Choice((False, False, True)),
    "sign": _SIGN,
    "rows": _ROWS,
}
_IN_LONG_RUNS: dict[str, Any] = {
    "n": Sizes((6, 12, 20, 30, 60, 130, 270, 1400)),
    "other rows": Choice(("one", "two", "a few")),
    "runs": Choice((1, 1, 2, 3)),
    "columns": Choice(("x", "y", "xy")),
    "place": Choice((0, 0.5, 1)),
    "sign": _SIGN,
    "rows": _ROWS,
}


def _for_a_sort(target: str) -> Search:
    def make(settings: dict[str, Any], draws: Draws) -> Values | None:
        values = _in_long_runs(settings, draws)
        return values and FROM_PAIRS[target](*values)

    return Search(_IN_LONG_RUNS, make, 24)


def _depths(precision: str) -> Scale:
    """−ln of a tail: from where it nears the smallest number to far beyond."""
    if precision == "single":
        return Scale((60, 85, 105, 150, 400, 2000))
    return Scale((600, 700, 750, 1000, 2500, 20_000))


def _short(value: float) -> float:
    return float(f"{value:.4g}")


def _beta_corner(settings: dict[str, Any], draws: Draws) -> Values:
    """With a small and b large, the upper tail is about (1 − x)^b."""
    a, x = _short(settings["small"]), _short(settings["x"])
    # This is within 6% of −ln(1 − x), and rounds alike on every machine.
    b = _short(settings["depth"] * math.sqrt(1 - x) * (1 + x * x / 8) / x)
    return (b, a, 1 - x) if settings["mirrored"] else (a, b, x)


def _gamma_corner(settings: dict[str, Any], draws: Draws) -> Values:
    """The upper tail is about exp(−x), and the lower about x^a."""
    a, depth = _short(settings["small"]), settings["depth"]
    if settings["mirrored"]:
        return a, math.ldexp(1, -int(min(1.4427 * depth / a, settings["smallest power"])))
    return a, _short(depth + 6 * a)


def _corners(target: str, precision: str) -> Search:
    knobs: dict[str, Any] = {
        "small": Scale((1e-3, 0.03, 0.1, 0.5, 1, 1, 2, 5, 10)),
        "depth": _depths(precision),
        "mirrored": Choice((False, True)),
    }
    if target == "gammq":
        least = Choice([120 if precision == "single" else 1000])
        return Search(knobs | {"smallest power": least}, _gamma_corner, 60)
    x = Scale((0.01, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.95))
    return Search(knobs | {"x": x}, _beta_corner, 160)


def searches(target: str, precision: str) -> dict[str, Search]:
    """By the name of their group of cases."""
    if family_of(target) in ("pearson", "spearman", "kendall"):
        # In single precision, the book's own r can pass 1 on such data.
        has_lines = family_of(target) == "pearson" and precision == "double"
        return {
            "perfect": Search(_IN_ORDER, _in_order, 60),
            **({"near-line": Search(_NEAR_A_LINE, _near_a_line, 20)} if has_lines else {}),
            "near-zero": Search(_UNRELATED, _unrelated, 42),
            "long-ties": Search(_IN_LONG_RUNS, _in_long_runs, 24),
        }
    if target in ("crank", "sort2"):
        return {"long-ties": _for_a_sort(target)}
    return {"underflow": _corners(target, precision)} if target in ("betai", "gammq") else {}


def _diagonal(size: int, count: int, sign: int) -> Array:
    return count * np.eye(size)[::sign]


_TABLES = {
    "perfect": [_diagonal(*each) for each in product((2, 5), (3, 400), (1, -1))],
    "near-zero": [
        np.array([[count, count], [count, count + more]])
        for count, more in product((5, 1000, 10**6), (0, 1, -1))
    ],
}


def landmarks(target: str) -> dict[str, list[Values]]:
    """The cases that are written out, by the name of their group."""
    if target not in ("kendl2", "cntab1", "cntab2"):
        return {}
    return {group: [(table,) for table in tables] for group, tables in _TABLES.items()}


# Those at which the function has a limit, by the last part of the case's id.
INFINITE_ARGUMENTS: dict[str, dict[str, Values]] = {
    "betai": {"a": (math.inf, 2, 0.5), "b": (2, math.inf, 0.5)},
    "gammq": {"a": (math.inf, 2), "x": (2.5, math.inf)},
    "gammln": {"x": (math.inf,)},
    "erfcc": {"x": (math.inf,), "minus-x": (-math.inf,)},
    "probks": {"lam": (math.inf,)},
}
