"""The book's routines from our compiled Fortran reference: the port's calls and the port's bits."""

from nr_port.fortran._library import FortranUnavailableError, available
from nr_port.fortran._routines import (
    betacf,
    betai,
    crank,
    erfcc,
    gammln,
    kendl1,
    kendl2,
    ks2d1s,
    ks2d2s,
    pearsn,
    probks,
    quadct,
    quadvl,
    sort2,
    spear,
)

__all__ = [
    "FortranUnavailableError",
    "available",
    "betacf",
    "betai",
    "crank",
    "erfcc",
    "gammln",
    "kendl1",
    "kendl2",
    "ks2d1s",
    "ks2d2s",
    "pearsn",
    "probks",
    "quadct",
    "quadvl",
    "sort2",
    "spear",
]
