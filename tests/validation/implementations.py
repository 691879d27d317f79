"""Implementations to be judged: right ones written in different ways, and wrong ones."""

import itertools
import math
import statistics
from fractions import Fraction

import numpy as np
import pandas
import scipy.stats as sp
from scipy import special

import nr_port
from nr_port import stats


def corr(x, y):
    return np.corrcoef(x, y)[0, 1]


def t_of(r, n):
    return r * (math.sqrt((n - 2) / (1 - r * r)) if abs(r) < 1 else math.inf)


def with_t(r, n, lost=2):
    return r, 2 * sp.t.sf(abs(r) * math.sqrt((n - lost) / (1 - r * r)), n - lost)


def welford(x, y):
    mean_x = mean_y = xx = yy = xy = 0.0
    for count, (a, b) in enumerate(zip(x, y, strict=True), 1):
        dx, dy = a - mean_x, b - mean_y
        mean_x, mean_y = mean_x + dx / count, mean_y + dy / count
        xx, yy, xy = xx + dx * (a - mean_x), yy + dy * (b - mean_y), xy + dx * (b - mean_y)
    return xy / math.sqrt(xx * yy)


def one_pass(x, y, number=float):
    x, y, n = list(map(number, x)), list(map(number, y)), len(x)

    def centred(u, v):
        return n * sum(a * b for a, b in zip(u, v, strict=True)) - sum(u) * sum(v)

    return centred(x, y) / math.sqrt(centred(x, x) * centred(y, y))


def in_single(x, y):
    x, y = np.float32(x), np.float32(y)
    x, y = x - x.mean(), y - y.mean()
    return float(x @ y / np.sqrt((x @ x) * (y @ y)))


def ranked(method):
    return lambda x, y: corr(sp.rankdata(x, method), sp.rankdata(y, method))


def shortcut(x, y, rank=sp.rankdata):
    return 1 - 6 * np.sum((rank(x) - rank(y)) ** 2) / (len(x) ** 3 - len(x))


def signs(values):
    return np.sign(np.subtract.outer(values, values))


def tau_b(x, y):
    a, b = signs(x), signs(y)
    return (a * b).sum() / np.sqrt(np.abs(a).sum() * np.abs(b).sum())


def tau_by_pairs(x, y):
    pairs = [
        (p[0] - q[0], p[1] - q[1]) for p, q in itertools.combinations(zip(x, y, strict=True), 2)
    ]
    score = sum(1 if a * b > 0 else -1 for a, b in pairs if a * b)
    return score / math.sqrt(sum(a != 0 for a, _ in pairs) * sum(b != 0 for _, b in pairs))


def tau_in_32_bits(x, y):
    result = stats.kendall(x, y)
    if result.statistic != result.tau_a:
        return result.statistic
    score, pairs = np.array([result.score, math.comb(len(x), 2)]).astype(np.int32).tolist()
    return score / math.sqrt(pairs * pairs)


def rho_in_32_bits(x, y):
    n = np.array([len(x)], np.int32)
    if min(len(set(x)), len(set(y))) < len(x):
        return ranked("average")(x, y)
    return 1 - 6 * np.sum((sp.rankdata(x) - sp.rankdata(y)) ** 2) / (n * n * n - n)[0]


def gaps(a, b, beyond=np.greater):
    def shares(points, origin):
        right, upper = beyond(points, origin).T
        return np.bincount(2 * right + upper, minlength=4) / len(points)

    return [max(np.abs(shares(a, p) - shares(b, p)).max() for p in own) for own in (a, b)]


def changed(test, coefficient=lambda r: r, p=lambda p: p):
    def function(x, y):
        result = test(x, y)
        return coefficient(result[0]), p(result[1])

    return function


def book(name, *outputs):
    def function(x, y):
        result = getattr(nr_port, name)(x, y, precision="double")
        return [getattr(result, output) for output in outputs]

    return function


def ks2d(**keywords):
    return lambda a, b: stats.ks2d(a, b, **keywords)


# Each with its statistic, and a convention that must be named.
RIGHT = {
    "scipy's pearsonr": ("pearson", sp.pearsonr, "Student"),
    "scipy's spearmanr": ("spearman", sp.spearmanr, "Student"),
    "scipy's kendalltau": ("kendall", sp.kendalltau, "exact p"),
    "corrcoef": ("pearson", corr, ""),
    "standard library": ("pearson", lambda x, y: statistics.correlation(list(x), list(y)), ""),
    "Welford": ("pearson", lambda x, y: with_t(welford(x, y), len(x)), "Student"),
    "fractions": ("pearson", lambda x, y: one_pass(x, y, Fraction), ""),
    "z-scores": ("pearson", lambda x, y: np.mean(sp.zscore(x) * sp.zscore(y)), ""),
    "regression": ("pearson", lambda x, y: sp.linregress(x, y)[2:4], "Student"),
    "beta": (
        "pearson",
        lambda x, y: (corr(x, y), special.betainc(len(x) / 2 - 1, 0.5, 1 - corr(x, y) ** 2)),
        "Student",
    ),
    "large n": (
        "pearson",
        lambda x, y: (r := corr(x, y), stats.pearson_large_n(r, len(x))[1]),
        "large-n",
    ),
    "the book's pearsn": ("pearson", book("pearsn", "r", "prob"), "six digits"),
    "pandas": ("spearman", lambda x, y: pandas.Series(x).corr(pandas.Series(y), "spearman"), ""),
    "one pass over ranks": ("spearman", lambda x, y: one_pass(sp.rankdata(x), sp.rankdata(y)), ""),
    "the book's probd": ("spearman", book("spear", "rs", "probd"), "z = rho"),
    "exact to 20": (
        "spearman",
        lambda x, y: stats.spearman(x, y, method="exact" if len(x) <= 20 else "asymptotic"),
        "exact p",
    ),
    "sign matrices": ("kendall", tau_b, ""),
    "pair by pair": ("kendall", tau_by_pairs, ""),
    "the book's kendl1": ("kendall", book("kendl1", "tau", "prob"), "tie-free variance"),
    "Stata's": (
        "kendall",
        lambda x, y: stats.kendall(x, y, continuity=True, method="asymptotic"),
        "continuity",
    ),
    "brute force": ("ks2d", lambda a, b: np.mean(gaps(a, b)), "lower"),
    "the book's ks2d2s": (
        "ks2d",
        lambda a, b: nr_port.ks2d2s(*a.T, *b.T, precision="double"),
        "14.7.1",
    ),
    **{rule: ("ks2d", ks2d(borders=rule), rule) for rule in ("drop", "split", "widen")},
    "relabelling": (
        "ks2d",
        lambda a, b: stats.ks2d(a, b, method="exact" if len(a) + len(b) < 20 else "auto"),
        "exact p",
    ),
    ">= for >": ("ks2d", lambda a, b: np.mean(gaps(a, b, np.greater_equal)), "mirror image"),
    "Fisher's z for Spearman": (
        "spearman",
        lambda x, y: (
            r := ranked("average")(x, y),
            math.erfc(abs(math.atanh(r)) * math.sqrt((len(x) - 3) / 2)),
        ),
        "from Fisher's z",
    ),
    "a statistic's convention in its routine": (
        "kendl1",
        lambda x, y: (
            (k := stats.kendall(x, y, method="asymptotic")).statistic,
            k.score / k.se,
            k.pvalue,
        ),
        "ties in the variance",
    ),
    "another border rule in its routine": (
        "ks2d2s",
        lambda *c: stats.ks2d(np.c_[c[:2]], np.c_[c[2:]], borders="split", method="asymptotic")[:2],
        "split",
    ),
    "a routine": ("erfcc", math.erfc, ""),
    "another routine": ("betai", special.betainc, ""),
    "an unstable sort2": ("sort2", lambda a, b: (np.sort(a), b[np.lexsort((-b, a))]), ""),
}

# Each with its statistic, and words that its diagnosis must have.
WRONG = {
    "ordinal ranks": ("spearman", ranked("ordinal"), "by position"),
    "argsort twice": (
        "spearman",
        lambda x, y: corr(x.argsort().argsort(), y.argsort().argsort()),
        "by position",
    ),
    "ordinal shortcut": (
        "spearman",
        lambda x, y: shortcut(x, y, lambda v: (-v).argsort().argsort()),
        "by position",
    ),
    "ordinal tau": (
        "kendall",
        lambda x, y: tau_b(*sp.rankdata([x, y], "ordinal", axis=1)),
        "by position",
    ),
    "lowest rank": ("spearman", lambda x, y: with_t(ranked("min")(x, y), len(x)), "lowest rank"),
    "highest rank": ("spearman", ranked("max"), "highest rank"),
    "dense rank": ("spearman", ranked("dense"), "dense"),
    "shortcut": ("spearman", shortcut, "no-ties shortcut"),
    "no ranks": ("spearman", sp.pearsonr, "Pearson's r on the values"),
    "tau-a": ("kendall", lambda x, y: stats.kendall(x, y).tau_a, "tau-a"),
    "tau-c": ("kendall", lambda x, y: sp.kendalltau(x, y, variant="c"), "tau-c"),
    "gamma": ("kendall", lambda x, y: (s := signs(x) * signs(y)).sum() / np.abs(s).sum(), "gamma"),
    "Somers": (
        "kendall",
        lambda x, y: (signs(x) * signs(y)).sum() / np.abs(signs(x)).sum(),
        "Somers",
    ),
    "half p": ("pearson", changed(sp.pearsonr, p=lambda p: p / 2), "one-sided"),
    "upper tail": ("spearman", lambda x, y: sp.spearmanr(x, y, alternative="greater"), "one-sided"),
    "exact lower tail": (
        "kendall",
        lambda x, y: stats.kendall(x, y, alternative="less"),
        "one-sided",
    ),
    "1 - CDF": (
        "pearson",
        lambda x, y: (r := corr(x, y), 2 * (1 - sp.t.cdf(abs(t_of(r, len(x))), len(x) - 2))),
        "1 − CDF",
    ),
    "1 - erf": (
        "kendall",
        lambda x, y: ((k := stats.kendall(x, y))[0], 1 - math.erf(abs(k.score) / k.se / 2**0.5)),
        "1 − CDF",
    ),
    "degrees of freedom": ("pearson", lambda x, y: with_t(corr(x, y), len(x), 1), "n − 1 degrees"),
    "normal for t": (
        "spearman",
        lambda x, y: (r := ranked("average")(x, y), 2 * sp.norm.sf(abs(t_of(r, len(x))))),
        "t referred to the normal",
    ),
    "one pass": ("pearson", one_pass, "one-pass"),
    "one pass, with p": ("pearson", lambda x, y: with_t(one_pass(x, y), len(x)), "one-pass"),
    "single": ("pearson", in_single, "single precision"),
    "single input": (
        "pearson",
        lambda x, y: corr(np.float32(x), np.float32(y)),
        "single precision",
    ),
    "single ranks": ("spearman", lambda x, y: nr_port.spear(x, y)[3:], "single precision"),
    "single tau": ("kendall", lambda x, y: nr_port.kendl1(x, y)[::2], "single precision"),
    "rounded": ("pearson", changed(sp.pearsonr, lambda r: round(r, 7)), "7 decimals"),
    "rounded p": ("kendall", changed(sp.kendalltau, p=lambda p: round(p, 4)), "4 decimals"),
    "no sign": ("kendall", changed(sp.kendalltau, abs), "sign is lost"),
    "mixed ddof": ("pearson", lambda x, y: np.cov(x, y)[0, 1] / x.std() / y.std(), "n and n − 1"),
    "cosine": ("pearson", lambda x, y: x @ y / math.hypot(*x) / math.hypot(*y), "not subtracted"),
    "single points": (
        "ks2d",
        lambda a, b: stats.ks2d(np.float32(a), np.float32(b))[0],
        "single precision",
    ),
    "max of gaps": ("ks2d", lambda a, b: max(gaps(a, b)), "larger of D1 and D2"),
    "one set of origins": ("ks2d", lambda a, b: gaps(a, b)[0], "first sample only"),
    "a routine's tau-a": (
        "kendl1",
        lambda x, y: (stats.kendall(x, y).tau_a, *nr_port.kendl1(x, y, precision="double")[1:]),
        "tau-a",
    ),
    "one pass in y": (
        "pearson",
        lambda x, y: np.cov(x, y, ddof=0)[0, 1] / x.std() / np.sqrt(np.mean(y * y) - y.mean() ** 2),
        "one-pass",
    ),
    "single y": ("spearman", lambda x, y: ranked("average")(x, np.float32(y)), "single precision"),
    "ties only in x": (
        "kendall",
        lambda x, y: (
            stats.kendall(x, y) if len(set(x)) < len(x) else book("kendl1", "tau", "prob")(x, y)
        ),
        "swapped",
    ),
    "lopsided correction": (
        "kendall",
        lambda x, y: stats.kendall(x, y, continuity=tau_b(x, y) > 0),
        "changes sign",
    ),
    "padded denominator": (
        "pearson",
        lambda x, y: np.cov(x, y)[0, 1] / (x.std(ddof=1) * y.std(ddof=1) + 1e-8),
        "an epsilon in the denominator",
    ),
    "biased": ("pearson", changed(sp.pearsonr, lambda r: r * (1 - 1e-7)), "factor of 0.9999999"),
    "p off by 0.1%": ("spearman", changed(sp.spearmanr, p=lambda p: p * 0.999), "factor of 0.999"),
    "p with a floor": (
        "pearson",
        changed(sp.pearsonr, p=lambda p: max(p, 1e-12)),
        "a floor of 1e-12",
    ),
    "p clamped": (
        "spearman",
        changed(sp.spearmanr, p=lambda p: max(p, 2.0**-52)),
        "a floor of 2.22",
    ),
    "a wrong tie sum": ("crank", lambda w: (sp.rankdata(w), 0), "s is never set"),
    # No known variant is like these, and none must be claimed.
    "ranks of x only": ("spearman", lambda x, y: corr(sp.rankdata(x), y), "unknown"),
    "tie term halved": (
        "kendall",
        lambda x, y: ((k := stats.kendall(x, y)).statistic + k.tau_a) / 2,
        "unknown",
    ),
    "r clipped": ("pearson", lambda x, y: np.clip(corr(x, y), -0.99, 0.99), "unknown"),
    "rounded input": ("spearman", lambda x, y: stats.spearman(x.round(9), y)[0], "unknown"),
    "model ignored": ("ks2d1s", lambda x, y, _: nr_port.ks2d1s(x, y, nr_port.quadvl), "unknown"),
    "a constant": ("kendall", lambda x, y: 0.5, "stuck at 0.5"),
    "always NaN": ("pearson", lambda x, y: math.nan, "it returns NaN"),
    "a wrong routine": ("erfcc", lambda x: math.erfc(x) * (1 + 1e-6), "unknown"),
}
