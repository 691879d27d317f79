"""A table of counts: without its totals, and as the observations that were counted."""

from collections.abc import Sequence

import numpy as np

from nr_port._support.types import Array
from nr_port.tables._column import Column
from nr_port.tables._options import ReadOptions, TableError, advice, listing, quoted
from nr_port.tables._selection.columns import check_values, chosen_columns
from nr_port.tables._suspects.summary_labels import kind_of_label, summary_labels
from nr_port.tables._table import Origin, Table
from nr_port.tables._values.numbers import is_number

_MOST_OBSERVATIONS = 5_000_000


def without_totals(table: Table, columns: list[Column], rows: Array) -> tuple[list[Column], Array]:
    """The columns, and which of the rows, hold the counts themselves."""
    table.is_counts, choice = True, table.options.totals
    places = np.flatnonzero(rows)
    counts = np.array([column.values[rows] for column in columns], float).T
    down, across = _total_among(counts), _total_among(counts.T)
    # A total may include things that the table leaves out, so it need only be the largest.
    largest = np.flatnonzero((counts == counts.max(axis=1, keepdims=True)).all(axis=0)).tolist()
    headed = [k for k in largest if kind_of_label(columns[k].name) == "sum"]
    found, is_labelled = [], bool(headed)
    if down is not None:
        found.append(f"{table.origin.place(places[down])} is the total of the other rows")
        is_labelled |= places[down] in summary_labels(table)
    if across is not None:
        found.append(f"{quoted(columns[across].name)} is the total of the other columns")
        is_labelled |= bool(kind_of_label(columns[across].name))
    if headed := [k for k in headed if k != across]:
        found.append(f"{listing([columns[k].name for k in headed])} seems to head totals")
    seen = ", and ".join(found)

    others = rows & (np.arange(table.rows) != (-1 if down is None else places[down]))
    if choice == "drop" and not found:
        raise TableError("--totals drop finds no row or column that is the sum of the others")
    if choice == "drop":
        rows, columns = others, [c for k, c in enumerate(columns) if k not in (across, *headed)]
    elif choice is None and found and (len(found) > 1 or is_labelled):
        drop = advice("to go without any such summary", totals="drop")
        raise TableError(seen, drop, advice("if they are counts", totals="keep"))
    elif choice is None and found:
        table.notes.append(f"{seen}; such a summary counts as data, unless you give --totals drop")
    check_values(table, columns, others)
    return columns, rows


def _total_among(lines: Array) -> int | None:
    """The line that is the sum of at least two others."""
    is_total = np.isclose(2 * lines, lines.sum(axis=0), 1e-12).all(axis=1)
    is_possible = lines.any(axis=1).sum() > 2
    return int(is_total.argmax()) if is_possible and is_total.any() else None


def check_counts(table: Table, columns: Sequence[Column]) -> None:
    if not columns:
        raise TableError("there is no column of counts")
    for column in table.columns():
        # Otherwise a column with several typing errors would pass for labels.
        if table.origin.format == "typed" and any(map(is_number, column.labels.values())):
            column.numbers()
    for column in columns:
        if (is_bad := column.missing | (column.values < 0)).any():
            place = table.origin.place(int(is_bad.argmax()))
            raise TableError(f"{place}: every cell needs a count of 0 or more")


def counts_in(table: Table, most: int = 2**53 - 1) -> Array:
    """The whole numbers of all the numeric columns."""
    check_counts(table, columns := chosen_columns(table, []))
    columns, rows = without_totals(table, columns, np.ones(table.rows, bool))
    counts = np.array([column.values[rows] for column in columns], float).T
    if (counts != counts.round()).any():
        raise TableError("the counts must be whole numbers")
    if not 0 < counts.sum() <= most:
        raise TableError(f"the counts must add up to between 1 and {most:,}")
    return counts.astype(np.int64)


def observations(table: Table) -> Table:
    """A row for each thing counted, with the numbers of its row and its column in the table."""
    counts = counts_in(table, _MOST_OBSERVATIONS)
    places = np.indices(counts.shape, np.int32) + 1

    def parse(index: int, name: str, _: ReadOptions) -> Column:
        values = np.repeat(places[index].ravel(), counts.ravel())
        return Column(name, "number", values, np.zeros(len(values), bool))

    origin = Origin("counts", range(1, counts.sum() + 1))
    return Table(["row", "column"], 2, parse, origin, ReadOptions(), table.notes)
