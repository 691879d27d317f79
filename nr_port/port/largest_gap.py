"""The largest difference of two samples' quadrant shares, with origins from the first."""

from nr_port._support.types import Real, Vector
from nr_port.port.precision import precision_of
from nr_port.port.quadct import quadct


def largest_gap(x: Vector, y: Vector, other_x: Vector, other_y: Vector) -> Real:
    wp = precision_of(x)
    n = len(x)
    gap = wp(0.0)
    for i in range(n):
        fa, fb, fc, fd = quadct(x[i], y[i], x, y)
        oa, ob, oc, od = quadct(x[i], y[i], other_x, other_y)
        gap = max(gap, abs(fa - oa), abs(fb - ob), abs(fc - oc), abs(fd - od))
    return gap
