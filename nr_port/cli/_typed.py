"""Data typed in place of FILE. They are read as a file would be, so the same rules hold."""

import os
import re
import tempfile
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path
from typing import Annotated, Literal, TypeAlias

import numpy as np
import typer

from nr_port._support.types import Array
from nr_port.cli._flags import with_flags
from nr_port.tables import (
    ReadOptions,
    Table,
    TableError,
    TableFile,
    check_values,
    chosen_columns,
    read_table,
)

# What a command makes of the columns: rows of observations, a sample each, or a table's counts.
Use: TypeAlias = Literal["rows", "samples", "counts"]
_Columns: TypeAlias = dict[str, list[str]]
_MOST_OBSERVATIONS = 5_000_000


class Typed(str):
    """Stands where a file's name would. It has either `samples`, or the text of --table."""

    samples: list[_Columns]
    counts: str | None
    _file: TableFile | None = None

    def __new__(cls, name: str, samples: list[_Columns], counts: str | None = None) -> "Typed":
        self = super().__new__(cls, name)
        self.samples, self.counts = samples, counts
        return self

    def read(self, use: Use, reading: ReadOptions) -> Table:
        if self.counts is not None:
            if self.counts == "-" or os.path.exists(self.counts):
                self._file = self._file or TableFile(self.counts, reading.sheet)
                table = self._file.read(reading)
            else:
                table = _table_of_counts(self.counts, reading)
            return table if use != "rows" else _observations(table)
        if len(self.samples) > 1:
            raise TableError("--x is given twice, which is for the tests of two samples")
        (columns,) = self.samples
        if use != "samples" and len(set(map(len, columns.values()))) > 1:
            x, y = map(len, columns.values())
            raise TableError(f"--x has {x} values and --y has {y}, but each x needs its y")
        return _as_a_file(columns, reading)


def _typed(
    x: Annotated[
        list[str] | None,
        typer.Option(
            "--x",
            metavar="VALUES",
            help="The values of x, as in 1,2,3. Repeat --x and --y for a second sample.",
        ),
    ] = None,
    y: Annotated[
        list[str] | None,
        typer.Option("--y", metavar="VALUES", help="The values of y that go with --x."),
    ] = None,
    table: Annotated[
        str | None,
        typer.Option(
            metavar="COUNTS",
            help='A table of counts, row by row, as in "21,9;12,18"; or a file that holds one.',
        ),
    ] = None,
) -> Typed | None:
    if table is not None:
        if x or y:
            raise ValueError("give either --table, or --x and --y")
        # Under its own name, a file is kept from being overwritten as any FILE is.
        name = table if os.path.exists(table) else "the table"
        return Typed("standard input" if table == "-" else name, [], table)
    if not x and not y:
        return None
    if not x or len(x) > 2 or (y and len(y) != len(x)):
        raise ValueError("give one --x for each --y, and at most two of each")
    samples = [{"x": _values(each)} for each in x]
    for sample, each in zip(samples, y or [], strict=False):
        sample["y"] = _values(each)
    return Typed("typed data", samples)


takes_typed_data = with_flags("typed", _typed)


def file_or_typed(file: str | None, typed: Typed | None) -> str | None:
    if file is not None and typed is not None:
        raise ValueError(
            f"{file!r} would be a FILE, but the data are typed in; "
            'put quotes around values that are separated by spaces, as in --x "1 2 3"'
        )
    return typed or file


def required(file: str | None) -> str:
    if file is None:
        raise ValueError("give a FILE, or type the data in with --x and --y")
    return file


def has_two_samples(file: str | None) -> bool:
    return isinstance(file, Typed) and len(file.samples) == 2


def is_a_table(file: str | None) -> bool:
    return isinstance(file, Typed) and file.counts is not None


def each_sample(file: Typed) -> list[Typed]:
    return [Typed(f"sample {k}", [sample]) for k, sample in enumerate(file.samples, 1)]


def _values(text: str) -> list[str]:
    """Where semicolons or spaces separate the values, a comma is left to be a decimal mark."""
    text = re.sub(r"^c?[(\[{]|[)\]}]$", "", " ".join(text.split())).strip(" ,;")
    if not text:
        raise ValueError("no values are given; type them as in --x 1,2,3")
    has_bare_spaces = re.search(r"[^,] [^,]", text) and ", " not in text
    separator = ";" if ";" in text else " " if has_bare_spaces else ","
    return [cell.strip() for cell in text.split(separator)]


def _as_a_file(columns: _Columns, reading: ReadOptions) -> Table:
    rows = [list(columns), *zip_longest(*columns.values(), fillvalue="")]
    settled = replace(
        reading, sep="\t", encoding="utf-8", header_row=1, data_row=2, header=None, skip=0
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "typed.tsv")
        path.write_text("".join("\t".join(row) + "\n" for row in rows), "utf-8", "replace")
        table = read_table(str(path), replace(settled, skip_last=reading.skip_last or 0))
    # Messages count the values that were typed, and not the lines of that file.
    origin = table.origin
    origin.lines, origin.line_word = np.asarray(origin.lines) - 1, "row"
    origin.hints = []
    origin.format, origin.header_line, origin.encoding, origin.separator = "typed", None, None, None
    return table


def _table_of_counts(text: str, reading: ReadOptions) -> Table:
    lines = re.split(r"[;\n]|\],?\s*\[", text)
    rows = [cells for line in lines if (cells := re.findall(r"[^,\s\[\]]+", line))]
    if len(rows) < 2 or len(set(map(len, rows))) > 1:
        raise TableError(
            f'{text!r} is neither a file nor rows of one length, as in "21,9;12,18" with the quotes'
        )
    columns = {f"column {k}": list(cells) for k, cells in enumerate(zip(*rows, strict=True), 1)}
    table = _as_a_file(columns, reading)
    _counts(table, list(columns))  # otherwise a column with a typing error would pass for labels
    return table


def _counts(table: Table, names: list[str]) -> Array:
    columns = chosen_columns(table, names)
    if not columns:
        raise TableError("there is no column of counts")
    check_values(table, columns, np.ones(table.rows, bool))  # as for a row of totals
    counts = np.array([column.values for column in columns], float).T
    is_bad = (counts < 0) | np.transpose([column.missing for column in columns])
    if is_bad.any():
        place = table.origin.place(int(is_bad.any(axis=1).argmax()))
        raise TableError(f"{place}: every cell needs a count of 0 or more")
    return counts


def _observations(table: Table) -> Table:
    """A row for each thing counted, with the numbers of its row and its column in the table."""
    counts = _counts(table, [])
    if not 0 < counts.sum() <= _MOST_OBSERVATIONS or (counts % 1).any():
        raise TableError(
            f"the counts must be whole numbers, and add up to between 1 and {_MOST_OBSERVATIONS:,}"
        )
    columns: _Columns = {"row": [], "column": []}
    for place, count in np.ndenumerate(counts):
        for cells, index in zip(columns.values(), place, strict=True):
            cells += [str(index + 1)] * int(count)
    observations = _as_a_file(columns, ReadOptions())
    observations.notes += table.notes
    return observations
