"""Chooses columns from the words of a command line."""

import re
from collections.abc import Sequence

from nr_port._support.command_line import quote_argument
from nr_port._support.types import Array
from nr_port.tables._column import Column
from nr_port.tables._options import TableError, check_matrix, quoted
from nr_port.tables._suspects.missing_codes import missing_code_notes
from nr_port.tables._suspects.repeated_headers import check_one_table
from nr_port.tables._suspects.summaries import check_summaries
from nr_port.tables._table import Table


def chosen_columns(
    table: Table, words: Sequence[str], without: Sequence[Column] = (), most: int | None = None
) -> list[Column]:
    """The columns that the words name, or else all the numeric ones.

    `most` is for a matrix, which can also do without an unnamed column that cannot be read.
    """
    words = _with_ranges_joined(words)
    _check_no_qualifier(table, words)
    lists = [table.finder.expand(word) for word in words]
    named = {i for found in lists for i in found or ()}
    check_matrix(len(named - table.origin.text_columns) + lists.count(None), most)

    columns = [] if words else table.numeric_columns(without, needs_all=most is None)
    for word, found in zip(words, lists, strict=True):
        if found is None:
            columns.append(table.column(word))
        else:
            columns += table.numeric_columns([*without, *columns], found, needs_all=most is None)
    for column in columns:
        column.numbers()
        if column.missing.all():
            raise TableError(f"column {column.name!r} has no values")
    return columns


def check_values(table: Table, columns: Sequence[Column], rows: Array) -> None:
    """Tell of what would be taken for data in these rows, though it seems not to be."""
    table.chosen = columns
    if table.origin.format == "counts":  # these rows are of our own making
        return
    check_one_table(table, columns, rows)
    check_summaries(table, columns, rows)
    for column in columns:
        table.notes += missing_code_notes(table, column, rows)


def listed_columns(table: Table, words: Sequence[str]) -> list[int]:
    """The places of the columns that the words name, whatever they hold."""
    lists = (table.finder.expand(w) or [table.finder.index(w)] for w in _with_ranges_joined(words))
    return list(dict.fromkeys(index for found in lists for index in found))


def group_columns(table: Table, texts: Sequence[str]) -> list[Column]:
    """Those of --by, which may be repeated, and may hold several names."""
    words: list[str] = []
    for text in texts:
        parts = [] if text in table.finder else text.split("," if "," in text else None)
        words += [part.strip() for part in parts] or [text]
    columns = list(map(table.column_at, listed_columns(table, words)))
    for column in columns:
        if column.kind == "uncalculated" or not (column.is_numeric or column.labels):
            column.numbers()
        table.notes += column.notes
    return columns


def _with_ranges_joined(words: Sequence[str]) -> list[str]:
    """Stata allows `mpg - weight`, which a shell hands over as three words."""
    joined = list(words)
    while "-" in joined[1:-1]:
        place = joined.index("-", 1)
        joined[place - 1 : place + 2] = ["".join(joined[place - 1 : place + 2])]
    return joined


def _check_no_qualifier(table: Table, words: Sequence[str]) -> None:
    for place, word in enumerate(words):
        text = " ".join(words[place : place + 50])
        match = re.match(r"(if)(?: |$)(.*)|(in) (\S+/\S+|\d+$)", text)
        if match and word not in table.finder:
            flag, rest = match[1] or match[3], match[2] or match[4] or "mpg > 20"
            advice = f"to select rows, give --{flag} {quote_argument(rest)}"
            raise TableError(f"{quoted(flag)} is not a column; {advice}")
