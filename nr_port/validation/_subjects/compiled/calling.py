"""Calls a Fortran routine that has the book's argument list."""

import ctypes
from collections.abc import Callable
from typing import Any

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._book.routines import ROUTINES

# Inputs and outputs go by the names in nr_port._book.routines. All are passed by reference.
_ARGUMENT_LISTS = {
    "pearsn": "x y n r prob z",
    "spear": "x y n work1 work2 d zd probd rs probrs",
    "crank": "n w s",
    "sort2": "n a b",
    "kendl1": "x y n tau z prob",
    "kendl2": "table rows columns leading second tau z prob",
    "quadct": "x y xx yy n fa fb fc fd",
    "quadvl": "x y fa fb fc fd",
    "ks2d1s": "x y n model d1 prob",
    "ks2d2s": "x1 y1 n1 x2 y2 n2 d prob",
}


def compiled_loader(path: str, target: str) -> Callable[[str], Callable[..., Any]]:
    entry = ctypes.CDLL(path)[f"{target}_"]
    return lambda precision: _function(entry, target, precision)


def _function(entry: Any, name: str, precision: str) -> Callable[..., Any]:
    routine, real = ROUTINES[name], working_type(precision)
    c_real = np.ctypeslib.as_ctypes_type(real)

    def stored(values: Any) -> Any:
        """In column order, with room to spare in case the subject has the other precision."""
        flat = np.ravel(values, "F")
        return np.concatenate([flat, np.zeros(len(flat))]).astype(real)[: len(flat)]

    def call(*arguments: Any) -> Any:
        given = dict(zip(routine.arguments, arguments, strict=True))
        lengths = [len(given[sample[0]]) for sample in routine.samples]
        sizes = dict(zip(["n1", "n2"] if len(lengths) == 2 else ["n"], lengths, strict=False))
        if "table" in given:
            # The table is the corner of a larger array, as the argument list allows.
            rows, columns = given["table"].shape
            given["table"] = np.pad(given["table"], ((0, 2), (0, 1)), constant_values=99)
            sizes = {"rows": rows, "columns": columns, "leading": rows + 2, "second": columns + 1}
        arrays = {output: stored(np.nan) for output in routine.outputs}
        arrays |= {work: stored(np.zeros(sizes.get("n", 0))) for work in ("work1", "work2")}
        arrays |= {key: stored(value) for key, value in given.items() if key != "model"}

        passed = {key: array.ctypes.data_as(ctypes.c_void_p) for key, array in arrays.items()}
        passed |= {key: ctypes.byref(ctypes.c_int(size)) for key, size in sizes.items()}
        if "model" in given:
            passed["model"] = _model_subroutine(given["model"], c_real)
        entry.restype = None if routine.result else c_real
        value = entry(*(passed[key] for key in _ARGUMENT_LISTS.get(name, " ".join(given)).split()))
        if not routine.result:
            return value
        return [
            arrays[o] if k < routine.rewrites else arrays[o][0]
            for k, o in enumerate(routine.outputs)
        ]

    return call


def _model_subroutine(model: Callable[..., Any], c_real: Any) -> Any:
    def subroutine(x: Any, y: Any, *shares: Any) -> None:
        for place, share in zip(shares, model(x[0], y[0]), strict=True):
            place[0] = share

    return ctypes.CFUNCTYPE(None, *[ctypes.POINTER(c_real)] * 6)(subroutine)
