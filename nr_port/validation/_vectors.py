"""The cases with their right answers, for test suites in other languages."""

from typing import Any

from mpmath import mp

from nr_port.validation._case import Case, encoded
from nr_port.validation._expected import Expected
from nr_port.validation._facts import Facts
from nr_port.validation._rules import rules_for


def vector(case: Case, precision: str) -> dict[str, Any]:
    facts = Facts(case, precision)
    expected = {}
    for output, rule in rules_for(case.target).items():
        found = ((name, rule.expected(name, facts)) for name in rule.conventions)
        expected[output] = [_answer(name, answer) for name, answer in found if answer]
    about = {"id": case.id, "statistic": case.target, "tier": case.tier, "label": case.label}
    given = {"arguments": encoded(case.arguments), "options": case.options}
    return about | given | {"undefined_is_also_right": facts.has_nan, "expected": expected}


def _answer(convention: str, expected: Expected) -> dict[str, Any]:
    value = expected.plain()
    answer = {"convention": convention or None, "value": None if value != value else encoded(value)}
    if isinstance(value, list) or expected.is_undefined:
        return answer
    digits = mp.nstr(mp.mpmathify(expected.value), 17 if isinstance(expected.value, float) else 20)
    bounds = encoded({"low": expected.low, "high": expected.high})
    return {**answer, "hex": value.hex(), "decimal": digits, **bounds}
