"""Reads CSV, TSV and columns separated by spaces."""

import re
from itertools import chain, islice
from typing import IO

from nr_port.tables._batches import batches
from nr_port.tables._cells import is_value
from nr_port.tables._decoding import detect_encoding, read_lines
from nr_port.tables._grid import check_width, footer_rows, gather
from nr_port.tables._layout import Layout, Row, find_layout
from nr_port.tables._options import ReadOptions, TableError
from nr_port.tables._records import records
from nr_port.tables._separator import detect_separator, top_rows
from nr_port.tables._table import Table

_SAMPLE_LINES = 200
_SAMPLE_CHARACTERS = 500_000


def read_text(file: IO[bytes], options: ReadOptions) -> Table:
    notes: list[str] = []
    encoding = options.encoding or detect_encoding(file, notes)
    lines = islice(read_lines(file, encoding), options.skip, None)
    first_line = options.skip + 1

    sample: list[str] = []
    counted = characters = 0
    for line in lines:
        sample.append(line)
        if line.strip(" \t\n,;|") and not line.lstrip().startswith("#"):
            counted += 1
            characters += len(line)
        if counted >= _SAMPLE_LINES or (characters > _SAMPLE_CHARACTERS and counted > 4):
            break
    declared = re.fullmatch(r'"?sep=(.)"?[,;\t]*\n?', sample[0], re.I) if sample else None
    if declared:
        sample[0] = "\n"
    separator = options.sep or (
        declared[1] if declared else detect_separator(sample, options.decimal)
    )

    top = top_rows(sample, separator, first_line)
    check_width(max((len(row.cells) for row in top), default=0))
    if not any(row.filled and not row.is_comment for row in top[1:]):
        list(records(sample, separator, first_line))  # a stray quote may be the cause
    layout = find_layout(top, options, notes)
    if separator == "," and options.sep is None and options.header is None:
        _check_commas_separate(top, layout)
    layout = _with_row_names(layout, top, sample[layout.first_line - first_line :], separator)
    if hidden := [r.line for r in top if r.line >= layout.first_line and _hides_a_row(r, layout)]:
        notes.append(f"rows that start with #, as line {hidden[0]} does, are left out as comments")
    if hashed := [r.line for r in top if r.line >= layout.first_line and _starts_with_hash(r)]:
        notes.append(f"line {hashed[0]} is read as data; a comment needs a space after its #")
    rows = batches(chain(sample, lines), separator, first_line, layout, footer_rows(options))
    return gather(rows, layout, options, notes, separator)


def _hides_a_row(row: Row, layout: Layout) -> bool:
    return row.is_comment and len(row.cells) == layout.width and any(map(is_value, row.cells))


def _starts_with_hash(row: Row) -> bool:
    return not row.is_comment and bool(row.cells) and bool(re.match("#(?!N/A)", row.cells[0]))


def _check_commas_separate(top: list[Row], layout: Layout) -> None:
    """One named column of decimal commas looks like a title over two columns of integers."""
    rows = [row for row in top if row.filled and not row.is_comment]
    under_a_title = layout.headings is None and len(rows[0].cells) == 1
    if under_a_title and all(re.fullmatch(r"-?\d+,\d+", ",".join(row.cells)) for row in rows[1:]):
        raise TableError(
            "the file could be one column with decimal commas, or two under a title; "
            "give --sep ';' for one or --sep , for two"
        )


def _with_row_names(layout: Layout, top: list[Row], lines: list[str], separator: str) -> Layout:
    """R's write.table gives its row names no heading. They are quoted, or count from 1."""
    rows = [row for row in top if row.line >= layout.first_line and row.filled]
    quoted = all(line.startswith('"') for line in lines if line.strip())
    counting = all(row.cells[0] == str(number) for number, row in enumerate(rows, 1))
    # With commas, one field too many may be a decimal comma, so ask for both signs.
    has_names = (quoted and counting) if separator == "," else (quoted or counting)
    is_wider = {len(row.cells) for row in rows} == {layout.width + 1}
    if layout.headings and has_names and is_wider and any(row.cells[-1].strip() for row in rows):
        return Layout(["", *layout.headings], layout.first_line, layout.width + 1)
    return layout
