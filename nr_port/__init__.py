"""Numerical Recipes' correlation, association and Kolmogorov-Smirnov routines.

The functions here and in `nr_port.fortran` are faithful: they give the book's bits, faults
included. `nr_port.oracle` and `nr_port.stats` are right.
"""

from typing import TYPE_CHECKING

from nr_port import port
from nr_port.port import *  # noqa: F403
from nr_port.results import PauseWarning as PauseWarning

__version__ = "0.1.0"

# Type checkers cannot read a computed list, and follow the import above instead.
if not TYPE_CHECKING:
    __all__ = ["PauseWarning", *port.__all__]
