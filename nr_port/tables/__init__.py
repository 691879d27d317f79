"""The one reader behind every command that takes a file. docs/files.md gives its rules.

It serves the commands, and is not part of the public interface.
"""

from nr_port.tables._advice import read_and_use
from nr_port.tables._column import Column, on_one_scale
from nr_port.tables._describe import describe
from nr_port.tables._options import ReadOptions, TableError
from nr_port.tables._read import TableFile, read_table
from nr_port.tables._selection.columns import check_values, chosen_columns, group_columns
from nr_port.tables._selection.rows import complete_rows, groups, row_labels, selected_rows
from nr_port.tables._table import Table
from nr_port.tables._text.records import SEPARATOR_NAMES, WIDE

__all__ = [
    "SEPARATOR_NAMES",
    "WIDE",
    "Column",
    "ReadOptions",
    "Table",
    "TableError",
    "TableFile",
    "check_values",
    "chosen_columns",
    "complete_rows",
    "describe",
    "group_columns",
    "groups",
    "on_one_scale",
    "read_and_use",
    "read_table",
    "row_labels",
    "selected_rows",
]
