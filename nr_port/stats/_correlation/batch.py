"""Many tests along one axis of two arrays. Each element is what its pair alone would give."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._correlation.result import result_of
from nr_port.stats._input.batch import Batch
from nr_port.stats._input.variable import usable_rows
from nr_port.stats._intervals.interval import Naming
from nr_port.stats._pvalues.choice import Chooser
from nr_port.stats._pvalues.tails import ROWS_FOR_A_TAIL, asymptotic_tails
from nr_port.stats._results import CorrelationResult
from nr_port.stats._sums.block_estimates import (
    JACKKNIFE_TERMS,
    PAIR_TERMS,
    Values,
    jackknife_block,
    pearson_block,
    rank_block,
    ranked,
    sample_of,
)
from nr_port.stats._sums.blocks import Block, zipped
from nr_port.stats._sums.estimate import Estimate
from nr_port.stats._sums.summaries import Codes, HighMoments, Spread, Untied
from nr_port.stats._threads import in_threads, thread_count
from nr_port.stats._warnings import warn, why_undefined


def along_axis(
    batch: Batch, chooser: Chooser, naming: Naming | None = None, untested: Any = False
) -> CorrelationResult:
    """`untested` flags the elements that get no p, as a column against itself does not."""
    naming = naming or batch.named
    coefficient, options, (i, j) = chooser.coefficient, chooser.options, batch.places
    x: Any
    y: Any
    if coefficient == "pearson":
        x, y = (Values(side.numbers(), side.inexact) for side in (batch.x, batch.y))
    else:
        x, y = (ranked(side, options.workers) for side in (batch.x, batch.y))

    def work(block: Block) -> Iterable[Any]:
        if coefficient == "pearson":
            estimate = pearson_block(block, x, y)
        else:
            estimate = rank_block(block, x, y, coefficient, options.continuity)
        return *estimate, *asymptotic_tails(coefficient, estimate, options.alternative)

    names = *Estimate._fields, "p", "log10_p"
    fields = _by_element(work, names, batch.places, batch.x.rows, options.workers, PAIR_TERMS)
    n = fields.pop("n").astype(np.int64)
    propagates = _propagating(batch, n, options.nan_policy)
    for values in fields.values():
        values[propagates] = np.nan
    p, log10_p = fields.pop("p"), fields.pop("log10_p")
    estimate = Estimate(n, **fields)
    is_defined = ~np.isnan(estimate.statistic)
    if (undefined := ~is_defined & ~propagates).any():
        warn(
            f"the correlation is undefined for {naming(undefined)}: an input "
            f"{why_undefined(coefficient)}, so the result there is NaN"
        )

    is_tested = is_defined & np.logical_not(untested)
    p[is_defined & untested] = log10_p[is_defined & untested] = np.nan
    in_doubt = is_tested & chooser.is_in_doubt(estimate)
    counted = chooser.for_many(
        np.nonzero(is_tested & chooser.wants_counting(estimate, in_doubt)),
        lambda k: sample_of(coefficient, x, i[k], y, j[k]),
        estimate.statistic,
        in_doubt,
        naming,
    )
    p[counted.places], log10_p[counted.places] = counted.p, counted.log10_p
    methods = np.full(len(n), chooser.method(False), "U11")
    methods[counted.places] = chooser.method(True)
    methods[~is_defined & chooser.wants_counting(estimate)] = chooser.method(True)

    estimate = Estimate(*(values.reshape(batch.shape) for values in estimate))
    tails = p.reshape(batch.shape), log10_p.reshape(batch.shape)
    result = result_of(chooser, estimate, methods.reshape(batch.shape), tails)
    if coefficient == "pearson":
        return result._with_summary(HighMoments.of(estimate))
    return result._with_summary(CodedPairs(x, y, i, j, batch.shape, options.workers))


def _by_element(
    work: Callable[[Block], Iterable[Any]],
    names: Sequence[str],
    places: tuple[Array, Array],
    rows: int,
    workers: int | None,
    terms: int,
) -> dict[str, Array]:
    """Under those names, the fields that `work` gives for each block, joined."""
    count = len(places[0])
    threads = thread_count(workers, count * (rows / 4 + ROWS_FOR_A_TAIL))
    # Small blocks stay in the cache, and share out evenly.
    blocks = zipped(*places, rows, 4 * threads, terms // 8)
    ends = np.cumsum([block.size for block in blocks])
    fields = {name: np.empty(count) for name in names}

    def fill(k: int) -> None:
        for field, values in zip(fields.values(), work(blocks[k]), strict=True):
            field[ends[k] - blocks[k].size : ends[k]] = values

    in_threads(fill, range(len(blocks)), threads, reporting=True)
    return fields


def _propagating(batch: Batch, n: Array, nan_policy: str) -> Array:
    """The elements that a NaN spoils. Their n, which the kernels gave without it, is put right."""
    propagates: Array = (n < batch.x.rows) & (nan_policy != "omit")
    if nan_policy == "propagate" and not (batch.x.has_masks or batch.y.has_masks):
        n[propagates] = batch.x.rows
        return propagates
    for k in np.flatnonzero(propagates):
        x, y = batch.x.variable(batch.places[0][k]), batch.y.variable(batch.places[1][k])
        pair = usable_rows(x, y, nan_policy)
        n[k], propagates[k] = pair.n, pair.propagates_nan
    return propagates


class CodedPairs(NamedTuple):
    """The summary of a batch of ranks: the columns' codes, and which each element pairs."""

    x: Array
    y: Array
    i: Array
    j: Array
    shape: tuple[int, ...]
    workers: int | None

    def spread(self, coefficient: str) -> Spread:
        fields = _by_element(
            lambda block: jackknife_block(block, self.x, self.y, coefficient),
            Spread._fields,
            (self.i, self.j),
            self.x.shape[1],
            self.workers,
            JACKKNIFE_TERMS,
        )
        return Spread(*(values.reshape(self.shape) for values in fields.values()))

    def untied(self) -> Untied:
        pairs = zip(self.i, self.j, strict=True)
        counts = np.array([Codes(self.x[i], self.y[j]).untied() for i, j in pairs], float)
        return Untied(*counts.T.reshape(len(Untied._fields), *self.shape))
