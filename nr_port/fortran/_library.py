"""Loads the compiled reference and calls its bind(c) layer, fortran_ref/c_interface.f90."""

import ctypes
from functools import cache
from importlib import resources
from typing import Any

import numpy as np

from nr_port._book.faithful import Callback
from nr_port._book.inputs import precision_name
from nr_port._book.routines import Routine
from nr_port._book.status import OK
from nr_port._support.install import how_to_build, why_not_built
from nr_port._support.types import Real


class FortranUnavailableError(ImportError):
    """The Fortran reference was not built, or cannot be loaded. The message says what to do."""


@cache
def load(precision: str) -> ctypes.CDLL:
    file = resources.files("nr_port.fortran") / f"reference-{precision}.so"
    if not file.is_file():
        cause = why_not_built("gfortran")
        raise FortranUnavailableError(f"The Fortran reference is missing: {cause}")
    try:
        return ctypes.CDLL(str(file))
    except OSError as error:
        message = f"The Fortran reference cannot be loaded ({error}). {how_to_build('gfortran')}"
        raise FortranUnavailableError(message) from error


def available() -> bool:
    """Whether the compiled reference can be used. If not, calling a routine says why."""
    try:
        load("single")
        load("double")
    except FortranUnavailableError:
        return False
    return True


def call_reference(routine: Routine, arguments: list[Any]) -> tuple[list[Real], int]:
    real = arguments[0].dtype.type
    entry = load(precision_name(real))[f"nr_{routine.name}"]
    entry.restype = None

    names = list(routine.arguments)
    lengths = [len(arguments[names.index(sample[0])]) for sample in routine.samples]
    if "table" in names:
        lengths = [len(arguments[0])]
    outputs = np.zeros(len(routine.outputs) - routine.rewrites, real)
    status = ctypes.c_int(OK)

    passed = [_by_reference(value, real) for value in (*arguments, *lengths)]
    if outputs.size:
        passed.append(_by_reference(outputs, real))
    if routine.has_status:
        passed.append(ctypes.byref(status))
    entry(*passed)
    return list(outputs), status.value


def _by_reference(value: Any, real: type[Real]) -> Any:
    if isinstance(value, Callback):
        return _callback(value, real)
    if isinstance(value, int):
        return ctypes.byref(ctypes.c_int(value))
    # The pointer keeps its array alive.
    return np.asarray(value).ctypes.data_as(ctypes.c_void_p)


def _callback(callback: Callback, real: type[Real]) -> Any:
    def answer(point: Any, size: int, outputs: Any, status: Any) -> None:
        *shares, outcome = callback.shares(*map(real, point[:size]))
        for index, share in enumerate(shares):
            outputs[index] = share
        status[0] = outcome

    reals, integer = ctypes.POINTER(np.ctypeslib.as_ctypes_type(real)), ctypes.c_int
    return ctypes.CFUNCTYPE(None, reals, integer, reals, ctypes.POINTER(integer))(answer)
