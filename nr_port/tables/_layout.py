"""Finds the header and the first row of data among the top rows of a file or sheet."""

import re
from collections import Counter
from typing import NamedTuple

from nr_port.tables._cells import is_value, missing_words
from nr_port.tables._options import ReadOptions, TableError, quoted

_SETTLE = "give --header or --no-header"


class Row(NamedTuple):
    line: int
    cells: list[str]
    is_comment: bool = False

    @property
    def filled(self) -> int:
        return sum(bool(cell.strip()) for cell in self.cells)


class Layout(NamedTuple):
    headings: list[str] | None
    first_line: int
    width: int


def usual_width(rows: list[Row]) -> int:
    """The commonest number of cells. Later rows win a draw, since titles come first."""
    return Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]


def find_layout(top: list[Row], options: ReadOptions, notes: list[str]) -> Layout:
    rows = [row for row in top if row.filled and not row.is_comment]
    if not rows:
        raise TableError("the file has no rows of data")
    width = usual_width(rows)
    words = missing_words(options)
    numeric = _numeric_columns([row for row in rows if len(row.cells) == width], words)
    most_filled = max(row.filled for row in rows if len(row.cells) == width)

    def is_data(row: Row) -> bool:
        cells = [row.cells[i].strip() for i in numeric if i < len(row.cells)]
        present = [cell for cell in cells if cell.casefold() not in words]
        return all(map(is_value, present)) and (len(row.cells) >= width if not present else True)

    def is_title(row: Row) -> bool:
        return row.filled == 1 < most_filled and (len(row.cells) > 2 or bool(row.cells[0].strip()))

    start = next((i for i, row in enumerate(rows) if is_data(row) and not is_title(row)), 1)
    # A lone value is a row with gaps, not a title.
    while start and is_title(rows[start - 1]) and _holds_a_value(rows[start - 1], numeric, width):
        start -= 1
    above = [row for row in rows[:start] if not is_title(row)] if numeric else rows[:1]
    header = _header_among(above, rows[start:], width)
    first = rows[min(start, len(rows) - 1)]

    if options.header is False:
        first, header = header or first, None
    elif options.header:
        header = header or first
    elif header is not None:
        _check_is_header(header, numeric, words, notes)
    elif commented := _commented_header(top, first):
        return Layout(_headings(commented), first.line, width)
    else:
        _check_is_data(first, rows, numeric, words)
        notes.append("no header was found, so the columns go by number")

    top_line = (header or first).line
    if skipped := [row.line for row in rows if row.line < top_line]:
        lines = f"line {skipped[0]}" if len(skipped) == 1 else f"lines up to {skipped[-1]}"
        notes.append(f"{lines} skipped as a title")
    if header is None:
        return Layout(None, first.line, width)
    headings = _headings(header)
    return Layout(headings, header.line + 1, len(headings))


def _numeric_columns(rows: list[Row], words: set[str]) -> list[int]:
    numeric = []
    for index, cells in enumerate(zip(*(row.cells for row in rows), strict=True)):
        present = [cell for cell in cells if cell.strip().casefold() not in words]
        if present and 2 * sum(map(is_value, present)) >= len(present):
            numeric.append(index)
    return numeric


def _holds_a_value(row: Row, numeric: list[int], width: int) -> bool:
    return len(row.cells) == width and any(is_value(row.cells[i]) for i in numeric)


def _header_among(above: list[Row], data: list[Row], width: int) -> Row | None:
    """The first row that fits, in the last unbroken run of such rows.

    Taking the first makes any later one data, where its words are reported, not dropped.
    """
    needed = max((i + 1 for row in data for i, c in enumerate(row.cells) if c.strip()), default=0)
    fitting = [r for r in above if len(r.cells) >= min(needed, width) and r.filled <= width]
    fullest = max((row.filled for row in fitting), default=0)
    fitting = [row for row in fitting if row.filled >= fullest - 1 or 3 * row.filled > 2 * fullest]
    while len(fitting) > 1 and fitting[-1].line == fitting[-2].line + 1:
        fitting.pop()
    # A row that does not fit is still a header, if nothing else is: the mismatch is then reported.
    return (fitting or above)[-1] if above else None


def _headings(header: Row) -> list[str]:
    names = [" ".join(cell.split()) for cell in header.cells]
    return [names[0].removeprefix("#").strip() or names[0], *names[1:]]


def _commented_header(top: list[Row], first: Row) -> Row | None:
    for row in reversed(top):
        if row.is_comment and row.line < first.line and len(row.cells) == len(first.cells):
            is_rule = not any(re.search(r"\w", cell) for cell in row.cells)
            if not is_rule and not any(map(is_value, row.cells)):
                return row
    return None


def _check_is_header(row: Row, numeric: list[int], words: set[str], notes: list[str]) -> None:
    """A first row of numbers with one stray word must not vanish as a header."""
    cells = [row.cells[i].strip() for i in numeric if i < len(row.cells)]
    values = [cell for cell in cells if is_value(cell)]
    strays = [cell for cell in cells if not is_value(cell) and cell.casefold() not in words]
    if not values or not strays:
        return
    if not all(value.isdigit() for value in values) or any(s[0].isdigit() for s in strays):
        raise TableError(
            f"line {row.line} could be a header, or data in which {quoted(strays[0])} is not a "
            f"number; {_SETTLE}"
        )
    notes.append(f"line {row.line} holds a number but is read as the header; if not, --no-header")


def _check_is_data(first: Row, rows: list[Row], numeric: list[int], words: set[str]) -> None:
    """Headings such as 1990, 2000 or 0, 1, 2 must not be counted as data."""
    below = [row.cells for row in rows if row.line > first.line and len(row.cells) > max(numeric)]
    labels = [first.cells[i].strip() for i in numeric if i < len(first.cells)]
    if len(labels) < 2 or not below or not all(re.fullmatch("[0-9]+", text) for text in labels):
        return
    numbers = [int(text) for text in labels]
    others = [row[i].strip() for row in below for i in numeric]
    others = [text for text in others if text.casefold() not in words]
    year = re.compile(r"(18|19|20)\d\d")
    years = all(map(year.fullmatch, labels)) and not all(map(year.fullmatch, others))
    counting = numbers[0] <= 1 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    stands_out = 2 * sum(not text.lstrip("-").isdigit() for text in others) > len(others)
    if years or (counting and (stands_out or len(numbers) > 2)):
        raise TableError(f"line {first.line} could be a header of numbers, or data; {_SETTLE}")
