"""Gathers rows of text cells into a table, whether they come from a text file or a sheet."""

import re
from array import array
from collections.abc import Iterable, Iterator
from itertools import chain
from operator import itemgetter

from nr_port._text import counted
from nr_port.tables._cells import CellColumns
from nr_port.tables._layout import Layout
from nr_port.tables._numbers import JOINER
from nr_port.tables._options import MOST_COLUMNS, ReadOptions, TableError, quoted
from nr_port.tables._records import Batch
from nr_port.tables._table import Table

_FOOTER_ROWS = 12
_SUMMARY = re.compile(
    r"((grand |sub)?totals?|sum|summe|gesamt|mean|average|avg\.?|median):?", re.IGNORECASE
)


def check_width(width: int) -> None:
    if width > MOST_COLUMNS:
        raise TableError(f"the file has {width:,} columns; the limit is {MOST_COLUMNS:,}")


def gather(
    batches: Iterable[Batch],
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
    filled = (_data_rows(batch, layout.first_line) for batch in batches)
    for lines, rows in _without_footer(filled, options.skip_last, line_word):
        if set(map(len, rows)) != {width}:
            rows = [_fitted(*each, layout, line_word) for each in zip(lines, rows, strict=True)]
        cells = list(chain.from_iterable(rows))
        for index, chunks in enumerate(columns if cells else ()):
            chunks.append(JOINER.join(cells[index::width]))
        all_lines.extend(lines)
    parse = CellColumns(columns, all_lines, options, separator, line_word).parse
    return Table(layout.headings, width, len(all_lines), parse, notes)


def _data_rows(batch: Batch, first_line: int) -> Batch:
    """Without the header and the empty rows."""
    lines, rows = batch
    if all(rows) and all(map(str.strip, map(itemgetter(0), rows))) and lines[:1] >= [first_line]:
        return batch
    kept = [i for i, row in enumerate(rows) if lines[i] >= first_line and "".join(row).strip()]
    return [lines[i] for i in kept], [rows[i] for i in kept]


def _without_footer(batches: Iterable[Batch], count: int | None, line_word: str) -> Iterator[Batch]:
    """Drop the last rows if told how many. If not, refuse to take a total for an observation."""
    lines: list[int] = []
    rows: list[list[str]] = []
    for more_lines, more_rows in batches:
        lines, rows = lines + more_lines, rows + more_rows
        cut = max(len(lines) - (_FOOTER_ROWS if count is None else count), 0)
        yield lines[:cut], rows[:cut]
        lines, rows = lines[cut:], rows[cut:]
    if count is not None:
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
    yield lines, rows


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
