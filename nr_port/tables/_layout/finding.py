"""Finds the header and the first row of data among the top rows of a file or sheet."""

import re
from collections.abc import Sequence
from itertools import chain, repeat
from typing import NamedTuple

from nr_port.tables._layout.choosing_header import fitted, header_among, is_grouping
from nr_port.tables._layout.doubts import check_is_data, check_is_header, is_header_of_years
from nr_port.tables._layout.header_words import commented_header, headings_of, is_units, respelled
from nr_port.tables._layout.shape import Row, Shape
from nr_port.tables._layout.unit_rows import lacks_row_names, rows_about_columns
from nr_port.tables._options import ReadOptions, TableError
from nr_port.tables._values.kinds import missing_words


class Layout(NamedTuple):
    headings: list[str] | None
    header_line: int | None
    first_line: int
    width: int
    shape: Shape
    # The lower row of a header in two rows.
    subheadings: Sequence[str] = ()


def find_layout(top: list[Row], options: ReadOptions, notes: list[str], word: str) -> Layout:
    """`word` is what the user calls a row: "line" or "row"."""
    rows = [row for row in top if row.filled and not row.is_comment]
    lowest = options.data_row or (options.header_row or 0) + 1
    below = [row for row in rows if row.line >= lowest]
    if not below:
        raise TableError(
            "the file has no rows of data" + (f" from {word} {lowest} on" if lowest > 1 else "")
        )
    shape = Shape(below, missing_words(options))
    rows = [_with_hashed_names(row, shape) for row in rows]
    is_told = lowest > 1 or (options.data_row and options.header is False)
    start = len(rows) - len(below) if is_told else _data_start(rows, shape)
    first = rows[min(start, len(rows) - 1)]

    if options.header_row:
        header: Row | None = _given_header(top, options.header_row, shape, word)
    elif options.header is False:
        header = None if options.data_row else header_among(rows[:start], first, shape)
        first, header = header or first, None
    else:
        header = _found_header(top, rows, start, shape, options, notes, word)

    upper = _upper_names(header, rows, shape) if header and not options.header_row else None
    top_line = (upper or header or first).line
    if lowest == 1 and (skipped := [row.line for row in rows if row.line < top_line]):
        notes.append(f"{_span(word, skipped[0], skipped[-1])} skipped as a title")
    if header is None:
        return Layout(None, None, first.line, shape.width, shape)
    headings, subheadings = headings_of(header), []
    if upper:
        headings = _completed(headings, upper)
        notes.append(f"the names are taken from {word}s {upper.line} and {header.line}")
    under = [row for row in below if row.line > header.line]
    if not options.data_row and (count := rows_about_columns(under, shape)):
        lines = _span(word, under[0].line, under[count - 1].line)
        # Words among numbers would only be refused.
        way = f"; --data-row {under[0].line} would read from there"
        could_be_data = not any(shape.sort(row)[1] for row in under[:count])
        note = f"{lines}, under the header, skipped as units, labels or a rule"
        notes.append(note + way if could_be_data else note)
        # A heading over several columns leaves the later ones to be named under it.
        if not is_units(under[0]):
            headings, subheadings = _completed(headings, under[0]), headings_of(under[0])
        under = under[count:]
    if not under:
        raise TableError("the file has no rows of data")
    if lacks_row_names(header, under, shape, options):
        notes.append("the header is one name short, so the first column is taken as row names")
        headings, subheadings = ["", *headings], []
    return Layout(headings, header.line, under[0].line, len(headings), shape, subheadings)


def _completed(headings: list[str], row: Row) -> list[str]:
    """With the row's names where the headings have none."""
    names = [name if re.search(r"[^\W\d]|\w\w", name) else "" for name in headings_of(row)]
    return [own or name for own, name in zip(headings, chain(names, repeat("")), strict=False)]


def _upper_names(header: Row, rows: list[Row], shape: Shape) -> Row | None:
    """The row just above the header, if it names columns of values that the header does not."""
    upper = next((row for row in rows if row.line == header.line - 1), None)
    if upper is None or upper.values or len(upper.cells) != len(header.cells):
        return None
    pairs = enumerate(zip(upper.cells, header.cells, strict=True))
    named = [index for index, (name, own) in pairs if name.strip() and not own.strip()]
    # A word in the first column alone may be a title.
    return upper if any(index and index in shape.kinds for index in named) else None


def _span(word: str, first: int, last: int) -> str:
    return f"{word} {first}" if first == last else f"{word}s {first} to {last}"


def _with_hashed_names(row: Row, shape: Shape) -> Row:
    """Between spaces a # starts a comment, but not in a header such as "Year #days Volume"."""
    is_cut = "#" in row.text and len(row.cells) < shape.width and not row.values
    return (is_cut and respelled(row, shape.width)) or row


def _data_start(rows: list[Row], shape: Shape) -> int:
    """The place of the first row of data, or of a header that looks like one."""
    if not shape.kinds:
        full = (i for i, row in enumerate(rows) if len(row.cells) >= shape.width - 1)
        return 1 + next((i for i in full if 3 * rows[i].filled > 2 * shape.most_filled), 0)
    start = next((i for i in range(_preamble(rows, shape), len(rows)) if shape.is_data(rows[i])), 1)
    # A lone value is a row with gaps, not a title.
    while start and shape.is_title(above := rows[start - 1]) and len(above.cells) == shape.width:
        if not shape.sort(above)[0]:
            break
        start -= 1
    return start


def _preamble(rows: list[Row], shape: Shape) -> int:
    """How many rows are surely no data, though settings and counts among them may look it."""
    end = fullest = settings = 0
    names: list[list[str]] = []
    for place, row in enumerate(rows):
        is_after_gap = place > 0 and shape.is_gap(rows[place - 1], row)
        is_fuller = row.filled > max(fullest, 2)
        if shape.is_words(row) and fitted(row, shape):
            is_first = not names and not settings
            is_new_table = is_after_gap and len(rows) - place > settings + 1
            if (is_first or is_fuller or is_new_table) and row.cells not in names:
                end = place
            fullest = max(fullest, row.filled)
            names.append(row.cells)
        elif shape.is_whole(row) and not _numbers_names(row, rows[place + 1 :], shape):
            if not shape.is_setting(row):
                # Without names, only a gap or a header of years shows where the table starts.
                is_start = is_after_gap or is_header_of_years(row, rows, shape)
                return place if is_start and is_fuller and fullest <= 2 else end
            settings += 1
    return end


def _numbers_names(row: Row, below: list[Row], shape: Shape) -> bool:
    """Whether it only counts off the names under it: 1, 2, 3."""
    is_counting = row.words == [str(number) for number in range(1, max(row.filled, 2) + 1)]
    return is_counting and any(map(shape.is_words, below[:1]))


def _given_header(top: list[Row], line: int, shape: Shape, word: str) -> Row:
    header = next((row for row in top if row.line == line and row.filled), None)
    if header is None:
        raise TableError(f"--header-row {line}: no names start on that {word}")
    return fitted(header, shape) or header


def _found_header(
    top: list[Row],
    rows: list[Row],
    start: int,
    shape: Shape,
    options: ReadOptions,
    notes: list[str],
    word: str,
) -> Row | None:
    first = rows[min(start, len(rows) - 1)]
    header = header_among(rows[:start], first, shape)
    if options.data_row:
        return (header and fitted(header, shape)) or commented_header(top, first, notes)
    is_unnamed = first.cells == ["", *map(str, range(shape.width - 1))] and shape.width > 2
    if header is None and is_unnamed:
        return first  # pandas' names for unnamed columns, over its index
    is_open = header is None or header.filled <= 2 < first.filled or is_grouping(header)
    if is_open and is_header_of_years(first, rows, shape):
        way = f"if it is data, give --no-header --data-row {first.line}"
        notes.append(f"{word} {first.line} is read as a header of years; {way}")
        return first
    if header is None and (commented := commented_header(top, first, notes)):
        return commented
    if options.header:
        return header or first
    if header is not None:
        check_is_header(header, rows, shape, notes, word)
    else:
        check_is_data(first, rows, shape, word)
        notes.append(
            f"no header was found: {word} {first.line} is data, and the columns go by number"
        )
    return header
