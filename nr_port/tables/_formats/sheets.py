"""What all spreadsheets share. Their cells become text, and follow the rules for text files."""

import datetime
import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from nr_port._support.text import counted, first_few
from nr_port.tables._grid import table_of
from nr_port.tables._layout.shape import SAMPLE_ROWS, Row
from nr_port.tables._options import (
    ReadOptions,
    TableError,
    check_cells,
    check_matrix,
    listing,
    quoted,
)
from nr_port.tables._other_tables import other_tables
from nr_port.tables._table import Origin, Table
from nr_port.tables._values.kinds import UNCALCULATED
from nr_port.tables._values.scales import Scale


@dataclass
class Marks:
    """What a sheet's values do not show. Rows and columns count from 1."""

    hidden: set[int] = field(default_factory=set)
    # The rows and the columns of each merged cell.
    merged: list[tuple[range, range]] = field(default_factory=list)
    # Text that takes the place of a cell's value, by row and then by column.
    cells: dict[int, dict[int, str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def uncalculated(self, row: int, column: int) -> None:
        self.cells.setdefault(row, {})[column] = UNCALCULATED + cell_name(row, column)


def cell_name(row: int, column: int) -> str:
    letters = ""
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row}"


def is_duration(days: float, number_format: str) -> bool:
    """Whether a number in a format for dates and times has no date, so that 1.5 is 36 hours."""
    codes = re.sub(r'"[^"]*"|\\.|\[(?![hms]+\])[^]]*\]', "", number_format.lower())
    shows_no_date = bool(re.search("[hs]", codes)) and not re.search("[dy]", codes)
    return shows_no_date and (days < 366 or "[" in codes)


def choose_sheet(names: list[str], has_data: Callable[[str], bool], wanted: str | None) -> str:
    if wanted is None:
        chosen = list(filter(has_data, names))
    else:
        chosen = [name for name in names if name.casefold() == wanted.casefold()]
        chosen = chosen or [name for i, name in enumerate(names, 1) if str(i) == wanted]
        if not chosen:
            raise TableError(f"no sheet {quoted(wanted)}; the sheets are {listing(names)}")
    if len(chosen) > 1:
        raise TableError(f"several sheets have data: {listing(chosen)}; choose one with --sheet")
    if not chosen:
        raise TableError("the file holds no table")
    return chosen[0]


def read_sheet(
    kind: str,
    names: list[str],
    values: Callable[[str], Iterable[tuple[int, Iterable[Any]]]],
    marks_of: Callable[[str], Marks],
    options: ReadOptions,
) -> Table:
    """`values(name)` gives a sheet's rows, each with its number."""
    skip = options.header_row - 1 if options.header_row else options.skip

    def filled_rows(name: str, marks: Marks) -> Iterator[Row]:
        for number, row in values(name):
            cells = [as_text(value, options.decimal or ".") for value in row]
            for column, text in marks.cells.get(number, {}).items():
                cells += [""] * (column - len(cells))
                cells[column - 1] = text
            if number > skip and "".join(cells).strip():
                yield Row(number, cells)

    candidates = names if options.sheet is None and len(names) > 1 else []
    tops = {name: list(islice(filled_rows(name, Marks()), SAMPLE_ROWS)) for name in candidates}
    filled = [name for name, top in tops.items() if top]
    with_numbers = [name for name in filled if any(row.numbers > 1 for row in tops[name])]
    likely = with_numbers if len(with_numbers) == 1 else filled or names[:1]
    name = choose_sheet(names, likely.__contains__, options.sheet)
    marks = marks_of(name)
    if others := [other for other in filled if other != name]:
        marks.notes.append(
            f"sheet {quoted(name)} is read, as the only one with rows of numbers; "
            f"--sheet can choose {listing(others)}"
        )
    rows = filled_rows(name, marks)
    sheet = list(islice(rows, SAMPLE_ROWS))
    check_matrix(min((row.numbers for row in sheet[-3:]), default=0), options.most_numeric)
    sheet += rows
    width = max((len(row.cells) for row in sheet), default=0)
    check_cells(len(sheet), width)
    for row in sheet:
        row.cells.extend([""] * (width - len(row.cells)))

    origin = Origin(kind, sheet=name)
    origin.hints.append(lambda: other_tables(sheet, origin, options, SAMPLE_ROWS))
    try:
        table = table_of(sheet, origin, options, marks.notes)
    except TableError as error:
        raise error.with_hints(origin.hints) from None
    if hidden := sorted(marks.hidden.intersection(table.origin.lines.tolist())):
        shown = first_few(list(map(str, hidden)), 5)
        table.notes.append(
            f"the data include {counted(len(hidden), 'row')} that the sheet has hidden or "
            f"filtered out ({shown}); to go without, delete them there"
        )
    if covered := list(_covered_values(sheet, marks.merged, table.origin.lines)):
        table.notes.append(
            f"the data include {counted(len(covered), 'value')} that a merged cell hides "
            f"({first_few(covered, 5)}); to go without, unmerge the cells and delete them there"
        )
    return table


def _covered_values(
    sheet: list[Row], merged: list[tuple[range, range]], data: Sequence[int]
) -> Iterator[str]:
    """The cells among the data that hold something other than their merged cell shows."""
    lines = [row.line for row in sheet] if merged else []
    for rows, columns in merged:
        shown = ""
        for row in sheet[bisect_left(lines, rows.start) : bisect_left(lines, rows.stop)]:
            for column, cell in zip(columns, row.cells[columns.start - 1 :], strict=False):
                if (row.line, column) == (rows.start, columns.start):
                    shown = cell
                elif cell.strip() and cell != shown and data[0] <= row.line <= data[-1]:
                    yield cell_name(row.line, column)


def as_text(value: Any, decimal: str) -> str:
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 2**53:
            return str(int(value))
        return beyond_doubt(repr(value), decimal)
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        # A spreadsheet keeps fractions of a day, which are good to a millisecond.
        return Scale("ms").time_text(round(value / datetime.timedelta(milliseconds=1)))
    return "" if value is None else str(value).replace("\0", "")


def beyond_doubt(number: str, decimal: str) -> str:
    """A stored 1.234 must not look like thousands."""
    return re.sub(r"(\.\d{3})$", r"\g<1>0", number).replace(".", decimal)
