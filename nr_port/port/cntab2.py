"""The entropies and uncertainty coefficients of a table of counts (section 14.4)."""

from nr_port._support.types import Real, Vector
from nr_port.port.entropy import entropy
from nr_port.port.margins import margins

# Keeps a variable that has one value from dividing by zero.
GUARD = 1e-30


def cntab2(cells: Vector, columns: int) -> tuple[Real, Real, Real, Real, Real, Real, Real, Real]:
    row_totals, column_totals, total = margins(cells, columns)
    h = entropy(cells, total)
    hx = entropy(row_totals, total)
    hy = entropy(column_totals, total)
    hygx = h - hx
    hxgy = h - hy
    uygx = (hy - hygx) / (hy + GUARD)  # (14.4.15)
    uxgy = (hx - hxgy) / (hx + GUARD)  # (14.4.16)
    uxy = 2.0 * ((hx + hy) - h) / ((hx + hy) + GUARD)  # (14.4.17)
    return h, hx, hy, hygx, hxgy, uygx, uxgy, uxy
