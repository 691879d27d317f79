"""Right answers for cntab1 and cntab2."""

import math
from collections.abc import Callable
from typing import Any

from nr_port import oracle
from nr_port._variants.conventions.convention import Convention
from nr_port._variants.conventions.functions import gamma_roundings
from nr_port._variants.conventions.routines import true_outputs
from nr_port._variants.rounding import least_kept, loosest, rounding
from nr_port._variants.shapes import Table
from nr_port._variants.tolerance import UNDEFINED, Expected, between, near, widened


def _table(truth: Table) -> tuple[Any, float]:
    """The counts, and the relative error that summing over them can leave."""
    table = truth.table
    return table, min(rounding(truth) * (16 + 2 * table.size), loosest(truth))


def chi_square(truth: Table) -> Expected:
    """The tolerance is wide enough for Σn²/E − N, which is sound while N is modest."""
    true, (table, share) = true_outputs(truth)["chisq"], _table(truth)
    return near(true, min(share * (float(true) + table.sum()), loosest(truth) * (float(true) + 1)))


def _from_chi_square(truth: Table, output: str, formula: Callable[[float], Any]) -> Expected:
    chisq, true = chi_square(truth), true_outputs(truth)[output]
    if true != true:
        return UNDEFINED
    found = between(true, formula(max(chisq.low, 0)), formula(chisq.high))
    return widened(found, 8 * rounding(truth))


def chi_square_p(truth: Table) -> Expected:
    a, x = (float(true_outputs(truth)[output]) / 2 for output in ("df", "chisq"))
    if a == 0:
        return near(1, 0)
    found = _from_chi_square(truth, "prob", lambda chisq: oracle.gammq(a, chisq / 2, digits=17))
    share = min(rounding(truth) * gamma_roundings(a, x), 10 * loosest(truth))
    return widened(found, share, least_kept(truth))


def cramers_v(truth: Table) -> Expected:
    most = truth.table.sum() * (min(truth.filled_shape) - 1)
    return _from_chi_square(truth, "cramrv", lambda chisq: math.sqrt(chisq / most))


def contingency(truth: Table) -> Expected:
    total = truth.table.sum()
    return _from_chi_square(truth, "ccc", lambda chisq: math.sqrt(chisq / (chisq + total)))


def of_entropies(output: str, truth: Table) -> Expected:
    """Each output may be a difference of entropies, so its error is a share of the largest."""
    true = true_outputs(truth)
    if true[output] != true[output]:
        return UNDEFINED
    divisors = {"uygx": true["hy"], "uxgy": true["hx"], "uxy": (true["hx"] + true["hy"]) / 2}
    error = 2 * _table(truth)[1] * max(true["h"], 1)
    return near(true[output], float(error / divisors.get(output, 1)))


NO_P = Convention("no p when df is 0", lambda t: None if true_outputs(t)["df"] else UNDEFINED)
