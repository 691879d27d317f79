"""The functions that a condition may call, under Stata's names."""

import datetime
import functools
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from nr_port.tables._options import TableError, quoted
from nr_port.tables._selection.values import (
    Operand,
    Value,
    compare,
    constant,
    countable,
    derived,
    is_true,
    numeric,
    truth_value,
)
from nr_port.tables._values.dates import DateError, date_parts, to_dates
from nr_port.tables._values.scales import DAY, PERIODS, STATA_SCALES, TICKS

_EXAMPLES = {
    "c": "31jan2024 13:30", "d": "31jan2024", "w": "2024w5", "m": "2024m1", "q": "2024q1",
    "h": "2024h1", "y": "2024",
}  # fmt: skip
_EPOCH = datetime.date(1970, 1, 1)


def date_literal(letter: str, text: str) -> Value:
    """td(31jan2024) and its kin, as the number that Stata stores."""
    scale, text = STATA_SCALES[letter], text.strip().strip("\"'")
    if scale.unit in TICKS and date_parts(text):
        try:
            counts, written = to_dates([text], "dmy")
            ticks = (written.instant(counts.item()) - scale.instant(0)) // TICKS[scale.unit]
            return constant(ticks, scale=scale)
        except DateError:
            pass
    elif scale.unit in PERIODS:
        part = "()" if letter == "y" else rf" ?[-/{letter}] ?(\d\d?)"
        match = re.fullmatch(rf"(\d{{4}}){part}", text, re.IGNORECASE)
        if match and 1 <= (place := int(match[2] or 1)) <= PERIODS[scale.unit]:
            years = int(match[1]) - int(scale.zero[:4])
            return constant(years * PERIODS[scale.unit] + place - 1, scale=scale)
    raise TableError(f"--if needs a date like t{letter}({_EXAMPLES[letter]}), not {quoted(text)}")


def _missing(*operands: Operand) -> Value:
    gaps = [np.array([v == ""]) if isinstance(v, str) else v.gaps != 0 for v in operands]
    return truth_value(functools.reduce(np.logical_or, gaps))


def _inlist(value: Operand, *others: Operand) -> Value:
    matches = (compare(value, "==", other) for other in others)
    return truth_value(functools.reduce(np.logical_or, matches))


def _inrange(value: Operand, low: Operand, high: Operand) -> Value:
    """A missing value is in no range, and a missing bound is no bound."""
    above = compare(value, ">=", low) | is_true(_missing(low))
    return truth_value(above & compare(value, "<=", high) & ~is_true(_missing(value)))


def _numerical(function: Callable[..., Any]) -> Callable[..., Value]:
    def call(*operands: Operand) -> Value:
        values = [countable(operand) for operand in operands]
        if dates := [v for v in values if v.scale and not v.scale.is_stored]:
            raise TableError(f"--if cannot take the dates in {dates[0].name} as numbers")
        with np.errstate(all="ignore"):
            numbers = function(*(value.numbers.astype(float) for value in values))
        return derived(numbers, functools.reduce(np.maximum, (v.gaps for v in values)), *values)

    return call


def _round(x: Any, unit: Any = 1) -> Any:
    return np.where(unit == 0, x, np.floor(x / unit + 0.5) * unit)


def _each(function: Callable[..., float], *columns: Any) -> Any:
    """Apply a function of dates to each distinct row. What is no date is missing."""

    @functools.cache
    def result(*arguments: Any) -> float:
        try:
            return function(*arguments)
        except (ValueError, OverflowError):
            return np.nan

    return np.array(list(map(result, *(c.tolist() for c in np.broadcast_arrays(*columns)))), float)


def _part_of_date(part: Callable[[datetime.date], int]) -> Callable[[Operand], Value]:
    def call(operand: Operand) -> Value:
        value = numeric(operand)
        if value.kind == "time":
            raise TableError(f"--if needs dates, and {value.name} holds times")
        scale = value.scale or STATA_SCALES["d"]
        found = _each(
            lambda count: part(_EPOCH + datetime.timedelta(scale.instant(count) // DAY)),
            value.numbers,
        )
        return derived(found, value.gaps, value)

    return call


def _date_from(letter: str, count: Callable[..., float]) -> Callable[..., Value]:
    def call(*operands: Operand) -> Value:
        value = _numerical(lambda *columns: _each(count, *columns))(*operands)
        return derived(value.numbers, value.gaps, value, scale=STATA_SCALES[letter])

    return call


def _day(month: float, day: float, year: float) -> int:
    return (datetime.date(int(year), int(month), int(day)) - datetime.date(1960, 1, 1)).days


def _period(letter: str) -> Callable[..., Value]:
    size = PERIODS[STATA_SCALES[letter].unit]
    return _date_from(
        letter, lambda year, part: (year - 1960) * size + part - 1 if 1 <= part <= size else np.nan
    )


_OF_ONE_NUMBER: dict[str, Callable[[Any], Any]] = {
    "abs": np.abs, "float": lambda x: x.astype(np.float32).astype(float), "int": np.trunc,
    "floor": np.floor, "ceil": np.ceil, "sqrt": np.sqrt, "exp": np.exp, "ln": np.log,
    "log": np.log, "log10": np.log10,
}  # fmt: skip
_OF_ONE_DATE: dict[str, Callable[[datetime.date], int]] = {
    "year": lambda date: date.year,
    "quarter": lambda date: (date.month + 2) // 3,
    "month": lambda date: date.month,
    "day": lambda date: date.day,
    "dow": lambda date: date.isoweekday() % 7,
}
# Each with the fewest and the most arguments that it takes.
FUNCTIONS: dict[str, tuple[Callable[..., Value], int, float]] = {
    "missing": (_missing, 1, np.inf),
    "mi": (_missing, 1, np.inf),
    "inlist": (_inlist, 2, np.inf),
    "inrange": (_inrange, 3, 3),
    **{name: (_numerical(function), 1, 1) for name, function in _OF_ONE_NUMBER.items()},
    "round": (_numerical(_round), 1, 2),
    "mod": (_numerical(lambda x, y: np.where(y > 0, np.mod(x, y), np.nan)), 2, 2),
    **{name: (_part_of_date(part), 1, 1) for name, part in _OF_ONE_DATE.items()},
    "mdy": (_date_from("d", _day), 3, 3),
    **{f"y{letter}": (_period(letter), 2, 2) for letter in "wmqh"},
}
