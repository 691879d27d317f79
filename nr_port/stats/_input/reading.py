"""The way in. A container goes to libraries.py or sequences.py, and its values to numbers.py."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from nr_port._support.carried import labels_of, refuse_sparse
from nr_port._support.types import Array, Numbers
from nr_port.stats._input.libraries import from_series, series_of_frame
from nr_port.stats._input.numbers import from_array
from nr_port.stats._input.sequences import columns_of_sequence, from_sequence
from nr_port.stats._input.variable import Variable, widened
from nr_port.stats._warnings import AlignmentWarning, warn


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
            items, unit = columns_of_sequence(name, data)
    variables = [as_variable(f"column {label!r} of {name}", values) for label, values in items]
    if len({len(variable.values) for variable in variables}) > 1:
        raise ValueError(f"the columns of {name} must have equal lengths")
    if unit is not None:
        variables = [variable._replace(scale=unit) for variable in variables]
    return [label for label, _ in items], variables


def paired_variables(x: Numbers, y: Numbers) -> tuple[Variable, Variable]:
    first, second = as_variable("x", x), as_variable("y", y)
    if len(first.values) != len(second.values):
        raise ValueError(
            f"x and y must have equal lengths, not {len(first.values)} and {len(second.values)}"
        )
    if type(x) is not np.ndarray:
        check_labels((("x", x), ("y", y)))
    return first, second


def as_counts(table: Numbers) -> Array:
    """The cells as Python integers, which cannot overflow."""
    cells = []
    for column in as_variables("table", table)[1]:
        if column.masked is not None or column.nans() is not None:
            raise ValueError("table contains a missing count")
        counts = widened(column.values).tolist()
        for count in counts:
            if count < 0 or count == np.inf or count != int(count):
                raise ValueError(f"table must hold whole counts of 0 or more, not {count}")
        cells.append([int(count) for count in counts])
    if not cells or not cells[0]:
        raise ValueError("table must have at least one cell")
    return np.array(cells, object).T


def dimensions_of(data: Any) -> int:
    """Without making an array of a list or a frame."""
    if isinstance(data, list | tuple):
        return 1 + dimensions_of(data[0]) if data else 1
    return 2 if isinstance(data, Mapping) else len(np.shape(data))


def check_labels(named: Iterable[tuple[str, Any]]) -> None:
    """Warn if pandas would have paired these Series otherwise than by position."""
    indexes = [(name, labels[0]) for name, data in named if (labels := labels_of(data))]
    for name, index in indexes[1:]:
        first_name, first = indexes[0]
        if _is_reordered(index, first):
            warn(
                f"{first_name} and {name} have the same labels in different orders, and are "
                "paired by position; to pair them by label, align them first",
                AlignmentWarning,
            )
            return


def _is_reordered(index: Any, other: Any) -> bool:
    if index.equals(other) or len(index) != len(other):
        return False
    # The ends settle a lag, without every label being listed.
    return all(label in other for label in (index[0], index[-1])) and set(index) == set(other)
