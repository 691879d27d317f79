"""Dates and durations as whole numbers of one unit. NumPy's own conversions wrap around."""

import datetime
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

_DATES = (datetime.date, np.datetime64)
_DURATIONS = (datetime.timedelta, np.timedelta64)
_MICROSECOND = datetime.timedelta(microseconds=1)

_SECOND = 10**18
_ATTOSECONDS = {"W": 604_800 * _SECOND, "D": 86_400 * _SECOND, "h": 3_600 * _SECOND}
_ATTOSECONDS |= {"m": 60 * _SECOND, "s": _SECOND, "ms": 10**15, "us": 10**12, "ns": 10**9}
_ATTOSECONDS |= {"ps": 10**6, "fs": 10**3, "as": 1}
_MONTHS = {"Y": 12, "M": 1}


def is_null(value: Any) -> bool:
    if isinstance(value, np.datetime64 | np.timedelta64):
        return bool(np.isnat(value))
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def as_ticks(name: str, values: Sequence[Any]) -> tuple[list[int | None], Any] | None:
    """Objects that are all dates, or all durations, in their finest unit, with its dtype."""
    for kinds in (_DATES, _DURATIONS):
        present = (value for value in values if not is_null(value))
        if isinstance(next(present, None), kinds) and all(isinstance(v, kinds) for v in present):
            found = [_ticks(value) for value in values if not is_null(value)]
            finest = finest_unit(name, {unit for _, unit in found})
            ticks = (converted(count, unit, finest) for count, unit in found)
            return [None if is_null(value) else next(ticks) for value in values], finest
    return None


def _ticks(time: Any) -> tuple[int, Any]:
    if hasattr(time, "to_numpy"):  # pandas' own, with nanoseconds
        time = time.to_numpy()
    if isinstance(time, np.generic):
        return int(time.astype(np.int64)), time.dtype
    if isinstance(time, datetime.timedelta):
        return time // _MICROSECOND, np.dtype("m8[us]")
    if isinstance(time, datetime.datetime):
        epoch = datetime.datetime(1970, 1, 1, tzinfo=time.tzinfo and datetime.UTC)
        return (time - epoch) // _MICROSECOND, np.dtype("M8[us]")
    return (time - datetime.date(1970, 1, 1)).days, np.dtype("M8[D]")


def finest_unit(name: str, units: set[Any]) -> Any:
    """A dtype that counts all of these in whole numbers."""
    first, *others = units
    bases = {np.datetime_data(unit)[0] for unit in units}
    if not others:
        return first
    if bases <= _MONTHS.keys():
        return np.dtype(f"{first.kind}8[M]")
    if "generic" in bases or (first.kind == "m" and bases & _MONTHS.keys()):
        raise ValueError(
            f"the durations in {name} have no common unit: {', '.join(sorted(bases))}; convert "
            "them all to one unit, such as days"
        )
    step = math.gcd(*(_ATTOSECONDS.get(base, _ATTOSECONDS["D"]) for base in bases))
    base = next(base for base, size in _ATTOSECONDS.items() if size == step)
    return np.dtype(f"{first.kind}8[{base}]")


def converted(ticks: Any, unit: Any, finer: Any) -> Any:
    """A Python integer, or an array of them, in a finer unit."""
    if unit == finer:
        return ticks
    (base, count), finer_base = np.datetime_data(unit), np.datetime_data(finer)[0]
    if base in _MONTHS:
        months = ticks * count * _MONTHS[base]
        if finer_base == "M":
            return months
        # The calendar repeats every 400 years, which are 146,097 days.
        within = np.asarray(months % 4800, np.int64).astype("M8[M]").astype("M8[D]")
        ticks, base, count = months // 4800 * 146_097 + within.astype(int).astype(object), "D", 1
    return ticks * (count * _ATTOSECONDS[base] // _ATTOSECONDS[finer_base])
