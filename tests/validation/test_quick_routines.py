"""The validator's quick answers are the oracle's."""

import math

import numpy as np
import pytest

from nr_port import oracle
from nr_port._book.routines import ROUTINES
from nr_port._variants.conventions.catalogue import rules_for
from nr_port._variants.conventions.routines import QUICK
from nr_port._variants.shapes import truth_for
from nr_port._variants.targets import function_of
from nr_port.validation import cases, validate


@pytest.mark.parametrize("name", [*QUICK, "quadct", "ks2d1s"])
def test_against_the_oracle(name):
    found = cases(name, suite=1) + [case for case in cases(name)[::23] if case.size < 300]
    for case in found:
        truth = truth_for(name, case.arguments)
        values = case.arguments.values()
        arguments = [function_of(v, oracle.quadvl) if isinstance(v, str) else v for v in values]
        for output, true in ROUTINES[name].unpack(getattr(oracle, name)(*arguments)).items():
            rule = rules_for(name)[output]
            quick = rule.expected(next(iter(rule.conventions)), truth).value
            if true != true:
                assert quick != quick
            elif isinstance(true, list):
                np.testing.assert_array_equal(quick, np.array(true, float))
            else:
                assert abs(quick - true) <= 1e-19 * abs(true) + 1e-320, (case.id, output)


def test_only_an_asymptotic_series_is_called_one():
    def fitted(x):
        """A rough fit, with a small absolute error: its far tail is as near 0 as any series'."""
        return math.erfc(x) + 1e-7 * math.exp(-x * x / 2) if x > 0 else math.erfc(x)

    def series(x):
        if x < 3:
            return math.erfc(x)
        return math.exp(-x * x) / (x * math.sqrt(math.pi)) * (1 - 1 / (2 * x * x))

    for function in (fitted, series):
        report = validate(function, "erfcc", precision="single", edge=False)
        causes = {failure.diagnosis for failure in report.failures}
        assert causes
        assert ("the asymptotic series, cut too short" in causes) == (function is series)


@pytest.mark.thorough
def test_a_betacf_that_stops_too_early_gets_its_report():
    """The diagnosis tries the arguments in other orders, and so asks for betacf beyond x = 1."""

    def betacf(a, b, x):
        rest = 1.0
        for m in range(19, -1, -1):
            even = (m + 1) * (b - m - 1) * x / ((a + 2 * m + 1) * (a + 2 * m + 2))
            odd = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
            rest = 1 + odd / (1 + even / rest)
        return 1 / rest

    report = validate(betacf, "betacf")
    assert "a limit on iterations" in report.failures[0].diagnosis
