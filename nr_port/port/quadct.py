"""The shares of a sample in the four quadrants around (x, y) (section 14.7)."""

from nr_port._support.types import Real, Vector
from nr_port.port.precision import precision_of


def quadct(x: Real, y: Real, xx: Vector, yy: Vector) -> tuple[Real, Real, Real, Real]:
    wp = precision_of(x)
    n = len(xx)
    upper_right = 0
    upper_left = 0
    lower_left = 0
    lower_right = 0
    # A point on a border counts as left or lower.
    for i in range(n):
        if yy[i] > y and xx[i] > x:
            upper_right = upper_right + 1
        elif yy[i] > y:
            upper_left = upper_left + 1
        elif xx[i] > x:
            lower_right = lower_right + 1
        else:
            lower_left = lower_left + 1
    one_share = 1.0 / wp(n)
    fa = one_share * upper_right
    fb = one_share * upper_left
    fc = one_share * lower_left
    fd = one_share * lower_right
    return fa, fb, fc, fd
