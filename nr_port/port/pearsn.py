"""Pearson's r, its two-sided p and Fisher's z (section 14.5)."""

from nr_port._support.types import Real, Vector
from nr_port.port.precision import log, precision_of, sqrt
from nr_port.port.student_tail import student_tail

# Keeps a perfect correlation from dividing by zero. It also swamps tiny data.
GUARD = 1e-20


def pearsn(x: Vector, y: Vector) -> tuple[Real, Real, Real, int]:
    wp = precision_of(x)
    n = len(x)
    sum_x = wp(0.0)
    sum_y = wp(0.0)
    for i in range(n):
        sum_x = sum_x + x[i]
        sum_y = sum_y + y[i]
    mean_x = sum_x / n
    mean_y = sum_y / n

    sxx = wp(0.0)
    syy = wp(0.0)
    sxy = wp(0.0)
    for i in range(n):
        dx = x[i] - mean_x
        dy = y[i] - mean_y
        sxx = sxx + dx * dx
        syy = syy + dy * dy
        sxy = sxy + dx * dy
    r = sxy / (sqrt(sxx * syy) + GUARD)  # (14.5.1)

    plus = (1.0 + r) + GUARD
    minus = (1.0 - r) + GUARD
    z = 0.5 * log(plus / minus)  # (14.5.6)
    freedom = wp(n - 2)
    t = r * sqrt(freedom / (minus * plus))  # (14.5.5)
    prob, status = student_tail(t, freedom)
    return r, prob, z, status
