"""The two-dimensional K-S test of one sample against a model (section 14.7)."""

from nr_port._book.faithful import Callback
from nr_port._book.status import OK
from nr_port._support.types import Real, Vector
from nr_port.port.ks2d_tail import ks2d_tail
from nr_port.port.pearsn import pearsn
from nr_port.port.precision import precision_of, sqrt
from nr_port.port.quadct import quadct


def ks2d1s(x: Vector, y: Vector, model: Callback) -> tuple[Real, Real, int]:
    wp = precision_of(x)
    n = len(x)
    d1 = wp(0.0)
    prob = wp(0.0)
    for i in range(n):
        ma, mb, mc, md, status = model.shares(x[i], y[i])
        if status != OK:
            return d1, prob, status
        fa, fb, fc, fd = quadct(x[i], y[i], x, y)
        d1 = max(d1, abs(fa - ma), abs(fb - mb), abs(fc - mc), abs(fd - md))
    r, unused_prob, unused_z, status = pearsn(x, y)
    prob = ks2d_tail(d1, sqrt(wp(n)), r * r)
    return d1, prob, status
