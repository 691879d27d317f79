"""The ways in which the search varies a sample.

A dimension is a function that reshapes a draft, and a table of values for it. The first value is
the plain one. The data of a released suite must not change, so a new value has the next suite's
number as `since`. Use only arithmetic that rounds alike everywhere.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port.validation._cases.draws import Draws


@dataclass
class Draft:
    """Columns x and y, as they pass through each dimension in turn."""

    n: int
    real: type[np.floating[Any]]
    columns: dict[str, Array]
    # For two samples in the plane, which rows are the second's.
    is_second: Array
    # The columns that must come out with ties, and no other may; None where that is left open.
    tied: str | None = ""
    # Under 1 once a draft has come out perfectly correlated, and is made again.
    damping: float = 1


class Value(NamedTuple):
    setting: Any
    # For the case's label.
    phrase: str
    in_single: bool = True
    since: int = 2


class Dimension(NamedTuple):
    apply: Callable[[Draft, Any, Draws], None]
    values: dict[str, Value]


def _trend(draft: Draft, setting: tuple[float, float], draws: Draws) -> None:
    """The slope is fixed, or shrinks with n so that p stays of the same order."""
    fixed, in_standard_errors = setting
    rows = len(draft.is_second)
    slope = (fixed + in_standard_errors / math.sqrt(rows)) * draft.damping
    x = draws.bell(rows)
    draft.columns = {"x": x, "y": (slope * x + draws.bell(rows)) / math.sqrt(1 + slope * slope)}


_STRENGTHS = {
    "clear": (0.7, 0),
    "faint": (0, 0.3),
    "weak": (0, 3),
    "strong": (3, 0),
    "tight": (30, 0),
}
TRENDS = {
    f"{strength} {way}": Value((sign * fixed, sign * shrinking), f"a {strength} {way} trend")
    for strength, (fixed, shrinking) in _STRENGTHS.items()
    for way, sign in (("rising", 1), ("falling", -1))
}
TRENDS["line"] = Value((1000, 0), "a nearly perfect line", in_single=False)


def _few_ties(column: Array, draft: Draft, draws: Draws) -> None:
    """From one tied pair to many short runs, often at an end."""
    share, end = draws.uniform(2)
    places = draws.below(len(column) - 1, 1 + int(share * share * share * len(column) / 4))
    places[0] = 0 if end < 0.3 else len(column) - 2 if end < 0.6 else places[0]
    order = np.argsort(column, kind="stable")
    for place in np.sort(places):
        column[order[place + 1]] = column[order[place]]


def _long_run(column: Array, draft: Draft, draws: Draws) -> None:
    share, end = draws.uniform(2)
    length = min(max(2, int((0.4 + share / 2) * len(column))), len(column) - 1)
    start = int(min(max(3 * end - 1, 0), 1) * (len(column) - length))
    rows = np.argsort(column, kind="stable")[start : start + length]
    column[rows] = column[rows[length // 2]]


def _few_values(column: Array, draft: Draft, draws: Draws) -> None:
    choice, skew = draws.uniform(2)
    levels = min((2, 2, 3, 5, 5, 7, 11, 40)[int(8 * choice)], max(2, len(column) // 2))
    column[:] = np.clip(np.floor((column + 1.5 + skew) * levels / 4), 0, levels - 1)


def _two_values(column: Array, draft: Draft, draws: Draws) -> None:
    lower = max(1, int((0.1 + 0.8 * draws.uniform(1)[0]) * len(column)))
    column[:] = column >= np.sort(column)[lower]


def _ties(draft: Draft, setting: tuple[Any, str], draws: Draws) -> None:
    merge, draft.tied = setting
    if merge is not None:
        for name in setting[1]:
            merge(draft.columns[name], draft, draws.apart(name))
    elif draft.tied:
        rows = len(draft.is_second)
        copies, originals = draws.below(rows, 2 * (1 + rows // 3)).reshape(2, -1)
        for column in draft.columns.values():
            for copy, original in zip(copies.tolist(), originals.tolist(), strict=True):
                column[copy] = column[original]


def _placed(words: str, columns: str) -> str:
    return f"{words} in both x and y" if columns == "xy" else f"{words} in {columns} only"


_KINDS_OF_TIES = {
    "a few ties": _few_ties,
    "a long run of ties": _long_run,
    "few distinct values": _few_values,
}
TIES = {
    "none": Value((None, ""), "no ties"),
    **{
        f"{words} in {columns}": Value((merge, columns), _placed(words, columns))
        for columns in ("xy", "x", "y")
        for words, merge in _KINDS_OF_TIES.items()
    },
    "repeated rows": Value((None, "xy"), "repeated rows"),
    "two values in xy": Value((_two_values, "xy"), _placed("just two values", "xy"), since=3),
}


def _units(name: str, draft: Draft, setting: tuple[float, float, float], draws: Draws) -> None:
    """Values become (centre + a whole number of ticks)/divisor, keeping their order and ties."""
    centre, ticks_in_range, divisor = setting
    distinct, places = np.unique(draft.columns[name], return_inverse=True)
    # Never fewer ticks than rows, lest a long column with few values be all offset.
    spread = ticks_in_range and max(ticks_in_range, 2 * len(places))
    if draft.real is np.float32 and spread > 1e6:
        centre, spread, divisor = (part / 100 for part in (centre, spread, divisor))
    middle, width = (distinct[0] + distinct[-1]) / 2, (distinct[-1] - distinct[0]) or 1
    steps = np.arange(len(distinct))
    ticks = np.maximum.accumulate(np.round((distinct - middle) / width * spread) - steps) + steps
    draft.columns[name] = ((centre + ticks) / divisor).astype(draft.real)[places]


def _units_of(name: str) -> dict[str, Value]:
    stamps = f"Unix time stamps in {name}, in"
    return {
        "plain": Value((0, 5e6, 1e6), f"{name} near 0"),
        "counts": Value((0, 0, 1), f"{name} counting up from 0"),
        "shares": Value((5e6, 9e6, 1e7), f"{name} between 0 and 1"),
        "negative": Value((-8e6, 5e6, 1e5), f"only negative values in {name}"),
        "tiny": Value((0, 5e6, 1e12), f"tiny values in {name}"),
        "huge": Value((0, 5e6, 3e-7), f"huge values in {name}", in_single=False),
        "thousands": Value((1e6, 5e6, 1e3), f"{name} in the thousands"),
        "years": Value((2e6, 2e4, 1e3), f"{name} near 2000, like years"),
        "seconds": Value((1.7e9, 50, 1), f"{stamps} whole seconds", in_single=False),
        "hour": Value((1.7e12, 4e6, 1e3), f"{stamps} fractions of a second", in_single=False),
        "whole": Value((6e15, 1e13, 1), f"whole numbers in {name} near 2^53", in_single=False),
    }


def _outlier(column: Array, draws: Draws) -> None:
    size, place, sign = draws.uniform(3)
    row = int(min(max(2 * place - 0.5, 0), 1) * (len(column) - 1))
    times = 20 if column.dtype == np.float32 or size < 0.5 else 1e5
    column[row] += math.copysign(times, sign - 0.5) * np.ptp(column)


def _neighbours(column: Array, draws: Draws) -> None:
    """Values one step of the precision apart, which must not be taken for ties."""
    order = np.argsort(column, kind="stable")
    for place in np.unique(draws.below(len(column) - 2, 1 + len(column) // 10)):
        lower = column[order[place]]
        # Beside 0 the next number is subnormal, which is an edge case.
        column[order[place + 1]] = np.nextafter(lower, column.dtype.type(np.inf)) if lower else (
            np.finfo(column.dtype).eps * column[order[-1]]
        )  # fmt: skip


def _signed_zeros(column: Array, draws: Draws) -> None:
    """The tie nearest 0 becomes −0 and 0 by turns. With no tie, one value becomes −0."""
    distinct, counts = np.unique(column, return_counts=True)
    choices = distinct[counts > 1] if counts.max() > 1 else distinct
    rows = np.flatnonzero(column == choices[np.argmin(abs(choices))])
    column[rows] = 0.0
    column[rows[::2]] = -0.0


MISSING_CODES = (-999, -9999, 9999, -99.99, 99, 999, -99, -9, -1, 99999, -999.9, 32767, -32768)
_HUGE_CODES = (2**31 - 1, -(2**31), 1e20, 1e30, -1e30, 9.969209968386869e36)


def _missing_codes(column: Array, draws: Draws) -> None:
    codes = np.array(
        MISSING_CODES + _HUGE_CODES * int(draws.uniform(1)[0] < 0.3 and column.itemsize > 4)
    )
    chosen = codes[draws.order(len(codes))][: max(1, len(column) // 4)].astype(column.dtype)
    chosen = chosen[~np.isin(chosen, column)]
    column[draws.order(len(column))[: len(chosen)]] = chosen


def _oddity(draft: Draft, setting: tuple[Any, str], draws: Draws) -> None:
    change, columns = setting
    for name in columns:
        change(draft.columns[name], draws.apart(name))


_KINDS_OF_ODDITY = {
    "an outlier": (_outlier, ("x", "y")),
    "very close neighbours": (_neighbours, ("x", "y", "xy")),
    "signed zeros": (_signed_zeros, ("x", "y", "xy")),
    "values like missing codes": (_missing_codes, ("x", "y")),
}
ODDITIES = {
    "none": Value((None, ""), "no odd values"),
    **{
        f"{words} in {columns}": Value((change, columns), _placed(words, columns))
        for words, (change, places) in _KINDS_OF_ODDITY.items()
        for columns in places
    },
}


def _order(draft: Draft, setting: tuple[str, int, bool], draws: Draws) -> None:
    keys, direction, is_one_astray = setting
    if not keys:
        return
    rows = np.lexsort([direction * draft.columns[name] for name in reversed(keys)])
    if is_one_astray:
        rows = np.roll(rows, 1 if draws.uniform(1)[0] < 0.5 else -1)
    draft.columns = {name: column[rows] for name, column in draft.columns.items()}
    draft.is_second = draft.is_second[rows]


ORDERS = {
    "shuffled": Value(("", 1, False), "rows in no order"),
    **{
        f"{name} {way}": Value((name, sign, False), f"{name} in {way} order")
        for name in "xy"
        for way, sign in (("ascending", 1), ("descending", -1))
    },
    **{f"{name} nearly": Value((name, 1, True), f"{name} sorted but for one row") for name in "xy"},
}
ORDERS["x then y"] = Value(("xy", 1, False), "rows sorted by x, then y")


def _sizes(draft: Draft, setting: tuple[Callable[[int], int], bool], draws: Draws) -> None:
    smaller, is_first_smaller = setting
    rows = np.arange(draft.n + max(3, smaller(draft.n)))
    draft.is_second = (rows >= draft.n) != is_first_smaller


_SMALLER: dict[str, Callable[[int], int]] = {
    "one point smaller": lambda n: n - 1,
    "half the size": lambda n: n // 2,
    "far smaller": lambda n: 2 + math.isqrt(n),
}
BALANCES = {
    "equal": Value((lambda n: n, False), "samples of equal size"),
    **{
        f"{which} {words}": Value((smaller, which == "first"), f"the {which} sample {words}")
        for words, smaller in _SMALLER.items()
        for which in ("second", "first")
    },
    "second of three": Value((lambda n: 3, False), "three points in the second sample", since=3),
    "first of three": Value((lambda n: 3, True), "three points in the first sample", since=3),
}


def _shift(draft: Draft, setting: tuple[float, float, float], draws: Draws) -> None:
    in_x, in_y, flip = setting
    x, y = draft.columns.values()
    x[draft.is_second] += in_x * draft.damping
    y[draft.is_second] = flip * y[draft.is_second] + in_y * draft.damping


SHIFTS = {
    "none": Value((0, 0, 1), "samples from one distribution"),
    "slight": Value((0.15, 0, 1), "samples slightly apart"),
    "up": Value((-0.4, 0.5, 1), "one sample to the upper left"),
    "right": Value((0.5, 0.4, 1), "one sample to the upper right"),
    "far": Value((-3, -1, 1), "samples far apart"),
    "crossed": Value((0, 0, -1), "samples with opposite trends"),
    "disjoint": Value((9, 9, 1), "samples that do not overlap", since=3),
}


def _shared(draft: Draft, share: float, draws: Draws) -> None:
    if not share:
        return
    first, second = np.flatnonzero(~draft.is_second), np.flatnonzero(draft.is_second)
    count = max(1, int(share * min(len(first), len(second))))
    for column in draft.columns.values():
        column[second[:count]] = column[first[:count]]
    draft.tied = None


_SHARED = "points shared between the samples"
SHARING = {
    "none": Value(0, "no point shared between the samples"),
    "one": Value(1e-9, "one point shared between the samples"),
    "many": Value(0.6, f"many {_SHARED}"),
    "nearly all": Value(0.9999, f"all but one of the {_SHARED}", since=3),
}

# In the order in which they are applied.
OF_CLOUDS = {
    "balance": Dimension(_sizes, BALANCES),
    "trend": Dimension(_trend, TRENDS),
    "shift": Dimension(_shift, SHIFTS),
    "ties": Dimension(_ties, TIES),
    "units of x": Dimension(partial(_units, "x"), _units_of("x")),
    "units of y": Dimension(partial(_units, "y"), _units_of("y")),
    "oddity": Dimension(_oddity, ODDITIES),
    "sharing": Dimension(_shared, SHARING),
    "order": Dimension(_order, ORDERS),
}
_ONLY_CLOUDS = ("balance", "shift", "sharing")
OF_PAIRS = {name: found for name, found in OF_CLOUDS.items() if name not in _ONLY_CLOUDS}
