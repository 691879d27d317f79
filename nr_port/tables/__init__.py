"""The one reader behind every command that takes a file. docs/files.md gives its rules.

It serves the commands, and is not part of the public interface.
"""

from nr_port.tables._advice import as_flags, read_and_use
from nr_port.tables._column import Column, on_one_scale
from nr_port.tables._counts import check_counts, counts_in, observations, without_totals
from nr_port.tables._describe import describe
from nr_port.tables._formats.typed import read_lists, read_rows
from nr_port.tables._options import ReadOptions, TableError
from nr_port.tables._read import TableFile, read_table
from nr_port.tables._selection.columns import check_values, chosen_columns, group_columns
from nr_port.tables._selection.rows import complete_rows, groups, row_labels, selected_rows
from nr_port.tables._table import Table
from nr_port.tables._text.records import SEPARATOR_NAMES, WIDE
from nr_port.tables._unused import unused_options

__all__ = [
    "SEPARATOR_NAMES",
    "WIDE",
    "Column",
    "ReadOptions",
    "Table",
    "TableError",
    "TableFile",
    "as_flags",
    "check_counts",
    "check_values",
    "chosen_columns",
    "complete_rows",
    "counts_in",
    "describe",
    "group_columns",
    "groups",
    "observations",
    "on_one_scale",
    "read_and_use",
    "read_lists",
    "read_rows",
    "read_table",
    "row_labels",
    "selected_rows",
    "unused_options",
    "without_totals",
]
