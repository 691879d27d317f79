"""Gathers rows of text cells into a table, whether they come from a text file or a sheet."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from operator import itemgetter

import numpy as np

from nr_port._support.text import counted
from nr_port._support.types import Array
from nr_port.tables._bulk import JOINER
from nr_port.tables._cells import CellColumns
from nr_port.tables._layout.ending import footnotes, has_side_notes, misfit_error
from nr_port.tables._layout.finding import Layout, find_layout
from nr_port.tables._layout.shape import SAMPLE_ROWS, Row
from nr_port.tables._options import ReadOptions, check_matrix, check_width
from nr_port.tables._table import Origin, Table
from nr_port.tables._text.batches import Chunks, Rows

_MOST_FOOTNOTES = 60


def _rows_of(batch: Chunks, width: int, part: slice = slice(None)) -> list[list[str]]:
    columns = (batch.chunk(index).split(JOINER)[part] for index in range(width))
    return list(map(list, zip(*columns, strict=True)))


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

    def chunks(self, index: int) -> Iterator[str]:
        for batch, part in self._parts(0, self.count):
            chunk = batch.chunk(index)
            is_whole = part.stop >= len(batch.lines)
            yield chunk if is_whole else JOINER.join(chunk.split(JOINER)[part])

    def cells(self, start: int, stop: int) -> list[list[str]]:
        parts = self._parts(start, stop)
        return [row for batch, part in parts for row in _rows_of(batch, self.width, part)]

    def lines(self, start: int = 0) -> Array:
        parts = [batch.lines[part] for batch, part in self._parts(start, self.count)]
        arrays = [np.arange(p.start, p.stop) if isinstance(p, range) else p for p in parts]
        return np.concatenate([np.arange(0), *arrays])


def table_of(rows: list[Row], origin: Origin, options: ReadOptions, notes: list[str]) -> Table:
    """From rows that are already split into cells, and are all as wide."""
    top = rows[: SAMPLE_ROWS + sum(row.line < (options.data_row or 0) for row in rows)]
    layout = find_layout(top, options, notes, "row")
    data = [row for row in rows if row.line >= layout.first_line]
    batch = Rows([row.line for row in data], [row.cells for row in data])
    return gather([batch], layout, top, origin, options, notes)


def gather(
    batches: Iterable[Rows | Chunks],
    layout: Layout,
    top: list[Row],
    origin: Origin,
    options: ReadOptions,
    notes: list[str],
) -> Table:
    origin.header_line, origin.first_line = layout.header_line, layout.first_line
    check_width(layout.width)
    check_matrix(
        sum(kind == "number" for kind in layout.shape.kinds.values()), options.most_numeric
    )
    grid = _Grid(layout.width)
    # From the first row that does not fit, all is footer or fault, so it is only counted.
    rest: list[Row] = []
    rest_count = 0
    annotated: list[int] = []
    for batch in batches:
        if isinstance(batch, Chunks) and rest and len(batch.lines) <= _MOST_FOOTNOTES:
            batch = Rows(batch.lines, _rows_of(batch, layout.width))
        if isinstance(batch, Chunks):
            if not rest:
                grid.add(batch)
            rest_count += len(batch.lines) if rest else 0
            continue
        lines, rows = _filled_rows(batch)
        cut = 0 if rest else _first_misfit(lines, rows, layout, options.fill, annotated)
        grid.add(Rows(lines[:cut], rows[:cut]))
        rest += map(Row, lines[cut:], rows[cut : cut + _MOST_FOOTNOTES - len(rest)])
        rest_count += len(rows) - cut

    footer = []
    if options.skip_last is None and rest_count == len(rest):
        start = max(grid.count - _MOST_FOOTNOTES, 0)
        tail = list(map(Row, grid.lines(start).tolist(), grid.cells(start, grid.count)))
        footer = footnotes(tail + rest, len(tail), layout.shape)
    dropped = options.skip_last or len(footer)
    if dropped < rest_count:
        raise misfit_error(rest[0], rest_count, layout, top, origin.line_word)
    if annotated:
        notes.append(
            f"text beyond the last column is passed over in {counted(len(annotated), 'row')}, "
            f"from {origin.line_word} {annotated[0]} on; their values are read"
        )
    if footer:
        place = f"{origin.line_word} {footer[0].line}"
        notes.append(f"{counted(len(footer), 'row')} from {place} on skipped as a footer")
    grid.count = max(grid.count + rest_count - dropped, 0)

    origin.lines, origin.cells = grid.lines(), grid.cells
    origin.text_columns = set(range(layout.width)) - set(layout.shape.kinds)
    around = [row for row in top if row.line < layout.first_line and row.line != layout.header_line]
    origin.margins = {row.line: row.text or " ".join(row.words) for row in around + footer}
    parse = CellColumns(grid.chunks, layout.width, origin, options).parse
    table = Table(layout.headings, layout.width, parse, origin, options, notes)
    table.finder.subheadings = layout.subheadings[: layout.width]
    return table


def _filled_rows(batch: Rows) -> Rows:
    lines, rows = batch
    if all(rows) and all(map(str.strip, map(itemgetter(0), rows))):
        return batch
    kept = [i for i, row in enumerate(rows) if "".join(row).strip()]
    return Rows([lines[i] for i in kept], [rows[i] for i in kept])


def _first_misfit(
    lines: Sequence[int],
    rows: list[list[str]],
    layout: Layout,
    may_be_short: bool,
    annotated: list[int],
) -> int:
    """A row may lack the cells that have no heading, or have empty ones or side notes to spare.

    The lines with side notes are added to `annotated`.
    """
    width = layout.width
    if set(map(len, rows)) == {width}:
        return len(rows)
    named = max((i + 1 for i, name in enumerate(layout.headings or ()) if name), default=width)
    for place, row in enumerate(rows):
        if len(row) < named and not may_be_short:
            return place
        if "".join(row[width:]).strip():
            if not has_side_notes(Row(lines[place], row), layout):
                return place
            annotated.append(lines[place])
    return len(rows)
