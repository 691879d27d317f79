"""Gathers rows of text cells into a table, whether they come from a text file or a sheet."""

import re
from array import array
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice

from nr_port.tables._cells import CellColumns
from nr_port.tables._layout import Layout
from nr_port.tables._numbers import JOINER
from nr_port.tables._options import MOST_COLUMNS, ReadOptions, TableError, quoted
from nr_port.tables._records import Record
from nr_port.tables._table import Table

_CELLS_IN_A_CHUNK = 50_000
_FOOTER_ROWS = 3
_SUMMARY = re.compile(r"((grand )?totals?|sum|summe|gesamt|mean|average|median):?", re.IGNORECASE)


def check_width(width: int) -> None:
    if width > MOST_COLUMNS:
        raise TableError(f"the file has {width:,} columns; the limit is {MOST_COLUMNS:,}")


def gather(
    rows: Iterable[Record],
    layout: Layout,
    options: ReadOptions,
    notes: list[str],
    separator: str = ",",
    line_word: str = "line",
) -> Table:
    """Store each column as a few long strings, which take no more memory than the file."""
    headings, first_line, width = layout
    check_width(width)
    while headings and width > 1 and not headings[width - 1]:
        width -= 1  # a row may leave out empty cells under no heading
    needed, width = width, layout.width
    columns: list[list[str]] = [[] for _ in range(width)]
    lines = array("q")
    cells: list[str] = []

    def store() -> None:
        for index, chunks in enumerate(columns):
            chunks.append(JOINER.join(cells[index::width]))
        cells.clear()

    filled = (
        (line, row)
        for line, row in rows
        if line >= first_line and row and (row[0].strip() or "".join(row).strip())
    )
    for line, row in _without_footer(filled, options.skip_last, line_word):
        if len(row) != width:
            if len(row) < needed or "".join(row[width:]).strip():
                raise TableError(_mismatch(line_word, line, len(row), layout))
            row = (row + [""] * width)[:width]
        cells += row
        lines.append(line)
        if len(cells) >= max(_CELLS_IN_A_CHUNK, 100 * width):
            store()
    if cells:
        store()
    parse = CellColumns(columns, lines, options, separator, line_word).parse
    return Table(headings, width, len(lines), parse, notes)


def _without_footer(rows: Iterator[Record], count: int | None, line_word: str) -> Iterator[Record]:
    """Drop the last rows if told how many. If not, refuse to take a total for an observation."""
    last = deque(islice(rows, _FOOTER_ROWS if count is None else count))
    for row in rows:
        last.append(row)
        yield last.popleft()
    for place, (line, cells) in enumerate(last if count is None else ()):
        label = next(cell for cell in cells if cell.strip()).strip()
        if _SUMMARY.fullmatch(label):
            raise TableError(
                f"{line_word} {line} looks like a summary ({quoted(label)}), not an observation; "
                f"--skip-last {len(last) - place} leaves it out, and --skip-last 0 keeps it"
            )
        yield line, cells


def _mismatch(line_word: str, line: int, found: int, layout: Layout) -> str:
    model = "the header has" if layout.headings else "the other rows have"
    causes = (
        "the file may be cut short, or end in a footer for --skip-last"
        if found < layout.width
        else "a value that contains the separator needs quotes"
    )
    fields = "1 field" if found == 1 else f"{found} fields"
    return (
        f"{line_word} {line} has {fields} where {model} {layout.width}: {causes} "
        "(--sep sets the separator, and --skip passes over a title)"
    )
