"""Numerical Recipes' correlation and two-dimensional Kolmogorov-Smirnov routines.

The functions here and in `nr_port.fortran` are faithful: they give the book's bits, faults
included. `nr_port.oracle` and `nr_port.stats` are right.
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
from nr_port.results import PauseWarning

__version__ = "0.1.0"

__all__ = [
    "PauseWarning",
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
