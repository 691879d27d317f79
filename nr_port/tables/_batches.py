"""Splits a long file in bulk, wherever that cannot differ from going record by record."""

import csv
import io
import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from nr_port.tables._numbers import JOINER, cells_of
from nr_port.tables._records import END, WHITESPACE, csv_reader, records

# Below this, importing Arrow's reader costs more than it saves.
_FEWEST_FOR_ARROW = 100_000
_CHARACTERS_A_COLUMN = 2000


class Rows(NamedTuple):
    lines: Sequence[int]
    rows: list[list[str]]


class Chunks(NamedTuple):
    """Full rows of data, by column: `chunk(index)` is a column's cells, joined."""

    lines: Sequence[int]
    chunk: Callable[[int], str]


def batches(
    blocks: Iterator[str], separator: str, first_line: int, width: int
) -> Iterator[Rows | Chunks]:
    for text in blocks:
        # Each batch costs a little for every column, so those of a wide file must be long.
        while len(text) < _CHARACTERS_A_COLUMN * width and (more := next(blocks, "")):
            text += more
        numbers = range(first_line, first_line + text.count("\n"))
        if chunk := _plain_chunks(text, len(numbers), separator, width):
            yield Chunks(numbers, chunk)
        elif (rows := _plain_rows(text, separator)) is not None:
            yield Rows(numbers, rows)
        else:
            batch, count = _record_by_record(text, blocks, separator, first_line)
            numbers = range(first_line, first_line + count)
            yield batch
        first_line = numbers.stop


def _record_by_record(
    text: str, blocks: Iterator[str], separator: str, first_line: int
) -> tuple[Rows, int]:
    """The rows, and the lines that they took. A record that runs on draws in the next block."""
    waiting, count = deque(io.StringIO(text)), 0

    def lines() -> Iterator[str]:
        nonlocal count
        while waiting:
            count += 1
            yield waiting.popleft()
            if not waiting:
                waiting.extend(io.StringIO(next(blocks, "")))

    numbers, rows = [], []
    for line, cells in records(lines(), separator, first_line):
        numbers.append(line)
        rows.append(cells)
        if not waiting:
            break
    return Rows(numbers, rows), count


def _plain_chunks(text: str, rows: int, separator: str, width: int) -> Callable[[int], str] | None:
    """Arrow splits lines with no comment or empty row, without making a string a cell."""
    if len(text) < _FEWEST_FOR_ARROW or _has_comment(text, separator) or not separator.isascii():
        return None
    import pyarrow
    import pyarrow.csv

    if separator == WHITESPACE:
        if '"' in text or not text.isascii():  # str.split would also split at a no-break space
            return None
        text = "\n".join(map(" ".join, map(str.split, io.StringIO(text)))) + "\n"
    elif '"' in text and ' "' in text and re.search(rf'(?m)(?:^|{re.escape(separator)}) +"', text):
        return None  # Arrow does not see a quote that opens after a space
    names = list(map(str, range(width)))
    # A quote that is never closed swallows this last row, and so gives itself away.
    data = (text + separator.join("0" * width)).encode()
    try:
        table = pyarrow.csv.read_csv(
            pyarrow.BufferReader(data),
            pyarrow.csv.ReadOptions(
                column_names=names, use_threads=False, block_size=len(data) + 1
            ),
            pyarrow.csv.ParseOptions(delimiter=separator),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(names, pyarrow.large_string()), check_utf8=False
            ),
        )
    except pyarrow.ArrowInvalid:  # a row of another width
        return None
    if table.num_rows != rows + 1 or _has_empty_row(table):
        return None
    return lambda index: _joined(table.column(index).combine_chunks().slice(0, rows))


def _has_empty_row(table: Any) -> bool:
    import pyarrow.compute as compute

    empty = None
    for column in table:
        blank = compute.invert(
            compute.utf8_length(compute.utf8_trim_whitespace(column)).cast("bool")
        )
        empty = blank if empty is None else compute.and_(empty, blank)
        if not compute.any(empty).as_py():
            return False
    return True


def _joined(cells: Any) -> str:
    import pyarrow
    import pyarrow.compute

    # From buffers, since pyarrow.array and pyarrow.scalar would import pandas.
    ends = pyarrow.py_buffer(np.array([0, len(cells)], np.int32))
    whole = pyarrow.Array.from_buffers(pyarrow.list_(cells.type), 1, [None, ends], children=[cells])
    return str(pyarrow.compute.binary_join(whole, cells_of(JOINER, "\n")[0])[0].as_py())


def _has_comment(text: str, separator: str) -> bool:
    pattern = "#" if separator == WHITESPACE else "^ *#(?!N/A)"
    return "#" in text and bool(re.search(pattern, text, re.MULTILINE))


def _plain_rows(text: str, separator: str) -> list[list[str]] | None:
    """Lines with one record each need no loop in Python."""
    if _has_comment(text, separator):
        return None
    block = io.StringIO(text).readlines()
    if separator == WHITESPACE:
        return list(map(str.split, block)) if text.isascii() and '"' not in text else None
    try:
        *rows, end = csv_reader(block, separator)
    except csv.Error:
        return None
    return rows if len(rows) == len(block) and end == [END] else None
