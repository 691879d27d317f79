"""The FILE argument, and the reader's flags that every command with one shares."""

import functools
import inspect
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated, Any

import numpy as np
import typer

from nr_port._support.text import counted
from nr_port._support.types import Array
from nr_port.cli._output import note
from nr_port.cli._progress import working
from nr_port.tables import Column, ReadOptions, Table, TableError, read_table
from nr_port.textbook import DATASETS

FILE_HELP = f"A path, - for standard input, or a bundled data set: {', '.join(DATASETS)}."

_MOST_LABELS = 50
_SEPARATOR_NAMES = {
    "tab": "\t", "\\t": "\t", "space": " ", "whitespace": " ",
    "comma": ",", "semicolon": ";", "bar": "|",
}  # fmt: skip


def _read_options(
    sep: Annotated[
        str | None, typer.Option(help="The field separator: one character, tab or space.")
    ] = None,
    decimal: Annotated[str | None, typer.Option(help="The decimal mark: . or ,")] = None,
    encoding: Annotated[str | None, typer.Option(help="The text encoding, as cp1250.")] = None,
    sheet: Annotated[str | None, typer.Option(help="An Excel sheet's name or number.")] = None,
    header: Annotated[
        bool | None, typer.Option("--header/--no-header", help="Whether the first row is names.")
    ] = None,
    skip: Annotated[int, typer.Option(min=0, help="Lines to pass over at the top.")] = 0,
    skip_last: Annotated[int | None, typer.Option(min=0, help="Rows to drop at the end.")] = None,
    dates: Annotated[str | None, typer.Option(help="How to read 01/02/2024: dmy or mdy.")] = None,
    na: Annotated[
        list[str] | None, typer.Option(help="One more value that means missing. Repeatable.")
    ] = None,
) -> ReadOptions:
    sep = _SEPARATOR_NAMES.get(sep or "", sep)
    if sep is not None and (len(sep) != 1 or sep in '"\n\r'):
        raise ValueError(f"--sep must be one character, 'tab' or 'space', not {sep!r}")
    if decimal not in (None, ".", ","):
        raise ValueError(f"--decimal must be . or , and not {decimal!r}")
    if dates not in (None, "dmy", "mdy"):
        raise ValueError(f"--dates must be dmy or mdy, not {dates!r}")
    return ReadOptions(
        sep, decimal, encoding, sheet, header, skip, skip_last, dates, tuple(na or ())
    )


def with_flags(name: str, build: Callable[..., Any]) -> Callable[[Any], Callable[..., Any]]:
    """Give a command the flags of `build`, and pass it what they build as the argument `name`."""
    flags = inspect.signature(build).parameters

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(command)
        def wrapper(**given: Any) -> Any:
            built = build(**{flag: given.pop(flag) for flag in flags})
            return command(**given, **{name: built})

        parameters: list[inspect.Parameter] = []
        for parameter in inspect.signature(command).parameters.values():
            parameters += flags.values() if parameter.name == name else [parameter]
        parameters = [p.replace(kind=inspect.Parameter.KEYWORD_ONLY) for p in parameters]
        wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        wrapper.__annotations__ = {p.name: p.annotation for p in parameters}
        return wrapper

    return decorate


reads_files = with_flags("reading", _read_options)


@contextmanager
def opened(file: str, reading: ReadOptions) -> Iterator[Table]:
    """Read FILE. Errors and notes about it, including those from its columns, carry its name."""
    shown = "standard input" if file == "-" else file
    path = file
    if file in DATASETS and not os.path.isfile(file):
        path = DATASETS[file].path
    elif file != "-" and not os.path.exists(file):
        raise ValueError(f"{file}: no such file, nor a bundled data set ({', '.join(DATASETS)})")
    try:
        with working(f"reading {shown}"):
            table = read_table(path, reading)
            yield table
    except TableError as error:
        raise TableError(f"{shown}: {error}") from None
    for text in table.notes:
        note(f"{shown}: {text}")


def complete_rows(table: Table, columns: Sequence[Column]) -> Array:
    """Which rows have a value in every column. The others are counted in a note."""
    complete: Array = ~np.logical_or.reduce([column.missing for column in columns])
    if left_out := table.rows - int(complete.sum()):
        table.notes.append(f"{counted(left_out, 'row')} with missing values left out")
    return complete


def chosen_columns(
    table: Table, names: Sequence[str], without: Sequence[Column] = ()
) -> list[Column]:
    """The named columns, or else all the numeric ones."""
    columns = [table.column(name) for name in names] or table.numeric_columns(without)
    for column in columns:
        column.numbers()
        if column.missing.all():
            raise TableError(f"column {column.name!r} has no values")
    if columns and table.rows > 3 and all(map(_ends_in_its_sum, columns)):
        table.notes.append("the last row is the sum of the others; if it is a total, --skip-last 1")
    return columns


def _ends_in_its_sum(column: Column) -> bool:
    if column.values.dtype == object or column.missing[-1] or not column.values[-1]:
        return False
    with np.errstate(all="ignore"):
        return bool(np.isclose(column.values[:-1].sum(dtype=float), column.values[-1], 1e-6, 0))


def groups(column: Column, among: Array) -> list[tuple[str, Array]]:
    """Each group's label and row numbers, in the order of the column's values."""
    rows = np.flatnonzero(among & ~column.missing)
    rows = rows[np.argsort(column.values[rows], kind="stable")]
    values, starts = np.unique(column.values[rows], return_index=True)
    members = np.split(rows, starts[1:]) if len(rows) else []
    return list(zip(map(column.label, values.tolist()), members, strict=True))


def row_labels(table: Table, rows: Array) -> list[str] | None:
    """From the first text column that tells a few rows apart, if there is one."""
    places = np.arange(table.rows)[rows]
    for column in table.columns() if len(places) <= _MOST_LABELS and table.rows <= 10_000 else ():
        codes = column.values[places].tolist()
        if (
            column.kind == "text"
            and not column.missing[places].any()
            and len(set(codes)) == len(codes)
        ):
            return list(map(column.label, codes))
    return None
