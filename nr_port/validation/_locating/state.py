"""Puts back what a function keeps between calls, so that one try cannot help or harm the next."""

import copy
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from types import CodeType, FunctionType
from typing import Any

import numpy as np

# Larger containers would take too long to restore before every try.
_MOST_ITEMS = 10_000


def all_code(code: CodeType) -> list[CodeType]:
    """The code itself, and then that of all the functions inside it."""
    inner = (each for each in code.co_consts if isinstance(each, CodeType))
    return [code, *(found for each in inner for found in all_code(each))]


def restorers(functions: list[FunctionType]) -> list[Callable[[], Any]]:
    """Calling these gives the functions' globals, closures and defaults their present values."""
    found: dict[Any, Callable[[], Any]] = {}
    for function in functions:
        for key, value, rebind in _bindings(function):
            found.setdefault(key, rebind)
            is_container = type(value) in (list, dict, set, np.ndarray)
            if is_container and id(value) not in found and _items_in(value) <= _MOST_ITEMS:
                found[id(value)] = partial(_refill, value, copy.copy(value))
    return list(found.values())


def _bindings(function: FunctionType) -> Iterator[tuple[Any, Any, Callable[[], Any]]]:
    """Each has a key that identifies it, its value, and a function that binds it again."""
    scope = function.__globals__
    for name in {name for code in all_code(function.__code__) for name in code.co_names}:
        if name in scope:
            yield (id(scope), name), scope[name], partial(scope.__setitem__, name, scope[name])
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # the variable has no value yet
            held = cell.cell_contents
            yield id(cell), held, partial(setattr, cell, "cell_contents", held)
    defaults = function.__defaults__
    for default in defaults or ():
        yield id(function), default, partial(setattr, function, "__defaults__", defaults)
    for name, default in (named := function.__kwdefaults__ or {}).items():
        yield (id(named), name), default, partial(named.__setitem__, name, default)


def _items_in(container: Any) -> int:
    return container.size if isinstance(container, np.ndarray) else len(container)


def _refill(container: Any, contents: Any) -> None:
    if isinstance(container, np.ndarray):
        with suppress(ValueError):  # it is read-only, and so has not changed
            container[...] = contents
    else:
        container.clear()
        (container.extend if isinstance(container, list) else container.update)(contents)
