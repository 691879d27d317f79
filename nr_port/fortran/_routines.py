"""The compiled reference's public functions, with the port's signatures."""

from nr_port._book import routines as book
from nr_port._book.faithful import run
from nr_port._support.types import Model, Number, Numbers, Precision, Real, Vector
from nr_port.fortran._library import call_reference
from nr_port.results import (
    CrankResult,
    KendallResult,
    Ks2d1sResult,
    Ks2d2sResult,
    PearsnResult,
    Shares,
    Sort2Result,
    SpearResult,
)


def pearsn(x: Numbers, y: Numbers, *, precision: Precision = "single") -> PearsnResult[Real]:
    """`nr_port.pearsn`, compiled."""
    return run(call_reference, book.PEARSN, precision, x, y)


def spear(x: Numbers, y: Numbers, *, precision: Precision = "single") -> SpearResult[Real]:
    """`nr_port.spear`, compiled."""
    return run(call_reference, book.SPEAR, precision, x, y)


def crank(w: Numbers, *, precision: Precision = "single") -> CrankResult[Vector, Real]:
    """`nr_port.crank`, compiled."""
    return run(call_reference, book.CRANK, precision, w)


def sort2(a: Numbers, b: Numbers, *, precision: Precision = "single") -> Sort2Result[Vector]:
    """`nr_port.sort2`, compiled."""
    return run(call_reference, book.SORT2, precision, a, b)


def kendl1(x: Numbers, y: Numbers, *, precision: Precision = "single") -> KendallResult[Real]:
    """`nr_port.kendl1`, compiled."""
    return run(call_reference, book.KENDL1, precision, x, y)


def kendl2(table: Numbers, *, precision: Precision = "single") -> KendallResult[Real]:
    """`nr_port.kendl2`, compiled."""
    return run(call_reference, book.KENDL2, precision, table)


def quadct(
    x: Number, y: Number, xx: Numbers, yy: Numbers, *, precision: Precision = "single"
) -> Shares[Real]:
    """`nr_port.quadct`, compiled."""
    return run(call_reference, book.QUADCT, precision, x, y, xx, yy)


def quadvl(x: Number, y: Number, *, precision: Precision = "single") -> Shares[Real]:
    """`nr_port.quadvl`, compiled."""
    return run(call_reference, book.QUADVL, precision, x, y)


def ks2d1s(
    x: Numbers, y: Numbers, model: Model, *, precision: Precision = "single"
) -> Ks2d1sResult[Real]:
    """`nr_port.ks2d1s`, compiled."""
    return run(call_reference, book.KS2D1S, precision, x, y, model)


def ks2d2s(
    x1: Numbers, y1: Numbers, x2: Numbers, y2: Numbers, *, precision: Precision = "single"
) -> Ks2d2sResult[Real]:
    """`nr_port.ks2d2s`, compiled."""
    return run(call_reference, book.KS2D2S, precision, x1, y1, x2, y2)


def betai(a: Number, b: Number, x: Number, *, precision: Precision = "single") -> Real:
    """`nr_port.betai`, compiled."""
    return run(call_reference, book.BETAI, precision, a, b, x)


def betacf(a: Number, b: Number, x: Number, *, precision: Precision = "single") -> Real:
    """`nr_port.betacf`, compiled."""
    return run(call_reference, book.BETACF, precision, a, b, x)


def gammln(x: Number, *, precision: Precision = "single") -> Real:
    """`nr_port.gammln`, compiled."""
    return run(call_reference, book.GAMMLN, precision, x)


def erfcc(x: Number, *, precision: Precision = "single") -> Real:
    """`nr_port.erfcc`, compiled."""
    return run(call_reference, book.ERFCC, precision, x)


def probks(lam: Number, *, precision: Precision = "single") -> Real:
    """`nr_port.probks`, compiled."""
    return run(call_reference, book.PROBKS, precision, lam)
