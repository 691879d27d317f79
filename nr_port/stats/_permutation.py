"""Monte Carlo p-values: (1 + hits)/(1 + draws), which is never too small on average."""

from collections.abc import Callable
from typing import Any

import numpy as np

from nr_port.stats._kernels import kernels
from nr_port.stats._options import Options
from nr_port.stats._pairs import codes_of
from nr_port.stats._tails import Tail, is_as_extreme, share_tail
from nr_port.stats._work import report


def monte_carlo_tail(draw_is_hit: Callable[[np.random.Generator], Any], options: Options) -> Tail:
    generator = np.random.default_rng(options.rng)
    draws, hits = int(options.n_resamples), 0
    for draw in range(draws):
        hits += bool(draw_is_hit(generator))
        report(draw / draws)
    return share_tail(1 + hits, 1 + draws)


def shuffled_ranks_tail(x: Any, y: Any, options: Options) -> Tail:
    """For two rankings with no absent rows. Shuffling y's ranks needs no new sort."""
    codes = codes_of(y)
    observed = kernels.shuffled_score(x, y, codes)

    def draw_is_hit(generator: np.random.Generator) -> Any:
        generator.shuffle(codes)
        return is_as_extreme(kernels.shuffled_score(x, y, codes), observed, options.alternative)

    return monte_carlo_tail(draw_is_hit, options)
