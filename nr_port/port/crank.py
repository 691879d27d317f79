"""Replaces sorted values by their midranks, and sums f^3 - f over the ties (section 14.6)."""

from nr_port._support.types import Real, Vector
from nr_port.port.precision import precision_of


def crank(w: Vector) -> Real:
    wp = precision_of(w)
    n = len(w)
    s = wp(0.0)
    first = 0
    for last in range(n):
        if last < n - 1:
            if w[last + 1] == w[last]:
                continue
        # A run of equal values ends here. Ranks count from 1.
        for i in range(first, last + 1):
            w[i] = 0.5 * wp((first + 1) + (last + 1))
        if last > first:
            length = wp(last - first + 1)
            s = (s + (length * length) * length) - length
        first = last + 1
    return s
