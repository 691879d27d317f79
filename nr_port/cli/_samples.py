"""Reads one sample, two samples or a table of counts from a user's files."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from nr_port._support.types import Array
from nr_port.cli._files import Use, check_all_used, read_file
from nr_port.cli._typed import Typed, each_sample, has_two_samples, is_a_table, required
from nr_port.tables import (
    Column,
    ReadOptions,
    Table,
    TableError,
    check_counts,
    check_values,
    chosen_columns,
    complete_rows,
    group_columns,
    groups,
    on_one_scale,
    row_labels,
    without_totals,
)
from nr_port.textbook.internal import Example


@dataclass
class Source:
    """Where the data are, as the command line gave it."""

    file: str | None
    columns: Sequence[str]
    reading: ReadOptions
    by: Sequence[str] | None = None
    against: str | None = None
    # What a command takes of a column, if not its values as they were read.
    taken: Callable[[Table, Column], Array] | None = None

    def values(self, table: Table, column: Column) -> Array:
        return self.taken(table, column) if self.taken else column.values

    @property
    def in_use(self) -> list[str]:
        return [*self.columns, *(self.by or [])] if self.columns else []


@dataclass
class Data(Example):
    left_out: int = 0
    columns: list[Column] = field(default_factory=list)


def read_shape(source: Source, shape: tuple[int, ...] | None) -> Data:
    """`shape` has the number of columns in each sample, or is None for a table of counts."""
    file = required(source.file)
    if shape is None:
        is_raw = source.by and len(source.columns) == 1
        return cross_table(file, source) if is_raw else one_sample(file, source, None)
    if is_a_table(file) and shape != (2,):
        raise ValueError("--table is for tests of association; here, type the data in with --x")
    if len(shape) == 1:
        return one_sample(file, source, shape[0])
    if shape == (1, 1) and not (source.by or source.against or has_two_samples(file)):
        return two_columns(file, source)
    return two_samples(source, shape[0])


def one_sample(
    file: str, source: Source, count: int | None, unused: list[dict[str, str]] | None = None
) -> Data:
    def sample(table: Table) -> Data:
        columns = chosen_columns(table, source.columns)
        _check_count([column.name for column in columns], count)
        if is_a_table(file) and not count:
            check_counts(table, columns)
        complete = kept = complete_rows(table, columns)
        if count:
            check_values(table, columns, complete)
        else:
            columns, kept = without_totals(table, columns, complete)
        names = [column.name for column in columns]
        arrays = [source.values(table, column)[kept] for column in columns]
        title, labels = f"{file}: {', '.join(names)}", row_labels(table, kept)
        return Data(title, arrays, names, [file], labels, int((~complete).sum()), columns)

    typed_as: Use = "rows" if count else "counts"
    return read_file(file, source.reading, sample, source.in_use, typed_as, unused)


def two_samples(source: Source, count: int = 2) -> Data:
    if isinstance(source.file, Typed) and not source.against:
        if source.by or not has_two_samples(source.file):
            raise ValueError(
                "two typed samples need --x and --y for the first, and again for the second"
            )
        file, against = each_sample(source.file)
        source = replace(source, file=file, against=against)
    if source.file is None or (source.by is None) == (source.against is None):
        raise ValueError("two samples need either --by GROUP or a second file (--against FILE)")
    if source.against is not None:
        unused: list[dict[str, str]] = []
        files = source.file, source.against
        first, second = (one_sample(file, source, count, unused) for file in files)
        check_all_used(unused)
        if count == 2 and second.variables == first.variables[::-1]:
            second.arrays, second.columns = second.arrays[::-1], second.columns[::-1]
            second.title = f"{source.against}: {', '.join(first.variables)}"
        for axis in range(count):
            _put_on_one_scale(first, second, axis)
        return Data(
            f"{first.title} against {second.title}",
            first.arrays + second.arrays,
            first.variables,
            first.samples + second.samples,
            left_out=first.left_out + second.left_out,
        )

    def samples_by_group(table: Table) -> Data:
        by = group_columns(table, source.by or [])
        columns = chosen_columns(table, source.columns, without=by)
        names = [column.name for column in columns]
        _check_count(names, count)
        complete = complete_rows(table, [*columns, *by])
        check_values(table, columns, complete)
        samples = _named_groups(by, complete)
        labels = [label for label, _ in samples]
        if len(samples) != 2:
            shown = ", ".join(map(repr, labels[:6])) + (", …" if len(labels) > 6 else "")
            raise TableError(f"--by needs two groups, but {_name(by)!r} has {len(labels)}: {shown}")
        values = [source.values(table, column) for column in columns]
        arrays = [each[rows] for _, rows in samples for each in values]
        title = f"{source.file}: {', '.join(names)}, {labels[0]} against {labels[1]}"
        return Data(title, arrays, names, labels, left_out=int((~complete).sum()))

    return read_file(source.file, source.reading, samples_by_group, source.in_use)


def _put_on_one_scale(first: Data, second: Data, axis: int) -> None:
    a, b = (replace(data.columns[axis], values=data.arrays[axis]) for data in (first, second))
    first.arrays[axis], second.arrays[axis] = on_one_scale(a, b)


def _named_groups(by: list[Column], rows: Array) -> list[tuple[str, Array]]:
    return [(", ".join(labels), members) for labels, members in groups(by, rows)]


def _name(by: list[Column]) -> str:
    return ", ".join(column.name for column in by)


def _check_count(names: list[str], count: int | None) -> None:
    if not names:
        raise TableError("there is no numeric column")
    if count not in (None, len(names)):
        wanted = "one column" if count == 1 else "two columns, X and Y"
        raise TableError(f"name {wanted}, rather than {len(names)} ({', '.join(names[:12])})")


def two_columns(file: str, source: Source) -> Data:
    """Two samples side by side. Their rows are not pairs, so each keeps all its own values."""

    def both(table: Table) -> list[Column]:
        columns = chosen_columns(table, source.columns)
        if len(columns) != 2:
            raise TableError("name two columns, or one with --by GROUP or --against FILE")
        check_values(table, columns, np.ones(table.rows, bool))
        return [replace(column, values=source.values(table, column)) for column in columns]

    columns = read_file(file, source.reading, both, source.in_use, "samples")
    names = [column.name for column in columns]
    first, second = (Data("", [c.values[~c.missing]], columns=[c]) for c in columns)
    _put_on_one_scale(first, second, 0)
    return Data(
        f"{file}: {names[0]} against {names[1]}", first.arrays + second.arrays, ["value"], names
    )


def cross_table(file: str, source: Source) -> Data:
    """Counts the rows with each value of one column, in each group of another."""

    def counted(table: Table) -> Data:
        down, across = table.column(source.columns[0]), group_columns(table, source.by or [])
        complete = complete_rows(table, [down, *across])
        check_values(table, [down], complete)
        levels, places = np.unique(down.values[complete], return_inverse=True)
        samples = _named_groups(across, complete)
        if not 0 < len(levels) * len(samples) <= 10**6:
            raise TableError(f"that makes a table of {len(levels):,} by {len(samples):,}")
        row_in_places = np.cumsum(complete) - 1
        counts = [
            np.bincount(places[row_in_places[rows]], minlength=len(levels)) for _, rows in samples
        ]
        title = f"{file}: {down.name} (rows) by {_name(across)}"
        return Data(title, counts, [label for label, _ in samples], left_out=int((~complete).sum()))

    return read_file(file, source.reading, counted, source.in_use)
