"""The two-sided tail of the standard normal distribution."""

from nr_port._support.types import Real
from nr_port.port.erfcc import erfcc


def normal_tail(z: Real) -> Real:
    # The book keeps this short root of two even in double precision.
    prob = erfcc(abs(z) / 1.4142136)
    return prob
