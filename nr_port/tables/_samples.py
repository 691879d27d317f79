"""Takes one sample, two samples or a table of counts from the columns of a table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np

from nr_port._support.types import Array
from nr_port.tables._column import Column, on_one_scale
from nr_port.tables._counts import check_counts, without_totals
from nr_port.tables._options import TableError
from nr_port.tables._selection.columns import check_values, chosen_columns, group_columns
from nr_port.tables._selection.rows import complete_rows, groups, row_labels
from nr_port.tables._table import Table

# What a command takes of a column, such as its values as they were read.
Taken: TypeAlias = Callable[[Table, Column], Array]

_MOST_CELLS = 10**6


@dataclass
class Samples:
    # What they are, as a title says it.
    about: str
    # The columns of one sample and then of the other, or those of a table of counts.
    arrays: list[Array]
    variables: list[str]
    # The name of each sample, where there are two.
    names: list[str] = field(default_factory=list)
    row_labels: list[str] | None = None
    # The number of rows that had a missing value.
    left_out: int = 0
    # Where the arrays of a single sample came from.
    columns: list[Column] = field(default_factory=list)


def sample_in(table: Table, names: Sequence[str], count: int, taken: Taken) -> Samples:
    """The complete rows of `count` columns."""
    columns = _counted(chosen_columns(table, names), count)
    complete = complete_rows(table, columns)
    check_values(table, columns, complete)
    return _of_rows(table, columns, complete, complete, taken)


def cells_in(table: Table, names: Sequence[str], is_typed: bool, taken: Taken) -> Samples:
    """The columns of a table of counts, without its totals."""
    columns = _counted(chosen_columns(table, names), None)
    if is_typed:
        check_counts(table, columns)
    complete = complete_rows(table, columns)
    return _of_rows(table, *without_totals(table, columns, complete), complete, taken)


def _of_rows(
    table: Table, columns: list[Column], kept: Array, complete: Array, taken: Taken
) -> Samples:
    arrays = [taken(table, column)[kept] for column in columns]
    variables = [column.name for column in columns]
    labels, left_out = row_labels(table, kept), int((table.selected & ~complete).sum())
    return Samples(_listed(columns), arrays, variables, [], labels, left_out, columns)


def two_groups_in(
    table: Table, names: Sequence[str], by: Sequence[str], count: int, taken: Taken
) -> Samples:
    """Two samples of `count` columns, which the columns `by` tell apart."""
    splitting = group_columns(table, by)
    columns = _counted(chosen_columns(table, names, without=splitting), count)
    complete = complete_rows(table, [*columns, *splitting])
    check_values(table, columns, complete)
    labels, members = _named_groups(splitting, complete)
    if len(labels) != 2:
        shown = ", ".join(map(repr, labels[:6])) + (", …" if len(labels) > 6 else "")
        raise TableError(
            f"--by needs two groups, but {_listed(splitting)!r} has {len(labels)}: {shown}"
        )
    values = [taken(table, column) for column in columns]
    return Samples(
        f"{_listed(columns)}, {labels[0]} against {labels[1]}",
        [each[rows] for rows in members for each in values],
        [column.name for column in columns],
        labels,
        left_out=int((table.selected & ~complete).sum()),
    )


def two_columns_in(table: Table, names: Sequence[str], taken: Taken) -> list[Samples]:
    """Two samples side by side. Their rows are not pairs, so each keeps all its own values."""
    columns = chosen_columns(table, names)
    if len(columns) != 2:
        raise TableError("name two columns, or one with --by GROUP or --against FILE")
    check_values(table, columns, table.selected)
    columns = [replace(column, values=taken(table, column)) for column in columns]
    return [
        Samples(c.name, [c.values[table.selected & ~c.missing]], [c.name], columns=[c])
        for c in columns
    ]


def cross_tabulated(table: Table, name: str, by: Sequence[str]) -> Samples:
    """Counts the rows with each value of one column, in each group of the columns `by`."""
    down, across = table.column(name), group_columns(table, by)
    complete = complete_rows(table, [down, *across])
    check_values(table, [down], complete)
    levels, places = np.unique(down.values[complete], return_inverse=True)
    labels, members = _named_groups(across, complete)
    if not 0 < len(levels) * len(labels) <= _MOST_CELLS:
        raise TableError(f"that makes a table of {len(levels):,} by {len(labels):,}")
    row_in_places = np.cumsum(complete) - 1
    counts = [np.bincount(places[row_in_places[rows]], minlength=len(levels)) for rows in members]
    about = f"{down.name} (rows) by {_listed(across)}"
    return Samples(about, counts, labels, left_out=int((table.selected & ~complete).sum()))


def make_comparable(first: Samples, second: Samples) -> None:
    """Put two samples that were read apart into one order of columns, and onto one scale."""
    if len(first.variables) == 2 and second.variables == first.variables[::-1]:
        second.arrays, second.columns = second.arrays[::-1], second.columns[::-1]
        second.about, second.variables = first.about, first.variables
    for axis in range(len(first.arrays)):
        a, b = (replace(each.columns[axis], values=each.arrays[axis]) for each in (first, second))
        first.arrays[axis], second.arrays[axis] = on_one_scale(a, b)


def _named_groups(by: list[Column], rows: Array) -> tuple[list[str], list[Array]]:
    """The name of each group, and its rows."""
    found = groups(by, rows)
    return [", ".join(labels) for labels, _ in found], [members for _, members in found]


def _listed(columns: list[Column]) -> str:
    return ", ".join(column.name for column in columns)


def _counted(columns: list[Column], count: int | None) -> list[Column]:
    if not columns:
        raise TableError("there is no numeric column")
    if count not in (None, len(columns)):
        wanted = "one column" if count == 1 else "two columns, X and Y"
        raise TableError(f"name {wanted}, rather than {len(columns)} ({_listed(columns[:12])})")
    return columns
