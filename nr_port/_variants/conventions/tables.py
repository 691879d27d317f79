"""Right answers for cntab1 and cntab2."""

import math
from collections.abc import Callable
from typing import Any

from nr_port import oracle
from nr_port._variants.conventions.functions import gamma_roundings
from nr_port._variants.conventions.routines import true_outputs
from nr_port._variants.tolerance import UNDEFINED, Expected, between, near, widened
from nr_port._variants.truth import Truth


def _table(truth: Truth) -> tuple[Any, float]:
    """The counts, and the relative error that summing over them can leave."""
    table = truth.table
    return table, min(truth.rounding * (16 + 2 * table.size), truth.loosest)


def chi_square(truth: Truth) -> Expected:
    """Wide enough for Σn²/E − N, which is sound while N is modest."""
    true, (table, share) = true_outputs(truth)["chisq"], _table(truth)
    return near(true, min(share * (float(true) + table.sum()), truth.loosest * (float(true) + 1)))


def _from_chi_square(truth: Truth, output: str, formula: Callable[[float], Any]) -> Expected:
    chisq, true = chi_square(truth), true_outputs(truth)[output]
    if true != true:
        return UNDEFINED
    found = between(true, formula(max(chisq.low, 0)), formula(chisq.high))
    return widened(found, 8 * truth.rounding)


def chi_square_p(truth: Truth) -> Expected:
    a, x = (float(true_outputs(truth)[output]) / 2 for output in ("df", "chisq"))
    if a == 0:
        return near(1, 0)
    found = _from_chi_square(truth, "prob", lambda chisq: oracle.gammq(a, chisq / 2, digits=17))
    share = min(truth.rounding * gamma_roundings(a, x), 10 * truth.loosest)
    return widened(found, share, truth.floor)


def no_freedom(truth: Truth) -> Expected | None:
    return None if true_outputs(truth)["df"] else UNDEFINED


def cramers_v(truth: Truth) -> Expected:
    table = _table(truth)[0]
    most = table.sum() * (min(table.any(axis=0).sum(), table.any(axis=1).sum()) - 1)
    return _from_chi_square(truth, "cramrv", lambda chisq: math.sqrt(chisq / most))


def contingency(truth: Truth) -> Expected:
    total = _table(truth)[0].sum()
    return _from_chi_square(truth, "ccc", lambda chisq: math.sqrt(chisq / (chisq + total)))


def of_entropies(output: str, truth: Truth) -> Expected:
    """Each output may be a difference of entropies, so its error is a share of the largest."""
    true = true_outputs(truth)
    if true[output] != true[output]:
        return UNDEFINED
    divisors = {"uygx": true["hy"], "uxgy": true["hx"], "uxy": (true["hx"] + true["hy"]) / 2}
    error = 2 * _table(truth)[1] * max(true["h"], 1)
    return near(true[output], float(error / divisors.get(output, 1)))
