"""Adjusts p-values for having made many tests. Every pair counts, even if its p is NaN."""

import math

import numpy as np

from nr_port._support.types import Array

ADJUSTMENTS = (None, "bonferroni", "sidak", "holm")


def adjusted(p: Array, log_p: Array, adjust: str) -> tuple[Array, Array]:
    tests = len(p)
    if adjust == "bonferroni":
        return np.minimum(tests * p, 1), np.minimum(log_p + math.log10(tests), 0)
    if adjust == "sidak":
        with np.errstate(divide="ignore"):
            new = -np.expm1(tests * np.log1p(-p))
            return new, np.where(p < 1e-100, log_p + math.log10(tests), np.log10(new))
    order = np.argsort(log_p)  # NaN goes last
    factors = tests - np.arange(tests)
    new, log_new = np.empty(tests), np.empty(tests)
    new[order] = np.maximum.accumulate(np.minimum(factors * p[order], 1))
    log_new[order] = np.maximum.accumulate(np.minimum(log_p[order] + np.log10(factors), 0))
    return new, log_new
