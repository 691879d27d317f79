"""Adjusts p-values for having made many tests. Every pair counts, even if its p is NaN."""

import math
from collections.abc import Iterator

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._blocks import runs

ADJUSTMENTS = (None, "bonferroni", "sidak", "holm")

# No step takes many more values than this, so that Ctrl-C is not kept waiting.
_AT_A_TIME = 400_000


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
            log_p[part], p[part] = np.where(old < 1e-100, scaled_log, np.log10(new)), new


def _holm(p: Array, log_p: Array, tests: int) -> None:
    most, log_most = 0.0, -math.inf
    for order in _ascending(log_p):
        factors = tests - np.arange(len(order))
        new = np.maximum.accumulate(np.clip(factors * p[order], most, 1))
        log_new = np.maximum.accumulate(np.clip(log_p[order] + np.log10(factors), log_most, 0))
        p[order], log_p[order] = new, log_new
        tests, most, log_most = tests - len(order), new[-1], log_new[-1]


def _ascending(values: Array) -> Iterator[Array]:
    """The places of all but NaN by ascending value, a run at a time. A run may then be changed."""
    # Splitters from a sample cut the values into even bands, and the odd bands are their ties.
    sample = values[:: len(values) // 10_000 | 1]
    splitters = np.unique(np.sort(sample)[:: len(sample) * _AT_A_TIME // (len(values) + 1) + 1])
    bands = np.empty(len(values), np.uint16)
    for part in runs(len(values), _AT_A_TIME):
        bands[part] = splitters.searchsorted(values[part]) + splitters.searchsorted(
            values[part], "right"
        )
        bands[part][np.isnan(values[part])] = 2 * len(splitters) + 1
    for band in range(2 * len(splitters) + 1):
        places = np.flatnonzero(bands == band)
        order = places if band % 2 else places[np.argsort(values[places])]
        yield from (order[part] for part in runs(len(order), _AT_A_TIME))
