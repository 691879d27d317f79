"""Permutation tests of a coefficient."""

from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._input.variable import Pair
from nr_port.stats._kernels import kernels
from nr_port.stats._options import Options
from nr_port.stats._pvalues.draws import shuffles, tail_of_blocks, tail_of_single_draws
from nr_port.stats._pvalues.pearson_permutation import tail_of_values
from nr_port.stats._pvalues.tails import Tail, is_as_extreme
from nr_port.stats._sums.summaries import CountTable, Rankings, Sample, codes_of

# NumPy's hypergeometric sampler stops here.
_MOST_TO_SHUFFLE = 10**9


def permutation_tail(sample: Sample, options: Options) -> Tail:
    if isinstance(sample, Pair):
        return tail_of_values(sample.x, sample.y, options)
    if isinstance(sample, Rankings):
        return _tail_of_ranks(sample, options)
    return _tail_of_table(sample, options)


def _tail_of_ranks(pair: Rankings, options: Options) -> Tail:
    """Shuffling y's ranks needs no new sort."""
    codes, observed = codes_of(pair.y), pair.score()

    def count_hits(drawn: Array) -> Any:
        scores = np.array(kernels.shuffled_scores(pair.x, pair.y, drawn), object)
        return np.count_nonzero(is_as_extreme(scores, observed, options.alternative))

    return tail_of_blocks(shuffles(codes), count_hits, len(codes), options)


def _tail_of_table(table: CountTable, options: Options) -> Tail:
    if table.cells.sum() >= _MOST_TO_SHUFFLE:
        raise ValueError(
            f"method 'permutation' needs a total under {_MOST_TO_SHUFFLE:,}, and the table's "
            f"counts add up to {table.cells.sum():,}; use method 'auto' instead"
        )
    cells, observed = table.cells.astype(np.int64), table.score()

    def draw_is_hit(generator: np.random.Generator) -> Any:
        drawn, left = np.empty_like(cells), cells.sum(axis=0)
        for row, total in enumerate(cells.sum(axis=1)):
            drawn[row] = generator.multivariate_hypergeometric(left, total)
            left -= drawn[row]
        return is_as_extreme(CountTable(drawn).score(), observed, options.alternative)

    return tail_of_single_draws(draw_is_hit, options)
