"""The true values that the book's routines aim at, for the numbers exactly as passed.

Ranks, counts and sums are integers and fractions. Roots and tails come from mpmath, and are
returned only once two precisions agree to `digits` significant digits. An undefined value is
NaN; a value that cannot be confirmed is an `OracleError`.
"""

from nr_port.oracle._confirm import OracleError
from nr_port.oracle._correlation import crank, kendl1, kendl2, pearsn, sort2, spear
from nr_port.oracle._ks2d import ks2d1s, ks2d2s, quadct, quadvl
from nr_port.oracle._special import betacf, betai, erfcc, gammln, probks

__all__ = [
    "OracleError",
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
