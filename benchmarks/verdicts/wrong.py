"""Wrong figures: those with a cause that `match` cannot know, and those from common mistakes."""

import numpy as np
from scipy import stats as sp

from benchmarks.verdicts.right import filled
from nr_port import stats

LABELS = {"pearson": "r", "spearman": "rho", "kendall": "tau-b", "table": "chi2"}


def usual(test, data):
    """The statistic and its p."""
    if test == "table":
        found = sp.chi2_contingency(filled(*data), correction=False)
    elif test == "ks2d":
        found = stats.ks2d(*data, method="asymptotic")
    else:
        names = {"pearson": "pearsonr", "spearman": "spearmanr", "kendall": "kendalltau"}
        found = getattr(sp, names.get(test, "ks_2samp"))(*data)
    return [(LABELS.get(test, "D"), found.statistic), ("p", found.pvalue)]


def _scaled(test, data, rng, digits):
    factors = 1 + rng.choice([-1, 1], 2) * rng.uniform(0.02, 0.3, 2)
    return [(label, v * k) for (label, v), k in zip(usual(test, data), factors, strict=True)]


def _last_digit(test, data, rng, digits):
    def unit(value):
        return 10.0 ** (np.floor(np.log10(abs(value))) + 1 - digits)

    steps = rng.choice([-1, 1], 2) * rng.integers(1, 10, 2)
    return [(k, v + s * unit(v)) for (k, v), s in zip(usual(test, data), steps, strict=True)]


def _fewer_rows(test, data, rng, digits):
    lost = rng.integers(2, 4)
    if test == "table":
        taken = rng.multivariate_hypergeometric(data[0].ravel(), lost)
        return usual(test, [data[0] - taken.reshape(data[0].shape)])
    kept = np.sort(rng.permutation(len(data[0]))[lost:])
    return usual(test, [data[0][kept], data[1] if test.startswith("ks") else data[1][kept]])


def _miscopied(test, data, rng, digits):
    first = data[0].copy()
    size = max(np.std(first), 1) * rng.uniform(0.5, 2) * rng.choice([-1, 1])
    first.flat[rng.integers(first.size)] += round(size) or 1
    return usual(test, [abs(first), *data[1:]])


UNKNOWN_CAUSES = {
    "off by 2 to 30%": _scaled,
    "off by 1 to 9 in the last digit": _last_digit,
    "from two or three rows fewer": _fewer_rows,
    "from data with one value miscopied": _miscopied,
}


def _shortcut(x, y):
    return 1 - 6 * np.sum((sp.rankdata(x) - sp.rankdata(y)) ** 2) / (len(x) ** 3 - len(x))


def _ranked_by(method):
    return lambda x, y: sp.pearsonr(sp.rankdata(x, method), sp.rankdata(y, method)).statistic


def _p_with(lost):
    def p(x, y):
        r, df = sp.pearsonr(x, y).statistic, len(x) - lost
        return 2 * sp.t.sf(abs(r) * np.sqrt(df / (1 - r * r)), df)

    return p


def _t_as_normal(x, y):
    r = sp.pearsonr(x, y).statistic
    return 2 * sp.norm.sf(abs(r) * np.sqrt((len(x) - 2) / (1 - r * r)))


def _tau_a(x, y):
    return np.sum(np.sign(x[:, None] - x) * np.sign(y[:, None] - y)) / (len(x) * (len(x) - 1))


def _over_the_observed(table):
    seen, due = table[table > 0], sp.contingency.expected_freq(table)[table > 0]
    return np.sum((seen - due) ** 2 / seen)


def _g(table):
    return sp.chi2_contingency(table, False, "log-likelihood").statistic


def _statistic(function):
    return lambda x, y: function(x, y).statistic


# By the words that must be in the explanation: the test, the label and the wrong formula.
COMMON_MISTAKES = {
    "the no-ties shortcut": ("spearman", "rho", _shortcut),
    "ties given their lowest rank": ("spearman", "rho", _ranked_by("min")),
    "ties broken by position": ("spearman", "rho", _ranked_by("ordinal")),
    "Pearson's r on the values": ("spearman", "rho", _statistic(sp.pearsonr)),
    "Spearman's rho for Pearson's r": ("pearson", "r", _statistic(sp.spearmanr)),
    "the coefficient is squared": ("pearson", "r", lambda x, y: sp.pearsonr(x, y).statistic ** 2),
    "the sign is": ("pearson", "r", lambda x, y: -sp.pearsonr(x, y).statistic),
    "tau-a for tau-b": ("kendall", "tau-b", _tau_a),
    "n − 1 degrees of freedom": ("pearson", "p", _p_with(1)),
    "t referred to the normal": ("pearson", "p", _t_as_normal),
    "p is doubled": ("pearson", "p", lambda x, y: 2 * sp.pearsonr(x, y).pvalue),
    "divided by the observed count": ("table", "chi2", _over_the_observed),
    "the likelihood-ratio G for": ("table", "chi2", _g),
}
