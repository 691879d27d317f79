"""Functions in students' styles are either followed to the last bit, or refused."""

import re

import mpmath
import pytest

from nr_port import textbook
from tests.support import ROOT, bits
from tests.textbook.students.by_hand import FOLLOWED, REFUSED

LINES = (ROOT / "tests/textbook/students/functions.py").read_text("utf-8").splitlines()


@pytest.mark.parametrize("case", FOLLOWED, ids=lambda case: case.function.__name__)
def test_the_result_and_the_true_value(case):
    found = next(iter(textbook.errors(case.function, *case.arguments).values()))
    with mpmath.workdps(60):
        in_single, true = case.in_single(), case.true()
        assert bits(found.value) == bits(in_single)
        assert found.true_value == pytest.approx(float(true), rel=3e-16, abs=0)
        assert found.total == pytest.approx(float(mpmath.mpf(float(in_single)) - true), rel=1e-7)
    assert found.from_method == 0
    assert ("not followed" in repr(found)) == ("scipy" in case.function.__name__)


@pytest.mark.parametrize("case", FOLLOWED, ids=lambda case: case.function.__name__)
def test_the_trace_names_the_lines_that_ran(case):
    steps = textbook.trace(case.function, *case.arguments, precision="7 digits", rounding="chop")
    assert {step.file for step in steps} == {"functions"}
    assert all(step.python.split()[0] in LINES[step.line - 1] for step in steps)
    assert [step for step in steps if step.depth == 0][-1].python.startswith(("return", "lambda"))


@pytest.mark.parametrize(("function", "arguments", "words"), REFUSED)
def test_the_refusals(function, arguments, words):
    for tool in (textbook.errors, textbook.trace, textbook.stepper):
        with pytest.raises(
            ValueError, match=f"cannot follow {function.__name__}.*{re.escape(words)}"
        ):
            tool(function, *arguments)
