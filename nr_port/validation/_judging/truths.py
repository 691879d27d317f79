"""The truth of each case, worked out once."""

from copy import copy, deepcopy
from functools import lru_cache

from nr_port._variants.conventions.catalogue import rules_for
from nr_port._variants.shapes import truth_for
from nr_port._variants.truth import Truth
from nr_port.validation._cases.case import Case, name_of


def fresh_truth(case: Case, precision: str) -> Truth:
    """The truth gets copies of the lists, so that a caller who changes a case cannot change it."""
    arguments = {k: deepcopy(v) if k == "table" else copy(v) for k, v in case.arguments.items()}
    return truth_for(case.target, arguments, precision, dict(case.options))


@lru_cache(4)
def _remembered(target: str, precision: str) -> dict[str, Truth]:
    return {}


def truth_of(case: Case, precision: str) -> Truth:
    """The truths of a suite's own cases are remembered, so that tests pay for the oracle once."""
    remembered = _remembered(case.target, precision)
    known = remembered.get(case.id)
    # A caller may have changed the case.
    if known and (known.arguments, known.options) == (case.arguments, case.options):
        return known
    fresh = fresh_truth(case, precision)
    # A case that diagnosis has made has no name.
    if name_of(case) and not (fresh.has_nan or case.group in ("random", "own-data")):
        remembered.setdefault(case.id, fresh)
    return fresh


def prepared(case: Case, precision: str) -> Truth:
    """Work out, ahead of judging, the answers that most subjects will be held to."""
    truth = truth_of(case, precision)
    for rule in rules_for(case.target).values():
        rule.usual(truth)
    return truth
