"""The search for ksone, kstwo, quadct and ks2d1s. As part of suite 3, it must never change."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.validation._cases.case import Sample
from nr_port.validation._cases.draws import Draws
from nr_port.validation._cases.plans import Choice, Scale, Search, Sizes, Values
from nr_port.validation._cases.search import is_ordinary, scatter

_SIZES = (*range(1, 13), 16, 20, 25, 33, 40, 50, 64, 80, 100, 141, 200, 257, 500, 1000, 2049, 4000)
# √n·D, roughly, by which a sample is moved. From 0 to where D is 1 at any size.
_DISTANCE = Scale((0, 0.001, 0.3, 1, 2, 3.5, 6, 10, 20, 70))
_ORDER = Choice(("shuffled", "shuffled", "ascending", "descending"))
# A million ticks fit single precision, with room for an offset.
_TICKS = 2.0**20


def _spread(n: int, settings: dict[str, Any], draws: Draws) -> Array:
    """Over (0, 1). Even spacing gives the smallest D that there is."""
    return (np.arange(n) + 0.5) / n if settings["spacing"] == "even" else draws.uniform(n)


def _moved(values: Array, effective_n: float, settings: dict[str, Any]) -> Array:
    share = min(settings["distance"] / math.sqrt(effective_n), 1.01)
    kept = max(1 - share, 1 / 64)
    moves = {
        "up": values + share,
        "down": values - share,
        "towards 0": values * kept,
        "towards 1": 1 - (1 - values) * kept,
        "inwards": 0.5 + (values - 0.5) * kept,
    }
    return np.asarray(moves[settings["move"]])


def _ordered(values: Array, settings: dict[str, Any], draws: Draws) -> Array:
    if settings["order"] == "shuffled":
        return np.asarray(values[draws.order(len(values))])
    return np.sort(values)[:: 1 if settings["order"] == "ascending" else -1]


def _on_steps(values: Array, steps: float) -> Array:
    """As even numbers of ticks, so that one more tick is a value that cannot be shared."""
    return np.asarray(2 * np.floor(np.round(values * steps) / steps * _TICKS / 2))


def _one_sample(settings: dict[str, Any], draws: Draws) -> Values:
    n = settings["n"]
    steps = {"none": _TICKS, "some": n, "many": 5}[settings["ties"]]
    x = _on_steps(_moved(_spread(n, settings, draws), n, settings), steps) / _TICKS
    cdf = settings["cdf"]
    return _ordered(x, settings, draws) * (1 if cdf == "uniform" else 2), cdf


def _two_samples(settings: dict[str, Any], draws: Draws) -> Values:
    n, ties = settings["n"], settings["ties"]
    smaller = {
        "equal": n, "one less": n - 1, "half": n // 2, "two thirds": 2 * n // 3,
        "far less": math.isqrt(n), "one": 1,
    }[settings["smaller"]]  # fmt: skip
    n1, n2 = (n, max(smaller, 1))[:: settings["which first"]]
    x = _spread(n1, settings, draws)
    y = _moved(_spread(n2, settings, draws), n1 * n2 / (n1 + n2), settings)
    coarse = settings["steps"] or n
    x = _on_steps(x, coarse if ties in ("in x", "in each", "shared") else _TICKS)
    y = _on_steps(y, coarse if ties in ("in y", "in each", "shared") else _TICKS) + (
        ties != "shared"
    )
    offset, unit = settings["units"]
    return tuple(_ordered((each + offset * _TICKS) * unit, settings, draws) for each in (x, y))


def _plane(settings: dict[str, Any], draws: Draws) -> tuple[Array, Array]:
    """Over the square (−1, 1)²."""
    x, noise = 2 * draws.uniform(2 * settings["n"]).reshape(2, -1) - 1
    slope = settings["slope"]
    columns = {"x": x, "y": slope * x + (1 - abs(slope)) * noise}
    x, y = (
        _on_steps(v, 3 if k in settings["ties"] else _TICKS) / _TICKS for k, v in columns.items()
    )
    return x, y


def _around_an_origin(settings: dict[str, Any], draws: Draws) -> Values:
    (x, y), (i, j) = _plane(settings, draws), draws.below(settings["n"], 2)
    free = (2 * np.floor(draws.bell(2) * _TICKS / 4) + 1) / _TICKS
    origins = {
        "on a point": (x[i], y[i]),
        "on two points' lines": (x[i], y[j]),
        "above or below a point": (x[i], free[1]),
        "beside a point": (free[0], y[i]),
        "off the data": free,
        "outside": 3 * np.sign(free),
    }
    return *origins[settings["origin"]], x, y


def _against_a_model(settings: dict[str, Any], draws: Draws) -> Values | None:
    x, y = _plane(settings, draws)
    x = _on_steps(2 * _moved((x + 1) / 2, len(x), settings) - 1, _TICKS) / _TICKS
    width = 1 if settings["model"] == "quadvl" else 2
    is_fit = is_ordinary(x, y) and scatter(x, y, 1e-3) > 1e-3
    return (width * x, width * y, settings["model"]) if is_fit else None


_MOVE: dict[str, Any] = {
    "distance": _DISTANCE,
    "move": Choice(("up", "down", "towards 0", "towards 1", "inwards")),
}
_ON_A_LINE: dict[str, Any] = _MOVE | {
    "n": Sizes(_SIZES),
    "spacing": Choice(("random", "random", "even")),
    "order": _ORDER,
}
_IN_THE_PLANE: dict[str, Any] = {
    "slope": Choice((0, 0, 0.4, -0.4, 0.8, -0.8)),
    "ties": Choice(("", "", "x", "y", "xy")),
}
_OF_TWO_SAMPLES: dict[str, Any] = _ON_A_LINE | {
    "smaller": Choice(["equal"] * 3 + ["one less", "half", "two thirds"] * 2 + ["far less", "one"]),
    "which first": Choice((1, -1)),
    "ties": Choice(("none", "none", "none", "in x", "in y", "in each", "shared")),
    "steps": Choice((0, 0, 2, 5)),
    "units": Choice(((0, 2.0**-20), (-0.5, 2.0**-18), (-3, 1), (2, 2.0**-10), (0, 2.0**-45))),
}
_OF_ONE_SAMPLE: dict[str, Any] = _ON_A_LINE | {
    "ties": Choice(("none", "none", "none", "some", "many")),
    "cdf": Choice(["uniform"] * 5 + ["wide-uniform"]),
}
_ORIGINS = (
    "on a point", "on a point", "on two points' lines", "above or below a point", "beside a point",
    "off the data", "outside",
)  # fmt: skip
SEARCHES = {
    "ksone": Search(_OF_ONE_SAMPLE, _one_sample, 360),
    "kstwo": Search(_OF_TWO_SAMPLES, _two_samples, 400),
    "quadct": Search(
        _IN_THE_PLANE | {"n": Sizes(_SIZES[:-2]), "origin": Choice(_ORIGINS)},
        _around_an_origin,
        200,
    ),
    "ks2d1s": Search(
        _IN_THE_PLANE
        | _MOVE
        | {"n": Sizes(_SIZES[2:-3]), "model": Choice(["quadvl"] * 5 + ["wide"])},
        _against_a_model,
        150,
    ),
}


def _even(n: int, start: float = 0.5) -> Array:
    return (np.arange(n) + start) / n


def landmarks(target: str) -> list[Values]:
    """The ends of D's range: as near 0 as so many points allow, and 1."""
    sizes = (1, 2, 10, 100, 1000, 4000)
    if target == "ksone":
        return [(_even(n) + shift, "uniform") for n in sizes for shift in (0, 0.9, -1)]
    if target == "kstwo":
        return [(_even(n), _even(n, 0.75) + shift) for n in sizes for shift in (0, 2, -2)]
    return []


def large_samples(target: str) -> Iterator[Sample]:
    draws = Draws(f"large {target}")
    x, y = (_on_steps(draws.uniform(n), _TICKS) for n in (47_000, 46_000))
    if target == "ksone":
        label = "47,000 values, whose square passes 32 bits"
        yield Sample("edge", "large", "47000", label, (x / _TICKS, "uniform"))
    if target == "kstwo":
        label = "47,000 and 46,000 values, whose product passes 32 bits"
        yield Sample("edge", "large", "47000", label, (x, y + 5001))
