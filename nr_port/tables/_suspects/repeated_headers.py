"""Spots a header of numbers that comes again lower down, as where tables are stacked."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.tables._column import Column
from nr_port.tables._layout.doubts import are_in_series, is_year
from nr_port.tables._options import TableError, advice, folded
from nr_port.tables._table import Table
from nr_port.tables._values.numbers import is_number

_MOST_ROWS_EXAMINED, _MOST_FLAGS = 200, 8


def check_one_table(table: Table, columns: Sequence[Column], rows: Array) -> None:
    """A repeated header of words needs no such check: it is refused as a stray word."""
    origin = table.origin
    for row, is_same in repeated_headers(table, columns):
        if not rows[row] or table.options.skip_last == 0:  # which says that every row is data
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
        codes = tuple(f"{c.name}={c.name}" for c in columns if is_number(c.name))
        if is_same and len(codes) <= _MOST_FLAGS:
            ways.append(advice("to pool the tables", na=codes))
        raise TableError(repeat_message(table, row, is_same), *ways)


def repeat_message(table: Table, row: int, is_same: bool) -> str:
    found = "repeats the header" if is_same else "looks like a repeated header, with other years"
    return f"{table.origin.place(row)} {found}, so the file seems to hold several tables"


def repeated_headers(table: Table, columns: Sequence[Column]) -> Iterator[tuple[int, bool]]:
    """Each such row, and whether it has the very numbers of the header."""
    names, columns = table.headings or [], [c for c in columns if c.kind == "number"]
    numbered = [i for i, name in enumerate(names) if is_number(name)]
    labels = [names[i] for i in numbered]
    if table.origin.cells is None or not columns:
        return
    are_years = len(labels) > 1 and all(map(is_year, labels))
    if len(labels) < 2:  # a second table may have years where the first has words, or nothing
        numbered = sorted(set(range(len(table.names))) - table.origin.text_columns)
    else:
        columns = [column for column in columns if is_number(column.name)]
    for row in _likely_rows(columns, len(labels) > 1, are_years) if columns else ():
        (cells,) = table.origin.cells(row, row + 1)
        words = [cells[i].strip() for i in numbered if cells[i].strip()]
        texts = [(cells[i], name) for i, name in enumerate(names) if i not in numbered]
        has_same_text = any(name and folded(cell) == folded(name) for cell, name in texts)
        if words == labels:
            if are_years or has_same_text or all(_stands_out(c, row) for c in columns):
                yield row, True
        elif (are_years or len(labels) < 2) and are_in_series(words):
            is_even = len(words) > 2 and len(set(np.diff(list(map(float, words))))) == 1
            is_unnamed = len(words) > 2 and any(not (cell.strip() or name) for cell, name in texts)
            is_apart = are_years and any(_stands_out(column, row) for column in columns[:2])
            if has_same_text or is_even or is_unnamed or is_apart:
                yield row, False


def _likely_rows(columns: Sequence[Column], is_numbered: bool, are_years: bool) -> list[int]:
    """From the columns in use alone, since a row's other cells cost far more to read."""
    rows = []
    if is_numbered:
        rows += _rows_where(columns, lambda column: column.values == _heading(column))
    if are_years or not is_numbered:
        rows += _rows_where(columns, lambda c: (c.values >= 1000) & (c.values < 3000))
    if rows and not is_numbered:
        present = [column for column in columns if not column.missing[rows[0]]]
        return rows if all(_stands_out(column, rows[0]) for column in present) else []
    return sorted(set(rows))


def _rows_where(columns: Sequence[Column], fits: Callable[[Column], Array]) -> list[int]:
    """The first few in which every value that is present fits, and there are enough of those."""
    all_fit: Any = True
    for column in columns:
        all_fit = all_fit & (fits(column) | column.missing)
        if not all_fit.any():
            return []
    rows = np.flatnonzero(all_fit)
    present = sum(~column.missing[rows] for column in columns)
    return list(rows[present >= min(2, len(columns))][:_MOST_ROWS_EXAMINED].tolist())


def _heading(column: Column) -> float:
    try:
        return float(column.name.replace(",", "."))
    except ValueError:
        return math.nan


def _stands_out(column: Column, row: int) -> bool:
    """Whether it lies beyond all the values that are not near it, by more than their range."""
    if column.missing[row]:
        return False
    value, present = float(column.values[row]), column.values[~column.missing].astype(float)
    others = present[abs(present - value) > abs(value) / 20]
    if 2 * len(others) <= len(present):
        return False
    return bool(max(value - others.max(), others.min() - value) > np.ptp(others))
