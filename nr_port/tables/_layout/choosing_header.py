"""Chooses the header among the rows above the data."""

import re
from itertools import pairwise

from nr_port.tables._layout.header_words import (
    is_questions,
    is_sentence,
    is_units,
    reads_as_prose,
    respelled,
)
from nr_port.tables._layout.shape import Row, Shape
from nr_port.tables._layout.unit_rows import MOST_ROWS_UNDER_A_HEADER
from nr_port.tables._values.kinds import is_value


def fitted(row: Row, shape: Shape) -> Row | None:
    """The row as names for the columns, if it has enough of them and none to spare."""
    if len(row.cells) >= shape.needed and row.filled <= shape.width:
        return row
    return respelled(row, shape.width)


def header_among(above: list[Row], first: Row, shape: Shape) -> Row | None:
    """The first row that fits and is not prose, in the last unbroken run of rows that fit.

    Taking the first leaves any later one to be judged as units or as data, and so to be reported.
    """
    if not shape.kinds:
        return (fitted(above[-1], shape) or above[-1]) if above else None
    above = [row for row in above if not shape.is_title(row) and not row.is_rule]
    gaps = [b.line for a, b in pairwise([*above, first]) if shape.is_gap(a, b)]
    if gaps and shape.most_filled > 2:
        above = [row for row in above if row.line >= gaps[-1] or not _is_aside(row, shape)]
    if not above:
        return None
    run = _last_run([row for row in above if fitted(row, shape) is row], shape)
    while len(run) > 1 and _is_title_over(run[0], run[1]):
        run.pop(0)
    header = run[0] if run else None

    # Names nearer the data may fit once they are split in another way.
    names = [row for row in above if not is_units(row) and not row.values] or above
    last = names[-1]
    is_weak = header is None or is_units(header) or reads_as_prose(header)
    is_apart = header is not None and last.line > header.line + MOST_ROWS_UNDER_A_HEADER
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
    # Such as a station's name and position.
    is_far_off = abs(last.filled - shape.width) > 1 or re.search(r"\d\.\d", " ".join(last.words))
    is_details = last.values and (gaps[-1:] == [first.line] or is_far_off)
    is_brief = 2 * last.filled < shape.width and "," not in last.text
    # Words that end a preamble, as "START OF READINGS" does, name no columns.
    is_marker = len(above) > 1 and last.filled > shape.width and last.cells == last.text.split()
    return None if is_prose or is_details or is_brief or is_marker else last


def _is_aside(row: Row, shape: Shape) -> bool:
    return shape.is_setting(row) and (row.filled < shape.needed - 1 or row.values > 0)


def _last_run(fitting: list[Row], shape: Shape) -> list[Row]:
    fullest = max((row.filled for row in fitting), default=0)
    fitting = [row for row in fitting if row.filled >= fullest - 1 or 3 * row.filled > 2 * fullest]
    worded = [row for row in fitting if not any(map(is_value, row.cells))]
    # Under a word that spans the columns, dates or times are the names.
    if not all(map(is_grouping, worded)) or not any(row.values > 1 for row in fitting[1:]):
        fitting = worded or fitting
    run = fitting[-1:]
    for row in reversed(fitting[:-1]):
        has_marks = any(re.fullmatch(r"\W+", word) for word in run[0].words)
        if shape.is_gap(row, run[0]) and not has_marks and not is_units(run[0]):
            break
        run.insert(0, row)
    return run


def is_grouping(row: Row) -> bool:
    """Whether it repeats a word, as a heading over several columns does."""
    return len(set(row.words)) < row.filled


def _is_title_over(row: Row, under: Row) -> bool:
    """Whether the lower row is the names, and not units or labels for those in the upper."""
    if is_units(under) or is_questions(under) or is_grouping(under):
        return False
    is_longer = len("".join(row.words)) > len("".join(under.words))
    has_marks = [bool(re.search("[<>=:]", "".join(each.words))) for each in (row, under)]
    if has_marks == [True, False]:
        return True
    return is_grouping(row) or is_sentence(row) or (reads_as_prose(row) and is_longer)
