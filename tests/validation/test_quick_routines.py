"""The validator's quick answers for sort2, crank and quadct are the oracle's."""

import numpy as np
import pytest

from nr_port import oracle
from nr_port._variants.conventions.routines import QUICK
from nr_port.validation import cases


@pytest.mark.parametrize("name", QUICK)
def test_against_the_oracle(name):
    for case in cases(name, suite=1):
        arguments = case.arguments.values()
        true = getattr(oracle, name)(*arguments)
        for quick, expected in zip(QUICK[name](*arguments), true, strict=True):
            np.testing.assert_array_equal(np.array(quick, float), np.array(expected, float))
