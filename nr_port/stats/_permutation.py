"""Monte Carlo p-values: (1 + hits)/(1 + draws), which is never too small on average."""

import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._kernels import kernels
from nr_port.stats._options import Options
from nr_port.stats._pairs import codes_of
from nr_port.stats._tails import Tail, is_as_extreme, share_tail
from nr_port.stats._work import in_threads, is_watched, report, thread_count

# From a generator and a count, that many draws.
Drawing = Callable[[np.random.Generator, int], Any]

_VALUES_AT_A_TIME = 2**17


def monte_carlo_tail(draw_is_hit: Callable[[np.random.Generator], Any], options: Options) -> Tail:
    generator = np.random.default_rng(options.rng)
    draws, hits = int(options.n_resamples), 0
    for draw in range(draws):
        hits += bool(draw_is_hit(generator))
        report(draw / draws)
    return share_tail(1 + hits, 1 + draws)


def tail_of_blocks(
    draw: Drawing,
    count_hits: Callable[[Any], Any],
    values: int,
    options: Options,
    multiple: int = 1,
) -> Tail:
    """The same for many draws at a time, of so many values each.

    Threads take turns to draw, and score side by side. The total does not depend on who drew what.
    """
    generator, turn = np.random.default_rng(options.rng), threading.Lock()
    draws = int(options.n_resamples)
    length = min(_VALUES_AT_A_TIME // values, draws // 100 if is_watched() else draws)
    length = max(length // multiple, 1) * multiple

    def work(start: int) -> int:
        with turn:
            drawn = draw(generator, min(length, draws - start))
        return int(count_hits(drawn))

    threads = thread_count(options.workers, draws * values / 10)
    hits = in_threads(work, range(0, draws, length), threads, reporting=True)
    return share_tail(1 + sum(hits), 1 + draws)


def shuffles(values: Array, step: bool = False) -> Drawing:
    """Each draw is a row of uint32, as `Generator.shuffle` would leave the values once more.

    With `step`, labels go on to their next arrangement after each draw.
    """
    state = values.astype(np.uint32)

    def draw(generator: np.random.Generator, count: int) -> Array:
        drawn, source = np.empty((count, len(state)), np.uint32), generator.bit_generator
        with source.lock:
            kernels.rearrange(source.capsule, state, step, drawn.shape, drawn)
        return drawn

    return draw


def shuffled_ranks_tail(x: Any, y: Any, options: Options) -> Tail:
    """For two rankings with no absent rows. Shuffling y's ranks needs no new sort."""
    codes = codes_of(y)
    (observed,) = kernels.shuffled_scores(x, y, codes)

    def count_hits(drawn: Array) -> Any:
        scores = np.array(kernels.shuffled_scores(x, y, drawn), object)
        return np.count_nonzero(is_as_extreme(scores, observed, options.alternative))

    return tail_of_blocks(shuffles(codes), count_hits, len(codes), options)
