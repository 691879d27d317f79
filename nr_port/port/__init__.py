"""The book's routines in Python: faithful to its bits, and so to its faults.

Each module here is the twin of the file of the same name in fortran_ref/. The modules are
for reading; the public interface is the functions below, which check their arguments.
"""

from nr_port.port._routines import (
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
