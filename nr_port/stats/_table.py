"""Kendall's tau for a table of counts."""

from typing import Any

import numpy as np

from nr_port._support.types import Array, Numbers
from nr_port.stats._columns import named_columns
from nr_port.stats._fitness import is_too_short, warn_unfit
from nr_port.stats._integers import over_root
from nr_port.stats._kendall import tau_from_counts
from nr_port.stats._kept import Codes
from nr_port.stats._missing import warn_undefined
from nr_port.stats._options import Alternative, Method, Options, Rng
from nr_port.stats._permutation import monte_carlo_tail
from nr_port.stats._rank_tests import choose
from nr_port.stats._results import KendallResult
from nr_port.stats._spearman_exact import centred_ranks
from nr_port.stats._tails import Tail, is_as_extreme

# NumPy's hypergeometric sampler stops here.
_MOST_TO_SHUFFLE = 10**9


def kendall_table(
    table: Numbers,
    *,
    continuity: bool = False,
    alternative: Alternative = "two-sided",
    method: Method = "auto",
    n_resamples: int = 9999,
    rng: Rng = None,
) -> KendallResult:
    """`kendall` for a table of whole counts, of any size, whose rows and columns are in order.

    The rows are x. "auto" is asymptotic where that is fit; elsewhere it is exact if that is
    cheap, or else warns. "permutation" draws tables with the same margins.

    >>> kendall_table([[3, 1], [1, 3]]).statistic
    0.5
    """
    options = Options(alternative, method, "raise", n_resamples, rng, None).checked()
    cells = _counts(table)
    ties = []
    for totals in (cells.sum(axis=1).tolist(), cells.sum(axis=0).tolist()):
        ties += [sum(u * (u - 1) // 2 for u in totals), sum(u**3 - u for u in totals)]
    n = int(cells.sum())
    tau = tau_from_counts([n, _score(cells), *ties], continuity, alternative)
    if tau.statistic != tau.statistic:
        warn_undefined(n, "all the counts are in one row or one column")
        return tau.result(None, "asymptotic" if method == "auto" else method, alternative)
    places = np.nonzero(cells)
    codes = Codes(
        (places[0] + 1).astype(np.uint32), (places[1] + 1).astype(np.uint32), cells[places]
    )
    used, tail = "asymptotic", None
    if method == "permutation":
        used, tail = method, _shuffled_tail(cells, options)
    elif method != "asymptotic":
        shapes = [moment for sizes in codes.margins() for moment in _shape(sizes.tolist())]
        must_be_exact = method == "exact" or is_too_short(n, tau.statistic, True)
        test, remedy = choose("kendall", must_be_exact, n, shapes, codes.margins)
        if test:
            used, tail = "exact", test(int(tau.score), alternative)
        elif remedy:
            warn_unfit("the table", remedy)
    return tau.result(tail, used, alternative)._keeping(codes)


def _shape(sizes: list[int]) -> tuple[float, float]:
    """The skewness and kurtosis of the midranks."""
    groups = list(zip(sizes, centred_ranks(sizes), strict=True))
    n, squares, cubes, fourths = (sum(u * rank**k for u, rank in groups) for k in (0, 2, 3, 4))
    return over_root(n * cubes, n * squares**3), n * fourths / squares**2


def _counts(table: Numbers) -> Array:
    """The cells as Python integers, which cannot overflow."""
    cells = []
    for column in named_columns("table", table)[1]:
        if column.masked is not None or column.nans() is not None:
            raise ValueError("table contains a missing count")
        for count in column.values.tolist():
            if count < 0 or count == np.inf or count != int(count):
                raise ValueError(f"table must hold whole counts of 0 or more, not {count}")
        cells.append([int(count) for count in column.values.tolist()])
    if not cells or not cells[0]:
        raise ValueError("table must have at least one cell")
    return np.array(cells, object).T


def _score(cells: Array) -> int:
    above = cells.cumsum(axis=0) - cells
    above_left = above.cumsum(axis=1) - above
    above_right = above.sum(axis=1, keepdims=True) - above_left - above
    return int((cells * (above_left - above_right)).sum())


def _shuffled_tail(cells: Array, options: Options) -> Tail:
    if cells.sum() >= _MOST_TO_SHUFFLE:
        raise ValueError(f"method 'permutation' needs a total under {_MOST_TO_SHUFFLE:,}")
    cells = cells.astype(np.int64)
    observed = _score(cells)

    def draw_is_hit(generator: np.random.Generator) -> Any:
        drawn, left = np.empty_like(cells), cells.sum(axis=0)
        for row, total in enumerate(cells.sum(axis=1)):
            drawn[row] = generator.multivariate_hypergeometric(left, total)
            left -= drawn[row]
        return is_as_extreme(_score(drawn), observed, options.alternative)

    return monte_carlo_tail(draw_is_hit, options)
