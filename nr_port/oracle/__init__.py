"""The true values of the quantities that the book's routines are meant to compute.

Each routine takes the same data as its namesake in `nr_port`, and returns the same outputs as
mpmath numbers. Where the book's p-value is a statistical approximation, the oracle gives the true
value of that approximation, and not an exact p-value.

Numbers are taken exactly as they are passed. A number may also be given as text: "0.1" means
exactly one tenth, whereas 0.1 means the nearest double. Ranks, counts and sums are computed
exactly. Roots and tail probabilities come from mpmath, and are returned only when calculations at
two precisions agree to `digits` significant digits. An undefined value is NaN. A value that cannot
be confirmed raises `OracleError`.
"""

# ruff: noqa: F403

from typing import TYPE_CHECKING

from nr_port._book.routines import ROUTINES
from nr_port._support.guessed_names import missing_function as _missing_function
from nr_port.oracle._confirm import OracleError as OracleError
from nr_port.oracle._correlation import *
from nr_port.oracle._ks1d import *
from nr_port.oracle._ks2d import *
from nr_port.oracle._special import *
from nr_port.oracle._tables import *

if not TYPE_CHECKING:
    __all__ = ["OracleError", *sorted(ROUTINES)]

    def __getattr__(name):
        return _missing_function(__name__, name)
