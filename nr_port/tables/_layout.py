"""Finds the header and the first row of data among the top rows of a file or sheet."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from nr_port.tables._cells import is_value, missing_words
from nr_port.tables._options import ReadOptions, TableError, quoted

_SETTLE = "give --header or --no-header"
# Fixed-width numbers that touch, or one that overflowed into stars. They are not a title.
_RUN_TOGETHER = re.compile(r"[-+*\d.eEdD]*\.\d+[-*][-+*\d.eEdD]*|\*+-?\d+\.\d+")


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
        is_lone = row.filled == 1 < most_filled and (len(row.cells) > 2 or row.cells[0].strip())
        return bool(is_lone) and not _RUN_TOGETHER.fullmatch("".join(row.cells))

    start = next((i for i, row in enumerate(rows) if is_data(row) and not is_title(row)), 1)
    # A lone value is a row with gaps, not a title.
    while start and is_title(rows[start - 1]) and _holds_a_value(rows[start - 1], numeric, width):
        start -= 1
    above = [row for row in rows[:start] if not is_title(row)] if numeric else rows[:1]
    header = _header_among(above, rows, start, width)
    first = rows[min(start, len(rows) - 1)]
    if header is None and first.cells == ["", *map(str, range(width - 1))] and width > 2:
        header = first  # pandas' names for unnamed columns, over its index

    if options.header is False:
        first, header = header or first, None
    elif header is None and (commented := _commented_header(top, first, notes)):
        return Layout(_headings(commented), first.line, width)
    elif options.header:
        header = header or first
    elif header is not None:
        _check_is_header(header, numeric, words, notes)
    else:
        _check_is_data(first, rows, numeric, words)
        notes.append(
            f"no header was found: line {first.line} is data, and the columns go by number"
        )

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


def _header_among(above: list[Row], rows: list[Row], start: int, width: int) -> Row | None:
    """The first row that fits, in the last unbroken run of such rows.

    Taking the first makes any later one data, where its words are reported, not dropped.
    """
    data = rows[start:]
    needed = max((i + 1 for row in data for i, c in enumerate(row.cells) if c.strip()), default=0)
    fitting = [r for r in above if len(r.cells) >= min(needed, width) and r.filled <= width]
    fullest = max((row.filled for row in fitting), default=0)
    fitting = [row for row in fitting if row.filled >= fullest - 1 or 3 * row.filled > 2 * fullest]
    fitting = [row for row in fitting if not any(map(is_value, row.cells))] or fitting
    # Some files have an empty line after every row.
    spacing = min((b.line - a.line for a, b in pairwise(data)), default=1)
    while len(fitting) > 1 and (
        fitting[-1].line <= fitting[-2].line + spacing
        or any(re.fullmatch(r"\W+", cell.strip()) for cell in fitting[-1].cells)
    ):
        fitting.pop()
    # A row that does not fit is still a header, if nothing else is: the mismatch is then reported.
    return (fitting or above)[-1] if above else None


def _headings(header: Row) -> list[str]:
    names = [" ".join(cell.split()) for cell in header.cells]
    return [names[0].removeprefix("#").strip() or names[0], *names[1:]]


def _commented_header(top: list[Row], first: Row, notes: list[str]) -> Row | None:
    fitting = [
        row
        for row in top
        if row.is_comment
        and row.line < first.line
        and len(row.cells) == len(first.cells)
        and re.search(r"\w", "".join(row.cells))
        and not any(map(is_value, row.cells))
    ]
    # Units come in brackets.
    fitting = [row for row in fitting if not row.cells[-1].startswith(("[", "("))] or fitting
    if len(fitting) > 1:
        notes.append(
            f"of several comments that fit, line {fitting[-1].line} is taken as the header"
        )
    return fitting[-1] if fitting else None


def _check_is_header(row: Row, numeric: list[int], words: set[str], notes: list[str]) -> None:
    """A first row of numbers with one stray word must not vanish as a header."""
    if row.filled == 1 and _RUN_TOGETHER.fullmatch("".join(row.cells)):
        raise TableError(f"line {row.line} has numbers that run together: {quoted(row.cells[0])}")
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
    is_rising = numbers == sorted(set(numbers))
    years = all(map(year.fullmatch, labels)) and not all(map(year.fullmatch, others))
    counting = numbers[0] <= 1 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    stands_out = 4 * sum(not text.lstrip("-").isdigit() for text in others) > 3 * len(others)
    # 0, 1 is an ordinary start for a series, but not above a column of larger numbers.
    is_apart = numbers[0] == 0 and not {row[numeric[0]].strip() for row in below} & {"0", "1"}
    if years or (is_rising and stands_out) or (counting and (is_apart or len(numbers) > 2)):
        raise TableError(f"line {first.line} could be a header of numbers, or data; {_SETTLE}")
