"""Reads one sample, two samples or a table of counts from a user's files."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from nr_port.cli._files import chosen_columns, complete_rows, groups, opened, row_labels
from nr_port.tables import Column, ReadOptions, TableError
from nr_port.textbook._examples import Example


@dataclass
class Source:
    """Where the data are, as the command line gave it."""

    file: str | None
    columns: Sequence[str]
    reading: ReadOptions
    by: str | None = None
    against: str | None = None


@dataclass
class Data(Example):
    left_out: int = 0
    columns: list[Column] = field(default_factory=list)


def one_sample(file: str, source: Source, count: int | None) -> Data:
    with opened(file, source.reading) as table:
        columns = chosen_columns(table, source.columns)
        _check_count([column.name for column in columns], count)
        complete = complete_rows(table, columns)
        labels = row_labels(table, complete)
    names = [column.name for column in columns]
    arrays = [column.values[complete] for column in columns]
    return Data(
        f"{file}: {', '.join(names)}",
        arrays,
        names,
        [file],
        labels,
        int((~complete).sum()),
        columns,
    )


def two_samples(source: Source, count: int = 2) -> Data:
    if source.file is None or (source.by is None) == (source.against is None):
        raise ValueError("two samples need either --by GROUP or a second file (--against FILE)")
    if source.against is not None:
        first, second = (one_sample(file, source, count) for file in (source.file, source.against))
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
    with opened(source.file, source.reading) as table:
        by = table.column(source.by or "")
        columns = chosen_columns(table, source.columns, without=[by])
        names = [column.name for column in columns]
        _check_count(names, count)
        complete = complete_rows(table, [*columns, by])
        samples = groups(by, complete)
        labels = [label for label, _ in samples]
        if len(samples) != 2:
            shown = ", ".join(map(repr, labels[:6])) + ", …" * (len(labels) > 6)
            raise TableError(f"--by needs two groups, but {by.name!r} has {len(labels)}: {shown}")
    arrays = [column.values[rows] for _, rows in samples for column in columns]
    title = f"{source.file}: {', '.join(names)}, {labels[0]} against {labels[1]}"
    return Data(title, arrays, names, labels, left_out=int((~complete).sum()))


def _put_on_one_scale(first: Data, second: Data, axis: int) -> None:
    a, b = first.columns[axis], second.columns[axis]
    relabelled = any(b.labels.get(code, label) != label for code, label in a.labels.items())
    if a.kind != b.kind or relabelled:
        raise ValueError(
            f"the columns {a.name!r} and {b.name!r} differ in kind, or in their labels"
        )
    if a.unit != b.unit:
        # Whole ticks of the finer unit, as Python integers, which cannot overflow.
        ticks = [int(np.array(1, f"m8[{c.unit}]").astype("m8[ns]").astype(int)) for c in (a, b)]
        for data, tick in zip((first, second), ticks, strict=True):
            data.arrays[axis] = data.arrays[axis].astype(object) * (tick // min(ticks))


def _check_count(names: list[str], count: int | None) -> None:
    if not names:
        raise TableError("there is no numeric column")
    if count not in (None, len(names)):
        wanted = "one column" if count == 1 else "two columns, X and Y"
        raise TableError(f"name {wanted}, rather than {len(names)} ({', '.join(names[:12])})")


def two_columns(file: str, source: Source) -> Data:
    """Two samples side by side. Their rows are not pairs, so each keeps all its own values."""
    with opened(file, source.reading) as table:
        columns = chosen_columns(table, source.columns)
        names = [column.name for column in columns]
        if len(names) != 2:
            raise TableError("name two columns, or one with --by GROUP or --against FILE")
    first, second = (Data("", [c.values[~c.missing]], columns=[c]) for c in columns)
    _put_on_one_scale(first, second, 0)
    return Data(
        f"{file}: {names[0]} against {names[1]}", first.arrays + second.arrays, ["value"], names
    )


def cross_table(file: str, source: Source) -> Data:
    """Counts the rows with each value of one column, in each group of another."""
    with opened(file, source.reading) as table:
        down, across = table.column(source.columns[0]), table.column(source.by or "")
        complete = complete_rows(table, [down, across])
        levels, places = np.unique(down.values[complete], return_inverse=True)
        samples = groups(across, complete)
        if not 0 < len(levels) * len(samples) <= 10**6:
            raise TableError(f"that makes a table of {len(levels):,} by {len(samples):,}")
    row_in_places = np.cumsum(complete) - 1
    counts = [
        np.bincount(places[row_in_places[rows]], minlength=len(levels)) for _, rows in samples
    ]
    title = f"{file}: {down.name} (rows) by {across.name}"
    return Data(title, counts, [label for label, _ in samples], left_out=int((~complete).sum()))
