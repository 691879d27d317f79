"""A table of counts, whose rows and columns must be in order and must hold no totals."""

import re
from itertools import pairwise
from typing import Any

import numpy as np

from nr_port._support.carried import is_a, labels_of
from nr_port._support.types import Array, Numbers
from nr_port.stats._input.reading import as_variables
from nr_port.stats._input.variable import widened
from nr_port.stats._warnings import AlignmentWarning, warn

_TOTAL = re.compile(r"(?i)\s*(all|sum|margin|(grand |row |col(umn)? )?totals?)\s*")


def as_counts(table: Numbers) -> Array:
    """The cells as Python integers, which cannot overflow."""
    columns = []
    for column in as_variables("table", table)[1]:
        if column.masked is not None or column.nans() is not None:
            raise ValueError(
                "table contains a missing count; write 0 for a cell with no observations"
            )
        counts = widened(column.values).tolist()
        for count in counts:
            if count < 0 or count == np.inf or count != int(count):
                raise ValueError(
                    f"table must hold whole counts of 0 or more, not {count}; give the number of "
                    "observations in each cell, not a percentage or a weight"
                )
        columns.append([int(count) for count in counts])
    if not columns or not columns[0]:
        raise ValueError("table must have at least one cell")
    cells = np.array(columns, object).T

    axes = list(
        zip(("row", "column"), (cells, cells.T), labels_of(table) or (None, None), strict=True)
    )
    for axis in axes:
        _refuse_labelled_totals(*axis)
    if all(len(lines) > 2 and _is_total(lines, -1) for _, lines, _ in axes) and cells.any():
        warn(
            "the table's last row and column are the totals of the others, but they have been "
            "treated as ordinary counts; if they really are totals, leave them out",
            AlignmentWarning,
        )
    if unordered := [f"{word}s" for word, _, labels in axes if _is_alphabetical(labels)]:
        warn(
            f"the table's {' and '.join(unordered)} are in alphabetical order, which is taken as "
            "their order from lowest to highest; if that is wrong, reorder them, or build the "
            "table from ordered categories",
            AlignmentWarning,
        )
    return cells


def _refuse_labelled_totals(word: str, lines: Array, labels: Any) -> None:
    for place, label in enumerate(() if labels is None else labels):
        name = label[0] if isinstance(label, tuple) else label
        if isinstance(name, str) and _TOTAL.fullmatch(name) and _is_total(lines, place):
            raise ValueError(f"the table's {word} {name!r} holds totals; leave the totals out")


def _is_total(lines: Array, place: int) -> bool:
    return bool((2 * lines[place] == lines.sum(axis=0)).all())


def _is_alphabetical(labels: Any) -> bool:
    """As pandas sorts text, when it is not told the order."""
    if not is_a(labels, "pandas", "Index") or getattr(labels, "ordered", False):
        return False
    words = list(labels)
    if len(words) < 2 or not all(isinstance(word, str) for word in words) or words != sorted(words):
        return False
    # Labels such as "1 low" and "2 high" say their own order.
    numbers = [re.search(r"-?\d+\.?\d*", word) for word in words]
    values = [float(number[0]) for number in numbers if number]
    return len(values) < len(words) or any(a >= b for a, b in pairwise(values))
