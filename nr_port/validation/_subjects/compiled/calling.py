"""Calls a routine in a shared library, by Fortran 77's argument list.

A generated wrapper takes that list in double precision, whatever lies behind it.
"""

import ctypes
import os
import tempfile
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._book.routines import ROUTINES
from nr_port.validation._subjects.compiled import lending
from nr_port.validation._subjects.compiled.interfaces import arguments_of, extents, is_function

# The C++ wrappers set this variable when they catch an exception.
THREW = "nr_port_threw"
# The wrapper of a statistic defines this variable if the function gives a p-value.
GIVES_P = "nr_port_gives_p"


def wrapper_name(target: str) -> str:
    return f"nr_port_{target}"


def compiled_loader(path: str, target: str) -> Callable[[str], Callable[..., Any]]:
    """Returns a function from a precision to the function to call."""
    library = ctypes.CDLL(path)
    lending.connect(library)
    if not hasattr(library, wrapper_name(target)):
        entry = library[f"{target}_"]
        return lambda precision: partial(_call, entry, target, working_type(precision))
    function = partial(_call, library[wrapper_name(target)], target, np.float64)
    if hasattr(library, THREW):
        function = partial(_raising, function, ctypes.c_int.in_dll(library, THREW))
    if target not in ROUTINES:
        function = partial(_of_a_statistic, function, target, hasattr(library, GIVES_P))
    return lambda _: function


def _of_a_statistic(
    function: Callable[..., Any], target: str, gives_p: bool, x: Any, y: Any
) -> Any:
    columns = [*x.reshape(-1, 2).T, *y.reshape(-1, 2).T] if target == "ks2d" else [x, y]
    statistic, p = function(*columns)
    return (statistic, p) if gives_p else statistic


def _call(entry: Any, target: str, real: Any, *arguments: Any) -> Any:
    roles, routine = arguments_of(target), ROUTINES.get(target)
    names = routine.arguments if routine else [k for k in roles if roles[k] == "vector"]
    given = dict(zip(names, arguments, strict=True))
    values: dict[str, Any] = given | _lengths(target, given)
    if "leading" in roles:
        # The table is the corner of a larger array, as the argument list allows.
        values["table"] = np.pad(given["table"], ((0, 2), (0, 1)), constant_values=99)
        values["leading"], values["second"] = values["table"].shape
    c_real = np.ctypeslib.as_ctypes_type(real)
    arrays, passed = {}, []
    for name, role in roles.items():
        if role in ("model", "cdf"):
            passed.append(_callback(role, given[name], c_real))
            continue
        blank = np.zeros(values.get("n", 0)) if role == "vector" else np.nan
        is_whole = role in ("length", "counts")
        arrays[name] = _stored(values.get(name, blank), np.int32 if is_whole else real)
        passed.append(arrays[name].ctypes.data_as(ctypes.c_void_p))

    entry.restype = c_real if is_function(target) else None
    value = entry(*passed)
    if routine is None:
        _pass_on_changes(given, arrays)
        return value, arrays["pvalue"][0]
    if is_function(target):
        return value
    return [arrays[name] if name in given else arrays[name][0] for name in routine.outputs]


def _lengths(target: str, given: dict[str, Any]) -> dict[str, int]:
    return {
        length: size
        for name, value in given.items()
        if np.ndim(value)
        for length, size in zip(extents(target, name), np.shape(value), strict=True)
    }


def _stored(values: Any, dtype: Any) -> Any:
    """In column order, with room to spare in case a library has the other precision."""
    flat = np.ravel(values, "F")
    return np.concatenate([flat, np.zeros(len(flat))]).astype(dtype)[: len(flat)]


def _pass_on_changes(given: dict[str, Any], arrays: dict[str, Any]) -> None:
    """A statistic must not change its inputs, and the copies would hide that it did."""
    for name, original in given.items():
        if not np.array_equal(original.astype(float), arrays[name], equal_nan=True):
            original[:] = arrays[name]


def _callback(role: str, function: Callable[..., Any], c_real: Any) -> Any:
    def model(x: Any, y: Any, *places: Any) -> None:
        for place, share in zip(places, function(x[0], y[0]), strict=True):
            place[0] = share

    pointer = ctypes.POINTER(c_real)
    if role == "cdf":
        return ctypes.CFUNCTYPE(c_real, pointer)(lambda x: float(function(x[0])))
    return ctypes.CFUNCTYPE(None, *[pointer] * 6)(model)


def _raising(function: Callable[..., Any], threw: ctypes.c_int, *arguments: Any) -> Any:
    """The third edition prints why it refuses, and then throws."""
    threw.value = 0
    with tempfile.TemporaryFile() as caught:
        output = os.dup(1)
        os.dup2(caught.fileno(), 1)
        try:
            result = function(*arguments)
        finally:
            os.dup2(output, 1)
            os.close(output)
        caught.seek(0)
        printed = caught.read()
    if threw.value:
        raise RuntimeError(printed.decode(errors="replace") or "a C++ exception")
    return result
