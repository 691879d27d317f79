"""The book's routines in Python. They give the book's results bit for bit, faults included.

Each module here mirrors the file of the same name in fortran_ref/. The modules are there to be
read. To run a routine, call the function of the same name, which checks its arguments.
"""

from typing import TYPE_CHECKING

from nr_port._book.faithful import public_functions
from nr_port._book.routines import ROUTINES
from nr_port.port._kernels import call_kernel as call_kernel

if TYPE_CHECKING:
    from nr_port._book.descriptions import *  # noqa: F403
else:
    globals().update(public_functions(call_kernel, __name__))
    __all__ = sorted(ROUTINES)
