"""Keeps a denominator of the continued fraction away from zero."""

from nr_port._support.types import Real
from nr_port.port.precision import precision_of


def off_zero(v: Real) -> Real:
    wp = precision_of(v)
    value = v
    if abs(v) < 1e-30:
        value = wp(1e-30)
    return value
