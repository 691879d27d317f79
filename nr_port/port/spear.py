"""Spearman's rank correlation, and the sum of squared rank differences (section 14.6)."""

from nr_port._book.status import OK
from nr_port._support.types import Real, Vector
from nr_port.port.crank import crank
from nr_port.port.normal_tail import normal_tail
from nr_port.port.precision import precision_of, sqrt
from nr_port.port.sort2 import sort2
from nr_port.port.student_tail import student_tail


def spear(x: Vector, y: Vector) -> tuple[Real, Real, Real, Real, Real, int]:
    wp = precision_of(x)
    n = len(x)
    rank_x = x.copy()
    rank_y = y.copy()
    sort2(rank_x, rank_y)
    ties_x = crank(rank_x)
    sort2(rank_y, rank_x)
    ties_y = crank(rank_y)
    d = wp(0.0)
    for i in range(n):
        gap = rank_x[i] - rank_y[i]
        d = d + gap * gap

    points = wp(n)
    cubic = (points * points) * points - points
    tie_shift = (ties_x + ties_y) / 12.0
    tie_scale = (1.0 - ties_x / cubic) * (1.0 - ties_y / cubic)
    variance = (points - 1.0) * (points * points) * ((points + 1.0) * (points + 1.0))
    variance = (variance / 36.0) * tie_scale  # (14.6.7)
    zd = (d - (cubic / 6.0 - tie_shift)) / sqrt(variance)  # (14.6.6)
    probd = normal_tail(zd)

    rs = (1.0 - (6.0 / cubic) * (d + tie_shift)) / sqrt(tie_scale)  # (14.6.5)
    unexplained = (1.0 + rs) * (1.0 - rs)
    if unexplained > 0.0:
        t = rs * sqrt((points - 2.0) / unexplained)  # (14.6.2)
        probrs, status = student_tail(t, points - 2.0)
    else:
        # Meant for a perfect correlation, but an undefined rs lands here too.
        probrs = wp(0.0)
        status = OK
    return d, zd, probd, rs, probrs, status
