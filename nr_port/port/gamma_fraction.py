"""The upper incomplete gamma function's continued fraction, by Lentz's method (section 6.2)."""

from nr_port._book.status import GAMMA_NOT_CONVERGED, OK
from nr_port._support.types import Real
from nr_port.port.off_zero import off_zero
from nr_port.port.precision import precision_of


def gamma_fraction(a: Real, x: Real) -> tuple[Real, int]:
    wp = precision_of(x)
    denominator = (x + 1.0) - a
    # upper and lower are the ratios of successive convergents' two parts.
    upper = 1.0 / wp(1e-30)
    lower = 1.0 / denominator
    value = lower
    status = GAMMA_NOT_CONVERGED
    for m in range(1, 101):
        numerator = -(m * (m - a))
        denominator = denominator + 2.0
        lower = 1.0 / off_zero(numerator * lower + denominator)
        upper = off_zero(denominator + numerator / upper)
        change = lower * upper
        value = value * change
        if abs(change - 1.0) < 3e-7:
            status = OK
            break
    return value, status
