"""Makes the result of a pair, a table or a batch."""

from typing import Any

from nr_port.stats._pvalues.choice import Chooser
from nr_port.stats._pvalues.tails import UNDEFINED
from nr_port.stats._results import CorrelationResult, KendallResult
from nr_port.stats._sums.estimate import Estimate
from nr_port.stats._warnings import warn


def result_of(chooser: Chooser, estimate: Estimate, method: Any, tail: Any) -> CorrelationResult:
    coefficient, alternative = chooser.coefficient, chooser.options.alternative
    common = estimate.statistic, tail[0], tail[1], estimate.n, method, alternative, coefficient
    if coefficient == "kendall":
        return KendallResult(*common, estimate.tau_a, estimate.score, estimate.se)
    return CorrelationResult(*common)


def undefined_result(chooser: Chooser, n: int, cause: str = "") -> CorrelationResult:
    """With a cause, it warns."""
    if cause:
        too_few = "there are fewer than 2 rows to use, so the result is NaN"
        warn(f"the correlation is undefined: {too_few if n < 2 else cause}")
    method = chooser.method(chooser.wants_counting(Estimate(n)))
    return result_of(chooser, Estimate(n), method, UNDEFINED)
