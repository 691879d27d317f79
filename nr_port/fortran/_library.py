"""Loads the compiled reference and calls its bind(c) layer, fortran_ref/c_interface.f90."""

import ctypes
from functools import cache, partial
from importlib import resources
from typing import Any

import numpy as np

from nr_port._book.faithful import Callback
from nr_port._book.inputs import precision_name
from nr_port._book.routines import Routine
from nr_port._book.status import OK
from nr_port._support.install import how_to_build, why_not_built
from nr_port._support.types import Real
from nr_port.fortran._self_test import first_wrong_answer


class FortranUnavailableError(ImportError):
    """The compiled Fortran is missing, cannot be loaded, or failed its check when first loaded.

    The message says what to do about it.
    """


@cache
def _libraries() -> dict[str, ctypes.CDLL] | str:
    """By precision, or else why they cannot be used. A bad build gets no second chance."""
    libraries = {}
    for precision in ("single", "double"):
        file = resources.files("nr_port.fortran") / f"reference-{precision}.so"
        if not file.is_file():
            return f"The Fortran reference is missing: {why_not_built('gfortran')}"
        try:
            libraries[precision] = ctypes.CDLL(str(file))
        except OSError as error:
            return f"The Fortran reference cannot be loaded ({error}). {how_to_build('gfortran')}"
    if wrong := first_wrong_answer(partial(_call, libraries)):
        return (
            f"The Fortran reference is not used, because this build by {_compiler(libraries)} is "
            f"wrong: {wrong}. Build it again without FFLAGS, or with FC naming another compiler."
        )
    return libraries


def _loaded() -> dict[str, ctypes.CDLL]:
    if isinstance(libraries := _libraries(), str):
        raise FortranUnavailableError(libraries)
    return libraries


def available() -> bool:
    """Whether the compiled Fortran can be used.

    If it cannot, calling a routine raises `FortranUnavailableError`, whose message says why.

    >>> available()
    True
    """
    return not isinstance(_libraries(), str)


def compiler() -> str:
    return _compiler(_loaded())


def _compiler(libraries: dict[str, ctypes.CDLL]) -> str:
    name = ctypes.create_string_buffer(100)
    libraries["single"].nr_compiler(name, ctypes.byref(ctypes.c_int(len(name))))
    return name.raw.decode(errors="replace").strip()


def call_reference(kernel: str, routine: Routine, arguments: list[Any]) -> tuple[list[Real], int]:
    return _call(_loaded(), kernel, routine, arguments)


def _call(
    libraries: dict[str, ctypes.CDLL], kernel: str, routine: Routine, arguments: list[Any]
) -> tuple[list[Real], int]:
    real = arguments[0].dtype.type
    entry = libraries[precision_name(real)][f"nr_{kernel}"]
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
