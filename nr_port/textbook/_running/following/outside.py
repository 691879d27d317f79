"""Gives a run its own copy of each function and value that a user's function reaches.

So nothing of the user's is changed, and nothing passes from one run to the next.
"""

import copy
import math
import sys
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from functools import cache, lru_cache, partial
from types import CellType, FunctionType, MethodType
from typing import Any

import numpy as np

from nr_port.oracle.internal import mp
from nr_port.textbook._running.following.refusals import CannotFollow
from nr_port.textbook._running.following.sources import Source, is_users, source_of
from nr_port.textbook._running.tracing import FOLLOWER

_DIGITS_OF_PI = 7000
_CACHED = type(lru_cache(abs))
_MULTIPLES_OF_PI = {math.pi: 1, math.tau: 2}


@cache
def _in_full(double: float) -> Decimal:
    with mp.workdps(_DIGITS_OF_PI):
        value = +mp.e if double == math.e else mp.pi * _MULTIPLES_OF_PI[double]
        scaled = int(value * mp.mpf(10) ** (_DIGITS_OF_PI - 5))
    return Decimal((0, Decimal(scaled).as_tuple().digits, 5 - _DIGITS_OF_PI))


def as_written(double: float) -> Any:
    """The number that somebody wrote for this double, or None if it looks computed."""
    if double == math.e or double in _MULTIPLES_OF_PI:
        return _in_full(double)
    if double != double or float(f"{double:.15g}") == double:
        return double
    return Decimal(double) if abs(math.frexp(double)[0]) == 0.5 else None


def _is_of_a_users_class(kind: type) -> bool:
    module = sys.modules.get(kind.__module__)
    return kind.__module__ == "__main__" or is_users(getattr(module, "__file__", None) or "<frozen")


class Outside:
    def __init__(self, follower: Any) -> None:
        self._follower = follower
        # By the original's id. The original is kept too, so that its id is not used again.
        self._copies: dict[int, tuple[Any, Any]] = {}
        self.sources: dict[int, Source] = {}
        # The file of the function that the user gave is theirs, even if they have installed it.
        self.own_file = ""
        # The floats that are written anywhere in the files of its functions.
        self.literals: set[float] = set()

    def is_users(self, filename: str) -> bool:
        return filename == self.own_file or is_users(filename)

    def followed(self, function: Any) -> Any:
        """The copy to call in its place, or None for a library's."""
        callee = self._follower.callee
        if isinstance(function, FunctionType):
            if FOLLOWER in function.__globals__:
                return function
            is_own = self.is_users(function.__code__.co_filename)
            return self._once(function, self._recompiled) if is_own else None
        if isinstance(function, MethodType) and (method := self.followed(function.__func__)):
            return MethodType(method, function.__self__)
        if isinstance(function, _CACHED) and (inner := self.followed(function.__wrapped__)):
            return self._once(function, lambda _: lru_cache(None, typed=True)(inner))
        if isinstance(function, partial):
            bound = self.value(function.args, "partial"), self.value(function.keywords, "partial")
            return partial(callee(function.func), *bound[0], **bound[1])
        if isinstance(function, np.vectorize):
            return np.vectorize(callee(function.pyfunc), otypes=[object])
        if isinstance(function, type):
            with suppress(CannotFollow):  # a dataclass's __init__ has no source, and only stores
                if start := self.followed(function.__init__):  # type: ignore[misc]
                    return partial(_instance, function, start)
            return None
        call = type(function).__call__
        if isinstance(call, FunctionType) and (method := self.followed(call)):
            return MethodType(method, function)
        return None

    def value(self, thing: Any, name: str) -> Any:
        """The run's copy, with simulated numbers in place of doubles."""
        if isinstance(thing, float | np.floating):
            return self._follower.constant_for(thing, f"`{name}`")
        if isinstance(thing, MethodType):
            return MethodType(thing.__func__, self.value(thing.__self__, name))
        if id(thing) in self._copies and not callable(thing):
            return self._copies[id(thing)][1]
        if type(thing) is tuple or hasattr(type(thing), "_make"):
            return getattr(thing, "_make", tuple)(self.value(each, name) for each in thing)
        if isinstance(thing, np.ndarray):
            return self._once(thing, lambda _: self._follower.array_for(thing.copy(), f"`{name}`"))
        is_users_object = hasattr(thing, "__dict__") and _is_of_a_users_class(type(thing))
        if not (isinstance(thing, list | dict) or is_users_object):
            return thing
        ours = self._once(thing, copy.copy)
        if isinstance(ours, list):
            ours[:] = [self.value(each, name) for each in ours]
        elif ours is not thing:
            items = ours if isinstance(ours, dict) else vars(ours)
            items.update({key: self.value(each, name) for key, each in items.items()})
        return ours

    def _once(self, original: Any, make: Callable[[Any], Any]) -> Any:
        if id(original) not in self._copies:
            self._copies[id(original)] = original, make(original)
        return self._copies[id(original)][1]

    def _recompiled(self, function: FunctionType) -> FunctionType:
        source, old = source_of(function.__code__), function.__globals__
        self.sources |= {id(code): source for code in source.all_code()}
        self.literals |= source.literals
        # Functions of one module share their globals, as `global` needs.
        about = {key: old[key] for key in ("__name__", "__package__") if key in old}
        scope = self._once(old, lambda _: {FOLLOWER: self._follower, **about})
        for name in source.names - set(function.__code__.co_varnames) - scope.keys():
            if name in old:
                scope[name] = self.value(old[name], name)
        cells = dict(zip(function.__code__.co_freevars, function.__closure__ or (), strict=True))
        closure = tuple(
            self._once(cells[name], partial(self._cell, name)) for name in source.code.co_freevars
        )
        about_defaults = f"a default of {source.name}"
        defaults = self.value(function.__defaults__, about_defaults)
        ours = FunctionType(source.code, scope, function.__name__, defaults, closure)
        ours.__kwdefaults__ = self.value(function.__kwdefaults__, about_defaults)
        return ours

    def _cell(self, name: str, cell: CellType) -> CellType:
        try:
            contents = cell.cell_contents
        except ValueError:  # the variable has no value yet
            return CellType()
        return CellType(self.value(contents, name))


def _instance(kind: Any, start: Callable[..., None], /, *arguments: Any, **named: Any) -> Any:
    made = kind.__new__(kind)
    start(made, *arguments, **named)
    return made
