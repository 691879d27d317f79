"""A correlation matrix for each of many groups of rows, worked out as one batch of pairs."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._correlation.batch import along_axis
from nr_port.stats._input.batch import Batch
from nr_port.stats._input.columns import Columns
from nr_port.stats._intervals.interval import ConfidenceInterval, interval
from nr_port.stats._matrix.naming import pairs_named
from nr_port.stats._matrix.result import MatrixResult
from nr_port.stats._options import Options
from nr_port.stats._pvalues.adjustment import adjust_in_place
from nr_port.stats._pvalues.choice import Chooser
from nr_port.stats._sums.estimate import KENDALL_FIELDS

# A call of `matrix` costs about as much as this many pairs in a batch.
_PAIRS_FOR_A_CALL = 200
_FEWEST_GROUPS = 100
# Smaller groups are padded to this many rows, and larger ones to at most twice their own.
_FEWEST_ROWS = 32


def batches_of(data: dict[str, Array], members: Sequence[Array], method: str) -> list[list[int]]:
    """The groups that are worth doing together, by their places in `members`."""
    pairs = len(data) * (len(data) + 1) // 2
    # Each group starts its draws from the seed, as it would alone, so they cannot be shared.
    if len(members) < _FEWEST_GROUPS or pairs > _PAIRS_FOR_A_CALL or method == "permutation":
        return []
    if any(_offset(column) is None for column in data.values()):
        return []
    sizes = np.ceil(np.log2([max(len(rows), _FEWEST_ROWS) for rows in members]))
    batches = (np.flatnonzero(sizes == size).tolist() for size in np.unique(sizes))
    return [batch for batch in batches if len(batch) >= _FEWEST_GROUPS]


def _offset(column: Any) -> int | None:
    """What to subtract so that doubles hold the column exactly. None if nothing would do."""
    if column.dtype.kind not in "iu":
        return None if column.dtype.kind == "O" else 0
    low, high = int(column.min()), int(column.max())
    if max(high, -low) <= 2**53:
        return 0
    return low if high - low <= 2**53 else None


def matrices(
    data: dict[str, Array],
    members: Sequence[Array],
    groups_named: Callable[[list[int]], str],
    coefficient: str,
    missing: str,
    adjust: str | None,
    limits: tuple[float, str] | None,
    **keywords: Any,
) -> Iterator[tuple[MatrixResult, ConfidenceInterval | None]]:
    """As `matrix` on each group's rows of masked columns, but with one warning for them all.

    `limits` are the level and the method of the intervals, if they are wanted.
    """
    names, count = list(data), len(members)
    i, j = np.triu_indices(len(names))
    # Where each cell of a square is among those pairs.
    pair_at = np.empty((len(names), len(names)), int)
    pair_at[i, j] = pair_at[j, i] = np.arange(len(i))

    def naming(flags: Array) -> str:
        flags = flags.reshape(count, -1)
        pairs = pairs_named(names, None, (flags.any(axis=0) & (i != j))[pair_at])
        return f"{pairs} (in {groups_named(np.flatnonzero(flags.any(axis=1)).tolist())})"

    columns = Columns(_padded(data, members, missing))
    firsts = len(names) * np.arange(count)[:, None]
    batch = Batch(columns, columns, ((firsts + i).ravel(), (firsts + j).ravel()), (count, len(i)))
    tests = int(np.count_nonzero(i != j))
    options = Options(nan_policy="omit", **keywords).checked()
    chooser = Chooser(coefficient, options, warns_if_asymptotic=True, tests=tests if adjust else 1)
    found: Any = along_axis(batch, chooser, naming, untested=np.tile(i == j, count))
    if adjust and tests > 1:
        for p, log_p in zip(found.pvalue, found.log10_pvalue, strict=True):
            adjust_in_place(p, log_p, adjust, tests)

    kept = ["n", "statistic", "pvalue", "log10_pvalue"]
    kept += KENDALL_FIELDS if coefficient == "kendall" else ()
    squares = [getattr(found, field)[:, pair_at] for field in kept]
    is_exact = ((found.method == "exact") & ~np.isnan(found.pvalue))[:, pair_at]
    ends = limits and interval(found, found._summary, *limits, naming, certain=i == j)
    parts = [part[:, pair_at] for part in (*ends, ends.method)] if ends else []
    for group in range(count):
        own = (square[group] for square in squares)
        result = MatrixResult(names, coefficient, options.method, options.alternative, adjust, *own)
        own_ends = None
        if parts:
            own_ends = ConfidenceInterval(parts[0][group], parts[1][group])
            own_ends.method = parts[2][group]
        yield result._awaiting({}, is_exact[group], [None, None]), own_ends


def _padded(data: dict[str, Array], members: Sequence[Array], missing: str) -> Array:
    """A row for each column of each group, filled up with NaN to one length."""
    sizes = np.array([len(rows) for rows in members])
    is_filled, rows = np.arange(sizes.max()) < sizes[:, None], np.concatenate(members)
    padded = np.full((len(members), len(data), sizes.max()), np.nan)
    for place, column in enumerate(data.values()):
        values = column[rows] - _offset(column)
        padded[:, place][is_filled] = np.ma.filled(values.astype(float), np.nan)
    if missing == "casewise":
        padded = np.where(np.isnan(padded).any(axis=1, keepdims=True), np.nan, padded)
    return padded.reshape(-1, sizes.max())
