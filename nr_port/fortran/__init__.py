"""The book's routines, from our compiled Fortran.

This module has each routine of `nr_port`, under the same name and with the same arguments. The
results are the same, bit for bit, but they come much faster.
"""

from typing import TYPE_CHECKING

from nr_port._book.faithful import public_functions
from nr_port._book.routines import ROUTINES
from nr_port._support.guessed_names import missing_function as _missing_function
from nr_port.fortran._library import FortranUnavailableError as FortranUnavailableError
from nr_port.fortran._library import available as available
from nr_port.fortran._library import call_reference as call_reference

if TYPE_CHECKING:
    from nr_port._book.descriptions import *  # noqa: F403
else:
    globals().update(public_functions(call_reference, __name__))
    __all__ = sorted(["FortranUnavailableError", "available", *ROUTINES])

    def __getattr__(name):
        return _missing_function(__name__, name)
