"""Helpers for the reader's tests."""

from nr_port.tables import ReadOptions, read_table


def read(path, content=None, **options):
    if content is not None:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_table(str(path), ReadOptions(**options))


def numbers(table):
    """The numeric columns by name, with None where a value is missing."""
    return {column.name: column.numbers().tolist() for column in table.numeric_columns()}
