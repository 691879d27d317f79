"""The true values that the book's routines aim at, for the numbers exactly as passed.

A number may also be text, such as "0.1", which means that decimal and not the nearest double.
Ranks, counts and sums are integers and fractions. Roots and tails come from mpmath, and are
returned only once two precisions agree to `digits` significant digits. An undefined value is
NaN; a value that cannot be confirmed is an `OracleError`.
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
