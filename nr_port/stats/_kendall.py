"""Kendall's tau, from exact counts of pairs."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, cast

from nr_port._support.types import Numbers
from nr_port.stats._batch import along_axis
from nr_port.stats._batch_input import Batch, as_batch
from nr_port.stats._integers import over_root
from nr_port.stats._kept import Rankings
from nr_port.stats._kernels import kernels
from nr_port.stats._missing import warn_undefined
from nr_port.stats._options import Alternative, Axis, Method, NanPolicy, Options, Rng
from nr_port.stats._pairs import ranked_pair
from nr_port.stats._rank_tests import counted_tail
from nr_port.stats._results import KendallResult
from nr_port.stats._tails import UNDEFINED, Tail, erfc_tail


def kendall(
    x: Numbers,
    y: Numbers,
    *,
    axis: Axis = ...,
    continuity: bool = False,
    alternative: Alternative = "two-sided",
    method: Method = "auto",
    nan_policy: NanPolicy = "propagate",
    n_resamples: int = 9999,
    rng: Rng = None,
    workers: int | None = None,
) -> KendallResult:
    """Kendall's tau-b, with tau-a, the score S and its standard error corrected for ties.

    The asymptotic p is normal with z = S/se, as in SciPy. `continuity` first moves S one
    towards zero, as Stata does. The exact p is for up to 20 rows, 500 without ties, or more
    with heavy ties. "auto" is exact up to 12. Where ties make the asymptotic p unfit, it is
    exact if that is cheap, or else warns.

    >>> result = kendall([1, 2, 3, 4, 5], [1, 3, 2, 4, 5])
    >>> result.statistic, result.score, result.pvalue == 10 / 120
    (0.8, 8, True)
    """
    options = Options(alternative, method, nan_policy, n_resamples, rng, workers).checked()
    if axis is not ...:
        if isinstance(found := as_batch(x, y, axis), Batch):
            return cast(KendallResult, along_axis("kendall", found, options, continuity))
        x, y = found
    n, rank_x, rank_y = ranked_pair(x, y, False, options)
    if rank_x is not None:
        tau = tau_from_counts(kernels.kendall(rank_x, rank_y), continuity, alternative)
        if tau.statistic == tau.statistic:
            pair = Rankings(rank_x, rank_y)
            used, tail = counted_tail("kendall", pair, n, options)
            return tau.result(tail, used, alternative)._keeping(pair)
        warn_undefined(n)
    return KendallResult(math.nan, *UNDEFINED, n, options.rank_method(n), alternative, "kendall")


class Tau(NamedTuple):
    """The coefficients with their asymptotic p."""

    n: int
    statistic: float
    pvalue: float
    log10_pvalue: float
    tau_a: float
    score: int | float
    se: float

    def result(self, tail: Tail | None, method: str, alternative: str) -> KendallResult:
        tail = tail or (self.pvalue, self.log10_pvalue)
        return KendallResult(
            self.statistic, *tail, self.n, method, alternative, "kendall", *self[4:]
        )


def tau_from_counts(counts: Sequence[int], continuity: bool, alternative: str) -> Tau:
    """`counts` is n, the score, then for x and for y Σu(u − 1)/2 and Σ(u³ − u) over the ties."""
    n, score = counts[:2]
    pairs, untied, top, bottom, se = _margins(n, *counts[2:])
    if untied == 0:
        return Tau(n, math.nan, *UNDEFINED, math.nan, math.nan, math.nan)
    tested = score - (score > 0) + (score < 0) if continuity else score
    p, log_p = erfc_tail(over_root(tested * bottom, 2 * top * bottom), alternative)
    return Tau(n, over_root(score, untied), p, log_p, score / pairs, score, se)


@lru_cache(16)  # tests in a loop mostly share them
def _margins(
    n: int, x_pairs: int, x_cubes: int, y_pairs: int, y_cubes: int
) -> tuple[int, int, int, int, float]:
    """All pairs, the product of the untied ones, Var S as top and bottom, and its root."""
    pairs = n * (n - 1) // 2
    untied = (pairs - x_pairs) * (pairs - y_pairs)
    if untied == 0 or n == 2:
        return pairs, untied, 1, 1, 1.0
    triples = 2 * pairs * (n - 2)
    untied_triples = (triples - x_cubes + 6 * x_pairs) * (triples - y_cubes + 6 * y_pairs)
    top, bottom = 18 * (n - 2) * untied + untied_triples, 9 * triples
    return pairs, untied, top, bottom, over_root(top, top * bottom)
