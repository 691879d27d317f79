"""The ends of a confidence interval for Pearson's r."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from nr_port._variants.conventions.convention import Convention
from nr_port._variants.rounding import slack
from nr_port._variants.shapes import Paired
from nr_port._variants.tolerance import Expected, near
from nr_port.oracle.internal import mp


def fisher_end(
    truth: Paired,
    direction: int,
    *,
    is_sided: bool = True,
    is_unbiased: bool = False,
    z: Any = None,
) -> Expected | None:
    """tanh(atanh r ± z/√(n − 3)). A one-sided test's interval may be open on its other side."""
    if truth.n <= 3:
        return near(direction, 0)
    level, r = truth.options["confidence_level"], truth.coefficient
    is_sided = is_sided and truth.side != "two-sided"
    if is_sided and direction == (1 if truth.side == "greater" else -1):
        return near(direction, 0)
    with mp.workdps(25):
        z = z or mp.sqrt(2) * mp.erfinv(2 * mp.mpf(level) - 1 if is_sided else level)
        centre = mp.atanh(r) - is_unbiased * r / (2 * (truth.n - 1))
        end = mp.tanh(centre + direction * z / mp.sqrt(truth.n - 3))
        # The slope of the end in r, and six digits for a fitted normal quantile.
        return near(
            end, float((1 - end**2) * (2 * slack(truth) / (1 - r**2) + 1e-7)) + slack(truth)
        )


class Interval(NamedTuple):
    """A way to find an interval, whose formula gives the end in a direction of −1 or 1."""

    name: str
    end: Callable[[Paired, int], Expected | None]

    def convention(self, direction: int) -> Convention:
        return Convention(self.name, lambda truth: self.end(truth, direction))


FISHERS = Interval("an interval from Fisher's z", fisher_end)
UNBIASED = Interval(
    "an interval from Fisher's z, less its bias", partial(fisher_end, is_unbiased=True)
)
INTERVALS = [
    FISHERS,
    UNBIASED,
    Interval("a two-sided interval beside a one-sided p", partial(fisher_end, is_sided=False)),
]
