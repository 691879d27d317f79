"""The FILE argument, and the reader's flags that every command with one shares."""

import csv
import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial, wraps
from typing import Annotated, Any, Literal, TypeAlias, TypeVar

import typer

from nr_port.cli._flags import with_flags
from nr_port.cli._output import NoSuchFileError, note
from nr_port.cli._progress import working
from nr_port.cli._typed import Typed, is_a_table
from nr_port.tables import (
    SEPARATOR_NAMES,
    WIDE,
    ReadOptions,
    Table,
    TableError,
    TableFile,
    as_flags,
    observations,
    read_and_use,
    unused_options,
)

Used = TypeVar("Used")
# What a command makes of the columns: rows of observations, a sample each, or a table's counts.
Use: TypeAlias = Literal["rows", "samples", "counts"]

FileArgument = Annotated[
    str | None,
    typer.Argument(
        metavar="FILE",
        help="A data file; - for standard input; or one of the bundled data sets twinning, auto, "
        "sn1987a, anscombe and xpearsn.",
    ),
]
IfOption = Annotated[
    list[str] | None,
    typer.Option(
        "--if",
        metavar="CONDITION",
        help="Use only the rows that meet this, as in 'mpg > 20'. Repeatable.",
    ),
]
InOption = Annotated[
    list[str] | None,
    typer.Option("--in", metavar="RANGE", help="Use only these rows, as in 1/20."),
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
    totals: Annotated[
        str | None,
        typer.Option(metavar="drop|keep", help="What to do with the totals in a table of counts."),
    ] = None,
) -> ReadOptions:
    sep = SEPARATOR_NAMES.get(sep or "", sep)
    if sep is not None and sep != WIDE and (len(sep) != 1 or sep in '"\n\r'):
        raise ValueError(f"--sep must be one character, 'tab', 'space' or 'wide', not {sep!r}")
    if decimal not in (None, ".", ","):
        raise ValueError(f"--decimal must be . or , and not {decimal!r}")
    if dates not in (None, "dmy", "mdy", "ymd"):
        raise ValueError(f"--dates must be dmy, mdy or ymd, not {dates!r}")
    if totals not in (None, "drop", "keep"):
        raise ValueError(f"--totals must be drop or keep, not {totals!r}")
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
        totals=totals,
    )


def _levels(text: str) -> tuple[str, ...]:
    """An answer that holds a comma is quoted, as in a CSV file."""
    cells = next(csv.reader([" ".join(text.split())], skipinitialspace=True))
    levels = tuple(cell.strip() for cell in cells)
    if not all(levels) or len({level.casefold() for level in levels}) < max(len(levels), 2):
        raise ValueError(f'--order must list different answers, as "low,mid,high", not {text!r}')
    return levels


def reads_files(command: Callable[..., Any]) -> Callable[..., Any]:
    """Give a command the reader's flags, which are an error when there are no data to read."""

    @wraps(command)
    def checked(**given: Any) -> Any:
        data = [given[name] for name in ("file", "inputs", "data", "x", "table") if name in given]
        usual = vars(ReadOptions())
        changes = {name: v for name, v in vars(given["reading"]).items() if v != usual[name]}
        if changes and data and not any(data):
            raise ValueError(f"{as_flags(changes)} has no effect: no FILE or typed data are given")
        return command(**given)

    return with_flags("reading", _read_options)(checked)


def _path(file: str) -> str:
    if file == "-" or os.path.isfile(file):
        return file
    from nr_port.textbook import DATASETS

    if file in DATASETS:
        return DATASETS[file].path
    if not os.path.exists(file):
        raise NoSuchFileError(file, DATASETS)
    return file


def read_file(
    file: str,
    reading: ReadOptions,
    use: Callable[[Table], Used],
    in_use: Sequence[str] = (),
    typed_as: Use = "rows",
    unused: list[dict[str, str]] | None = None,
) -> Used:
    """What `use` takes from FILE. Errors and notes about it carry the file's name.

    After a refusal `use` is called again, to try the flags that might help. A flag that has no
    bearing on the file is an error, unless it is collected in `unused` for another file to use.
    """
    shown = "standard input" if file == "-" else file

    def on_rows(table: Table) -> Used:
        return use(observations(table) if is_a_table(file) and typed_as == "rows" else table)

    try:
        with working(f"reading {shown}"), ExitStack() as stack:
            if isinstance(file, Typed):
                read = partial(file.read, typed_as != "samples")
                table, used = read_and_use(read, reading, on_rows)
            else:
                opened = TableFile(_path(file), reading.sheet)
                if not in_use:  # otherwise the other columns are read only if they are asked for
                    stack.callback(opened.close)
                table, used = read_and_use(opened.read, replace(reading, in_use=tuple(in_use)), use)
            if unused is None:
                check_all_used([unused_options(table)])
            else:
                unused.append(unused_options(table))
    except TableError as error:
        raise TableError(f"{shown}: {error}") from None
    for text in dict.fromkeys(table.notes):
        note(f"{shown}: {text}")
    return used


def check_all_used(unused_by_file: list[dict[str, str]]) -> None:
    for flag, reason in unused_by_file[0].items():
        if all(flag in unused for unused in unused_by_file):
            raise TableError(f"{flag} has no effect: {reason}")
