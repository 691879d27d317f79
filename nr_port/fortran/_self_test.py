"""Repeats a few recorded calls on a newly loaded build, so that a bad one never gives numbers."""

import json
from collections.abc import Callable
from importlib import resources
from itertools import product
from typing import Any

import numpy as np

from nr_port import port
from nr_port._book.faithful import Backend, public_functions
from nr_port._book.routines import ROUTINES
from nr_port.results import PauseWarning

_FUNCTIONS = {"model": port.quadvl, "cdf": lambda x: min(max(x, 0), 1)}


def first_wrong_answer(backend: Backend) -> str:
    """In words, or "" if every call has its recorded bits."""
    built = public_functions(backend, __name__)
    lines = (resources.files("nr_port.fortran") / "self_test.jsonl").read_text(encoding="utf-8")
    for call, precision in product(map(json.loads, lines.splitlines()), ("single", "double")):
        name = call["routine"]
        try:
            outputs = _outputs(built[name], call, precision)
        except (ValueError, PauseWarning):  # a NaN reached the cdf, or warnings are errors
            return f"{name} fails on a recorded call in {precision} precision"
        for output, got in outputs.items():
            recorded = _in_hex(map(float.fromhex, np.ravel(call[precision][output])))
            # Another C library may round exp and log otherwise, but then so does the port.
            if got != recorded and got != _outputs(getattr(port, name), call, precision)[output]:
                return f"{name}'s {output} does not have the book's bits in {precision} precision"
    return ""


def _outputs(
    function: Callable[..., Any], call: dict[str, Any], precision: str
) -> dict[str, list[str]]:
    routine = ROUTINES[call["routine"]]
    functions = [_FUNCTIONS[name] for name in routine.names_of("model", "cdf")]
    result = function(*call["args"], *functions, precision=precision, **routine.book_keywords)
    return {name: _in_hex(np.ravel(value)) for name, value in routine.unpack(result).items()}


def _in_hex(values: Any) -> list[str]:
    return [float(value).hex() for value in values]
