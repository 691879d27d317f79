"""The functions that the recorded calls were given, which their lines cannot hold."""

import nr_port
from nr_port._book.routines import ROUTINES


def clamped(x):
    return min(max(x, 0), 1)


def recorded_arguments(vector):
    functions = {"model": nr_port.quadvl, "cdf": clamped}
    names = ROUTINES[vector["routine"]].names_of(*functions)
    return vector["args"] + [functions[name] for name in names]
