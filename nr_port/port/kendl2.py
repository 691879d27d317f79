"""Kendall's tau for a table of counts, whose cells come row by row (section 14.6)."""

from nr_port._support.types import Real, Vector
from nr_port.port.precision import precision_of
from nr_port.port.tau_test import tau_test


def kendl2(cells: Vector, columns: int) -> tuple[Real, Real, Real]:
    wp = precision_of(cells)
    n = len(cells)
    score = wp(0.0)
    untied_x = wp(0.0)
    untied_y = wp(0.0)
    points = cells[n - 1]
    for i in range(n - 1):
        points = points + cells[i]
        for j in range(i + 1, n):
            weight = cells[i] * cells[j]
            # Cell j comes later, so row_step is never negative.
            row_step = j // columns - i // columns
            column_step = j % columns - i % columns
            if row_step != 0:
                untied_x = untied_x + weight
            if column_step != 0:
                untied_y = untied_y + weight
            if row_step > 0 and column_step > 0:
                score = score + weight
            elif row_step > 0 and column_step < 0:
                score = score - weight
    tau, z, prob = tau_test(score, untied_x, untied_y, points)
    return tau, z, prob
