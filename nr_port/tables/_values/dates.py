"""Dates and times, read as ordered values."""

import re
from datetime import UTC, datetime, timedelta

import numpy as np

from nr_port._support.types import Array
from nr_port.tables._options import Advice, advice
from nr_port.tables._values.scales import Scale

# As in POSIX, 69 is 1969 and 68 is 2068.
PIVOT = 1969

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_NAME = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_TIME = (
    r"(?:(?:T|,? (?:at |klo )?|[-_](?=\d\d\.))"
    r"(?P<time>\d\d?[:.]\d\d(?:[:.]\d\d(?P<fraction>\.\d{1,9})?)?)"
    r"(?: ?(?P<half>[ap])\.?m\.?)?"
)
_ZONE = r" ?(?P<zone>Z|(?:UTC|GMT)(?:[-+]\d\d?(?::\d\d)?)?|[-+]\d\d(?::?\d\d)?)?)?"
_FORMS = [
    re.compile(form + _TIME + _ZONE, re.IGNORECASE | re.ASCII)
    for form in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?P<year>\d{4})-(?P<month>\d\d)",
        r"(?P<first>\d\d?)[-/.](?P<second>\d\d?)[-/.](?P<year>\d{4}|\d\d)",
        rf"(?P<day>\d\d?)[- ]?{_NAME}[- ]?(?P<year>\d{{4}}|\d\d)",
        rf"{_NAME} (?P<day>\d\d?),? (?P<year>\d{{4}})",
    )
]
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class DateError(ValueError):
    """`args` holds the cell's index, what is wrong with it, and any advice."""


class _OrderError(ValueError):
    """A date whose parts could be in several orders."""


def date_parts(text: str) -> dict[str, str] | None:
    matches = (form.fullmatch(text.strip().replace("\u202f", " ")) for form in _FORMS)
    return next((match.groupdict("") for match in matches if match), None)


def to_dates(texts: list[str], order: str | None, pivot: int | None = None) -> tuple[Array, Scale]:
    """Convert cells that have the form of dates. Two-digit years need `order` and `pivot`."""
    # In order of first appearance, so that an error is about the earliest cell.
    dates = {text: date_parts(text) or {} for text in dict.fromkeys(texts)}
    order = order or _proven_order(list(dates.values()))
    zoned = {bool(parts["zone"]) for parts in dates.values()}
    is_fine = any(len(parts["fraction"].rstrip("0")) > 7 for parts in dates.values())
    counts = {}
    for text, parts in dates.items():
        try:
            if len(zoned) == 2 and not parts["zone"]:
                raise ValueError("has no time zone, though other times in its column do")
            counts[text] = _microseconds(parts, order, pivot)
            if is_fine:
                counts[text] = 1000 * counts[text] + int(parts["fraction"][7:].ljust(3, "0"))
            if abs(counts[text]) >= 2**63:
                raise ValueError("is too far from 1970 to be counted in nanoseconds")
        except ValueError as error:
            ways = _orders(parts) if isinstance(error, _OrderError) else []
            raise DateError(texts.index(text), str(error), *ways) from None
    return in_days_if_whole(
        np.fromiter(map(counts.__getitem__, texts), np.int64), "ns" if is_fine else "us"
    )


def _orders(parts: dict[str, str]) -> list[Advice]:
    firsts = {"dmy": "day", "mdy": "month"} if "first" in parts else {"dmy": "day"}
    firsts |= {"ymd": "year"} if len(parts["year"]) == 2 else {}
    return [advice(f"if the {first} comes first", dates=order) for order, first in firsts.items()]


def in_days_if_whole(counts: Array, unit: str) -> tuple[Array, Scale]:
    times = counts.astype(f"datetime64[{unit}]")
    days = times.astype("datetime64[D]")
    return (days.astype(np.int64), Scale("D")) if np.all(days == times) else (counts, Scale(unit))


def _proven_order(dates: list[dict[str, str]]) -> str | None:
    """A number above 12 can only be a day."""
    orders = [
        order
        for order, day in (("dmy", "first"), ("mdy", "second"))
        if any(int(parts.get(day, 0)) > 12 for parts in dates)
    ]
    return orders[0] if len(orders) == 1 else None


def _year_month_day(
    parts: dict[str, str], order: str | None, pivot: int | None
) -> tuple[int, str, str]:
    year, month, day = parts["year"], parts.get("month", "").lower(), parts.get("day", "1")
    if len(year) == 2 and pivot is None:
        raise _OrderError("has a two-digit year")
    if "first" in parts:
        if order is None or (order == "ymd" and len(year) == 4):
            raise _OrderError("could be day-first or month-first")
        day, month = (parts["first"], parts["second"])[:: -1 if order == "mdy" else 1]
    if len(year) == 4 or pivot is None:
        return int(year), month, day
    if order == "ymd":
        year, day = day, year
    return pivot + (int(year) - pivot) % 100, month, day


def _microseconds(parts: dict[str, str], order: str | None, pivot: int | None) -> int:
    year, month, day = _year_month_day(parts, order, pivot)
    number = _MONTHS.index(month) + 1 if month.isalpha() else int(month)
    time = (parts["time"] or "0:00").removesuffix(parts["fraction"])
    time = time.replace(".", ":") + parts["fraction"]
    hour, _, rest = time.partition(":")
    half = parts["half"].lower()
    if half and int(hour) > 12:
        raise ValueError("is not a valid time")
    hours = int(hour) % 12 + (12 if half == "p" else 0) if half else int(hour)
    zone = re.sub(r"(?<=[-+])(?=\d\b)", "0", re.sub("[A-Za-z]", "", parts["zone"])) or "Z"
    try:
        iso = f"{year:04}-{number:02}-{int(day):02}T{hours:02}:{rest}{zone}"
        return (datetime.fromisoformat(iso) - _EPOCH) // timedelta(microseconds=1)
    except ValueError:
        raise ValueError("is not a valid date") from None
