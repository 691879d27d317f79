"""Splits a long file in bulk, wherever that cannot differ from going record by record."""

import csv
import io
import re
from collections import deque
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from nr_port.tables._text.records import END, WHITESPACE, csv_reader, records
from nr_port.tables._values.arrow import Chunk, split

# Below this, importing Arrow's reader costs more than it saves.
_FEWEST_FOR_ARROW = 100_000
_CHARACTERS_A_COLUMN = 2000


class Rows(NamedTuple):
    lines: Sequence[int]
    rows: list[list[str]]


class Chunks(NamedTuple):
    """Full rows of data, by column: `chunk(index)` is a column's cells."""

    lines: Sequence[int]
    chunk: Callable[[int], Chunk]


def batches(
    blocks: Iterator[str], separator: str, first_line: int, width: int, in_use: Collection[int]
) -> Iterator[Rows | Chunks]:
    for text in blocks:
        # Each batch costs a little for every column, so those of a wide file must be long.
        while len(text) < _CHARACTERS_A_COLUMN * width and (more := next(blocks, "")):
            text += more
        data = _for_arrow(text, separator)
        count = np.count_nonzero(np.frombuffer(data, np.uint8) == 10) if data else text.count("\n")
        numbers = range(first_line, first_line + count)
        if data and (chunk := split(data, len(numbers), separator, width, in_use)):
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


def _for_arrow(text: str, separator: str) -> bytes | None:
    """The lines as Arrow should get them, if it would split them as Python does."""
    if len(text) < _FEWEST_FOR_ARROW or _has_comment(text, separator) or not separator.isascii():
        return None
    if separator == WHITESPACE:
        if '"' in text or not text.isascii():  # str.split would also split at a no-break space
            return None
        text = "\n".join(map(" ".join, map(str.split, io.StringIO(text)))) + "\n"
    elif '"' in text and ' "' in text and re.search(rf'(?m)(?:^|{re.escape(separator)}) +"', text):
        return None  # Arrow does not see a quote that opens after a space
    return text.encode()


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
