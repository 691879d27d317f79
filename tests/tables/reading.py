"""Helpers for the reader's tests. They follow the advice of every refusal that they meet."""

from contextlib import closing
from dataclasses import fields, replace

import numpy as np
import pytest
import typer

from nr_port.cli._files import reads_files
from nr_port.tables import (
    ReadOptions,
    TableError,
    TableFile,
    check_values,
    read_and_use,
    read_table,
)
from tests.advice import suggestions


def read(path, content=None, **options):
    if content is not None:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    try:
        table = read_table(str(path), ReadOptions(**options))
    except TableError:
        raise _with_advice_followed(path, ReadOptions(**options)) from None
    table.path = path
    return table


def numbers(table):
    """The numeric columns by name, with None where a value is missing."""
    try:
        return _numbers(table)
    except TableError:
        raise _with_advice_followed(table.path, table.options) from None


def _numbers(table):
    columns = table.numeric_columns()
    check_values(table, columns, np.ones(table.rows, bool))
    return {column.name: column.numbers().tolist() for column in columns}


def _with_advice_followed(path, options):
    with pytest.raises(TableError) as refusal, closing(TableFile(str(path), options.sheet)) as file:
        read_and_use(file.read, options, _numbers)
    for flags, kept in suggestions(str(refusal.value)):
        table = read_table(str(path), _with_flags(options, flags))
        rows = list(zip(*_numbers(table).values(), strict=True))
        assert kept in (None, table.rows, sum(None not in row for row in rows))
    return refusal.value


def _with_flags(options, flags):
    """Through the command line's own parser."""

    @reads_files
    def command(reading: ReadOptions):
        return reading

    app = typer.Typer(add_completion=False)
    app.command()(command)
    typed = app(flags, standalone_mode=False)
    given = {f.name: v for f in fields(typed) if (v := getattr(typed, f.name)) != f.default}
    return replace(options, **given | {"na": options.na + typed.na})


def small_batches(monkeypatch):
    """Make a short file go the way of a long one."""
    monkeypatch.setattr("nr_port.tables._text.decoding._BLOCK", 500)
    monkeypatch.setattr("nr_port.tables._text.batches._CHARACTERS_A_COLUMN", 1)
    monkeypatch.setattr("nr_port.tables._cells._LONG_COLUMN", 1)
