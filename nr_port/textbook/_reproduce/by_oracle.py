"""The figures of data/figures.csv from the oracle, for an install that has no nr_port.stats."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from nr_port import oracle
from nr_port.oracle.internal import (
    MOST_COUNTED_ROWS,
    critical_rho,
    normal_tail,
    pair_counts,
    score_variance,
)


def by_oracle(statistic: str, columns: Any, variables: list[str], x: str, y: str) -> Any:
    """The figure, or None if it takes more counting than the oracle can do."""
    if statistic == "critical":
        return critical_rho(int(x), Fraction(y)) if int(x) <= MOST_COUNTED_ROWS else None
    if statistic.endswith("exact_p"):
        return None
    if statistic in ("D", "D_p"):
        u, v, is_imb = columns[x], columns[y], columns["detector"] == "IMB"
        d, p = oracle.ks2d2s(u[~is_imb], v[~is_imb], u[is_imb], v[is_imb])
        return d if statistic == "D" else p
    # As in Stata's manual, Kendall's figures are casewise and the others pairwise.
    needed = [x, y] if statistic in _PAIRWISE else variables
    complete = ~np.isnan([np.asarray(columns[name], float) for name in needed]).any(axis=0)
    u, v = (np.asarray(columns[name])[complete].tolist() for name in (x, y))
    if statistic == "tau_bonferroni_p":
        return min(math.comb(len(variables), 2) * _tau_p(u, v), 1)
    return (_PAIRWISE | _CASEWISE)[statistic](u, v)


def _tau_p(x: list[Any], y: list[Any]) -> Any:
    """Kendall's p, with the correction for continuity."""
    variance = score_variance(x, y)
    corrected = max(abs(int(pair_counts(x, y).score)) - 1, 0)
    return normal_tail(Fraction(corrected**2) / variance) if variance else math.nan


_PAIRWISE: dict[str, Callable[[list[Any], list[Any]], Any]] = {
    "n": lambda x, y: len(x),
    "r": lambda x, y: oracle.pearsn(x, y).r,
    "r_p": lambda x, y: oracle.pearsn(x, y).prob,
    "fisher_z": lambda x, y: oracle.pearsn(x, y).z,
    "rho": lambda x, y: oracle.spear(x, y).rs,
    "rho_p": lambda x, y: oracle.spear(x, y).probrs,
    "rho_starred": lambda x, y: oracle.spear(x, y).probrs <= 0.01,
}
_CASEWISE: dict[str, Callable[[list[Any], list[Any]], Any]] = {
    "tau_a": lambda x, y: pair_counts(x, y).score / math.comb(len(x), 2),
    "tau_b": lambda x, y: oracle.kendl1(x, y).tau,
    "score": lambda x, y: pair_counts(x, y).score,
    "se": lambda x, y: math.sqrt(score_variance(x, y)),
    "tau_p": _tau_p,
}
