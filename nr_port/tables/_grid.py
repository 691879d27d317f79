"""Gathers rows of text cells into a table, whether they come from a text file or a sheet."""

import re
from array import array
from collections.abc import Iterable, Iterator
from itertools import chain
from operator import itemgetter

from nr_port._support.text import counted
from nr_port.tables._batches import Chunks, Rows
from nr_port.tables._cells import CellColumns
from nr_port.tables._layout import Layout
from nr_port.tables._numbers import JOINER
from nr_port.tables._options import MOST_COLUMNS, ReadOptions, TableError, quoted
from nr_port.tables._table import Table

_FOOTER_ROWS = 12
_SUMMARY = re.compile(
    r"((grand |sub)?totals?|sum|summe|gesamt|mean|average|avg\.?|median):?", re.IGNORECASE
)


def check_width(width: int) -> None:
    if width > MOST_COLUMNS:
        raise TableError(f"the file has {width:,} columns; the limit is {MOST_COLUMNS:,}")


def gather(
    batches: Iterable[Rows | Chunks],
    layout: Layout,
    options: ReadOptions,
    notes: list[str],
    separator: str = ",",
    line_word: str = "line",
) -> Table:
    """Store each column as a few long strings, which take no more memory than the file."""
    width = layout.width
    check_width(width)
    columns: list[list[str]] = [[] for _ in range(width)]
    all_lines = array("q")
    for batch in _without_footer(batches, layout.first_line, options, line_word):
        chunks = batch.chunks if isinstance(batch, Chunks) else _by_column(batch, layout, line_word)
        for column, chunk in zip(columns, chunks, strict=True) if batch.lines else ():
            column.append(chunk)
        all_lines.extend(batch.lines)
    parse = CellColumns(columns, all_lines, options, separator, line_word).parse
    return Table(layout.headings, width, len(all_lines), parse, notes)


def footer_rows(options: ReadOptions) -> int:
    return _FOOTER_ROWS if options.skip_last is None else options.skip_last


def _by_column(batch: Rows, layout: Layout, line_word: str) -> list[str]:
    lines, rows = batch
    if set(map(len, rows)) != {layout.width}:
        rows = [_fitted(*each, layout, line_word) for each in zip(lines, rows, strict=True)]
    cells = list(chain.from_iterable(rows))
    return [JOINER.join(cells[index :: layout.width]) for index in range(layout.width)]


def _data_rows(batch: Rows, first_line: int) -> Rows:
    """Without the header and the empty rows."""
    lines, rows = batch
    if all(rows) and all(map(str.strip, map(itemgetter(0), rows))) and lines[:1] >= [first_line]:
        return batch
    kept = [i for i, row in enumerate(rows) if lines[i] >= first_line and "".join(row).strip()]
    return Rows([lines[i] for i in kept], [rows[i] for i in kept])


def _without_footer(
    batches: Iterable[Rows | Chunks], first_line: int, options: ReadOptions, line_word: str
) -> Iterator[Rows | Chunks]:
    """Drop the last rows if told how many. If not, refuse to take a total for an observation."""
    lines: list[int] = []
    rows: list[list[str]] = []
    for batch in batches:
        if isinstance(batch, Chunks):
            yield from (Rows(lines, rows), batch)
            lines, rows = [], []
            continue
        more = _data_rows(batch, first_line)
        lines, rows = lines + more.lines, rows + more.rows
        cut = max(len(lines) - footer_rows(options), 0)
        yield Rows(lines[:cut], rows[:cut])
        lines, rows = lines[cut:], rows[cut:]
    if options.skip_last is not None:
        return
    for place, row in enumerate(rows):
        # pandas calls its last row of margins "All".
        is_margin = place == len(rows) - 1 and row[0] == "All"
        labels = [cell for cell in map(str.strip, row) if _SUMMARY.fullmatch(cell)]
        for label in labels or ["All"] * is_margin:
            raise TableError(
                f"{line_word} {lines[place]} looks like a summary ({quoted(label)}), not an "
                f"observation; --skip-last {len(rows) - place} leaves it out, and --skip-last 0 "
                "keeps it"
            )
    yield Rows(lines, rows)


def _fitted(line: int, row: list[str], layout: Layout, line_word: str) -> list[str]:
    """A row may have empty cells to spare, or lack those that have no heading."""
    headings, _, width = layout
    is_short = len(row) < width and (headings is None or any(headings[len(row) :]))
    if not is_short and not "".join(row[width:]).strip():
        return (row + [""] * (width - len(row)))[:width]
    model = "the header has" if headings else "the other rows have"
    cause = "a value that contains the separator needs quotes"
    if is_short:
        cause = "the file may be cut short, or end in a footer for --skip-last"
    raise TableError(
        f"{line_word} {line} has {counted(len(row), 'field')} where {model} {width}: {cause} "
        "(--sep sets the separator, and --skip passes over a title)"
    )
