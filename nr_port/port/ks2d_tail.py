"""The approximate significance of a two-dimensional K-S distance (equation 14.7.1)."""

from nr_port._support.types import Real
from nr_port.port.precision import sqrt
from nr_port.port.probks import probks


def ks2d_tail(d: Real, root_n: Real, r_squared: Real) -> Real:
    width = sqrt(1.0 - r_squared)
    prob = probks(d * root_n / (1.0 + width * (0.25 - 0.75 / root_n)))  # (14.7.1)
    return prob
