"""How to repeat a recorded call, and how to measure a result against its record."""

from contextlib import ExitStack, contextmanager
from functools import cache
from unittest.mock import patch

import numpy as np

import nr_port
from nr_port._book.routines import ROUTINES
from nr_port.port import precision as built_in
from tests.support import call_counting_pauses

LIBRARIES_TRIED = 50


def clamped(x):
    return min(max(x, 0), 1)


def recorded_arguments(vector):
    """With the functions that the call was given, which its line cannot hold."""
    functions = {"model": nr_port.quadvl, "cdf": clamped}
    names = ROUTINES[vector["routine"]].names_of(*functions)
    return vector["args"] + [functions[name] for name in names]


def repeat(vector, implementation, precision):
    """The outputs by name, and the number of pauses."""
    function = getattr(implementation, vector["routine"])
    result, pauses = call_counting_pauses(
        function, *recorded_arguments(vector), precision=precision
    )
    return ROUTINES[vector["routine"]].unpack(result), pauses


def recorded_output(vector, precision, name):
    return np.array([float.fromhex(text) for text in np.ravel(vector[precision][name])])


@contextmanager
def another_c_library(seed, units=1):
    """Move the port's exp and log at random: up or down by `units` in the last place, or not."""
    generator = np.random.default_rng(seed)

    def moved(function, real):
        @cache  # a library gives one answer for one argument
        def call(x):
            value = real(function(x))
            # Every library is exact at exp(0) and log(1), and beyond the range.
            if value in (0, 1) or not np.isfinite(value):
                return value
            return value + real(units * generator.integers(-1, 2)) * np.spacing(value)

        return call

    with ExitStack() as stack:
        for table in (built_in._EXP, built_in._LOG):
            others = {real: moved(function, real) for real, function in table.items()}
            stack.enter_context(patch.dict(table, others))
        yield


def allowance(vector, precision, name):
    """Twice the furthest that this output moves under libraries within one unit of this one."""
    own = repeat(vector, nr_port, precision)[0][name]
    moves = []
    for seed in range(LIBRARIES_TRIED):
        with another_c_library(seed):
            moves.append(np.abs(repeat(vector, nr_port, precision)[0][name] - own).max())
    return 2 * float(max(moves))
