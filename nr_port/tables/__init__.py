"""The one reader behind every command that takes a file. docs/files.md gives its rules.

It serves the commands, and is not part of the public interface.
"""

from nr_port.tables._options import ReadOptions, TableError
from nr_port.tables._read import read_table
from nr_port.tables._table import Column, Table

__all__ = ["Column", "ReadOptions", "Table", "TableError", "read_table"]
