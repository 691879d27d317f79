"""The upper regularised incomplete gamma function (section 6.2)."""

from nr_port._book.status import GAMMA_OUT_OF_RANGE, OK
from nr_port._support.types import Real
from nr_port.port.gamma_fraction import gamma_fraction
from nr_port.port.gamma_series import gamma_series
from nr_port.port.gammln import gammln
from nr_port.port.precision import exp, log, precision_of


def gammq(a: Real, x: Real) -> tuple[Real, int]:
    wp = precision_of(x)
    if x <= 0.0:
        value = wp(1.0)
        status = OK
    else:
        front = exp((-x + a * log(x)) - gammln(a))
        # Each method converges fast on its own side of a + 1.
        if x < a + 1.0:
            series, status = gamma_series(a, x)
            value = 1.0 - series * front
        else:
            continued, status = gamma_fraction(a, x)
            value = front * continued
    if x < 0.0 or a <= 0.0:
        status = GAMMA_OUT_OF_RANGE
    return value, status
