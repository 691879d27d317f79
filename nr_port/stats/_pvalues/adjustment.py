"""Adjusts p-values for having made many tests. Every pair counts, even if its p is NaN."""

import math

import numpy as np
from scipy import special

from nr_port._support.types import Array
from nr_port.stats._sums.blocks import runs
from nr_port.stats._threads import interruptibly

ADJUSTMENTS = (None, "bonferroni", "sidak", "holm", "bh", "by")

# No step takes many more values than this, so that Ctrl-C is not kept waiting.
_AT_A_TIME = 400_000
# Under this p, Šidák's adjustment is Bonferroni's to every digit.
_NEGLIGIBLE = 1e-100


def largest_factor(adjust: str, tests: int) -> float:
    """By how much the smallest p is multiplied, if the others are all large."""
    if adjust == "by":  # the harmonic number, 1 + 1/2 + ... + 1/tests
        return tests * float(special.digamma(tests + 1) + np.euler_gamma) if tests > 1 else tests
    return tests


def adjust_in_place(p: Array, log_p: Array, adjust: str, tests: int) -> None:
    if adjust in ("holm", "bh", "by"):
        _by_rank(p, log_p, adjust, tests)
        return
    for part in runs(len(p), _AT_A_TIME):
        old, scaled_log = p[part], log_p[part] + math.log10(tests)
        if adjust == "bonferroni":
            p[part], log_p[part] = np.minimum(tests * old, 1), np.minimum(scaled_log, 0)
            continue
        with np.errstate(divide="ignore"):
            new = -np.expm1(tests * np.log1p(-old))
            log_p[part], p[part] = np.where(old < _NEGLIGIBLE, scaled_log, np.log10(new)), new


def _by_rank(p: Array, log_p: Array, adjust: str, tests: int) -> None:
    """Holm goes up from the smallest p and never falls. The others come down and never rise."""
    # With NaN last.
    ascending = interruptibly(log_p.argsort) if len(p) > _AT_A_TIME else log_p.argsort()
    is_holm = adjust == "holm"
    step, keep = (1, np.maximum) if is_holm else (-1, np.minimum)
    last, log_last = (0.0, -math.inf) if is_holm else (1.0, 0.0)
    for part in runs(int(np.count_nonzero(~np.isnan(log_p))), _AT_A_TIME)[::step]:
        order, ranks = ascending[part][::step], np.arange(part.start, part.stop)[::step] + 1
        factors = tests + 1 - ranks if is_holm else largest_factor(adjust, tests) / ranks
        new = keep.accumulate(keep(factors * p[order], last)).clip(max=1)
        log_new = keep.accumulate(keep(log_p[order] + np.log10(factors), log_last)).clip(max=0)
        p[order], log_p[order], last, log_last = new, log_new, new[-1], log_new[-1]
