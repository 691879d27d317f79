"""Reads CSV, TSV and columns separated by spaces."""

import io
import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain, takewhile
from typing import IO

from nr_port.tables._grid import gather
from nr_port.tables._layout.finding import Layout, find_layout
from nr_port.tables._layout.header_words import is_units
from nr_port.tables._layout.shape import SAMPLE_ROWS, Row
from nr_port.tables._names import Names
from nr_port.tables._options import Hint, ReadOptions, TableError, advice, check_width
from nr_port.tables._other_tables import other_tables
from nr_port.tables._table import Origin, Table
from nr_port.tables._text.batches import batches
from nr_port.tables._text.decoding import detect_encoding, read_blocks
from nr_port.tables._text.records import WHITESPACE, WIDE, records
from nr_port.tables._text.separator import detect_separator, top_rows, with_tabs
from nr_port.tables._values.kinds import is_value

_SAMPLE_CHARACTERS = 500_000
_LONGEST_PREAMBLE = 1000
# Two lines at the very top that start with one of these make it the file's comment mark.
_OTHER_COMMENTS = re.compile(r"\s*(%|!|//)[^\n]*\n\s*\1")
_FORMATS = {
    ",": "CSV",
    ";": "CSV",
    "\t": "TSV",
} | dict.fromkeys([WHITESPACE, WIDE], "text in columns")


def read_text(file: IO[bytes], options: ReadOptions) -> Table:
    notes: list[str] = []
    encoding = options.encoding or detect_encoding(file, notes)
    # A header that the user points to makes everything above it of no account.
    skip = options.header_row - 1 if options.header_row else options.skip

    def blocks() -> Iterator[str]:
        return _with_hash_comments(_after(skip, read_blocks(file, encoding, notes)))

    sample = _sample(blocks(), max((options.data_row or 0) - skip - 1, 0))
    origin = Origin("", line_word="line", encoding=encoding)
    origin.hints.append(lambda: _other_tables(blocks(), skip + 1, origin, options))
    try:
        return _table(file, blocks, sample, skip + 1, origin, options, notes)
    except TableError as error:
        raise error.with_hints(origin.hints) from None


def _table(
    file: IO[bytes],
    blocks: Callable[[], Iterator[str]],
    sample: list[str],
    first_line: int,
    origin: Origin,
    options: ReadOptions,
    notes: list[str],
) -> Table:
    above_data = max((options.data_row or 0) - first_line, 0)
    declared = re.fullmatch(r'"?sep=([^"\n])"?[,;\t]*\n?', sample[0], re.I) if sample else None
    if declared:
        sample[0] = "\n"
    evidence = sample[: bool(options.header_row and above_data)] + sample[above_data:]
    separator = options.sep or (
        declared[1] if declared else detect_separator(evidence, options.decimal)
    )
    origin.format, origin.separator = _FORMATS.get(separator, "delimited text"), separator
    if separator == WIDE:
        sample, separator = list(map(with_tabs, sample)), "\t"
    # Apart, so that nothing above --data-row, not even a quote, can reach the data.
    top = top_rows(sample[:above_data][:_LONGEST_PREAMBLE], separator, first_line)
    top += top_rows(sample[above_data:], separator, first_line + above_data)
    _mark_opening_comments(top)
    check_width(max((len(row.cells) for row in top), default=0))
    if not any(row.filled and not row.is_comment for row in top[1:]):
        list(records(sample, separator, first_line))  # a stray quote may be the cause

    layout = find_layout(top, options, notes, "line")
    is_settled = options.sep or options.header is not None or options.data_row or options.header_row
    if separator == "," and not is_settled:
        _check_commas_separate(top, layout)
    data = [row for row in top if row.line >= layout.first_line]
    if hidden := [row.line for row in data if _hides_a_row(row, layout)]:
        notes.append(f"rows that are commented out, as line {hidden[0]} is, are left out")
    if hashed := [row.line for row in data if _starts_with_hash(row)]:
        notes.append(f"line {hashed[0]} is read as data; a comment needs a space after its #")

    start = max(layout.first_line, first_line + bool(declared))
    versions: set[tuple[int, int]] = set()

    def data_blocks() -> Iterator[str]:
        versions.add(_version(file))
        if len(versions) > 1:  # a log may grow under one reading, but not between two
            raise TableError("the file changed while it was being read")
        below = _after(start - first_line, blocks())
        return map(with_tabs, below) if origin.separator == WIDE else below

    in_use = _columns_in_use(layout, options)
    rows = batches(data_blocks, separator, start, layout.width, in_use)
    return gather(rows, layout, top, origin, options, notes)


def _version(file: IO[bytes]) -> tuple[int, int]:
    status = os.fstat(file.fileno())
    return status.st_size, status.st_mtime_ns


def _columns_in_use(layout: Layout, options: ReadOptions) -> set[int]:
    finder = Names(layout.headings or [""] * layout.width, True, [], lambda _: [])
    found: set[int] = set()
    for word in options.in_use:
        with suppress(TableError):
            found.update(finder.expand(word) or [finder.index(word)])
    return found


def _after(skip: int, blocks: Iterator[str]) -> Iterator[str]:
    for block in blocks:
        if skip:
            *skipped, block = block.split("\n", min(skip, len(block)))
            skip -= len(skipped)
        if block:
            yield block


def _with_hash_comments(blocks: Iterator[str]) -> Iterator[str]:
    first = next(blocks, "")
    mark = _OTHER_COMMENTS.match(first)
    for block in filter(None, chain([first], blocks)):
        yield re.sub(rf"(?m)^[ \t]*(?:{mark[1]})+ ?", "# ", block) if mark else block


def _sample(blocks: Iterator[str], above_data: int) -> list[str]:
    """The top lines, far enough down to show the data."""
    sample: list[str] = []
    counted = characters = 0
    for block in map(io.StringIO, blocks):
        for line in block:
            sample.append(line)
            if len(sample) > above_data and line.strip(" \t\n,;|") and line.lstrip()[:1] != "#":
                counted += 1
                characters += len(line)
            is_enough = counted >= _LONGEST_PREAMBLE or (
                counted >= SAMPLE_ROWS and _is_regular(sample[-40:]) and _row(0, line).values > 1
            )
            if is_enough or (characters > _SAMPLE_CHARACTERS and counted > 4):
                return sample
    return sample


def _row(number: int, line: str) -> Row:
    """Split roughly, at whatever separator the line has."""
    line = re.sub(r'"([^"]*)"', lambda quoted: re.sub(r"[\s,;|]", "", quoted[1]), line)
    found = re.search(r"[\t;|]", line) or re.search(r",(?=\S)|(?<=\d),", line)
    return Row(number, line.split(found[0] if found else None))


def _other_tables(
    blocks: Iterator[str], first_line: int, origin: Origin, options: ReadOptions
) -> Hint | None:
    lines = enumerate(chain.from_iterable(map(io.StringIO, blocks)), first_line)
    rows = (_row(number, line) for number, line in lines if not line.startswith("#"))
    with suppress(TableError):
        return other_tables(rows, origin, options, _LONGEST_PREAMBLE)
    return None


def _is_regular(lines: list[str]) -> bool:
    """Whether most lines have as many of some separator, as data do and prose does not."""
    lines = [line for line in lines if line.strip()]
    counts = [[line.count(mark) for line in lines] for mark in ",;\t|"]
    counts.append([len(line.split()) for line in lines])
    return any(each[-1] and 4 * each.count(each[-1]) > 3 * len(each) for each in counts if each)


def _mark_opening_comments(top: list[Row]) -> None:
    """Above a header of its own, a block such as "#INFO<tab>…" is comments, separators or not."""
    rows = [row for row in top if row.filled]
    opening = list(takewhile(lambda row: row.text.startswith("#"), rows))
    names, *below = rows[len(opening) :] or [Row(0, [])]
    is_header = not names.values and not is_units(names) and any(row.values for row in below[:5])
    # One such line that is as wide as the next may be the header itself, above its labels.
    is_lone = len(opening) == 1 and len(opening[0].cells) == len(names.cells)
    for row in opening if is_header and not is_lone else ():
        row.is_comment = True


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
            "the file could be one column with decimal commas, or two under a title",
            advice("for one", sep=";"),
            advice("for two", sep=","),
        )
