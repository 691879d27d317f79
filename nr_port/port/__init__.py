"""The book's routines in Python: faithful to its bits, and so to its faults.

Each module here is the twin of the file of the same name in fortran_ref/. The modules are
for reading; the public interface is the functions of the same names, which check their arguments.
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
