"""Reads one sample, two samples or a table of counts from a user's files."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from nr_port._support.types import Array
from nr_port.cli._files import Use, Used, check_all_used, read_file
from nr_port.cli._typed import Typed, each_sample, has_two_samples, is_a_table, required
from nr_port.tables import (
    Column,
    ReadOptions,
    Samples,
    Table,
    cells_in,
    cross_tabulated,
    make_comparable,
    sample_in,
    selected_rows,
    two_columns_in,
    two_groups_in,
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
    # What --if and --in gave.
    conditions: Sequence[str] = ()
    row_ranges: Sequence[str] = ()

    def selecting(self, use: Callable[[Table], Used]) -> Callable[[Table], Used]:
        """Return `use`, confined to the rows that are selected."""

        def on_selected_rows(table: Table) -> Used:
            if self.conditions or self.row_ranges:
                table.selected = selected_rows(table, self.row_ranges, self.conditions, [])
            return use(table)

        return on_selected_rows

    def values(self, table: Table, column: Column) -> Array:
        return self.taken(table, column) if self.taken else column.values

    @property
    def in_use(self) -> list[str]:
        compared = re.findall(r"\w+", " ".join(self.conditions))
        return [*self.columns, *(self.by or []), *compared] if self.columns else []


@dataclass
class Data(Example):
    left_out: int = 0
    columns: list[Column] = field(default_factory=list)


def read_shape(source: Source, shape: tuple[int, ...] | None) -> Data:
    """`shape` has the number of columns in each sample, or is None for a table of counts."""
    file = required(source.file)
    if shape is None:
        is_raw = source.by and len(source.columns) == 1
        return _cross_table(file, source) if is_raw else one_sample(file, source, None)
    if is_a_table(file) and shape != (2,):
        raise ValueError("--table is for tests of association; here, type the data in with --x")
    if len(shape) == 1:
        return one_sample(file, source, shape[0])
    if shape == (1, 1) and not (source.by or source.against or has_two_samples(file)):
        return _two_columns(file, source)
    return two_samples(source, shape[0])


def one_sample(file: str, source: Source, count: int | None) -> Data:
    return _titled(file, replace(_read_one(file, source, count), names=[file]))


def _read_one(
    file: str, source: Source, count: int | None, unused: list[dict[str, str]] | None = None
) -> Samples:
    def sample(table: Table) -> Samples:
        if count:
            return sample_in(table, source.columns, count, source.values)
        return cells_in(table, source.columns, is_a_table(file), source.values)

    typed_as: Use = "rows" if count else "counts"
    return read_file(
        file, source.reading, source.selecting(sample), source.in_use, typed_as, unused
    )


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
        return _two_files([source.file, source.against], source, count)

    def by_group(table: Table) -> Samples:
        return two_groups_in(table, source.columns, source.by or [], count, source.values)

    return _titled(
        source.file,
        read_file(source.file, source.reading, source.selecting(by_group), source.in_use),
    )


def _two_files(files: list[str], source: Source, count: int) -> Data:
    unused: list[dict[str, str]] = []
    first, second = (_read_one(file, source, count, unused) for file in files)
    check_all_used(unused)
    make_comparable(first, second)
    title = f"{files[0]}: {first.about} against {files[1]}: {second.about}"
    left_out = first.left_out + second.left_out
    return Data(title, first.arrays + second.arrays, first.variables, files, left_out=left_out)


def _two_columns(file: str, source: Source) -> Data:
    both = partial(two_columns_in, names=source.columns, taken=source.values)
    first, second = read_file(
        file, source.reading, source.selecting(both), source.in_use, "samples"
    )
    make_comparable(first, second)
    title, names = f"{file}: {first.about} against {second.about}", [first.about, second.about]
    return Data(title, first.arrays + second.arrays, ["value"], names)


def _cross_table(file: str, source: Source) -> Data:
    counted = partial(cross_tabulated, name=source.columns[0], by=source.by or [])
    return _titled(file, read_file(file, source.reading, source.selecting(counted), source.in_use))


def _titled(file: str, found: Samples) -> Data:
    return Data(
        f"{file}: {found.about}", found.arrays, found.variables, found.names, found.row_labels,
        found.left_out, found.columns,
    )  # fmt: skip
