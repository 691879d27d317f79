"""How to repeat a recorded call, and how to measure a result against its record."""

import numpy as np

import nr_port
from nr_port._book.routines import ROUTINES
from tests.support import call_counting_pauses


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


def drift(routine, got, expected):
    """The relative difference of an output. It is infinite if only one of the two is NaN."""
    # These are differences of logarithms of about 1 or more, so near 0 they keep that error.
    least = 1 if routine in ("gammln", "cntab2") else float(np.finfo(got.dtype).tiny)
    size = abs(float(got) - expected.item()) / max(abs(expected.item()), least)
    return np.inf if np.isnan(size) else size
