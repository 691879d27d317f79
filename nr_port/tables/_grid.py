"""Gathers rows of text cells into a table, whether they come from a text file or a sheet."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, zip_longest
from operator import itemgetter

import numpy as np

from nr_port._support.text import counted
from nr_port._support.types import Array
from nr_port.tables._arrow import JOINER, Chunk
from nr_port.tables._batches import Chunks, Rows
from nr_port.tables._cells import CellColumns
from nr_port.tables._kinds import kind_of
from nr_port.tables._layout import Layout
from nr_port.tables._options import ReadOptions, TableError, check_matrix, check_width
from nr_port.tables._shape import Row
from nr_port.tables._table import Origin, Table

_MOST_FOOTNOTES = 60
_OPENS_A_NOTE = re.compile(
    r"(?i)(sources?|notes?|quellen?|fuentes?|fonte)\b.{0,12}:|[*†©]|\(\d+ rows"
)


def _cells(chunk: Chunk, part: slice) -> list[str]:
    return chunk.split(JOINER)[part] if isinstance(chunk, str) else chunk[part].to_pylist()


class _Grid:
    """Each column as a few long chunks, which take little more memory than the file."""

    def __init__(self, width: int) -> None:
        self.width = width
        self.batches: list[Chunks] = []
        self.count = 0

    def add(self, batch: Rows | Chunks) -> None:
        if isinstance(batch, Rows):
            columns = zip_longest(*batch.rows, fillvalue="")
            chunks = [JOINER.join(cells) for cells in columns][: self.width]
            chunks += [JOINER * (len(batch.rows) - 1)] * (self.width - len(chunks))
            batch = Chunks(batch.lines, chunks.__getitem__)
        if len(batch.lines):
            self.batches.append(batch)
            self.count += len(batch.lines)

    def _parts(self, start: int, stop: int) -> Iterator[tuple[Chunks, slice]]:
        for batch in self.batches:
            if start < len(batch.lines) and stop > 0:
                yield batch, slice(max(start, 0), stop)
            start, stop = start - len(batch.lines), stop - len(batch.lines)

    def chunks(self, index: int) -> Iterator[Chunk]:
        for batch, part in self._parts(0, self.count):
            chunk = batch.chunk(index)
            is_whole = part.stop >= len(batch.lines)
            yield chunk if is_whole else JOINER.join(_cells(chunk, part))

    def cells(self, start: int, stop: int) -> list[list[str]]:
        rows: list[list[str]] = []
        for batch, part in self._parts(start, stop):
            columns = (_cells(batch.chunk(index), part) for index in range(self.width))
            rows += map(list, zip(*columns, strict=True))
        return rows

    def lines(self) -> Array:
        parts = [
            np.arange(lines.start, lines.stop) if isinstance(lines, range) else np.array(lines)
            for lines, _ in self.batches
        ]
        return np.concatenate(parts or [np.arange(0)])[: self.count]


def gather(
    batches: Iterable[Rows | Chunks],
    layout: Layout,
    top: list[Row],
    origin: Origin,
    options: ReadOptions,
    notes: list[str],
) -> Table:
    check_width(layout.width)
    check_matrix(
        sum(kind == "number" for kind in layout.shape.kinds.values()), options.most_numeric
    )
    grid = _Grid(layout.width)
    # From the first row that does not fit, all is footer or fault, so it is only counted.
    rest: list[Row] = []
    rest_count = 0
    for batch in batches:
        if isinstance(batch, Chunks):
            if not rest:
                grid.add(batch)
            rest_count += len(batch.lines) * bool(rest)
            continue
        lines, rows = _filled_rows(batch)
        cut = 0 if rest else _first_misfit(rows, layout, options.fill)
        grid.add(Rows(lines[:cut], rows[:cut]))
        rest += map(Row, lines[cut:], rows[cut : cut + _MOST_FOOTNOTES - len(rest)])
        rest_count += len(rows) - cut

    footer = [] if options.skip_last is not None else _footnotes(grid, rest, rest_count, layout)
    dropped = options.skip_last or len(footer)
    if dropped < rest_count:
        raise TableError(_misfit(rest[0], rest_count, layout, top, origin.line_word))
    if footer:
        start = f"{origin.line_word} {footer[0].line}"
        notes.append(f"{counted(len(footer), 'row')} from {start} on skipped as a footer")
    grid.count = max(grid.count + rest_count - dropped, 0)

    origin.lines, origin.cells, origin.header_line = grid.lines(), grid.cells, layout.header_line
    origin.text_columns = set(range(layout.width)) - set(layout.shape.kinds)
    around = [row for row in top if row.line < layout.first_line and row.line != layout.header_line]
    origin.margins = {row.line: row.text or " ".join(row.words) for row in around + footer}
    parse = CellColumns(grid.chunks, layout.width, origin, options).parse
    return Table(layout.headings, layout.width, parse, origin, options, notes)


def _filled_rows(batch: Rows) -> Rows:
    lines, rows = batch
    if all(rows) and all(map(str.strip, map(itemgetter(0), rows))):
        return batch
    kept = [i for i, row in enumerate(rows) if "".join(row).strip()]
    return Rows([lines[i] for i in kept], [rows[i] for i in kept])


def _first_misfit(rows: list[list[str]], layout: Layout, may_be_short: bool) -> int:
    """A row may have empty cells to spare, or lack those that have no heading."""
    width = layout.width
    if set(map(len, rows)) == {width}:
        return len(rows)
    named = max((i + 1 for i, name in enumerate(layout.headings or ()) if name), default=width)
    named *= not may_be_short
    misfits = (i for i, row in enumerate(rows) if len(row) < named or "".join(row[width:]).strip())
    return next(misfits, len(rows))


def _footnotes(grid: _Grid, rest: list[Row], rest_count: int, layout: Layout) -> list[Row]:
    """The rows of prose at the end. None of them has a value where the data do."""
    if rest_count > len(rest):
        return []
    start = max(grid.count - _MOST_FOOTNOTES, 0)
    lines = grid.lines()[start:].tolist()
    tail = list(chain(map(Row, lines, grid.cells(start, grid.count)), rest))
    shape, footer = layout.shape, len(tail)
    for place in range(len(tail) - 1, 0, -1):
        row = tail[place]
        text, fits = " ".join(row.words), place < len(lines)
        is_marked = row.is_rule or bool(_OPENS_A_NOTE.match(text))
        is_prose = not kind_of(row.words[0]) and len(text.split()) > 2 * (1 + row.values)
        if fits and (shape.sort(row)[0] or (row.filled > 1 and not is_marked and not shape.kinds)):
            break
        if not fits and row.values and not is_marked and not is_prose:
            break
        # A row that fits and has no stray word may as well be data with its values missing.
        is_odd = not fits or (row.filled == 1 and shape.sort(row)[1])
        is_sparse = 2 * row.filled <= shape.most_filled
        is_set_off = is_sparse and shape.is_gap(tail[place - 1], row)
        if is_marked or is_set_off or (is_odd and is_prose) or (is_sparse and shape.is_words(row)):
            footer = place
    return tail[footer:]


def _misfit(row: Row, count: int, layout: Layout, top: list[Row], word: str) -> str:
    model = "the header has" if layout.headings else "the other rows have"
    fields = counted(len(row.cells), "field")
    cause = "a value that contains the separator needs quotes"
    if len(row.cells) < layout.width:
        cause = "the file may be cut short (--fill takes the last values as missing)"
    rows = [each for each in top if each.filled and not each.is_comment]
    odd = [each.line for each in rows if len(each.cells) != layout.shape.width]
    block = [each for each in rows if each.line > max(odd, default=0)]
    way = f"if the table ends above it, give --skip-last {count}"
    if block and row.line <= block[0].line and 2 * len(block) > min(count, len(rows)):
        first = next(filter(layout.shape.is_data, block), block[0])
        header = f"--header-row {block[0].line}" if first is not block[0] else "--no-header"
        if first is block[0] and layout.headings and layout.width == layout.shape.width:
            header = f"--header-row {layout.header_line}"
        way = f"to read from {word} {first.line}, give {header} --data-row {first.line}"
    return (
        f"{word} {row.line} has {fields} where {model} {layout.width}: {cause}; "
        f"--sep sets the separator; {way}"
    )
