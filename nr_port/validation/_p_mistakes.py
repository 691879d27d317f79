"""Known mistakes in a p-value, and the losses of precision that any output can suffer."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

import numpy as np

from nr_port.oracle._confirm import Mpf, to_mpf
from nr_port.oracle._tails import normal_tail
from nr_port.validation import _pvalues as p
from nr_port.validation._expected import Expected, widened
from nr_port.validation._facts import Facts
from nr_port.validation._mistakes import SINGLE, Mistake, wraps
from nr_port.validation._rules import Rule


def _right_answers(rule: Rule, facts: Facts) -> Iterator[Expected]:
    for name in rule.conventions:
        if expected := rule.expected(name, facts, fitted=rule.kind == "p"):
            yield expected


def _undone_by(rule: Rule, undo: Callable[[Facts, float], float]) -> Mistake:
    """The mistake whose answer becomes right when `undo` is applied to it."""

    def fits(facts: Facts, got: float) -> bool:
        right = undo(facts, got)
        # Undoing 1 − p recovers p only to the last bit of 1.
        margin = 8 * facts.rounding * (got >= 0.5)
        return any(widened(e, 0, margin).admits(right) for e in _right_answers(rule, facts))

    return fits


def _one_side(facts: Facts, got: float, side: str, rule: Rule) -> bool:
    """The upper or the lower tail, whichever way the data lean; or the nearer one."""
    leans = (
        facts.family == "ks2d" or side == "nearer" or (facts.coefficient > 0) == (side == "greater")
    )
    if _undone_by(rule, lambda _, value: 2 * (value if leans else 1 - value))(facts, got):
        return True
    if "exact p" not in rule.conventions or facts.family == "ks2d" or facts.correlation is None:
        return False
    sides = ("greater", "less") if side == "nearer" else (side,)
    return (exact := p.exact_side(facts, sides)) is not None and exact.admits(got)


def _from_the_cdf(rule: Rule, facts: Facts, got: float) -> bool:
    """1 − CDF is a multiple of the last bit of 1, and has only that absolute accuracy."""
    last_bit = facts.rounding
    is_coarse = got == got and (got / last_bit).is_integer()
    near = (widened(expected, 0, 16 * last_bit) for expected in _right_answers(rule, facts))
    if not is_coarse:  # a small p with all its digits cannot have come that way
        return got > 1e-9 and any(e.admits(got) for e in _right_answers(rule, facts))
    return any(expected.admits(got) for expected in near)


def _gives(formula: Callable[[Facts], Expected | None], rule: Rule | None = None) -> Mistake:
    """With a rule, the mistake may show on some cases and leave others right."""

    def fits(facts: Facts, got: float) -> bool:
        if rule and any(expected.admits(got) for expected in _right_answers(rule, facts)):
            return True
        expected = None if facts.correlation is None else formula(facts)
        return expected is not None and widened(expected, 1e-5).admits(got)

    return fits


def _t_as_normal(facts: Facts) -> Expected:
    def tail(square: Fraction) -> Mpf:
        return normal_tail(square * (facts.n - 2) / (1 - square)) if square < 1 else to_mpf(0)

    return p.of_r_squared(facts, tail)


def _variance_in_32_bits(rule: Rule, facts: Facts, got: float) -> bool | None:
    if any(expected.admits(got) for expected in _right_answers(rule, facts)):
        return True
    wrapped = wraps(facts.n * (facts.n - 1) * (2 * facts.n + 5))[1:]
    if got != got:
        return None if min(wrapped, default=0) < 0 else False
    return any(p.of_score(facts, Fraction(v, 18)).admits(got) for v in wrapped if v > 0)


def p_mistakes(family: str | None, rule: Rule) -> dict[str, Mistake]:
    mistakes: dict[str, Mistake] = {
        "p taken as 1 − CDF, which cannot go below about 1e-16": partial(_from_the_cdf, rule),
        "p is doubled": _undone_by(rule, lambda _, got: got / 2),
        "1 − p for p": _undone_by(rule, lambda _, got: 1 - got),
    }
    if family:
        for side, name in (("nearer", "nearer"), ("greater", "upper"), ("less", "lower")):
            mistakes[f"a one-sided p (the {name} tail)"] = partial(_one_side, side=side, rule=rule)
    if family in ("pearson", "spearman"):
        mistakes |= {
            "n − 1 degrees of freedom for n − 2": _gives(partial(p.student, lost=1)),
            "n degrees of freedom for n − 2": _gives(partial(p.student, lost=0)),
            "t referred to the normal distribution": _gives(_t_as_normal),
        }
    if family == "spearman":
        mistakes["z = rho·√n for rho·√(n − 1)"] = _gives(lambda f: p.normal(f, f.n))
        mistakes["an Edgeworth series that falls to 0 in the tail"] = _gives(p.edgeworth, rule)
    if family == "kendall":
        mistakes["32-bit counts that overflow"] = partial(_variance_in_32_bits, rule)
        mistakes["ties in the variance, where the book has none"] = _gives(
            lambda facts: p.of_score(facts, facts.score_variance)
        )
    return mistakes


def precision_mistakes(rule: Rule) -> dict[str, Mistake]:
    def rounded(places: int, facts: Facts, got: float) -> bool:
        near = (widened(e, 0, 0.5 * 10.0**-places) for e in _right_answers(rule, facts))
        return round(got, places) == got and any(expected.admits(got) for expected in near)

    def single(facts: Facts, got: float) -> bool | None:
        if facts.precision == "single":
            return False
        if "single" not in facts.memo:
            facts.memo["single"] = Facts(facts.case, "single")
            facts.memo["single"].borders = facts.borders
        coarse: Facts = facts.memo["single"]
        with np.errstate(over="ignore"):
            is_merged = any(
                len(np.unique(np.array(c, np.float32))) < len(set(c)) for c in (coarse.x, coarse.y)
            )
        if is_merged or (coarse.n and coarse.allowance >= coarse.loosest):
            return None
        is_near = any(expected.admits(got) for expected in _right_answers(rule, coarse))
        return is_near and math.isfinite(got) and float(np.float32(got)) == got

    mistakes: dict[str, Mistake] = {
        f"answers rounded to {places} decimals": partial(rounded, places) for places in range(1, 14)
    }
    return mistakes | {f"{SINGLE} (if that is meant, say precision 'single')": single}
