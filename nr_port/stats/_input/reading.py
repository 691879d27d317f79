"""The way in. A container goes to libraries.py or sequences.py, and its values to numbers.py."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from nr_port._support.carried import labels_of, refuse_sparse
from nr_port._support.types import Numbers
from nr_port.stats._input.labels import check_labels
from nr_port.stats._input.libraries import from_series, is_table_of_records, series_of_frame
from nr_port.stats._input.numbers import from_array
from nr_port.stats._input.sequences import columns_of_sequence, from_sequence
from nr_port.stats._input.variable import Variable


def as_variable(name: str, data: Any) -> Variable:
    """It may be a narrow or strided view, which the kernels read without a copy."""
    if type(data) is np.ndarray:
        return from_array(name, data)
    return from_series(name, data) or from_sequence(name, data)


def as_variables(name: str, data: Any) -> tuple[list[Any], list[Variable]]:
    """The columns of a frame, a mapping, a list of rows or an array, with their labels."""
    refuse_sparse(name, data)
    unit = None
    if (items := series_of_frame(data)) is None:
        if hasattr(data, "items") and getattr(data, "ndim", 2) == 2:
            items = list(data.items())
            check_labels((f"column {label!r}", values) for label, values in items)
        else:
            if isinstance(data, list | tuple):
                check_rows_labels(name, data)
            items, unit = columns_of_sequence(name, data)
    variables = [as_variable(f"column {label!r} of {name}", values) for label, values in items]
    if len(lengths := {len(variable.values) for variable in variables}) > 1:
        raise ValueError(
            f"the columns of {name} must have equal lengths, but have from {min(lengths):,} to "
            f"{max(lengths):,} values; write NaN or None for a missing value"
        )
    if unit is not None:
        variables = [variable._replace(scale=unit) for variable in variables]
    return [label for label, _ in items], variables


def check_rows_labels(name: str, rows: Any) -> None:
    if labels_of(rows):
        check_labels((f"row {k} of {name}", row) for k, row in enumerate(rows))


def paired_variables(x: Numbers, y: Numbers) -> tuple[Variable, Variable]:
    first, second = as_variable("x", x), as_variable("y", y)
    if len(first.values) != len(second.values):
        raise ValueError(
            f"x and y must have equal lengths, not {len(first.values)} and {len(second.values)}; "
            "their values are paired by position, so write NaN or None for a missing one"
        )
    if type(x) is not np.ndarray:
        check_labels((("x", x), ("y", y)))
    return first, second


def dimensions_of(data: Any) -> int:
    """Without making an array of a list or a frame."""
    if isinstance(data, list | tuple):
        return 1 + dimensions_of(data[0]) if data else 1
    return 2 if isinstance(data, Mapping) or is_table_of_records(data) else len(np.shape(data))
