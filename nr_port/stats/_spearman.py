"""Spearman's rho."""

import math
from struct import unpack
from typing import Any

from nr_port._support.types import Numbers
from nr_port.stats._kernels import kernels
from nr_port.stats._missing import warn_undefined
from nr_port.stats._options import Alternative, Method, NanPolicy, Options, Rng
from nr_port.stats._pairs import codes_of, ranked_pair
from nr_port.stats._permutation import shuffled_ranks_tail
from nr_port.stats._results import CorrelationResult
from nr_port.stats._spearman_exact import check_in_reach, exact_tail
from nr_port.stats._tails import UNDEFINED, Tail, student_tail


def spearman(
    x: Numbers,
    y: Numbers,
    *,
    alternative: Alternative = "two-sided",
    method: Method = "auto",
    nan_policy: NanPolicy = "propagate",
    n_resamples: int = 9999,
    rng: Rng = None,
    workers: int | None = None,
) -> CorrelationResult:
    """Spearman's rho, which is Pearson's r on midranks.

    The asymptotic p is from the same t as Pearson's. The exact p, for up to 20 rows, is the
    share of all pairings that are at least as extreme, ties kept. "auto" is exact up to 12.

    >>> result = spearman([1, 2, 3, 4], [2, 5, 11, 12])
    >>> result.statistic, result.pvalue == 2 / 24, result.method
    (1.0, True, 'exact')
    """
    options = Options(alternative, method, nan_policy, n_resamples, rng, workers).checked()
    n, rank_x, rank_y = ranked_pair(x, y, True, options)
    used = options.rank_method(n)
    rho, tail = math.nan, UNDEFINED
    if rank_x is not None:
        _, rho, t = unpack("3d", kernels.spearman(rank_x, (rank_y,)))
        if rho != rho:
            warn_undefined(n)
        elif used == "asymptotic":
            tail = student_tail(t, n - 2, alternative)
        else:
            tail = counted_tail(rank_x, rank_y, n, options)
    return CorrelationResult(rho, *tail, n, used, alternative, "spearman")


def counted_tail(x: Any, y: Any, n: int, options: Options) -> Tail:
    """The exact or permutation p, for rankings with no absent rows."""
    if options.method == "permutation":
        return shuffled_ranks_tail(x, y, options)
    check_in_reach(n)
    return exact_tail(codes_of(x).tolist(), codes_of(y).tolist(), options.alternative)
