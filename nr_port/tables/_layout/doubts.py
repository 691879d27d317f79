"""Checks on a first row that could be either a header or data."""

import re
from itertools import pairwise
from typing import Any

from nr_port.tables._layout.shape import RUN_TOGETHER, Row, Shape
from nr_port.tables._options import Advice, TableError, advice, quoted
from nr_port.tables._values.kinds import is_value

_RECENT_YEAR = re.compile(r"(18|19|20)\d\d")
_HEADING = r"(names?|codes?|id|country|region|area|state|city|entity|geo|series|indicator)"
_HEADS_TEXT = re.compile(rf"(?i)(.*[ _,])?{_HEADING}(\\\w+)?")


def is_year(text: str) -> bool:
    return bool(re.fullmatch(r"[12]\d\d\d(\.0)?", text))


def are_in_series(words: list[str]) -> bool:
    """Whether they are years in order, and either close together or evenly spaced."""
    years = [word.removesuffix(".0") for word in words]
    steps = _steps(years) if all(map(is_year, years)) else set()
    return bool(steps) and (max(map(abs, steps)) <= 25 or len(steps) == 1 < len(years) - 1)


def _header_or_data(row: Row, rows: list[Row]) -> list[Advice]:
    as_names: dict[str, Any] = {"header_row": row.line}
    as_data: dict[str, Any] = {"header": False, "data_row": row.line}
    if row is rows[0]:  # without a title above, shorter flags say the same
        as_names, as_data = {"header": True}, {"header": False}
    return [advice("if it holds the names", **as_names), advice("if it is data", **as_data)]


def check_is_header(row: Row, rows: list[Row], shape: Shape, notes: list[str], word: str) -> None:
    """A first row of numbers with one stray word must not vanish as a header."""
    if row.filled == 1 and RUN_TOGETHER.fullmatch(row.words[0]):
        raise TableError(f"{word} {row.line} has numbers that run together: {quoted(row.words[0])}")
    values, strays = shape.sort(row)
    if not values or not strays:
        return
    if not all(value.isdigit() for value in values) or any(s[0].isdigit() for s in strays):
        cause = f"could be a header, or data in which {quoted(strays[0])} is not a number"
        below = next((other.line for other in rows if other.line > row.line), row.line)
        neither = advice("if it is neither", 1, header=False, data_row=below)
        raise TableError(f"{word} {row.line} {cause}", *_header_or_data(row, rows), neither)
    notes.append(f"{word} {row.line} holds a number, but is read as the header")


def _numbers_at_and_below(first: Row, rows: list[Row], shape: Shape) -> tuple[list[str], list[str]]:
    others = [value for row in rows if row.line > first.line for value in shape.sort(row)[0]]
    labels = shape.sort(first)[0]
    # A year may also head a column that has no plain numbers, but gaps or status letters.
    years = [word for word in first.words if is_year(word)]
    return [y.removesuffix(".0") for y in years] if set(labels) <= set(years) else labels, others


def _next_values(first: Row, rows: list[Row], shape: Shape) -> list[str]:
    return next((shape.sort(row)[0] for row in rows if row.line > first.line), [])


def _are_recent_years(labels: list[str], others: list[str]) -> bool:
    are_years = len(labels) > 1 and all(map(_RECENT_YEAR.fullmatch, labels))
    return are_years and not all(map(_RECENT_YEAR.fullmatch, others))


def _steps(labels: list[str]) -> set[int]:
    """Between whole numbers that rise or fall throughout. Empty for any others."""
    if not all(re.fullmatch("[0-9]{1,30}", text) for text in labels):
        return set()
    steps = {int(b) - int(a) for a, b in pairwise(labels)}
    return steps if min(steps, default=0) > 0 or max(steps, default=0) < 0 else set()


def _share_near(labels: list[str], others: list[str]) -> float:
    """How many of the other values could be years of the same age."""
    low, high = int(min(labels)) - 100, int(max(labels)) + 100
    return sum(is_year(t) and low <= float(t) <= high for t in others) / max(len(others), 1)


def _has_corner(first: Row, rows: list[Row], shape: Shape) -> bool:
    """Whether it starts with a heading, or with nothing, above a column of names."""
    names = [row.cells[0].strip() for row in rows if row.line > first.line][:5]
    is_blank = not first.cells[0].strip() and 0 not in shape.kinds and all(names)
    return is_blank or any(re.fullmatch(_HEADING, word.casefold()) for word in first.words)


def is_header_of_years(first: Row, rows: list[Row], shape: Shape) -> bool:
    """Years in order, and a second sign: a series of them, or a heading over a column of text."""
    labels, others = _numbers_at_and_below(first, rows, shape)
    steps = _steps(labels)
    if not (steps and others and all(map(is_year, labels))) or _share_near(labels, others) > 0.5:
        return False
    is_even = len(labels) > 2 and len(steps) == 1
    if _are_recent_years(labels, others):
        has_heading = any(_HEADS_TEXT.fullmatch(w) for w in first.words if not is_value(w))
        return is_even or len(labels) > 3 or has_heading or _has_corner(first, rows, shape)
    # Other years are more like ordinary numbers, so the next row must not look the same.
    is_series = is_even or (len(labels) > 3 and are_in_series(labels))
    is_round = len(labels) > 2 and _are_round(labels, others)
    is_alone = not are_in_series(_next_values(first, rows, shape))
    return ((is_series or is_round) and is_alone) or _has_corner(first, rows, shape)


def _are_round(labels: list[str], others: list[str]) -> bool:
    """Whether they are multiples of ten, as most of the others are not."""
    rounded = sum(text.endswith("0") for text in others)
    return all(text.endswith("0") for text in labels) and 2 * rounded < len(others)


def is_years_under_names(row: Row, rows: list[Row], shape: Shape) -> bool:
    """A second line of the header, which gives each column's year."""
    labels, others = _numbers_at_and_below(row, rows, shape)
    is_bare = row.filled == len(labels) < shape.most_filled
    return is_bare and _are_recent_years(labels, others) and _share_near(labels, others) < 0.1


def check_is_data(first: Row, rows: list[Row], shape: Shape, word: str) -> None:
    """Headings such as 1990, 2000 or 0, 1, 2 must not be counted as data."""
    labels, others = _numbers_at_and_below(first, rows, shape)
    if len(labels) < 2 or not others or not all(re.fullmatch("[0-9]{1,30}", t) for t in labels):
        return
    numbers = [int(text) for text in labels]
    is_rising = numbers == sorted(set(numbers))
    counting = numbers[0] <= 1 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    stands_out = 4 * sum(not text.lstrip("-").isdigit() for text in others) > 3 * len(others)
    # 0, 1 is an ordinary start for a series, but not above a column of larger numbers.
    starts = {value for row in rows if row.line > first.line for value in shape.sort(row)[0][:1]}
    is_apart = numbers[0] == 0 and not starts & {"0", "1"}
    is_doubtful = (is_rising and stands_out) or (counting and (is_apart or len(numbers) > 2))
    if steps := _steps(labels):
        second = _next_values(first, rows, shape)
        is_doubtful |= _has_corner(first, rows, shape)
        is_doubtful |= len(labels) > 3 and len(steps) == 1 != len(_steps(second))
        if all(map(is_year, labels)) and (len(labels) > 2 or _are_round(labels, others)):
            is_doubtful |= _share_near(labels, others) < 0.25 and not are_in_series(second)
    if is_doubtful or _are_recent_years(labels, others):
        cause = f"{word} {first.line} could be a header of numbers, or data"
        raise TableError(cause, *_header_or_data(first, rows))
