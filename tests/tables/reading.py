"""Helpers for the reader's tests."""

import numpy as np

from nr_port.tables import ReadOptions, check_values, read_table


def read(path, content=None, **options):
    if content is not None:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_table(str(path), ReadOptions(**options))


def numbers(table):
    """The numeric columns by name, with None where a value is missing."""
    columns = table.numeric_columns()
    check_values(table, columns, np.ones(table.rows, bool))
    return {column.name: column.numbers().tolist() for column in columns}


def small_batches(monkeypatch):
    """Make a short file go the way of a long one."""
    monkeypatch.setattr("nr_port.tables._text.decoding._BLOCK", 500)
    monkeypatch.setattr("nr_port.tables._text.batches._CHARACTERS_A_COLUMN", 1)
    monkeypatch.setattr("nr_port.tables._cells._LONG_COLUMN", 1)
