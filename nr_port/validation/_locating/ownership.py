"""Tells the user's code from libraries, and arithmetic from everything else."""

import ast
import numbers
import sys
from functools import cache
from pathlib import Path
from types import FrameType, FunctionType, ModuleType
from typing import Any

import numpy as np

import nr_port
from nr_port.textbook.internal import is_users

NUMERICAL_PACKAGES = frozenset([
    "math", "numpy", "np", "scipy", "mpmath", "pandas", "statistics", "fractions", "decimal",
    "bisect", "itertools", "functools", "operator", "nr_port",
])  # fmt: skip
_CALCULATING_BUILTINS = (
    abs, all, any, divmod, enumerate, float, int, len, list, map, max, min, pow, range, reversed,
    round, slice, sorted, sum, tuple, zip,
)  # fmt: skip
_OF_A_CONSTANT = (
    ast.Name, ast.Attribute, ast.BinOp, ast.UnaryOp, ast.List, ast.Tuple, ast.operator, ast.unaryop,
    ast.Load,
)  # fmt: skip


@cache
def is_own(file: str) -> bool:
    """Whether code from this file may be edited. No library's may, nor any of ours."""
    return is_users(file) and not Path(file).resolve().is_relative_to(Path(nr_port.__file__).parent)


def runs_own_code(frame: FrameType) -> bool:
    """Python writes the methods of a dataclass from a string, in a library as anywhere else."""
    file = frame.f_code.co_filename
    return is_own(frame.f_globals.get("__file__") or file if file == "<string>" else file)


def only_calculates(thing: Any) -> bool:
    """Whether the arguments of a call of it, or of what it holds, may be changed.

    That is so for the user's own code and for numerical libraries, and not for `open` or `os`.
    """
    if isinstance(thing, np.ufunc) or any(thing is each for each in _CALCULATING_BUILTINS):
        return True
    if isinstance(thing, FunctionType) and is_own(thing.__code__.co_filename):
        return True
    name = thing.__name__ if isinstance(thing, ModuleType) else getattr(thing, "__module__", None)
    if not isinstance(name, str):
        return False
    file = getattr(sys.modules.get(name), "__file__", None)
    is_users_module = name == "__main__" or bool(file and is_own(file))
    return is_users_module or name.partition(".")[0] in NUMERICAL_PACKAGES


def shape_of(value: Any) -> str:
    """Return "whole", "real" or "array", or nothing if it holds no numbers."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return "whole" if isinstance(value, numbers.Integral) else "real"
    if isinstance(value, np.ndarray):
        return "array"
    return "array" if type(value) in (list, tuple) and value and shape_of(value[-1]) else ""


def is_plain_arithmetic(expression: ast.expr, namespace: dict[str, Any]) -> bool:
    """Whether it can be evaluated again with no effect but its value."""

    def is_plain(node: ast.AST) -> bool:
        if isinstance(node, ast.Constant):
            return bool(shape_of(node.value))
        if not isinstance(node, ast.Call):
            return isinstance(node, _OF_A_CONSTANT)
        called = _looked_up(node.func, namespace)
        return (
            isinstance(called, np.ufunc)
            or called is np.array
            or (isinstance(called, type) and issubclass(called, numbers.Real))
            or getattr(called, "__module__", "") == "math"
        )

    return all(map(is_plain, ast.walk(expression)))


def _looked_up(node: ast.expr, namespace: dict[str, Any]) -> Any:
    if isinstance(node, ast.Attribute):
        return getattr(_looked_up(node.value, namespace), node.attr, None)
    name = getattr(node, "id", "")
    return namespace.get(name, {"float": float, "int": int}.get(name))
