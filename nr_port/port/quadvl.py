"""The example model: quadrant shares of the uniform distribution on (-1, 1)^2 (section 14.7)."""

from nr_port._support.types import Real
from nr_port.port.precision import precision_of


def quadvl(x: Real, y: Real) -> tuple[Real, Real, Real, Real]:
    wp = precision_of(x)
    right = min(max(1.0 - x, wp(0.0)), wp(2.0))
    above = min(max(1.0 - y, wp(0.0)), wp(2.0))
    left = min(max(x + 1.0, wp(0.0)), wp(2.0))
    below = min(max(y + 1.0, wp(0.0)), wp(2.0))
    fa = 0.25 * right * above
    fb = 0.25 * above * left
    fc = 0.25 * left * below
    fd = 0.25 * below * right
    return fa, fb, fc, fd
