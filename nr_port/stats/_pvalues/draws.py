"""Monte Carlo p-values: (1 + hits)/(1 + draws), which is never too small on average."""

import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._kernels import kernels
from nr_port.stats._options import Options
from nr_port.stats._pvalues.tails import Tail, share_tail
from nr_port.stats._threads import in_threads, is_watched, thread_count

# From a generator and a count, that many draws.
Drawing = Callable[[np.random.Generator, int], Any]

# A block of draws fits the cache. While progress is shown, there are at least so many blocks.
_VALUES_AT_A_TIME, _STEPS_OF_PROGRESS = 2**17, 100
# Drawing and scoring this many values takes as long as sorting one.
_VALUES_FOR_ONE_SORTED = 10


def scores_of_blocks(
    draw: Drawing, score: Callable[[Any], Any], values: int, options: Options, multiple: int = 1
) -> list[Any]:
    """Draw and score a block at a time. A draw has so many values, and a block a multiple of draws.

    Threads take turns to draw, and score side by side. Only the order depends on who drew what.
    """
    generator, turn = np.random.default_rng(options.rng), threading.Lock()
    draws = int(options.n_resamples)
    length = min(
        _VALUES_AT_A_TIME // values, draws // _STEPS_OF_PROGRESS if is_watched() else draws
    )
    length = max(length // multiple, 1) * multiple

    def work(start: int) -> Any:
        with turn:
            drawn = draw(generator, min(length, draws - start))
        return score(drawn)

    threads = thread_count(options.workers, draws * values / _VALUES_FOR_ONE_SORTED)
    return in_threads(work, range(0, draws, length), threads, reporting=True)


def tail_of_blocks(
    draw: Drawing,
    count_hits: Callable[[Any], Any],
    values: int,
    options: Options,
    multiple: int = 1,
) -> Tail:
    hits = scores_of_blocks(draw, count_hits, values, options, multiple)
    return share_tail(1 + sum(map(int, hits)), 1 + int(options.n_resamples))


def tail_of_single_draws(is_hit: Callable[[np.random.Generator], Any], options: Options) -> Tail:
    """For a draw that scores itself."""
    alone = options._replace(workers=1)
    return tail_of_blocks(lambda generator, _: is_hit(generator), bool, _VALUES_AT_A_TIME, alone)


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
