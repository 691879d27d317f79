"""From a user's x and y to two rankings."""

from typing import Any

import numpy as np

from nr_port._support.types import Array, Numbers
from nr_port.stats._arrays import Column
from nr_port.stats._columns import as_column, check_labels, rankable
from nr_port.stats._kernels import CODES_ONLY, EITHER, kernels
from nr_port.stats._missing import usable_rows
from nr_port.stats._options import Options
from nr_port.stats._work import in_threads, thread_count


def paired_columns(x: Numbers, y: Numbers) -> tuple[Column, Column]:
    first, second = as_column("x", x), as_column("y", y)
    if len(first.values) != len(second.values):
        raise ValueError(
            f"x and y must have equal lengths, not {len(first.values)} and {len(second.values)}"
        )
    if type(x) is not np.ndarray:
        check_labels((("x", x), ("y", y)))
    return first, second


def ranked_pair(x: Numbers, y: Numbers, midranks: bool, options: Options) -> tuple[int, Any, Any]:
    """The number of rows and their rankings, which are None if a NaN propagates."""
    first, second = paired_columns(x, y)
    (a, b), propagates = usable_rows("xy", (first, second), options.nan_policy)
    del first, second  # they may be copies, and the sort can use the memory
    if propagates:
        return len(a), None, None
    # Spearman multiplies the codes of both. Kendall walks x in order, unless it has few values.
    jobs = (
        (rankable(a), midranks, CODES_ONLY if midranks else EITHER),
        (rankable(b), midranks, CODES_ONLY),
    )
    if thread_count(options.workers, 2 * len(a)) == 1:
        return len(a), kernels.rank(*jobs[0]), kernels.rank(*jobs[1])
    rank_a, rank_b = in_threads(lambda job: kernels.rank(*job), jobs, 2)
    return len(a), rank_a, rank_b


def codes_of(ranking: Any) -> Array:
    """By row, twice the midrank or else the tie group from 1; 0 where the row is absent."""
    return np.frombuffer(kernels.codes(ranking), np.uint32)
