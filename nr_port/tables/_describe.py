"""What was understood of a file, as plain data."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from nr_port.tables._column import Column
from nr_port.tables._selection.columns import listed_columns
from nr_port.tables._suspects.missing_codes import missing_code_notes
from nr_port.tables._suspects.repeated_headers import repeat_message, repeated_headers
from nr_port.tables._suspects.summaries import find_summaries
from nr_port.tables._table import Table

_MOST_LEVELS = 12
# Advice is tried before it is given, which takes more readings of the file.
_MOST_ADVISED = 3


def describe(table: Table, words: list[str]) -> dict[str, Any]:
    """Of the columns that the words name, or of all."""
    origin = table.origin
    indices = listed_columns(table, words) or list(range(len(table.names)))
    columns = list(map(table.column_at, indices))
    doubts = [repeat_message(table, *found) for found in repeated_headers(table, columns)]
    doubts += [summary.text for summary in find_summaries(table, columns)]
    unreadable = [index for index in indices if table.column_at(index).kind == "faulty"]
    return {
        "file_format": origin.format,
        "encoding": origin.encoding,
        "separator": None if origin.format == "typed" else origin.separator,
        "sheet": origin.sheet,
        "has_names": table.finder.has_header,
        "header_line": origin.header_line or None,
        "first_data_line": int(origin.lines[0]),
        "last_data_line": int(origin.lines[-1]),
        "rows": table.rows,
        "columns": [
            _described(table, index, index in unreadable[:_MOST_ADVISED]) for index in indices
        ],
        "notes": list(dict.fromkeys(table.notes + doubts)),
    }


def _described(table: Table, index: int, is_advised: bool) -> dict[str, Any]:
    column = table.column_at(index)
    if is_advised:
        problem = table.advised(column.refusal(), partial(_use_column, index))
        column = replace(column, problem=problem)
    distinct = np.unique(column.values[~column.missing])
    ends = distinct[[0, -1]].tolist() if len(distinct) and column.is_numeric else [None, None]
    if column.scale and len(distinct):
        ends = list(map(column.label, ends))
    has_levels = column.labels and len(distinct) <= _MOST_LEVELS and not column.scale
    return {
        "number": index + 1,
        "name": column.name,
        "label": column.description or None,
        "type": _type(column) if len(distinct) else "empty",
        "count": int((~column.missing).sum()),
        "missing": int(column.missing.sum()),
        "distinct": len(distinct),
        "min": ends[0],
        "max": ends[1],
        "levels": list(map(column.label, distinct.tolist())) if has_levels else None,
        "suspicious": _suspicious(table, column, distinct),
    }


def _use_column(index: int, table: Table) -> None:
    table.chosen = [table.column_at(index)]
    table.chosen[0].numbers()


def _type(column: Column) -> str:
    if column.kind in ("faulty", "uncalculated"):
        return "unreadable"
    return column.meaning or (
        "codes with labels" if column.kind == "number" and column.labels else column.kind
    )


def _suspicious(table: Table, column: Column, distinct: Any) -> list[str]:
    found = column.notes + missing_code_notes(table, column, np.ones(table.rows, bool))
    is_plain_text = "where numbers are needed" in column.problem
    if column.problem and not is_plain_text:
        found.append(column.problem)
    if column.is_numeric and len(distinct) == 1 < table.rows:
        found.append(f"column {column.name!r} is constant, so it has no correlation")
    if distinct.dtype.kind == "f" and np.isinf(distinct).any():
        found.append(f"column {column.name!r} holds an infinity")
    if table.finder.is_repeated(column.name):
        found.append(f"the name {column.name!r} is repeated, so choose this column by number")
    return found
