"""The entropy, in nats, of counts that add up to a total (section 14.4)."""

from nr_port._support.types import Real, Vector
from nr_port.port.precision import log, precision_of


def entropy(counts: Vector, total: Real) -> Real:
    wp = precision_of(total)
    n = len(counts)
    h = wp(0.0)
    for i in range(n):
        if counts[i] != 0.0:
            share = counts[i] / total
            h = h - share * log(share)
    return h
