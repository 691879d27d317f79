"""What matrices and batches share: the pair's own results, for a block of pairs at a time."""

from typing import Any, NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._blocks import Block, column_runs, runs
from nr_port.stats._kept import HighMoments, Spread
from nr_port.stats._kernels import kernels
from nr_port.stats._pearson_sums import any_coefficient
from nr_port.stats._stack import Stack
from nr_port.stats._tails import erfc_tails, student_tail, student_tails
from nr_port.stats._work import in_threads, stop_if_abandoned, thread_count

# The rows of all the pairs that one call of a kernel may take: about a tenth of a second.
PAIR_TERMS, JACKKNIFE_TERMS = 8_000_000, 1_000_000
# A p-value takes about as long as sorting this many rows.
ROWS_FOR_A_TAIL = 20
KENDALL_FIELDS = ("tau_a", "score", "se")


class Found(NamedTuple):
    """An array of each field, with one value for each cell of a block."""

    n: Array
    statistic: Array
    # Student's t, or for Kendall z/√2.
    tested: Array
    # By cell, ln |t| where t is too large for a double.
    log_t: dict[int, float]
    # The skewness and kurtosis of x, and of y.
    shapes: Any = None
    # Pearson's variance, or KENDALL_FIELDS.
    more: Any = ()
    # Where the shapes are not given: whether gaps have halved or doubled a column's variance.
    is_changed: Any = None

    def tails(self, is_kendall: bool, alternative: str) -> tuple[Array, Array]:
        """The asymptotic p, and its logarithm."""
        if is_kendall:
            return erfc_tails(self.tested, alternative)
        freedom = np.broadcast_to(self.n - 2.0, self.tested.shape)
        p, log_p = student_tails(self.tested, freedom, alternative)
        for k, log_t in self.log_t.items():
            p[k], log_p[k] = student_tail(self.tested[k], int(freedom[k]), alternative, log_t)
        return p, log_p


class Values(NamedTuple):
    """Columns for Pearson: as `Stack.numbers` gives them, and those that it could not."""

    table: Array
    inexact: dict[int, Array]


def shared_rows(x: Values, i: int, y: Values, j: int) -> tuple[Array, Array]:
    present = ~(np.isnan(x.table[i]) | np.isnan(y.table[j]))
    a, b = x.inexact.get(i, x.table[i]), y.inexact.get(j, y.table[j])
    return a[present], b[present]


def touches_inexact(block: Block, x: Values, y: Values) -> Any:
    if not (x.inexact or y.inexact):
        return False
    i, j = block.places()
    return np.isin(i, list(x.inexact)) | np.isin(j, list(y.inexact))


def pearson_block(block: Block, x: Values, y: Values, wanted: Array | None = None) -> Found:
    """With `wanted`, a flag for each cell, the other cells are NaN."""
    records = np.full((block.size, 3 + len(HighMoments._fields)), np.nan)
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
    n, r, t, *shapes, variance = records.T
    found = Found(n, r, t, {}, shapes, [variance])

    # A column that is constant or infinite has no kurtosis, and no exact sums would help.
    unsure = np.isnan(r) & ~np.isnan(shapes[1] + shapes[3]) | touches_inexact(block, x, y) & (n > 1)
    i, j = block.places() if unsure.any() else ((), ())
    for cell in np.flatnonzero(unsure).tolist():
        exact = any_coefficient(*shared_rows(x, i[cell], y, j[cell]), 1)
        records[cell, 1:] = exact.r, exact.t, *exact.moments
        if exact.log_t:
            found.log_t[cell] = exact.log_t
        stop_if_abandoned()
    return found


def ranked(stack: Stack, workers: int | None) -> Array:
    """Each column's doubled midranks, with 0 for a row that it lacks."""
    codes = np.empty((len(stack), stack.rows), np.uint32)
    threads = thread_count(workers, codes.size)
    parts = column_runs(len(stack), stack.rows, threads)
    in_threads(lambda part: kernels.rank_table(stack.numbers(part), codes[part]), parts, threads)
    return codes


def rank_block(block: Block, x: Array, y: Array, is_kendall: bool, continuity: bool) -> Found:
    records = np.empty((block.size, 10))
    kernels.rank_pairs(block.of(x, y), not is_kendall, continuity, records)
    fields = records.T
    return Found(fields[0], fields[1], fields[2], {}, fields[6:], fields[3:6] if is_kendall else ())


def jackknife_block(block: Block, x: Array, y: Array, coefficient: str) -> Array:
    """A row for each field of `Spread`."""
    records = np.empty((block.size, len(Spread._fields)))
    kernels.jackknife_pairs(block.of(x, y), coefficient == "spearman", records)
    return records.T
