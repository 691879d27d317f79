"""Implementations whose faults show only on some sizes or shapes of data, or after other calls."""

import math
from typing import NamedTuple

import numpy as np
import scipy.stats as sp
from scipy import special

from nr_port import stats
from tests.validation.implementations import shortcut, t_of


def rho(x, y):
    return stats.spearman(x, y, method="asymptotic").statistic


def tau(x, y):
    return stats.kendall(x, y, method="asymptotic")


def r_of(x, y):
    return stats.pearson(x, y).statistic


def runs(values):
    return np.unique(values, return_counts=True)[1]


def spoilt(right, condition):
    """Slightly off where the condition holds, in a way that no known mistake is."""
    return lambda x, y: right(x, y) * (1 - 1e-4 * condition(x, y)) + 1e-5 * condition(x, y)


def ranks_with_8_bit_runs(values):
    _, places, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (np.cumsum(counts) - counts + (counts % 256 + 1) / 2)[places]


def blocks_without_the_between_term(x, y):
    sums = np.zeros(3)
    for start in range(0, len(x), 1024):
        u, v = (column[start : start + 1024] for column in (x, y))
        u, v = u - u.mean(), v - v.mean()
        sums += u @ v, u @ u, v @ v
    return sums[0] / math.sqrt(sums[1] * sums[2])


def raw_cross_product(x, y):
    cross = x @ y - len(x) * x.mean() * y.mean()
    return np.clip(cross / len(x) / x.std() / y.std(), -1, 1)


def tau_with(untied):
    def function(x, y):
        score = tau(x, y).score
        return score / math.sqrt(untied(x) * untied(y))

    return function


def untied_pairs(values):
    return math.comb(len(values), 2) - sum(math.comb(int(t), 2) for t in runs(values))


def no_triples(x, y):
    n, found = len(x), tau(x, y)
    u, v = (sum(math.perm(int(t), 3) for t in runs(values)) for values in (x, y))
    variance = found.se**2 - u * v / (9 * math.perm(n, 3))
    return found.statistic, math.erfc(abs(found.score) / math.sqrt(2 * variance))


def with_p(p):
    """Pearson's r, with a p made from the CDF of its t and the right p."""

    def function(x, y):
        found = stats.pearson(x, y)
        cdf = special.stdtr(len(x) - 2, t_of(found.statistic, len(x)))
        return found.statistic, p(cdf, found.pvalue)

    return function


def upper_tail_from_the_cdf(x, y):
    if len(x) >= 50 or min(len(set(x)), len(set(y))) < len(x):
        return tau(x, y)
    found = stats.kendall(x, y, method="exact")
    if found.score <= 0:
        return found
    return found.statistic, min(1, 2 * (1 - (1 - found.pvalue / 2)))


def unclipped(x, y):
    if len(x) > 7:
        return stats.spearman(x, y, method="asymptotic")
    tails = [
        stats.spearman(x, y, method="exact", alternative=s).pvalue for s in ("less", "greater")
    ]
    return rho(x, y), 2 * min(tails)


def sorting_in_place(x, y):
    order = np.argsort(x)
    x[:], y[:] = x[order], y[order]
    return rho(x, y)


def cached(key):
    """Makes a subject that remembers y's ranks by that key."""

    def make():
        ranks = {}
        return lambda x, y: r_of(sp.rankdata(x), ranks.setdefault(key(x, y), sp.rankdata(y)))

    return make


def cached_by_identity():
    latest = [None, None]

    def function(x, y):
        if x is not latest[0]:
            latest[:] = x, rho(x, y)
        return latest[1]

    return function


def never_reset():
    sums = np.zeros(3)

    def function(x, y):
        u, v = (sp.rankdata(column) - (len(x) + 1) / 2 for column in (x, y))
        sums[:] += u @ v, u @ u, v @ v
        return sums[0] / math.sqrt(sums[1] * sums[2])

    return function


def stale_buffer():
    buffer = np.zeros((2, 10_000))

    def function(x, y):
        buffer[:, : len(x)] = [sp.rankdata(column) - (len(x) + 1) / 2 for column in (x, y)]
        u, v = buffer
        return u @ v / math.sqrt((u @ u) * (v @ v))

    return function


# Each makes a fresh subject for Spearman's rho.
FORGETFUL = {
    "by size": cached(lambda x, y: len(x)),
    "by x": cached(lambda x, y: x.tobytes()),
    "by the values of y": cached(lambda x, y: np.sort(y).tobytes()),
    "by identity": cached_by_identity,
    "never reset": never_reset,
    "stale buffer": stale_buffer,
}


class Interval(NamedTuple):
    statistic: float
    pvalue: float
    spread: float

    def confidence_interval(self, confidence_level=0.95):
        half = special.ndtri((1 + confidence_level) / 2) * self.spread
        return np.tanh(math.atanh(self.statistic) + np.array([-half, half]))


def sided(change):
    return lambda x, y, alternative="two-sided": stats.kendall(
        x, y, alternative=change(alternative)
    )


# Each with its statistic, words that its diagnosis must have, and its condition if that is plain.
FAULTS = {
    "shortcut above 500": (
        "spearman",
        lambda x, y: shortcut(x, y) if len(x) > 500 else rho(x, y),
        "no-ties shortcut",
        "n > 500, with ties in x or y",
    ),
    "8-bit runs": (
        "spearman",
        lambda x, y: r_of(ranks_with_8_bit_runs(x), sp.rankdata(y)),
        "unknown",
        # With two values, ranks that are wrong still give the right r.
        "with a run of over 255 equal values in x and over 2 distinct values in x",
    ),
    "blocks": ("pearson", blocks_without_the_between_term, "unknown", "n > 1024"),
    "raw cross product": ("pearson", raw_cross_product, "one-pass", None),
    "ties in y above 512": (
        "spearman",
        spoilt(rho, lambda x, y: len(x) > 512 and len(set(y)) < len(y)),
        "unknown",
        "n > 512, with ties in y",
    ),
    "odd n": ("pearson", spoilt(r_of, lambda x, y: len(x) % 2), "unknown", "n is odd"),
    "two values in each": (
        "spearman",
        spoilt(rho, lambda x, y: len(set(x)) == len(set(y)) == 2 and len(x) > 45),
        "unknown",
        "n > 45, with just two values in both x and y",
    ),
    "a falling trend": (
        "pearson",
        lambda x, y: abs(r_of(x, y)),
        "sign is lost",
        "with a falling trend",
    ),
    "one size": ("pearson", spoilt(r_of, lambda x, y: len(x) == 256), "unknown", "n = 256"),
    "small n": ("pearson", spoilt(r_of, lambda x, y: len(x) < 6), "unknown", "n < 6"),
    "no ties": (
        "spearman",
        spoilt(rho, lambda x, y: len(x) > 90 and len(set(x)) == len(set(y)) == len(x)),
        "unknown",
        "n > 90, with no ties",
    ),
    "descending": (
        "spearman",
        spoilt(rho, lambda x, y: len(x) > 20 and all(np.diff(y) <= 0)),
        "unknown",
        "n > 20, with y in descending order",
    ),
    "missing code": (
        "pearson",
        lambda x, y: r_of(x[x != -999], y[x != -999]) if len(x) > 3 else r_of(x, y),
        "unknown",
        None,
    ),
    "signed zeros": (
        "spearman",
        lambda x, y: rho(np.where((x == 0) & np.signbit(x), -1e-300, x), y),
        "unknown",
        None,
    ),
    "near ties": (
        "spearman",
        lambda x, y: rho(x, [float(f"{v:.14e}") for v in y]),
        "unknown",
        None,
    ),
    "unequal samples": (
        "ks2d",
        spoilt(lambda a, b: stats.ks2d(a, b).statistic, lambda a, b: len(a) < len(b)),
        "unknown",
        "with the first sample smaller",
    ),
    "shared points": (
        "ks2d",
        spoilt(
            lambda a, b: stats.ks2d(a, b).statistic,
            lambda a, b: len(a) > 30 and bool({*map(tuple, a)} & {*map(tuple, b)}),
        ),
        "unknown",
        None,
    ),
    "epsilon": (
        "pearson",
        lambda x, y: np.cov(x, y, ddof=0)[0, 1] / (x.std() * y.std() + 1e-15),
        "an epsilon in the denominator",
        None,
    ),
    "self-pairs": ("kendall", tau_with(lambda v: untied_pairs(v) + len(v)), "self-pairs", "always"),
    "tied values": (
        "kendall",
        tau_with(lambda v: math.comb(len(v), 2) - (len(v) - len(set(v)))),
        "tied values counted",
        None,
    ),
    "no triples": ("kendall", no_triples, "missing term in Kendall's variance", None),
    "2·min": ("pearson", with_p(lambda cdf, _: 2 * min(cdf, 1 - cdf)), "2·min(F, 1 − F)", None),
    "floor": ("pearson", with_p(lambda _, p: p * (p >= 1e-30)), "floor under which", None),
    "exact upper tail": ("kendall", upper_tail_from_the_cdf, "exact upper tail", None),
    "unclipped": ("spearman", unclipped, "p outside [0, 1]", None),
    "wavering": (
        "kendall",
        lambda x, y: stats.kendall(x, y, method="asymptotic", continuity=x.min() > 1e9),
        "",
        None,
    ),
    "in place": ("spearman", sorting_in_place, "changes its inputs", None),
    "side ignored": ("kendall", sided(lambda _: "two-sided"), "alternative is ignored", None),
    "sides swapped": (
        "kendall",
        sided(lambda side: {"less": "greater", "greater": "less"}.get(side, side)),
        "swapped",
        None,
    ),
    "narrow interval": (
        "pearson",
        lambda x, y: Interval(*stats.pearson(x, y), 1 / math.sqrt(len(x) - 2)),
        "1/√(n − 2)",
        None,
    ),
}
