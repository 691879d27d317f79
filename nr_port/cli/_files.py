"""The FILE argument, and the reader's flags that every command with one shares."""

import csv
import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from typing import Annotated, TypeVar

import typer

from nr_port.cli._flags import with_flags
from nr_port.cli._output import note
from nr_port.cli._progress import working
from nr_port.cli._typed import Typed, Use
from nr_port.tables import (
    SEPARATOR_NAMES,
    WIDE,
    ReadOptions,
    Table,
    TableError,
    TableFile,
    read_and_use,
)

Used = TypeVar("Used")

FileArgument = Annotated[
    str | None,
    typer.Argument(
        metavar="FILE",
        help="A data file; - for standard input; or one of the bundled data sets twinning, auto, "
        "sn1987a, anscombe and xpearsn.",
    ),
]


def _read_options(
    sep: Annotated[
        str | None,
        typer.Option(
            metavar="SEPARATOR",
            help="What separates the columns: one character, tab, space, or wide for two "
            "spaces or more.",
        ),
    ] = None,
    decimal: Annotated[
        str | None, typer.Option(metavar="MARK", help="The decimal mark: a point or a comma.")
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The text encoding, such as cp1250.")
    ] = None,
    sheet: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="Which sheet, table or file of an archive to read, by name or number.",
        ),
    ] = None,
    header: Annotated[
        bool | None,
        typer.Option("--header/--no-header", help="Whether the first row holds the column names."),
    ] = None,
    header_row: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="The line that holds the column names.")
    ] = None,
    data_row: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="The line on which the data start.")
    ] = None,
    fill: Annotated[
        bool, typer.Option("--fill", help="Take a short row to lack its last values.")
    ] = False,
    skip: Annotated[
        int, typer.Option(min=0, metavar="N", help="Skip this many lines at the top.")
    ] = 0,
    skip_last: Annotated[
        int | None,
        typer.Option(
            min=0,
            metavar="N",
            help="Skip this many rows at the end, counting footnotes but not empty lines.",
        ),
    ] = None,
    dates: Annotated[
        str | None,
        typer.Option(metavar="ORDER", help="The order of day, month and year: dmy, mdy or ymd."),
    ] = None,
    pivot: Annotated[
        int | None,
        typer.Option(
            min=1000,
            max=9900,
            metavar="YEAR",
            help="The earliest year that two digits can mean; by default 1969.",
        ),
    ] = None,
    na: Annotated[
        list[str] | None,
        typer.Option(
            metavar="VALUE",
            help="A value that means missing, or COLUMN=VALUE for one column. Repeatable.",
        ),
    ] = None,
    order: Annotated[
        list[str] | None,
        typer.Option(
            metavar="ANSWERS",
            help='Rank text answers, listed from the lowest: "low,medium,high". Repeatable.',
        ),
    ] = None,
) -> ReadOptions:
    sep = SEPARATOR_NAMES.get(sep or "", sep)
    if sep is not None and sep != WIDE and (len(sep) != 1 or sep in '"\n\r'):
        raise ValueError(f"--sep must be one character, 'tab', 'space' or 'wide', not {sep!r}")
    if decimal not in (None, ".", ","):
        raise ValueError(f"--decimal must be . or , and not {decimal!r}")
    if dates not in (None, "dmy", "mdy", "ymd"):
        raise ValueError(f"--dates must be dmy, mdy or ymd, not {dates!r}")
    return ReadOptions(
        sep=sep,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
        header=header,
        header_row=header_row,
        data_row=data_row,
        fill=fill,
        skip=skip,
        skip_last=skip_last,
        dates=dates,
        pivot=pivot,
        na=tuple(na or ()),
        orders=tuple(map(_levels, order or ())),
    )


def _levels(text: str) -> tuple[str, ...]:
    """An answer that holds a comma is quoted, as in a CSV file."""
    cells = next(csv.reader([" ".join(text.split())], skipinitialspace=True))
    levels = tuple(cell.strip() for cell in cells)
    if not all(levels) or len({level.casefold() for level in levels}) < max(len(levels), 2):
        raise ValueError(f'--order must list different answers, as "low,mid,high", not {text!r}')
    return levels


reads_files = with_flags("reading", _read_options)


def _path(file: str) -> str:
    if file == "-" or os.path.isfile(file):
        return file
    from nr_port.textbook import DATASETS

    if file in DATASETS:
        return DATASETS[file].path
    if not os.path.exists(file):
        raise ValueError(f"{file}: no such file, nor a bundled data set ({', '.join(DATASETS)})")
    return file


def read_file(
    file: str,
    reading: ReadOptions,
    use: Callable[[Table], Used],
    in_use: Sequence[str] = (),
    typed_as: Use = "rows",
) -> Used:
    """What `use` takes from FILE. Errors and notes about it carry the file's name.

    After a refusal `use` is called again, to try the flags that might help.
    """
    shown = "standard input" if file == "-" else file
    try:
        with working(f"reading {shown}"), ExitStack() as stack:
            if isinstance(file, Typed):
                table, used = read_and_use(partial(file.read, typed_as), reading, use)
            else:
                opened = TableFile(_path(file), reading.sheet)
                if not in_use:  # otherwise the other columns are read only if they are asked for
                    stack.callback(opened.close)
                table, used = read_and_use(opened.read, replace(reading, in_use=tuple(in_use)), use)
    except TableError as error:
        raise TableError(f"{shown}: {error}") from None
    for text in dict.fromkeys(table.notes):
        note(f"{shown}: {text}")
    return used
