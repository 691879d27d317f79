"""Looks for tables below the one that was read, so that a refusal can try them too."""

from collections.abc import Iterable, Iterator
from itertools import islice, takewhile
from typing import Any

from nr_port.tables._layout.shape import Row
from nr_port.tables._layout.unit_rows import MOST_ROWS_UNDER_A_HEADER
from nr_port.tables._options import Hint, ReadOptions, advice, folded
from nr_port.tables._table import Origin
from nr_port.tables._values.kinds import kind_of

_MOST_ROWS, _MOST_TABLES = 50_000, 3


def other_tables(
    rows: Iterable[Row], origin: Origin, options: ReadOptions, limit: int
) -> Hint | None:
    """`limit` is how many rows the reader searches by itself."""
    if options.header_row or options.data_row:
        return None
    found, remark, word = [], "", origin.line_word
    filled = list(islice((row for row in rows if row.filled), _MOST_ROWS))
    for start, passed in _starts(filled):
        first, above = filled[start], filled[max(start - 2 - MOST_ROWS_UNDER_A_HEADER, 0) : start]
        header = _header(first, above)
        names = folded(" ".join(header.words)) if header else ""
        lacking = sum(folded(name) not in names for name in options.in_use)
        # Rows with gaps, or with words, also break a run.
        before = [row for row in above if row.line < (header or first).line][-1:]
        is_set_off = all(len(row.cells) != len(first.cells) for row in before)
        is_set_off |= bool(header and (not passed or (options.in_use and not lacking)))
        if not is_set_off or (header or first).line <= origin.first_line:
            continue
        ways: list[dict[str, Any]] = [{"header": False, "data_row": first.line}]
        if header:
            is_next = header is above[-1] and not passed
            ways = [{"header_row": header.line} | ({} if is_next else {"data_row": first.line})]
        elif origin.header_line:
            ways.insert(0, {"header_row": origin.header_line, "data_row": first.line})
        if start >= limit and not passed:
            remark = f"a table starts on {word} {first.line}, "
            remark += f"beyond the search limit of {limit:,} {word}s"
        found += [(lacking, advice(f"to read from {word} {first.line}", passed, **w)) for w in ways]
    found.sort(key=lambda each: each[0])
    return Hint(remark, [way for _, way in found[:_MOST_TABLES]]) if found else None


def _starts(rows: list[Row]) -> Iterator[tuple[int, int]]:
    """Where each run of three or more rows of values starts, and how many such rows lie above."""
    run = passed = 0
    for place, row in enumerate(rows):
        is_as_wide = run > 0 and len(row.cells) == len(rows[place - 1].cells)
        # Looking at every cell of a long table would be slow.
        if is_as_wide and (kind_of(row.words[-1]) or _is_like_data(row)):
            run += 1
        else:
            passed, run = passed + run, int(_is_like_data(row))
        if run == 3:
            yield place - 2, passed


def _is_like_data(row: Row) -> bool:
    return row.values > 1 and 3 * row.values > row.filled


def _header(first: Row, above: list[Row]) -> Row | None:
    """The highest of the rows of words that stand over it, and are about as wide."""

    def fits(row: Row) -> bool:
        is_as_wide = len(first.cells) - 1 <= len(row.cells) == len(above[-1].cells)
        return is_as_wide and not row.values and 2 * row.filled > max(first.filled, 2)

    return [None, *takewhile(fits, reversed(above))][-1]
