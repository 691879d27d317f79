"""What matrices and batches share: each pair's own estimate, for a block of pairs at a time."""

from typing import Any, NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._input.columns import Columns
from nr_port.stats._input.variable import Pair
from nr_port.stats._kernels import JACKKNIFE_RECORD, PEARSON_RECORD, RANK_RECORD, kernels
from nr_port.stats._sums.blocks import Block, column_runs, runs
from nr_port.stats._sums.estimate import Estimate
from nr_port.stats._sums.pearson import pearson_estimate
from nr_port.stats._sums.ranks import ranked_pair
from nr_port.stats._sums.summaries import Spread
from nr_port.stats._threads import in_threads, stop_if_abandoned, thread_count

# The rows of all the pairs that one call of a kernel may take: about a tenth of a second.
PAIR_TERMS, JACKKNIFE_TERMS = 8_000_000, 1_000_000


class Values(NamedTuple):
    """Columns for Pearson: as `Columns.numbers` gives them, and those that it could not."""

    table: Array
    inexact: dict[int, Array]


def sample_of(coefficient: str, x: Any, i: Any, y: Any, j: Any) -> Any:
    """Column i of x and column j of y, in the rows that they share: a Pair, or their Rankings.

    x and y are Values for Pearson, and else tables of codes.
    """
    if coefficient != "pearson":
        present = (x[i] > 0) & (y[j] > 0)
        return ranked_pair(coefficient, x[i][present], y[j][present])
    present = ~(np.isnan(x.table[i]) | np.isnan(y.table[j]))
    return Pair(x.inexact.get(i, x.table[i])[present], y.inexact.get(j, y.table[j])[present])


def touches_inexact(block: Block, x: Values, y: Values) -> Any:
    if not (x.inexact or y.inexact):
        return False
    i, j = block.places()
    return np.isin(i, list(x.inexact)) | np.isin(j, list(y.inexact))


def pearson_block(block: Block, x: Values, y: Values, wanted: Array | None = None) -> Estimate:
    """With `wanted`, a flag for each cell, the other cells are NaN."""
    records = np.full(block.size, np.nan, PEARSON_RECORD)
    pairs = block.of(x.table, y.table)
    if wanted is None:
        kernels.pearson_pairs(pairs, None, records)
    else:
        cells = np.flatnonzero(wanted)
        for part in runs(len(cells), PAIR_TERMS // (x.table.shape[1] + 1) + 1):
            flags = np.zeros(block.size, bool)
            flags[cells[part]] = True
            kernels.pearson_pairs(pairs, flags, records)
            stop_if_abandoned()
    found = Estimate.from_records(records)

    # A column that is constant or infinite has no kurtosis, and no exact sums would help.
    unsure = np.isnan(found.statistic) & ~np.isnan(found.x_kurtosis + found.y_kurtosis)
    unsure |= touches_inexact(block, x, y) & (found.n > 1)
    if not unsure.any():
        return found
    (i, j), log_t = block.places(), np.zeros(block.size)
    for cell in np.flatnonzero(unsure).tolist():
        pair = sample_of("pearson", x, i[cell], y, j[cell])
        exact = pearson_estimate(pair.x, pair.y)
        records[cell] = tuple(getattr(exact, name) for name in records.dtype.names or ())
        log_t[cell] = exact.log_t
        stop_if_abandoned()
    return found._replace(log_t=log_t) if log_t.any() else found


def ranked(columns: Columns, workers: int | None) -> Array:
    """Each column's doubled midranks, with 0 for a row that it lacks."""
    codes = np.empty((len(columns), columns.rows), np.uint32)
    threads = thread_count(workers, codes.size)
    parts = column_runs(len(columns), columns.rows, threads)
    in_threads(lambda part: kernels.rank_table(columns.numbers(part), codes[part]), parts, threads)
    return codes


def rank_block(block: Block, x: Array, y: Array, coefficient: str, continuity: bool) -> Estimate:
    records = np.empty(block.size, RANK_RECORD)
    kernels.rank_pairs(block.of(x, y), coefficient == "spearman", continuity, records)
    return Estimate.from_records(records)


def jackknife_block(block: Block, x: Array, y: Array, coefficient: str) -> Spread:
    records = np.empty(block.size, JACKKNIFE_RECORD)
    kernels.jackknife_pairs(block.of(x, y), coefficient == "spearman", records)
    return Spread(*(records[name] for name in Spread._fields))
