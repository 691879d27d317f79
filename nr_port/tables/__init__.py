"""The one reader behind every command that takes a file. docs/files.md gives its rules.

It serves the commands, and is not part of the public interface.
"""

from nr_port.tables._advice import as_flags, read_and_use
from nr_port.tables._column import Column
from nr_port.tables._counts import counts_in, observations
from nr_port.tables._describe import describe
from nr_port.tables._formats.typed import read_lists, read_rows
from nr_port.tables._options import ReadOptions, TableError
from nr_port.tables._read import TableFile, read_table
from nr_port.tables._samples import (
    Samples,
    cells_in,
    cross_tabulated,
    make_comparable,
    sample_in,
    two_columns_in,
    two_groups_in,
)
from nr_port.tables._selection.columns import check_values, chosen_columns, group_columns
from nr_port.tables._selection.rows import groups, row_labels, selected_rows
from nr_port.tables._table import Table
from nr_port.tables._text.records import SEPARATOR_NAMES, WIDE
from nr_port.tables._unused import unused_options

__all__ = [
    "SEPARATOR_NAMES",
    "WIDE",
    "Column",
    "ReadOptions",
    "Samples",
    "Table",
    "TableError",
    "TableFile",
    "as_flags",
    "cells_in",
    "check_values",
    "chosen_columns",
    "counts_in",
    "cross_tabulated",
    "describe",
    "group_columns",
    "groups",
    "make_comparable",
    "observations",
    "read_and_use",
    "read_lists",
    "read_rows",
    "read_table",
    "row_labels",
    "sample_in",
    "selected_rows",
    "two_columns_in",
    "two_groups_in",
    "unused_options",
]
