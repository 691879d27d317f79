"""The complementary error function, from a fitted polynomial (section 6.2)."""

from nr_port._support.types import Real
from nr_port.port.precision import exp, precision_of

FIT = [
    1.00002368, 0.37409196, 0.09678418, -0.18628806, 0.27886807,
    -1.13520398, 1.48851587, -0.82215223, 0.17087277,
]  # fmt: skip


def erfcc(x: Real) -> Real:
    wp = precision_of(x)
    u = abs(x)
    t = 1.0 / (1.0 + 0.5 * u)
    polynomial = wp(0.0)
    for k in range(8, -1, -1):
        polynomial = t * (FIT[k] + polynomial)
    value = t * exp((-(u * u) - 1.26551223) + polynomial)
    if x < 0.0:
        value = 2.0 - value
    return value
