"""The cases with their right answers, for test suites in other languages."""

from typing import Any

from mpmath import mp

from nr_port._variants.conventions import exact_p
from nr_port._variants.conventions.catalogue import Rule, rules_for
from nr_port._variants.conventions.correlations import GUARDED
from nr_port._variants.conventions.plane import CALIBRATED
from nr_port._variants.conventions.tables import NO_P
from nr_port._variants.rounding import guard_share, sound_error
from nr_port._variants.shapes import Paired
from nr_port._variants.targets import STATISTICS
from nr_port._variants.tolerance import Expected
from nr_port._variants.truth import Truth
from nr_port.validation._cases.case import Case, encoded, is_search
from nr_port.validation._judging.truths import fresh_truth


def vector(case: Case, precision: str) -> dict[str, Any]:
    truth = fresh_truth(case, precision)
    expected = {}
    for output, rule in rules_for(case.target).items():
        found = (
            (name, rule.expected(name, truth)) for name in _exported(rule, truth, is_search(case))
        )
        expected[output] = [_answer(name, answer) for name, answer in found if answer]
    if cause := exact_p.why_uncounted(truth):
        raise ImportError(f"these vectors hold exact p-values, which cannot be counted. {cause}")
    about = {"id": case.id, "statistic": case.target, "tier": case.tier, "label": case.label}
    given = {"arguments": encoded(case.arguments), "options": case.options}
    return about | given | {"undefined_is_also_right": truth.has_nan, "expected": expected}


def _exported(rule: Rule, truth: Truth, is_searched: bool) -> list[str]:
    """The conventions, less the guard where it changes nothing, and an exact p that is costly."""
    names = [name for name in rule.conventions if name != CALIBRATED.name]
    if GUARDED.name in names and not guard_share(truth) > sound_error(truth):
        names.remove(GUARDED.name)
    if truth.target not in STATISTICS and "" in names:  # the second edition's way
        return [name for name in names if name in ("", GUARDED.name, NO_P.name)]
    is_costly = is_searched and not exact_p.is_cheap(truth)
    # Suite 1's vectors have an exact p up to 20 rows, and up to 500 for Kendall without ties.
    is_costly = is_costly or (isinstance(truth, Paired) and bool(truth.tied) and truth.n > 20)
    return [name for name in names if not (is_costly and rule.is_counted(name))]


def _answer(convention: str, expected: Expected) -> dict[str, Any]:
    value = expected.plain()
    answer = {"convention": convention or None, "value": None if value != value else encoded(value)}
    if isinstance(value, list) or expected.is_undefined:
        return answer
    digits = mp.nstr(mp.mpmathify(expected.value), 17 if isinstance(expected.value, float) else 20)
    bounds = encoded({"low": expected.low, "high": expected.high})
    return {**answer, "hex": value.hex(), "decimal": digits, **bounds}
