"""Chooses rows by --in and --if, and sorts them into the groups of --by."""

import re
from collections.abc import Sequence

import numpy as np

from nr_port._support.text import counted
from nr_port._support.types import Array
from nr_port.tables._column import Column
from nr_port.tables._options import TableError, quoted
from nr_port.tables._selection.condition import rows_where
from nr_port.tables._table import Table

_MOST_LABELS = 50


def rows_in(text: str, rows: int) -> Array:
    """FIRST/LAST, counted from 1. f and l are the ends, and a negative counts from the last."""
    ends = {"f": 1, "l": rows}
    try:
        places = [ends.get(part.strip().lower()) or int(part) for part in text.split("/", 1)]
    except ValueError:
        raise TableError(f"--in must be like 1/20 or -5/l, not {quoted(text)}") from None
    first, last = (place + rows + 1 if place < 0 else place for place in (places[0], places[-1]))
    if not 1 <= first <= last <= rows:
        raise TableError(f"--in {text.strip()} is not a range within the file's rows, 1/{rows}")
    return (first <= np.arange(1, rows + 1)) & (np.arange(1, rows + 1) <= last)


def selected_rows(
    table: Table, ranges: Sequence[str], conditions: Sequence[str], by: Sequence[Column]
) -> Array:
    """The rows that are in every range, meet every condition and belong to a group."""
    selected = np.ones(table.rows, bool)
    compared: list[Column] = []
    for text in ranges:
        selected &= rows_in(text, table.rows)
    for text in conditions:
        rows, columns = rows_where(text, table)
        selected &= rows
        compared += columns
        if by and re.search(r"\b_[nN]\b", text):
            table.notes.append("_n and _N count the rows of the whole file, not of each group")
    for column in dict.fromkeys(compared):
        if count := int((selected & column.missing).sum()):
            table.notes.append(
                f"--if keeps {count:,} rows where {column.name!r} is missing: as in Stata, that "
                f"is larger than any value; add '& !missing({column.name})' to leave them out"
            )
    for column in by:
        if ungrouped := int((selected & column.missing).sum()):
            table.notes.append(f"{counted(ungrouped, 'row')} with no {column.name!r} left out")
            selected &= ~column.missing
    if not selected.any():
        hints = [note for note in table.notes if "single precision" in note]
        raise TableError("; ".join(["no rows are selected", *hints[:1]]))
    return selected


def complete_rows(table: Table, columns: Sequence[Column]) -> Array:
    """Which selected rows have a value in every column. The others are counted in a note."""
    complete: Array = table.selected & ~np.logical_or.reduce([c.missing for c in columns])
    if left_out := int(table.selected.sum() - complete.sum()):
        table.notes.append(f"{counted(left_out, 'row')} with missing values left out")
    return complete


def groups(columns: Sequence[Column], among: Array) -> list[tuple[list[str], Array]]:
    """Each group's labels and row numbers, in the order of the columns' values."""
    rows = np.flatnonzero(among & ~np.logical_or.reduce([column.missing for column in columns]))
    ranks = np.array([np.unique(c.values[rows], return_inverse=True)[1] for c in columns])
    order = np.lexsort(ranks[::-1])
    starts = 1 + np.flatnonzero(np.diff(ranks[:, order]).any(axis=0))
    members = np.split(rows[order], starts) if len(rows) else []
    return [([c.label(c.values[part[:1]].tolist()[0]) for c in columns], part) for part in members]


def row_labels(table: Table, rows: Array) -> list[str] | None:
    """From the first text column that tells a few rows apart, if there is one."""
    places = np.arange(table.rows)[rows]
    for column in table.columns() if len(places) <= _MOST_LABELS and table.rows <= 10_000 else ():
        codes = column.values[places].tolist()
        is_whole = column.kind == "text" and not column.missing[places].any()
        if is_whole and len(set(codes)) == len(codes):
            return list(map(column.label, codes))
    return None
