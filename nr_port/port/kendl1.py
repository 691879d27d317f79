"""Kendall's tau for paired data, by visiting every pair (section 14.6)."""

from nr_port._support.types import Real, Vector
from nr_port.port.precision import precision_of
from nr_port.port.tau_test import tau_test


def kendl1(x: Vector, y: Vector) -> tuple[Real, Real, Real]:
    wp = precision_of(x)
    n = len(x)
    score = 0
    untied_x = 0
    untied_y = 0
    for i in range(n - 1):
        for j in range(i + 1, n):
            dx = x[i] - x[j]
            dy = y[i] - y[j]
            agreement = dx * dy
            if agreement == 0.0:
                # A tie, or a product that underflowed.
                if dx != 0.0:
                    untied_x = untied_x + 1
                if dy != 0.0:
                    untied_y = untied_y + 1
            else:
                untied_x = untied_x + 1
                untied_y = untied_y + 1
                if agreement > 0.0:
                    score = score + 1
                else:
                    score = score - 1
    tau, z, prob = tau_test(wp(score), wp(untied_x), wp(untied_y), wp(n))
    return tau, z, prob
