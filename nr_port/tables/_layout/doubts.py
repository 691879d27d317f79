"""Checks on a first row that could be either a header or data."""

import re
from itertools import pairwise

from nr_port.tables._layout.shape import RUN_TOGETHER, Row, Shape
from nr_port.tables._options import TableError, quoted
from nr_port.tables._values.kinds import is_value

_YEAR = re.compile(r"(18|19|20)\d\d")
_HEADS_TEXT = re.compile(
    r"(?i)(.*[ _])?(names?|codes?|id|country|region|area|state|city|entity|geo|series|indicator)"
)


def _settle(row: Row) -> str:
    return f"give --header or --no-header (or --header-row {row.line}, or --data-row {row.line})"


def check_is_header(row: Row, shape: Shape, notes: list[str], word: str) -> None:
    """A first row of numbers with one stray word must not vanish as a header."""
    if row.filled == 1 and RUN_TOGETHER.fullmatch(row.words[0]):
        raise TableError(f"{word} {row.line} has numbers that run together: {quoted(row.words[0])}")
    values, strays = shape.sort(row)
    if not values or not strays:
        return
    if not all(value.isdigit() for value in values) or any(s[0].isdigit() for s in strays):
        raise TableError(
            f"{word} {row.line} could be a header, or data in which {quoted(strays[0])} is not a "
            f"number; {_settle(row)}"
        )
    notes.append(f"{word} {row.line} holds a number but is read as the header; if not, --no-header")


def _numbers_at_and_below(first: Row, rows: list[Row], shape: Shape) -> tuple[list[str], list[str]]:
    below = [shape.sort(row)[0] for row in rows if row.line > first.line]
    return shape.sort(first)[0], [value for values in below for value in values]


def _are_years(labels: list[str], others: list[str]) -> bool:
    are_years = len(labels) > 1 and all(map(_YEAR.fullmatch, labels))
    return are_years and not all(map(_YEAR.fullmatch, others))


def is_header_of_years(first: Row, rows: list[Row], shape: Shape) -> bool:
    """Years in order, and a second sign: a series of them, or a heading over a column of text."""
    labels, others = _numbers_at_and_below(first, rows, shape)
    in_order = labels in (sorted(set(labels)), sorted(set(labels), reverse=True))
    if not _are_years(labels, others) or not in_order:
        return False
    if 2 * sum(bool(_YEAR.fullmatch(text)) for text in others) > len(others):
        return False
    steps = {int(b) - int(a) for a, b in pairwise(labels)}
    is_series = len(labels) > 3 or (len(labels) == 3 and len(steps) == 1)
    return is_series or any(_HEADS_TEXT.fullmatch(w) for w in first.words if not is_value(w))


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
    if is_doubtful or _are_years(labels, others):
        raise TableError(
            f"{word} {first.line} could be a header of numbers, or data; {_settle(first)}"
        )
