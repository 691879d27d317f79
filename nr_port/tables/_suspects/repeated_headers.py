"""Spots a header of numbers that comes again lower down, as where tables are stacked."""

from collections.abc import Iterator, Sequence

import numpy as np

from nr_port._support.types import Array
from nr_port.tables._column import Column
from nr_port.tables._layout.doubts import is_year
from nr_port.tables._options import TableError, advice, folded
from nr_port.tables._table import Table
from nr_port.tables._values.numbers import is_number

_MOST_ROWS_EXAMINED = 200


def check_one_table(table: Table, columns: Sequence[Column], rows: Array) -> None:
    """A header of words needs no such check: it is refused as a stray word among numbers."""
    origin = table.origin
    for row, is_same in repeated_headers(table, columns):
        if not rows[row]:
            continue
        footer = table.options.skip_last or origin.footer_rows
        # The titles of the second table are no part of the first.
        end = row
        while end and all(column.missing[end - 1] for column in columns):
            end -= 1
        ways = [
            advice(
                "for the first table alone", table.rows - end, skip_last=table.rows - end + footer
            ),
            advice("for the rows below it", row, header_row=int(origin.lines[row])),
        ]
        if is_same:
            codes = tuple(f"{c.name}={c.name}" for c in columns[:8] if is_number(c.name))
            ways.append(advice("to pool the tables", na=codes))
        raise TableError(repeat_message(table, row, is_same), *ways)


def repeat_message(table: Table, row: int, is_same: bool) -> str:
    found = "repeats the header" if is_same else "looks like the header repeated with other years"
    return f"{table.origin.place(row)} {found}, so the file seems to hold several tables"


def repeated_headers(table: Table, columns: Sequence[Column]) -> Iterator[tuple[int, bool]]:
    """Each such row, and whether it has the very numbers of the header."""
    if table.origin.cells is None or table.origin.header_line is None:
        return
    numbered = {i: name for i, name in enumerate(table.headings or ()) if is_number(name)}
    columns = [c for c in columns if c.kind == "number" and c.name in numbered.values()]
    if len(numbered) < 2 or not columns:
        return
    are_years = all(map(is_year, numbered.values()))
    likely = np.logical_and.reduce([_could_be_heading(column, are_years) for column in columns])
    for row in np.flatnonzero(likely)[:_MOST_ROWS_EXAMINED].tolist():
        (cells,) = table.origin.cells(row, row + 1)
        words = [cells[i].strip() for i in numbered]
        texts = [
            (cells[i], name) for i, name in enumerate(table.headings or ()) if i not in numbered
        ]
        has_same_text = any(name and folded(cell) == folded(name) for cell, name in texts)
        stands_out = all(_stands_out(column, row) for column in columns)
        if words == list(numbered.values()):
            if are_years or has_same_text or stands_out:
                yield row, True
        elif are_years and _are_in_order(words := list(filter(None, words))):
            is_unnamed = any(not cell.strip() and not name for cell, name in texts)
            if has_same_text or stands_out or (is_unnamed and len(words) > 2):
                yield row, False


def _could_be_heading(column: Column, are_years: bool) -> Array:
    if are_years:
        return np.asarray(~column.missing & (column.values >= 1000) & (column.values < 3000))
    try:
        return np.asarray(~column.missing & (column.values == float(column.name.replace(",", "."))))
    except ValueError:
        return np.zeros(len(column.values), bool)


def _are_in_order(words: list[str]) -> bool:
    """As years of a header are: in order, and close together or evenly spaced."""
    if len(words) < 2 or not all(map(is_year, words)):
        return False
    steps = np.diff(list(map(int, words)))
    is_even = len(steps) > 1 and len(set(steps.tolist())) == 1
    return abs(np.sign(steps).sum()) == len(steps) and (is_even or abs(steps).max() <= 25)


def _stands_out(column: Column, row: int) -> bool:
    """Whether it lies beyond all the values that are not near it, by more than their range."""
    value, present = float(column.values[row]), column.values[~column.missing].astype(float)
    others = present[abs(present - value) > abs(value) / 20]
    if 2 * len(others) <= len(present):
        return False
    return bool(max(value - others.max(), others.min() - value) > np.ptp(others))
