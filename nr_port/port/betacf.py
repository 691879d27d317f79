"""The incomplete beta function's continued fraction, by Lentz's method (section 6.4)."""

from nr_port._book.status import NOT_CONVERGED, OK
from nr_port._support.types import Real
from nr_port.port.off_zero import off_zero
from nr_port.port.precision import precision_of


def betacf(a: Real, b: Real, x: Real) -> tuple[Real, int]:
    wp = precision_of(x)
    # upper and lower are the ratios of successive numerators and denominators.
    upper = wp(1.0)
    lower = 1.0 / off_zero(1.0 - (a + b) * x / (a + 1.0))
    value = lower
    status = NOT_CONVERGED
    for m in range(1, 101):
        even = m * (b - m) * x / (((a - 1.0) + 2 * m) * (a + 2 * m))
        lower = 1.0 / off_zero(1.0 + even * lower)
        upper = off_zero(1.0 + even / upper)
        value = (value * lower) * upper
        odd = -(a + m) * ((a + b) + m) * x / ((a + 2 * m) * ((a + 1.0) + 2 * m))
        lower = 1.0 / off_zero(1.0 + odd * lower)
        upper = off_zero(1.0 + odd / upper)
        change = lower * upper
        value = value * change
        if abs(change - 1.0) < 3e-7:
            status = OK
            break
    return value, status
