"""The flags that type data in, in place of FILE."""

import os
from typing import Annotated

import typer

from nr_port.cli._flags import with_flags
from nr_port.tables import ReadOptions, Table, TableError, TableFile, read_lists, read_rows


class Typed(str):
    """Stands where a file's name would. It has either `samples`, or the text of --table."""

    samples: list[dict[str, str]]
    counts: str | None
    _file: TableFile | None = None

    def __new__(
        cls, name: str, samples: list[dict[str, str]], counts: str | None = None
    ) -> "Typed":
        self = super().__new__(cls, name)
        self.samples, self.counts = samples, counts
        return self

    def read(self, are_paired: bool, reading: ReadOptions) -> Table:
        if self.counts is None:
            if len(self.samples) > 1:
                raise TableError("--x is given twice, which is for the tests of two samples")
            return read_lists(self.samples[0], are_paired, reading)
        if self.counts != "-" and not os.path.exists(self.counts):
            return read_rows(self.counts, reading)
        self._file = self._file or TableFile(self.counts, reading.sheet)
        return self._file.read(reading)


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
    samples = [{"x": each} for each in x]
    for sample, each in zip(samples, y or [], strict=False):
        sample["y"] = each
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
