"""Splits a long file in bulk, wherever that cannot differ from going record by record."""

import csv
import re
from collections.abc import Iterator
from itertools import chain, count, islice
from operator import itemgetter
from typing import NamedTuple

from nr_port.tables._layout import Layout
from nr_port.tables._numbers import JOINER
from nr_port.tables._records import END, WHITESPACE, csv_reader, records

_CELLS_IN_A_BATCH = 200_000


class Rows(NamedTuple):
    lines: list[int]
    rows: list[list[str]]


class Chunks(NamedTuple):
    """Full rows of data, already by column: each chunk is a column's cells, joined."""

    lines: range
    chunks: list[str]


def batches(
    lines: Iterator[str], separator: str, first_line: int, layout: Layout, footer: int
) -> Iterator[Rows | Chunks]:
    """The header and the last `footer` rows always come as Rows."""
    size = max(_CELLS_IN_A_BATCH // layout.width, 100)
    ahead: list[str] = []
    while block := ahead + list(islice(lines, max(size - len(ahead), 0))):
        ahead = list(islice(lines, footer))
        numbers = range(first_line, first_line + len(block))
        is_inside = first_line >= layout.first_line and len(block) >= size
        is_inside &= sum(bool(re.match(r'[^#"]*\d', line)) for line in ahead) == footer
        if is_inside and (chunks := _plain_chunks(block, separator, layout.width)):
            yield Chunks(numbers, chunks)
            first_line += len(block)
        elif (rows := _plain_rows(block, separator)) is not None:
            yield Rows(list(numbers), rows)
            first_line += len(block)
        else:
            # The last record may run on beyond the block, so count the lines that are drawn.
            drawn, following = count(), iter(ahead)
            source = map(itemgetter(0), zip(chain(block, following, lines), drawn, strict=False))
            found = list(islice(records(source, separator, first_line), len(block)))
            yield Rows([line for line, _ in found], [cells for _, cells in found])
            first_line, ahead = first_line + next(drawn), list(following)


def _plain_chunks(block: list[str], separator: str, width: int) -> list[str] | None:
    """Arrow splits lines with no quote, comment or empty row without making a string a cell."""
    import pyarrow
    import pyarrow.compute
    import pyarrow.csv

    text = "".join(block)
    if '"' in text or _has_comment(text, separator) or not separator.isascii():
        return None
    if separator == WHITESPACE:
        if not text.isascii():  # str.split would also split at a no-break space
            return None
        text = "\n".join(map(" ".join, map(str.split, block))) + "\n"
    if re.search(rf"\n[\s{re.escape(separator)}]*\n", "\n" + text.removesuffix("\n") + "\n"):
        return None
    names = list(map(str, range(width)))
    try:
        table = pyarrow.csv.read_csv(
            pyarrow.BufferReader(text.encode()),
            pyarrow.csv.ReadOptions(
                column_names=names, use_threads=False, block_size=4 * len(text)
            ),
            pyarrow.csv.ParseOptions(delimiter=separator),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pyarrow.string())),
        )
    except pyarrow.ArrowInvalid:  # a row of another width
        return None
    ends = pyarrow.array([0, len(block)], pyarrow.int32())
    wholes = (pyarrow.ListArray.from_arrays(ends, column.combine_chunks()) for column in table)
    return [pyarrow.compute.binary_join(whole, JOINER)[0].as_py() for whole in wholes]


def _has_comment(text: str, separator: str) -> bool:
    pattern = "#" if separator == WHITESPACE else "^#(?!N/A)"
    return "#" in text and bool(re.search(pattern, text, re.MULTILINE))


def _plain_rows(block: list[str], separator: str) -> list[list[str]] | None:
    """Lines with one record each need no loop in Python."""
    text = "".join(block)
    if _has_comment(text, separator):
        return None
    if separator == WHITESPACE:
        return list(map(str.split, block)) if text.isascii() and '"' not in text else None
    try:
        *rows, end = csv_reader(block, separator)
    except csv.Error:
        return None
    return rows if len(rows) == len(block) and end == [END] else None
