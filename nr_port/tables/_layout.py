"""Finds the header and the first row of data among the top rows of a file or sheet."""

import re
from itertools import pairwise
from typing import NamedTuple

from nr_port.tables._doubts import check_is_data, check_is_header, is_header_of_years
from nr_port.tables._headings import (
    commented_header,
    headings_of,
    is_questions,
    is_sentence,
    is_units,
    reads_as_prose,
    respelled,
)
from nr_port.tables._kinds import is_value, kind_of, missing_words
from nr_port.tables._options import ReadOptions, TableError
from nr_port.tables._shape import Row, Shape

_MOST_ROWS_UNDER_A_HEADER = 4
_NAMES_A_ROW = re.compile(r"(?i)id|name|label|site|station|sample|country|state|city|region|town")


class Layout(NamedTuple):
    headings: list[str] | None
    header_line: int | None
    first_line: int
    width: int
    shape: Shape


def find_layout(top: list[Row], options: ReadOptions, notes: list[str], word: str) -> Layout:
    """`word` is what the user calls a row: "line" or "row"."""
    rows = [row for row in top if row.filled and not row.is_comment]
    lowest = options.data_row or (options.header_row or 0) + 1
    below = [row for row in rows if row.line >= lowest]
    if not below:
        raise TableError(
            "the file has no rows of data" + f" from {word} {lowest} on" * (lowest > 1)
        )
    shape = Shape(below, missing_words(options))
    rows = [_with_hashed_names(row, shape) for row in rows]
    start = len(rows) - len(below) if lowest > 1 else _data_start(rows, shape)
    first = rows[min(start, len(rows) - 1)]

    if options.header_row:
        header: Row | None = _given_header(top, options.header_row, shape, word)
    elif options.header is False:
        header = None if options.data_row else _header_among(rows[:start], first, shape)
        first, header = header or first, None
    else:
        header = _found_header(top, rows, start, shape, options, notes, word)

    top_line = (header or first).line
    if lowest == 1 and (skipped := [row.line for row in rows if row.line < top_line]):
        notes.append(f"{_span(word, skipped[0], skipped[-1])} skipped as a title")
    if header is None:
        return Layout(None, None, first.line, shape.width, shape)
    under = [row for row in below if row.line > header.line]
    if not options.data_row and (count := _rows_about_columns(under, shape)):
        lines = _span(word, under[0].line, under[count - 1].line)
        notes.append(
            f"{lines}, under the header, skipped as units, labels or a rule; "
            f"--data-row {under[0].line} would read from there"
        )
        under = under[count:]
    if not under:
        raise TableError("the file has no rows of data")
    headings = headings_of(header)
    if _lacks_row_names(header, under, shape, options):
        notes.append("the header is one name short, so the first column is taken as row names")
        headings = ["", *headings]
    return Layout(headings, header.line, under[0].line, len(headings), shape)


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
    end = fullest = 0
    names: list[list[str]] = []
    has_data = False
    for place, row in enumerate(rows):
        is_after_gap = place > 0 and shape.is_gap(rows[place - 1], row)
        is_fuller = row.filled > max(fullest, 2)
        if shape.is_words(row) and _fitted(row, shape):
            is_first = not names and not has_data
            if (is_first or is_fuller or is_after_gap) and row.cells not in names:
                end = place
            fullest = max(fullest, row.filled)
            names.append(row.cells)
        elif shape.is_whole(row) and not _numbers_names(row, rows[place + 1 :], shape):
            if not shape.is_setting(row):
                # Without names, only a gap or a header of years shows where the table starts.
                is_start = is_after_gap or is_header_of_years(row, rows, shape)
                return place if is_start and is_fuller and fullest <= 2 else end
            has_data = True
    return end


def _numbers_names(row: Row, below: list[Row], shape: Shape) -> bool:
    """Whether it only counts off the names under it: 1, 2, 3."""
    is_counting = row.words == [str(number) for number in range(1, max(row.filled, 2) + 1)]
    return is_counting and any(map(shape.is_words, below[:1]))


def _fitted(row: Row, shape: Shape) -> Row | None:
    """The row as names for the columns, if it has enough of them and none to spare."""
    if len(row.cells) >= shape.needed and row.filled <= shape.width:
        return row
    return respelled(row, shape.width)


def _given_header(top: list[Row], line: int, shape: Shape, word: str) -> Row:
    header = next((row for row in top if row.line == line and row.filled), None)
    if header is None:
        raise TableError(f"--header-row {line}: no names start on that {word}")
    return _fitted(header, shape) or header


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
    header = _header_among(rows[:start], first, shape)
    if options.data_row:
        return (header and _fitted(header, shape)) or commented_header(top, first, notes)
    is_unnamed = first.cells == ["", *map(str, range(shape.width - 1))] and shape.width > 2
    if header is None and is_unnamed:
        return first  # pandas' names for unnamed columns, over its index
    if (header is None or header.filled <= 2 < first.filled) and is_header_of_years(
        first, rows, shape
    ):
        notes.append(f"{word} {first.line} is read as a header of years; if not, --no-header")
        return first
    if header is None and (commented := commented_header(top, first, notes)):
        return commented
    if options.header:
        return header or first
    if header is not None:
        check_is_header(header, shape, notes, word)
    else:
        check_is_data(first, rows, shape, word)
        notes.append(
            f"no header was found: {word} {first.line} is data, and the columns go by number"
        )
    return header


def _header_among(above: list[Row], first: Row, shape: Shape) -> Row | None:
    """The first row that fits and is not prose, in the last unbroken run of rows that fit.

    Taking the first leaves any later one to be judged as units or as data, and so to be reported.
    """
    if not shape.kinds:
        return (_fitted(above[-1], shape) or above[-1]) if above else None
    above = [row for row in above if not shape.is_title(row) and not row.is_rule]
    gaps = [b.line for a, b in pairwise([*above, first]) if shape.is_gap(a, b)]
    if gaps and shape.most_filled > 2:
        above = [row for row in above if row.line >= gaps[-1] or not _is_aside(row, shape)]
    if not above:
        return None
    run = _last_run([row for row in above if _fitted(row, shape) is row], shape)
    while len(run) > 1 and _is_title_over(run[0], run[1]):
        run.pop(0)
    header = run[0] if run else None

    # Names nearer the data may fit once they are split in another way.
    names = [row for row in above if not is_units(row) and not row.values] or above
    last = names[-1]
    is_weak = header is None or is_units(header) or reads_as_prose(header)
    is_apart = header is not None and last.line > header.line + _MOST_ROWS_UNDER_A_HEADER
    is_below_gap = header is not None and any(header.line < gap <= last.line for gap in gaps)
    if last not in run and (is_weak or is_apart or is_below_gap):
        if (other := respelled(last, shape.width)) and not is_sentence(other):
            return other
        if is_apart:
            header = None
    if header is not None:
        is_spaced = header.cells == header.text.split()
        return None if is_spaced and is_sentence(header) else header
    # A row that does not fit is still a header, unless it is prose: the mismatch is then reported.
    last = above[-1]
    is_prose = is_sentence(last) or (reads_as_prose(last) and last.filled != shape.width - 1)
    return None if is_prose or (gaps[-1:] == [first.line] and last.values) else last


def _is_aside(row: Row, shape: Shape) -> bool:
    return shape.is_setting(row) and (row.filled < shape.needed - 1 or row.values > 0)


def _last_run(fitting: list[Row], shape: Shape) -> list[Row]:
    fullest = max((row.filled for row in fitting), default=0)
    fitting = [row for row in fitting if row.filled >= fullest - 1 or 3 * row.filled > 2 * fullest]
    fitting = [row for row in fitting if not any(map(is_value, row.cells))] or fitting
    run = fitting[-1:]
    for row in reversed(fitting[:-1]):
        has_marks = any(re.fullmatch(r"\W+", word) for word in run[0].words)
        if shape.is_gap(row, run[0]) and not has_marks and not is_units(run[0]):
            break
        run.insert(0, row)
    return run


def _is_title_over(row: Row, under: Row) -> bool:
    """Whether the lower row is the names, and not units or labels for those in the upper."""
    if is_units(under) or is_questions(under) or len(set(under.words)) < under.filled:
        return False
    is_grouping = len(set(row.words)) < row.filled
    is_longer = len("".join(row.words)) > len("".join(under.words))
    has_marks = [bool(re.search("[<>=:]", "".join(each.words))) for each in (row, under)]
    if has_marks == [True, False]:
        return True
    return is_grouping or is_sentence(row) or (reads_as_prose(row) and is_longer)


def _rows_about_columns(under: list[Row], shape: Shape) -> int:
    """How many rows under the header hold units, questions or a rule. They hold no values."""
    count = 0
    for place, row in enumerate(under[:-1][:_MOST_ROWS_UNDER_A_HEADER]):
        if shape.is_whole(row):
            break
        is_short = len(row.cells) < shape.needed and not row.values
        is_words = shape.is_words(row) or (not shape.sort(row)[0] and is_questions(row))
        is_words = is_words and not _recurs(row, under[place + 1 :], shape)
        # Qualtrics ends its header with a row of identifiers.
        is_end = row.is_rule or row.words[0].startswith('{"ImportId"')
        is_dashes = set(row.words) == {"-"} and row.filled < shape.most_filled
        if is_end or (place == count and (is_words or is_dashes or (is_short and is_units(row)))):
            count = place + 1
    return count


def _recurs(row: Row, below: list[Row], shape: Shape) -> bool:
    """Words that come again among values further down their column are data."""
    places = [i for i in shape.kinds or range(shape.width) if i < len(row.cells)]
    places = [i for i in places if not shape.is_missing(row.cells[i])]
    others = [other for other in below if other.values or not shape.kinds]
    return any(other.cells[i : i + 1] == [row.cells[i]] for other in others for i in places)


def _lacks_row_names(header: Row, rows: list[Row], shape: Shape, options: ReadOptions) -> bool:
    """R's write.table gives its row names no heading."""
    rows = rows[:-1] if len(rows) > 3 else rows  # the last may be a footer
    if {len(row.cells) for row in rows} != {len(header.cells) + 1}:
        return False
    if not any(row.cells[-1].strip() for row in rows):
        return False
    names = [row.cells[0] for row in rows]
    is_counting = [name.strip().lstrip("0") for name in names] == [
        str(number) for number in range(1, len(rows) + 1)
    ]
    is_quoted = all(row.text.startswith('"') for row in rows)
    # With commas, one field too many may be a decimal comma.
    has_commas = all(row.text.count(",") >= len(header.cells) for row in rows)
    is_clear = not has_commas or any(re.search(r"\d\.\d", c) for r in rows for c in r.cells[1:])
    is_distinct = len(set(names)) == len(names) and not _NAMES_A_ROW.fullmatch(header.cells[0])
    if options.header_row or (is_quoted and (is_counting or is_distinct or not has_commas)):
        return True
    return is_clear and (is_counting or (is_distinct and not any(map(kind_of, names))))
