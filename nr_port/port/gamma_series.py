"""The lower incomplete gamma function's series, less its front factor (section 6.2)."""

from nr_port._book.status import GAMMA_NOT_CONVERGED, OK
from nr_port._support.types import Real


def gamma_series(a: Real, x: Real) -> tuple[Real, int]:
    divisor = a
    term = 1.0 / a
    total = term
    status = GAMMA_NOT_CONVERGED
    for m in range(1, 101):  # noqa: B007
        divisor = divisor + 1.0
        term = term * x / divisor
        total = total + term
        if abs(term) < abs(total) * 3e-7:
            status = OK
            break
    return total, status
