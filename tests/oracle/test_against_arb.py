"""The special functions against Arb, on the cases with which the validator judges other code."""

from fractions import Fraction
from functools import cache

import pytest

from nr_port import oracle
from nr_port._variants.conventions.routines import QUICK
from nr_port.validation import cases
from tests.oracle import second_opinion
from tests.oracle.second_opinion import confirms


@cache
def arguments_of_cases(name):
    both = cases(name, precision="double") + cases(name, precision="single")
    finite = (case for case in both if case.group != "infinite")
    return list(dict.fromkeys(tuple(map(Fraction, case.arguments.values())) for case in finite))


@pytest.mark.parametrize("stride", [17, pytest.param(1, marks=pytest.mark.thorough)])
@pytest.mark.parametrize("name", ["betai", "erfcc", "gammq", "gammln"])
def test_the_validators_whole_range(name, stride):
    function = getattr(second_opinion, name)
    for arguments in arguments_of_cases(name)[::stride]:
        value = getattr(oracle, name)(*arguments)
        assert confirms(value, function, *arguments), arguments
        if name in QUICK:  # what the validator uses in the oracle's place
            assert abs(QUICK[name](*arguments) - value) <= 1e-24 * value, arguments


def test_an_error_in_the_fiftieth_digit_is_seen():
    x = Fraction(3, 2)
    assert confirms(oracle.erfcc(x), second_opinion.erfcc, x)
    assert not confirms(oracle.erfcc(x + Fraction(1, 10**50)), second_opinion.erfcc, x)
