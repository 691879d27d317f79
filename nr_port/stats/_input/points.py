"""Samples of points in the plane, with their axes on common scales."""

from collections.abc import Sequence

import numpy as np

from nr_port._support.carried import one_unit
from nr_port._support.text import counted
from nr_port._support.types import Numbers
from nr_port.stats._input.labels import check_labels
from nr_port.stats._input.numbers import from_ticks
from nr_port.stats._input.reading import as_variables
from nr_port.stats._input.times import converted, finest_unit
from nr_port.stats._input.variable import Pair, Variable, usable_rows


def as_samples(nan_policy: str, **given: Numbers) -> list[Pair]:
    """The samples are given by their arguments' names."""
    found = {name: as_variables(name, points) for name, points in given.items()}
    for name, (_, columns) in found.items():
        if len(columns) != 2:
            raise ValueError(
                f"{name} must have the shape (n, 2), but has {counted(len(columns), 'column')}; "
                "give one row for each point, as numpy.column_stack([x, y]) does"
            )
    first, *others = (labels for labels, _ in found.values())
    if others and others[0] == first[::-1] != first:
        raise ValueError(
            f"a and b have their columns in different orders: {first} and {others[0]}; put them in "
            "the same order"
        )
    check_labels(given.items())
    xs, ys = (
        _on_one_scale([columns[axis].widened() for _, columns in found.values()]) for axis in (0, 1)
    )
    return [
        usable_rows(x, y, nan_policy, (name, name))
        for name, x, y in zip(given, xs, ys, strict=True)
    ]


def _on_one_scale(columns: Sequence[Variable]) -> Sequence[Variable]:
    scales = [column.scale for column in columns]
    if len({repr(scale) for scale in scales}) == 1:
        return columns
    if all(isinstance(scale, str | None) for scale in scales):
        one_unit("a and b", scales)
    if not all(isinstance(s, np.dtype) and s.kind == scales[0].kind for s in scales):
        raise ValueError(
            "a and b must hold the same kind of values in each coordinate: both numbers, both "
            "dates, both durations, or ordered categories with the same levels"
        )
    finest = finest_unit("a and b", set(scales))

    def in_finest(column: Variable) -> Variable:
        ticks = column.values.astype(object)
        ticks[column.null] = 0
        values = from_ticks(converted(ticks, column.scale, finest).tolist(), finest).values
        return column._replace(values=values)

    return list(map(in_finest, columns))
