"""The approximate significance of a one-dimensional K-S distance (section 14.3)."""

from nr_port._support.types import Real
from nr_port.port.probks import probks


def ks_tail(d: Real, root_n: Real) -> Real:
    prob = probks(((root_n + 0.12) + 0.11 / root_n) * d)  # (14.3.9)
    return prob
