"""Spearman's rho and Kendall's tau for one pair, or for a table of counts."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from nr_port._support.types import Array
from nr_port.stats._input.numbers import rankable
from nr_port.stats._kernels import CODES_ONLY, EITHER, kernels
from nr_port.stats._sums.estimate import Estimate
from nr_port.stats._sums.integers import over_root
from nr_port.stats._sums.summaries import CountTable, Rankings, codes_of
from nr_port.stats._threads import in_threads, thread_count


def ranked_pair(coefficient: str, x: Array, y: Array, workers: int | None = 1) -> Rankings:
    # Spearman multiplies the midranks of both. Kendall walks x in order, unless it has few values.
    is_spearman = coefficient == "spearman"
    jobs = (
        (rankable(x), is_spearman, CODES_ONLY if is_spearman else EITHER),
        (rankable(y), is_spearman, CODES_ONLY),
    )
    if thread_count(workers, 2 * len(x)) == 1:
        return Rankings(kernels.rank(*jobs[0]), kernels.rank(*jobs[1]))
    return Rankings(*in_threads(lambda job: kernels.rank(*job), jobs, 2))


def midranks(values: Array) -> Array:
    return codes_of(kernels.rank(rankable(values), True)) / 2


def rank_estimate(coefficient: str, pair: Rankings, continuity: bool = False) -> Estimate:
    if coefficient == "spearman":
        return Estimate._make(kernels.spearman(pair.x, pair.y))
    return Estimate._make(kernels.kendall(pair.x, pair.y, continuity))


def table_estimate(table: CountTable, continuity: bool) -> Estimate:
    rows, columns = table.cells.sum(axis=1).tolist(), table.cells.sum(axis=0).tolist()
    tau = _tau(sum(rows), table.score(), _ties(rows), _ties(columns), continuity)
    if not tau:
        return Estimate(sum(rows))
    return Estimate(sum(rows), **tau, **_shape("x", rows), **_shape("y", columns))


def centred_ranks(sizes: Sequence[int]) -> list[int]:
    """For tie groups of these sizes, twice the midrank less n + 1."""
    n = sum(sizes)
    return [2 * end - size - n for size, end in zip(sizes, accumulate(sizes), strict=True)]


def _ties(sizes: list[int]) -> tuple[int, int]:
    """Σu(u − 1)/2 and Σ(u³ − u), over the sizes u of the tie groups."""
    return sum(u * (u - 1) // 2 for u in sizes), sum(u**3 - u for u in sizes)


def _shape(side: str, sizes: list[int]) -> dict[str, float]:
    groups = list(zip(sizes, centred_ranks(sizes), strict=True))
    n, squares, cubes, fourths = (sum(u * rank**k for u, rank in groups) for k in (0, 2, 3, 4))
    return {
        f"{side}_skewness": over_root(n * cubes, n * squares**3),
        f"{side}_kurtosis": n * fourths / squares**2,
        f"{side}_tied": sum(u**3 for u in sizes) / n**3,
    }


def _tau(
    n: int, score: int, x_ties: tuple[int, int], y_ties: tuple[int, int], continuity: bool
) -> dict[str, Any]:
    """Kendall's fields of an Estimate, each rounded once; none if a variable is constant."""
    (x_pairs, x_cubes), (y_pairs, y_cubes) = x_ties, y_ties
    pairs = n * (n - 1) // 2
    untied = (pairs - x_pairs) * (pairs - y_pairs)
    if untied == 0:
        return {}
    # Var S is top/bottom.
    triples = 2 * pairs * (n - 2)
    untied_triples = (triples - x_cubes + 6 * x_pairs) * (triples - y_cubes + 6 * y_pairs)
    top, bottom = (18 * (n - 2) * untied + untied_triples, 9 * triples) if n > 2 else (1, 1)
    tested = score - (1 if score > 0 else -1) if continuity and score else score
    return {
        "statistic": over_root(score, untied),
        "tested": over_root(tested * bottom, 2 * top * bottom),
        "tau_a": score / pairs,
        "score": score,
        "se": over_root(top, top * bottom),
    }
