"""The regularised incomplete beta function (section 6.4)."""

from nr_port._book.status import X_OUT_OF_RANGE
from nr_port._support.types import Real
from nr_port.port.betacf import betacf
from nr_port.port.gammln import gammln
from nr_port.port.precision import exp, log, precision_of


def betai(a: Real, b: Real, x: Real) -> tuple[Real, int]:
    wp = precision_of(x)
    if x == 0.0 or x == 1.0:
        front = wp(0.0)
    else:
        log_scale = gammln(a + b) - gammln(a) - gammln(b)
        front = exp(log_scale + a * log(x) + b * log(1.0 - x))
    # The fraction converges fast only below this point; above it, use the symmetry.
    if x < (a + 1.0) / (a + b + 2.0):
        continued, status = betacf(a, b, x)
        value = front * continued / a
    else:
        continued, status = betacf(b, a, 1.0 - x)
        value = 1.0 - front * continued / b
    if x < 0.0 or x > 1.0:
        status = X_OUT_OF_RANGE
    return value, status
