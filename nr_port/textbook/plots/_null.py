"""The exact null distribution of a rank correlation, against its approximation."""

import math
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

import numpy as np
from scipy import special

from nr_port import stats
from nr_port._support.checks import check_choice
from nr_port._support.types import Array, Numbers
from nr_port.stats.internal import (
    MOST_EXACT_ROWS,
    count_at_least,
    midranks,
    paired_variables,
    score_counts,
    usable_rows,
)
from nr_port.textbook.plots._axes import BLUE, ORANGE, Axes, new_axes

_MOST_BARS = 70


class _Null(NamedTuple):
    """The distribution of an integer score, which is `scale` times the coefficient."""

    scores: range
    scale: float
    # The share of pairings at or above each threshold.
    at_least: Callable[[Sequence[int]], Array]


def _spearman_null(x: list[int], y: list[int]) -> _Null:
    n = len(x)
    x, y = sorted(x), sorted(y)

    def centred(a: list[int], b: list[int]) -> int:
        return n * int(np.dot(a, b)) - sum(a) * sum(b)

    def at_least(thresholds: Sequence[int]) -> Array:
        counts, total = count_at_least(x, y, thresholds)
        return np.array([count / total for count in counts])

    step = n * math.gcd(*np.diff(x).tolist()) * math.gcd(*np.diff(y).tolist())
    scores = range(centred(x, y[::-1]), centred(x, y) + 1, step)
    return _Null(scores, math.sqrt(centred(x, x) * centred(y, y)), at_least)


def _kendall_null(x: list[int], y: list[int]) -> _Null:
    sizes = [tuple(np.unique(codes, return_counts=True)[1].tolist()) for codes in (x, y)]
    counts = score_counts(*sizes)
    total, least = sum(counts.values()), min(counts)
    untied = [math.comb(len(x), 2) - sum(math.comb(u, 2) for u in each) for each in sizes]

    def at_least(thresholds: Sequence[int]) -> Array:
        return np.array([sum(c for s, c in counts.items() if s >= t) / total for t in thresholds])

    scores = range(least, max(counts) + 1, math.gcd(*(score - least for score in counts)))
    return _Null(scores, math.sqrt(math.prod(untied)), at_least)


def _critical_size(null: _Null, alpha: float) -> int:
    """The smallest |score| that is rare enough, found coarsely and then finely."""
    sizes = sorted({abs(score) for score in null.scores} - {0})
    sizes.append(sizes[-1] + 1)
    while len(sizes) > 1:
        stride = math.isqrt(len(sizes)) if len(sizes) > 100 else 1
        tried = sizes[::-stride][::-1]
        shares = null.at_least([*tried, *(1 - size for size in tried)])
        tails = shares[: len(tried)] + 1 - shares[len(tried) :]
        last = sizes.index(tried[int(np.argmax(tails <= alpha * (1 + 1e-12)))])
        sizes = sizes[max(last - stride + 1, 0) : last + 1]
    return sizes[0]


def null_distribution(
    x: Numbers,
    y: Numbers,
    statistic: Literal["spearman", "kendall"] = "spearman",
    *,
    alpha: float = 0.05,
    ax: Axes = None,
) -> Axes:
    """Plot the exact distribution of a rank correlation coefficient if x and y are independent.

    This is its distribution over all the ways of pairing the x values with the y values. The plot
    also shows the observed coefficient, the two-sided rejection region and the usual approximation.

    Args:
        x, y: The paired observations, from 3 to 20 of each. Rows with a missing value are left out.
        statistic: "spearman" or "kendall".
        alpha: The significance level of the rejection region.
        ax: The Matplotlib axes to draw on. By default, a new figure is made.

    >>> null_distribution([1, 2, 3, 4, 5], [1, 3, 2, 4, 5]).get_title()
    'Two-sided p: exact 0.0833, approximate 0.0374'
    """
    check_choice("statistic", statistic, ("spearman", "kendall"))
    if not 0 < alpha < 1:
        raise ValueError(f"alpha must lie between 0 and 1, not {alpha!r}")
    is_spearman = statistic == "spearman"
    pair = usable_rows(*paired_variables(x, y), "omit")
    n = pair.n
    u, v = ((2 * midranks(values)).astype(int).tolist() for values in (pair.x, pair.y))
    if not 3 <= n <= MOST_EXACT_ROWS or min(len(set(u)), len(set(v))) < 2:
        raise ValueError(
            f"the null distribution needs 3 to {MOST_EXACT_ROWS} rows, and no constant column"
        )
    null = (_spearman_null if is_spearman else _kendall_null)(u, v)
    exact, rough = (getattr(stats, statistic)(u, v, method=m) for m in ("exact", "asymptotic"))

    critical, scores = _critical_size(null, alpha), null.scores
    # Bars cover whole runs of scores, an even number where ties make them alternate.
    width = 1 if len(scores) <= 2 * _MOST_BARS else 4 * math.ceil(len(scores) / _MOST_BARS / 4)
    kept = [score for score in scores if abs(score) < critical] or [scores[len(scores) // 2]]
    stride, end = width * scores.step, scores[-1] + scores.step
    inner = np.linspace(kept[0], kept[-1] + scores.step, math.ceil(len(kept) / width) + 1)
    edges = [
        *range(kept[0], scores[0], -stride),
        scores[0],
        *range(kept[-1] + scores.step, end, stride),
        end,
    ]
    edges = sorted(
        {*edges, *(kept[0] + scores.step * round((e - kept[0]) / scores.step) for e in inner)}
    )
    left = (np.array(edges) - scores.step / 2) / null.scale
    heights = -np.diff(null.at_least(edges)) / np.diff(left)
    is_rejected = np.abs(edges[:-1]) >= critical

    ax = new_axes() if ax is None else ax
    region = f"rejected at {alpha:g}" + ("" if is_rejected.any() else " (nothing)")
    ax.stairs(heights * ~is_rejected, left, fill=True, color=BLUE, alpha=0.45, label="exact")
    ax.stairs(heights * is_rejected, left, fill=True, color=ORANGE, alpha=0.8, label=region)
    grid = np.linspace(-0.995, 0.995, 400)
    if is_spearman:
        curve, name = (1 - grid**2) ** (n / 2 - 2) / special.beta(0.5, n / 2 - 1), "Student's t"
    else:
        sd = rough.se / null.scale
        curve, name = np.exp(-((grid / sd) ** 2) / 2) / (sd * math.sqrt(2 * math.pi)), "normal"
    ax.plot(grid, curve, color="black", linewidth=1.2, label=name)
    ax.axvline(exact.statistic, color="black", linestyle=":", label="observed")
    title = f"Two-sided p: exact {exact.pvalue:.3g}, approximate {rough.pvalue:.3g}"
    top = 1.35 * max(heights.max(), curve[200])
    ax.set(title=title, xlabel="rho" if is_spearman else "tau-b", ylabel="density", ylim=(0, top))
    ax.legend(fontsize=8, loc="upper left" if exact.statistic > 0 else "upper right", frameon=False)
    return ax
