"""Splits a long file in bulk, wherever that cannot differ from going record by record."""

import csv
import io
import re
from collections import deque
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from nr_port.tables._bulk import split
from nr_port.tables._text.records import END, WHITESPACE, csv_reader, records

_CHARACTERS_A_COLUMN = 2000
_KEPT_AT_THE_END = 3


class Rows(NamedTuple):
    lines: Sequence[int]
    rows: list[list[str]]


class Chunks(NamedTuple):
    """Full rows of data, by column: `chunk(index)` is a column's cells."""

    lines: Sequence[int]
    chunk: Callable[[int], str]


def batches(
    read: Callable[[], Iterator[str]],
    separator: str,
    first_line: int,
    width: int,
    in_use: Collection[int],
) -> Iterator[Rows | Chunks]:
    """`read` gives the blocks of text, each time anew. Without any `in_use`, all columns are."""
    wanted = in_use or range(width)
    others = _OtherColumns(separator, width, partial(batches, read, separator, first_line, width))
    for text in (blocks := read()):
        # Each batch costs a little for every column, so those of a wide file must be long.
        while len(text) < _CHARACTERS_A_COLUMN * width and (more := next(blocks, "")):
            text += more
        batch: Rows | Chunks
        is_plain = not _has_comment(text, separator)
        if is_plain and (found := split(text, separator, width, wanted)):
            count, chunks = found
            lines = range(first_line, first_line + count)
            batch = Chunks(lines, chunks.__getitem__)
            batch = others.added_to(batch, text, in_use) if in_use else batch
        elif is_plain and (rows := _plain_rows(text, separator)) is not None:
            count = len(rows)
            batch = Rows(range(first_line, first_line + count), rows)
        else:
            batch, count = _record_by_record(text, blocks, separator, first_line)
        yield batch
        first_line += count


class _OtherColumns:
    """The columns that are not in use, should one be asked for after all.

    The text at the file's ends is kept, as labels and footnotes are sought there. Anything else
    takes a second reading.
    """

    def __init__(
        self, separator: str, width: int, read: Callable[[Collection[int]], Iterator[Rows | Chunks]]
    ) -> None:
        self._separator, self._width, self._read = separator, width, read
        self._texts: dict[Sequence[int], str] = {}
        self._whole: dict[Sequence[int], Callable[[int], str]] = {}

    def added_to(self, batch: Chunks, text: str, in_use: Collection[int]) -> Chunks:
        self._texts[batch.lines] = text
        if len(self._texts) > 1 + _KEPT_AT_THE_END:
            del self._texts[list(self._texts)[1]]

        def chunk(index: int) -> str:
            if index in in_use:
                return batch.chunk(index)
            if batch.lines not in self._whole:
                self._split(batch.lines)
            return self._whole[batch.lines](index)

        return Chunks(batch.lines, chunk)

    def _split(self, lines: Sequence[int]) -> None:
        text = self._texts.get(lines, "")
        if found := split(text, self._separator, self._width, range(self._width)):
            self._whole[lines] = found[1].__getitem__
        else:
            self._whole |= {b.lines: b.chunk for b in self._read(()) if isinstance(b, Chunks)}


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


def _has_comment(text: str, separator: str) -> bool:
    pattern = "#" if separator == WHITESPACE else "^ *#(?!N/A)"
    return "#" in text and bool(re.search(pattern, text, re.MULTILINE))


def _plain_rows(text: str, separator: str) -> list[list[str]] | None:
    """Lines with one record each need no loop in Python."""
    block = io.StringIO(text).readlines()
    if separator == WHITESPACE:
        return list(map(str.split, block)) if text.isascii() and '"' not in text else None
    try:
        *rows, end = csv_reader(block, separator)
    except csv.Error:
        return None
    return rows if len(rows) == len(block) and end == [END] else None
