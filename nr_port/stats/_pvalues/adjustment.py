"""Adjusts p-values for having made many tests. Every pair counts, even if its p is NaN."""

import math

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._sums.blocks import runs
from nr_port.stats._threads import interruptibly

ADJUSTMENTS = (None, "bonferroni", "sidak", "holm")

# No step takes many more values than this, so that Ctrl-C is not kept waiting.
_AT_A_TIME = 400_000
# Under this p, Šidák's adjustment is Bonferroni's to every digit.
_NEGLIGIBLE = 1e-100


def adjust_in_place(p: Array, log_p: Array, adjust: str, tests: int) -> None:
    if adjust == "holm":
        _holm(p, log_p, tests)
        return
    for part in runs(len(p), _AT_A_TIME):
        old, scaled_log = p[part], log_p[part] + math.log10(tests)
        if adjust == "bonferroni":
            p[part], log_p[part] = np.minimum(tests * old, 1), np.minimum(scaled_log, 0)
            continue
        with np.errstate(divide="ignore"):
            new = -np.expm1(tests * np.log1p(-old))
            log_p[part], p[part] = np.where(old < _NEGLIGIBLE, scaled_log, np.log10(new)), new


def _holm(p: Array, log_p: Array, tests: int) -> None:
    most, log_most = 0.0, -math.inf
    ascending = interruptibly(log_p.argsort)  # with NaN last
    for part in runs(int(np.count_nonzero(~np.isnan(log_p))), _AT_A_TIME):
        order = ascending[part]
        factors = tests - np.arange(len(order))
        new = np.maximum.accumulate(np.clip(factors * p[order], most, 1))
        log_new = np.maximum.accumulate(np.clip(log_p[order] + np.log10(factors), log_most, 0))
        p[order], log_p[order] = new, log_new
        tests, most, log_most = tests - len(order), new[-1], log_new[-1]
