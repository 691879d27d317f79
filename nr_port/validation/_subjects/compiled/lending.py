"""Lends our routines to a copy of the book's code that lacks a helper.

The copy is linked with a stub of the helper's name. The stub puts its reals in one array of
the widest type, in Fortran 77's order and with a last place for a function's value, and calls
`_lend`.
"""

import ctypes
import os
import warnings
from typing import Any

import numpy as np

from nr_port import fortran
from nr_port._book.routines import ROUTINES
from nr_port._book.status import OK
from nr_port.fortran import call_reference
from nr_port.port import call_kernel
from nr_port.results import PauseWarning
from nr_port.validation._subjects.compiled.accurate_helpers import accurate_outputs
from nr_port.validation._subjects.compiled.interfaces import Role, arguments_of

# A helper comes before those that call it.
LENDABLE = (
    "gammln", "betacf", "betai", "gammq", "erfcc", "probks",
    "sort", "sort2", "crank", "quadct", "quadvl", "pearsn",
)  # fmt: skip
# The C edition's nrerror, vector and so on, which are lent together.
UTILITIES = "nrutil"
# This variable of the environment is "accurate" if the book's own helpers are not wanted.
LENT_KIND = "NR_PORT_LENT_KIND"
# The type of that array. On Windows, NumPy's long double is narrower than the compiler's.
WIDEST = "long double" if np.dtype(np.longdouble).itemsize > 8 else "double"
# The variable in which a library keeps the address of `_lend`.
LENDER = "nr_port_lender"
# What this process has lent so far. It holds one subject.
lent: set[str] = set()


def helper_arguments(name: str) -> dict[str, Role]:
    return {"n": "length", "a": "vector"} if name == "sort" else arguments_of(name)


def gives_a_value(name: str) -> bool:
    return name != "sort" and ROUTINES[name].result is None


def is_rewritten(name: str) -> bool:
    """Whether the helper changes its arrays."""
    return name == "sort" or bool(ROUTINES[name].rewrites)


def places(name: str) -> dict[str, str]:
    """Where each real starts in the array, as an expression in n for Fortran and C alike."""
    starts, vectors, numbers = {}, 0, 0
    for argument, role in (helper_arguments(name) | {"value": "output"}).items():
        if role != "length":
            starts[argument] = f"{vectors} * n + {numbers}"
            vectors, numbers = vectors + (role == "vector"), numbers + (role != "vector")
    return starts


def _lend(index: int, real_bytes: int, n: int, address: Any) -> None:
    name = LENDABLE[index]
    lent.add(name)
    roles = helper_arguments(name) | {"value": "output"}
    sizes = {each: n if role == "vector" else 1 for each, role in roles.items() if role != "length"}
    size = sum(sizes.values()) * np.dtype(np.longdouble).itemsize
    whole = np.frombuffer(memoryview((ctypes.c_char * size).from_address(address)), np.longdouble)
    views = dict(zip(sizes, np.split(whole, np.cumsum(list(sizes.values()))), strict=False))
    if name == "sort":
        views["a"].sort()
        return
    routine = ROUTINES[name]
    arguments = [views[k] if roles[k] == "vector" else views[k][0] for k in routine.arguments]
    with np.errstate(all="ignore"):
        outputs = None
        if os.environ.get(LENT_KIND) == "accurate":
            outputs = accurate_outputs(name, arguments)
        outputs = outputs or _books_outputs(name, arguments, real_bytes)
    for output, value in zip(routine.outputs, outputs, strict=True):
        views[output][:] = value


def _books_outputs(name: str, arguments: list[Any], real_bytes: int) -> list[Any]:
    """The input checks are left out, as the book's helper has none."""
    routine = ROUTINES[name]
    arguments = [each.astype(np.float32 if real_bytes == 4 else np.float64) for each in arguments]
    backend = call_reference if fortran.available() else call_kernel
    scalars, status = backend(name, routine, arguments)
    if status != OK:
        warnings.warn(f"the book's {name} pauses here", PauseWarning, stacklevel=1)
    return [*arguments[: routine.rewrites], *scalars]


_INTEGER = ctypes.c_int
_CALLBACK = ctypes.CFUNCTYPE(None, _INTEGER, _INTEGER, _INTEGER, ctypes.c_void_p)(_lend)


def connect(library: ctypes.CDLL) -> None:
    if hasattr(library, LENDER):
        ctypes.c_void_p.in_dll(library, LENDER).value = ctypes.cast(
            _CALLBACK, ctypes.c_void_p
        ).value
