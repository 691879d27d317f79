"""Kendall's tau and its significance, from the counts of pairs (equations 14.6.8, 14.6.9)."""

from nr_port._support.types import Real
from nr_port.port.normal_tail import normal_tail
from nr_port.port.precision import sqrt


def tau_test(score: Real, untied_x: Real, untied_y: Real, points: Real) -> tuple[Real, Real, Real]:
    tau = score / sqrt(untied_x * untied_y)  # (14.6.8)
    # The book's variance ignores ties.
    variance = (4.0 * points + 10.0) / (9.0 * points * (points - 1.0))  # (14.6.9)
    z = tau / sqrt(variance)
    prob = normal_tail(z)
    return tau, z, prob
