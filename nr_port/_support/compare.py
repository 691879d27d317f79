"""Measures one floating-point result against another, or against the true value."""

import math
from typing import Any

import numpy as np


def same_bits(first: Any, second: Any) -> bool:
    """-0 differs from 0. All NaNs are alike, since processors choose their bits differently."""
    return float(first).hex() == float(second).hex()


def right_digits(got: Any, true: Any) -> float:
    """−log10 of the relative error, and at least 0. Infinite when `got` is exactly `true`."""
    from mpmath import mp

    got, true = mp.mpf(float(got)), mp.mpmathify(true)
    if got == true or (mp.isnan(got) and mp.isnan(true)):
        return math.inf
    if true == 0 or not (mp.isfinite(got) and mp.isfinite(true)):
        return 0.0
    return max(0.0, float(-mp.log10(abs((got - true) / true))))


def ulps_from(got: Any, true: Any, real: type[np.floating[Any]]) -> float:
    """The error in units of the last place, as that precision spaces numbers near `true`."""
    from mpmath import mp

    if right_digits(got, true) == math.inf:
        return 0.0
    if not (math.isfinite(got) and mp.isfinite(true)):
        return math.inf
    info = np.finfo(real)
    exponent = mp.frexp(true)[1] - 1 if true else info.minexp
    return float(mp.ldexp(abs(mp.mpf(float(got)) - true), info.nmant - max(exponent, info.minexp)))


def steps_apart(got: Any, book: Any, real: type[np.floating[Any]]) -> float:
    """How many numbers of that precision apart two outputs are, at their worst."""
    if isinstance(book, list):
        same_length = isinstance(got, list) and len(got) == len(book) and None not in got
        return max(map(steps_apart, got, book, [real] * len(book))) if same_length else math.inf
    if same_bits(got, book):
        return 0
    if got != got or book != book:
        return math.inf
    with np.errstate(over="ignore"):
        rounded = np.array([got, book], real)
    places = [
        int(abs(value).view(f"i{rounded.itemsize}")) * (-1 if value < 0 else 1) for value in rounded
    ]
    # Less than a step: the other zero, or more bits than the precision has.
    return abs(places[0] - places[1]) or 0.5


def format_steps(steps: float) -> str:
    return "<1" if 0 < steps < 1 else "n/a" if steps == math.inf else f"{steps:.6g}"


def format_digits(digits: float) -> str:
    """Rounded down, so as never to claim more than is so."""
    return "exact" if digits == math.inf else f"{math.floor(10 * digits) / 10:.1f}"
