"""What the one- and two-sample Kolmogorov-Smirnov tests share."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from nr_port._support.carried import one_unit
from nr_port._support.types import Array, Numbers
from nr_port.stats._arrays import Column, from_ticks
from nr_port.stats._columns import named_columns, rankable
from nr_port.stats._kernels import CODES_ONLY, ORDER_AND_CODES, ORDER_ONLY, kernels
from nr_port.stats._missing import usable_rows, warn
from nr_port.stats._options import Options
from nr_port.stats._times import converted, finest_unit
from nr_port.stats._work import in_threads

Borders: TypeAlias = Literal["lower", "drop", "split", "widen"]
# Both in the order of the kernel's numbering.
BORDERS = ("lower", "drop", "split", "widen")
QUADRANTS = ("upper right", "upper left", "lower left", "lower right")

# The rankings of x and y, each point's sample as 0 or 1, and the number of the border rule.
Plane: TypeAlias = tuple[Any, Any, Array, int]


class Sample(NamedTuple):
    x: Array
    y: Array
    propagates_nan: bool = False

    @property
    def n(self) -> int:
        return len(self.x)

    def point(self, row: int) -> tuple[Any, Any]:
        return self.x.item(row), self.y.item(row)


def as_samples(options: Options, **given: Numbers) -> list[Sample]:
    """The samples by their argument names, with their axes on common scales."""
    found = {name: named_columns(name, points) for name, points in given.items()}
    for name, (_, columns) in found.items():
        if len(columns) != 2:
            raise ValueError(f"{name} must have the shape (n, 2), but has {len(columns)} columns")
    first, *others = (labels for labels, _ in found.values())
    if others and others[0] == first[::-1] != first:
        raise ValueError(f"a and b have their columns in different orders: {first} and {others[0]}")
    axes = map(_on_one_scale, zip(*(columns for _, columns in found.values()), strict=True))
    samples = []
    for name, columns in zip(given, zip(*axes, strict=True), strict=True):
        (x, y), propagates = usable_rows((name, name), columns, options.nan_policy)
        samples.append(Sample(x, y, propagates))
    return samples


def _on_one_scale(columns: Sequence[Column]) -> Sequence[Column]:
    scales = [column.scale for column in columns]
    if len({repr(scale) for scale in scales}) == 1:
        return columns
    if all(isinstance(scale, str | None) for scale in scales):
        one_unit("a and b", scales)
    if not all(isinstance(s, np.dtype) and s.kind == scales[0].kind for s in scales):
        raise ValueError("a and b must hold the same kind of values, and the same ordered levels")
    finest = finest_unit("a and b", set(scales))

    def in_finest(column: Column) -> Column:
        ticks = column.values.astype(object)
        ticks[column.null] = 0
        values = from_ticks(converted(ticks, column.scale, finest).tolist(), finest).values
        return column._replace(values=values)

    return list(map(in_finest, columns))


def is_undefined(samples: Sequence[Sample]) -> bool:
    if any(sample.propagates_nan for sample in samples):
        return True
    if too_few := any(sample.n < 2 for sample in samples):
        warn("the test is undefined: a sample has fewer than 2 rows")
    return too_few


def pooled_plane(samples: Sequence[Sample], borders: str, threads: int) -> Plane:
    # One sample's counts are recorded by row, for which x must list rows.
    parts_wanted = ORDER_ONLY if len(samples) == 2 else ORDER_AND_CODES, CODES_ONLY

    def rank_axis(axis: int) -> Any:
        parts: list[Any] = [(sample.x, sample.y)[axis] for sample in samples]
        # A float holds small integers exactly; larger ones must not be pooled as floats.
        mixed = len({part.dtype for part in parts}) > 1
        if mixed and any(
            p.dtype.kind in "iu" and np.abs(p, dtype=float).max() >= 2**53 for p in parts
        ):
            parts = [part.astype(object) for part in parts]
        return kernels.rank(rankable(np.concatenate(parts)), False, parts_wanted[axis])

    x, y = in_threads(rank_axis, (0, 1), threads)
    labels = np.repeat(np.arange(len(samples), dtype=np.uint8), [sample.n for sample in samples])
    return x, y, labels, BORDERS.index(borders)
