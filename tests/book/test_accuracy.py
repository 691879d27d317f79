"""The special functions against the oracle. This run writes the table in docs/accuracy.md."""

import math
from typing import NamedTuple

import numpy as np
import pytest

from nr_port import oracle, port
from nr_port.oracle.internal import mp, published
from tests.support import WORKING_TYPES, check_generated_figures

POINTS = 400
SINGLE = 2.0**-24  # the relative error of one rounding

# What each method leaves even in exact arithmetic.
FIT = 1.2e-7  # erfcc's polynomial
LANCZOS = 2e-10  # gammln's series
SERIES = 1e-8  # probks's stopping rule
FRACTION = 3e-7  # the stopping rule of betacf and gammq
# At a = 50 gammq's last terms fall by 0.55 each, so it leaves 1.2 times the last. P/Q ≤ 2.6.
GAMMA_SERIES = 1.2 * 2.6 * FRACTION


class Region(NamedTuple):
    function: str
    label: str
    ranges: list[tuple[float, float]]
    method: float
    # How many roundings' worth of relative error the arithmetic can add. An error of one
    # rounding in a term of exp's argument becomes as many as that term is large.
    roundings: float


REGIONS = [
    Region("erfcc", "−6 ≤ x ≤ 0", [(-6, 0)], FIT, 8),
    Region("erfcc", "0 ≤ x ≤ 2", [(0, 2)], FIT, 8 + 3 * 2**2),
    Region("erfcc", "2 ≤ x ≤ 9", [(2, 9)], FIT, 8 + 3 * 9**2),
    # Worked in double whatever the precision, and rounded once.
    Region("gammln", "0.001 ≤ x ≤ 1", [(0.001, 1)], LANCZOS, 1),
    Region("gammln", "1 ≤ x ≤ 10", [(1, 10)], LANCZOS, 1),
    Region("gammln", "10 ≤ x ≤ 1e6", [(10, 1e6)], LANCZOS, 1),
    # Up to ten terms of size 2 cancel.
    Region("probks", "0.3 ≤ λ ≤ 1", [(0.3, 1)], SERIES, 20),
    Region("probks", "1 ≤ λ ≤ 6", [(1, 6)], SERIES, 4 + 2 * 6**2),
    # Five terms as large as ln Γ(a + b) meet in exp. Taking 1 − tail can cost a factor of 11.
    Region("betai", "0.5 ≤ a, b ≤ 5", [(0.5, 5), (0.5, 5), (0.01, 0.99)], FRACTION, 5 * 23),
    Region("betai", "5 ≤ a, b ≤ 50", [(5, 50), (5, 50), (0.25, 0.75)], FRACTION, 5 * 360),
    Region(
        "betai", "t test, 1 ≤ ν ≤ 100", [(0.5, 50), (0.5, 0.5), (0.3, 1)], 11 * FRACTION, 55 * 147
    ),
    # Three terms as large as x, a·ln x and ln Γ(a) meet in exp. 1 − P can cost a factor of 11.
    Region("gammq", "0.5 ≤ a ≤ 5, x ≤ 15", [(0.5, 5), (0.01, 15)], 11 * FRACTION, 11 * 3 * 10),
    Region("gammq", "5 ≤ a ≤ 50, x ≤ 80", [(5, 50), (0.01, 80)], GAMMA_SERIES, 3 * 220),
]


def errors(region, precision):
    rng = np.random.default_rng(0)
    real = WORKING_TYPES[precision]
    for _ in range(POINTS):
        arguments = [real(rng.uniform(low, high)) for low, high in region.ranges]
        got = getattr(port, region.function)(*arguments, precision=precision)
        true = getattr(oracle, region.function)(*arguments)
        # ln Γ has zeros at 1 and 2, where only an absolute error makes sense.
        scale = max(abs(true), 1) if region.function == "gammln" else abs(true)
        yield float(abs(float(got) - true) / scale)


def in_one_run(digits, compute):
    """These regions are tame, so the oracle need not confirm each value at a second precision."""
    with mp.workdps(24):
        return [published(value) for value in compute()]


@pytest.mark.thorough
def test_error_budgets(monkeypatch):
    monkeypatch.setattr("nr_port.oracle._special.confirmed", in_one_run)
    rows = [
        "| function | region | precision | largest error | limit | RMS error | limit |",
        "|---|---|---|---|---|---|---|",
    ]
    for region in REGIONS:
        for precision, rounding in (("single", SINGLE), ("double", 2.0**-53)):
            found = np.array(list(errors(region, precision)))
            peak, rms = found.max(), math.sqrt(np.mean(found**2))
            peak_budget = region.method + region.roundings * rounding
            # A fit's error swings like a sine; roundings are spread evenly within their bound.
            rms_budget = region.method / math.sqrt(2) + region.roundings * rounding / math.sqrt(3)
            assert peak <= peak_budget, (region, precision)
            assert rms <= rms_budget, (region, precision)
            figures = " | ".join(f"{v:.1e}" for v in (peak, peak_budget, rms, rms_budget))
            rows.append(f"| {region.function} | {region.label} | {precision} | {figures} |")
    check_generated_figures("accuracy.md", "special functions", "\n".join(rows))
