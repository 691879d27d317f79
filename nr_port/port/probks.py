"""The upper tail of Kolmogorov's distribution (section 14.3)."""

from nr_port._support.types import Real
from nr_port.port.precision import exp, precision_of


def probks(lam: Real) -> Real:
    wp = precision_of(lam)
    # The series is too slow only for small lam, where the tail is 1.
    value = wp(1.0)
    rate = -2.0 * (lam * lam)
    signed_two = wp(2.0)
    total = wp(0.0)
    previous = wp(0.0)
    for j in range(1, 101):
        term = signed_two * exp(rate * (j * j))
        total = total + term
        if abs(term) <= 0.001 * previous or abs(term) <= 1e-8 * total:
            value = total
            break
        signed_two = -signed_two
        previous = abs(term)
    return value
