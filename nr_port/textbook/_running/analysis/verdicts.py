"""Tells a hard problem from a bad algorithm. Sizes are held as their logarithms."""

import math
from typing import NamedTuple

from nr_port.textbook._running.analysis.parts import Parts
from nr_port.textbook._running.analysis.watchers import SUMS
from nr_port.textbook._running.arithmetic.values import (
    Value,
    as_float,
    calculate,
    is_ordinary,
    log10_size,
)

# Any algorithm rounds a few times, so it is allowed to lose this many digits of its own.
_ALLOWANCE = 1
# For an error that nothing excuses: the verdict and its ground.
_BY_LARGEST_PART = {
    "input": ("ill-conditioned", "input"),
    "method": ("method", "excess"),
    "rounding": ("unstable", "excess"),
}


class Judgement(NamedTuple):
    verdict: str
    # Why: "digits", "nearest", "long sum", "condition", "input" or "excess".
    ground: str
    condition: float
    jumps: bool
    possible_digits: float
    # The error over that which rounding the arguments, or else the result, can make.
    log10_excess: float
    # How many sums are rounded by the statement with the largest share.
    terms: int


def judge(parts: Parts, sensitivity: Value, is_magnified: bool) -> Judgement:
    """`sensitivity` is the condition number times the size of the true value.

    `is_magnified` says whether a cancellation is part of the error's cause.
    """
    digits, true_size = parts.runs.format.sure_digits, log10_size(parts.true)
    is_known = log10_size(sensitivity) < math.inf
    condition = possible = math.nan
    # The error that rounding the arguments can make, and at least that of rounding the result.
    unavoidable = max(true_size, log10_size(sensitivity if is_known else 0.0)) - digits
    if is_known and is_ordinary(parts.true):
        condition = abs(as_float(calculate("/", [sensitivity, parts.true], 64)))
        possible = max(true_size - unavoidable, 0)
    terms = _terms(parts)
    verdict, ground = _verdict(parts, unavoidable, terms, is_magnified)
    excess = log10_size(parts.total) - unavoidable
    return Judgement(verdict, ground, condition, sensitivity == math.inf, possible, excess, terms)


def _verdict(parts: Parts, unavoidable: float, terms: int, is_magnified: bool) -> tuple[str, str]:
    format = parts.runs.format
    size, true_size = log10_size(parts.total), log10_size(parts.true)
    if not parts.has_lost_a_digit:
        return "accurate", "digits"
    if parts.value == format.round(parts.true):
        return "accurate", "nearest"
    if true_size == math.inf:
        return _BY_LARGEST_PART[parts.largest]
    if format.is_out_of_range(parts.true) and size <= format.log10_smallest + _ALLOWANCE:
        return "accurate", "nearest"

    # The errors of a long sum grow as √n if they are random, and as n if they are not.
    of_terms = math.log10(max(terms, 1))
    allowed = unavoidable + max(_ALLOWANCE, of_terms / 2)
    lost = format.sure_digits - parts.right_digits
    lost_to_the_problem = unavoidable - (true_size - format.sure_digits)
    # No allowance excuses the loss of every digit, where the problem leaves any.
    is_within = size <= allowed and (size < true_size or parts.true == 0)
    is_hopeless = is_ordinary(parts.true) and unavoidable >= true_size
    if is_hopeless or (is_within and lost_to_the_problem >= max(lost, 1) / 2):
        return "ill-conditioned", "condition"
    if parts.largest != "rounding":
        return _BY_LARGEST_PART[parts.largest]
    keeps_half = parts.right_digits >= format.digits / 2
    if keeps_half and lost <= of_terms and not is_magnified:
        return "accurate", "long sum"
    if keeps_half and is_within:
        return "accurate", "condition" if size <= unavoidable + _ALLOWANCE else "long sum"
    return _BY_LARGEST_PART["rounding"]


def _terms(parts: Parts) -> int:
    worst = next(iter(parts.by_statement), None)
    roundings = parts.runs.ledger.roundings[worst] if worst else []
    return sum(each.symbol in SUMS and each.exact is not None for each in roundings)
