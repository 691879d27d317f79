"""The logarithm of the gamma function, by Lanczos's series (section 6.1)."""

from nr_port._support.types import Real
from nr_port.port.precision import dp, log, precision_of

LANCZOS = [
    76.18009172947146, -86.50532032941677, 24.01409824083091,
    -1.231739572450155, 0.001208650973866179, -0.000005395239384953,
]  # fmt: skip
ROOT_TWO_PI = 2.5066282746310005


def gammln(x: Real) -> Real:
    wp = precision_of(x)
    # Worked in binary64 whatever the working precision, and rounded once.
    wide_x = dp(x)
    series = dp(1.000000000190015)
    divisor = wide_x
    for k in range(6):
        divisor = divisor + 1.0
        series = series + LANCZOS[k] / divisor
    shifted = wide_x + 5.5
    leading = (wide_x + 0.5) * log(shifted) - shifted
    value = wp(leading + log(ROOT_TWO_PI * series / wide_x))
    return value
