"""The two-sided tail of Student's t."""

from nr_port._support.types import Real
from nr_port.port.betai import betai
from nr_port.port.precision import precision_of


def student_tail(t: Real, freedom: Real) -> tuple[Real, int]:
    wp = precision_of(t)
    prob, status = betai(0.5 * freedom, wp(0.5), freedom / (freedom + t * t))
    return prob, status
