"""Many tests along one axis of two arrays. Each element is what its pair alone would give."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._batch_input import Batch
from nr_port.stats._blocks import Block, zipped
from nr_port.stats._fitness import is_too_short, is_unfit, warn_unfit
from nr_port.stats._kept import Codes, HighMoments, Spread, Untied
from nr_port.stats._many import (
    JACKKNIFE_TERMS,
    PAIR_TERMS,
    ROWS_FOR_A_TAIL,
    Values,
    jackknife_block,
    pearson_block,
    rank_block,
    ranked,
)
from nr_port.stats._many_counted import counted_tails, wants_counting
from nr_port.stats._missing import usable_rows, warn
from nr_port.stats._options import AUTO_IS_EXACT_UP_TO, Options
from nr_port.stats._results import CorrelationResult, KendallResult
from nr_port.stats._work import in_threads, thread_count


def along_axis(
    coefficient: str, batch: Batch, options: Options, continuity: bool = False
) -> CorrelationResult:
    is_pearson, is_kendall = coefficient == "pearson", coefficient == "kendall"
    x: Any
    y: Any
    if is_pearson:
        x, y = (Values(stack.numbers(), stack.inexact) for stack in (batch.x, batch.y))
    else:
        x, y = (ranked(stack, options.workers) for stack in (batch.x, batch.y))

    def work(block: Block) -> list[Array]:
        found = (
            pearson_block(block, x, y)
            if is_pearson
            else rank_block(block, x, y, is_kendall, continuity)
        )
        return [
            *found[:2],
            *found.tails(is_kendall, options.alternative),
            *found.shapes,
            *found.more,
        ]

    width = 8 + is_pearson + 3 * is_kendall
    fields = _by_element(work, width, *batch.places, batch.x.rows, options.workers, PAIR_TERMS)
    propagates = _propagating(batch, fields[0], options.nan_policy)
    fields[1:, propagates] = np.nan
    n, statistic, p, log_p, *shapes = fields[:8]
    is_defined = ~np.isnan(statistic)
    if (undefined := ~is_defined & ~propagates).any():
        warn(
            f"the correlation is undefined for {batch.named(undefined)}: an input is constant"
            f"{', infinite' * is_pearson} or under 2 rows"
        )

    unfit = (
        is_defined & is_unfit(n, *shapes) if options.method == "auto" else np.zeros(len(n), bool)
    )
    methods = np.full(len(n), "asymptotic" if options.method == "auto" else options.method, "U11")
    remedies = {"'permutation'"}
    wanted = np.flatnonzero(is_defined & wants_counting(coefficient, options.method, n, unfit))
    if len(wanted):
        places = [indices[wanted] for indices in batch.places]
        found = counted_tails(coefficient, x, y, places, statistic[wanted], options)
        is_counted = ~np.isnan(found.tails[:, 0])
        wanted, remedies = wanted[is_counted], set(found.remedies)
        p[wanted], log_p[wanted] = found.tails[is_counted].T
        unfit[wanted] = False
    if options.method == "auto" and is_pearson:
        unfit |= is_too_short(n, statistic, False)
    elif options.method == "auto":
        methods[wanted] = methods[n <= AUTO_IS_EXACT_UP_TO] = "exact"
    if unfit.any():
        warn_unfit(batch.named(unfit), max(remedies))  # 'permutation' serves wherever 'exact' does

    n, statistic, p, log_p, *more = fields.reshape(width, *batch.shape)
    common: tuple[Any, ...] = statistic, p, log_p, n.astype(np.int64), methods.reshape(batch.shape)
    common += options.alternative, coefficient
    if is_pearson:
        return CorrelationResult(*common)._keeping(HighMoments(*more))
    result = KendallResult(*common, *more[4:]) if is_kendall else CorrelationResult(*common)
    return result._keeping(CodedPairs(x, y, *batch.places, batch.shape, options.workers))


def _by_element(
    work: Callable[[Block], Any],
    width: int,
    i: Array,
    j: Array,
    rows: int,
    workers: int | None,
    terms: int,
) -> Array:
    """A row for each of the arrays that `work` gives for a block."""
    threads = thread_count(workers, len(i) * (rows / 4 + ROWS_FOR_A_TAIL))
    # Small blocks stay in the cache, and share out evenly.
    blocks = zipped(i, j, rows, 4 * threads, terms // 8)
    ends = np.cumsum([block.size for block in blocks])
    fields = np.empty((width, len(i)))

    def fill(k: int) -> None:
        for field, values in zip(fields, work(blocks[k]), strict=True):
            field[ends[k] - len(values) : ends[k]] = values

    in_threads(fill, range(len(blocks)), threads, reporting=True)
    return fields


def _propagating(batch: Batch, n: Array, nan_policy: str) -> Array:
    """The elements that a NaN spoils. Their n, which the kernels gave without it, is put right."""
    propagates: Array = (n < batch.x.rows) & (nan_policy != "omit")
    if nan_policy == "propagate" and not (batch.x.has_masks or batch.y.has_masks):
        n[propagates] = batch.x.rows
        return propagates
    for k in np.flatnonzero(propagates):
        columns = batch.x.column(batch.places[0][k]), batch.y.column(batch.places[1][k])
        (values, _), propagates[k] = usable_rows("xy", columns, nan_policy)
        n[k] = len(values)
    return propagates


class CodedPairs(NamedTuple):
    """What a batch of rank correlations keeps: the columns' codes, and which each element pairs."""

    x: Array
    y: Array
    i: Array
    j: Array
    shape: tuple[int, ...]
    workers: int | None

    def spread(self, coefficient: str) -> Spread:
        fields = _by_element(
            lambda block: jackknife_block(block, self.x, self.y, coefficient),
            len(Spread._fields),
            self.i,
            self.j,
            self.x.shape[1],
            self.workers,
            JACKKNIFE_TERMS,
        )
        return Spread(*fields.reshape(len(fields), *self.shape))

    def untied(self) -> Untied:
        pairs = zip(self.i, self.j, strict=True)
        counts = np.array([Codes(self.x[i], self.y[j]).untied() for i, j in pairs], float)
        return Untied(*counts.T.reshape(len(Untied._fields), *self.shape))
