"""Calls a library function for a user's function, and sees that no number escapes into doubles."""

import inspect
from collections.abc import Callable, Hashable
from types import BuiltinFunctionType, FunctionType
from typing import Any

import numpy as np

from nr_port.textbook._running.following.library import OURS, SUMMING, as_dtype
from nr_port.textbook._running.following.reals import Real
from nr_port.textbook._running.following.refusals import cannot_follow_here


def our_version(function: Any) -> Callable[..., Any] | None:
    return OURS.get(function) if isinstance(function, Hashable) else None


def call_library(follower: Any, function: Any, /, *arguments: Any, **named: Any) -> Any:
    name, owner = getattr(function, "__name__", "it"), getattr(function, "__self__", None)
    if isinstance(owner, np.ndarray) and our_version(getattr(np, name, None)):
        function, arguments = getattr(np, name), (owner, *arguments)
    if name in SUMMING:
        follower.summed(None)
    is_numpys = isinstance(owner, np.ndarray) or (inspect.getmodule(function) is np)

    def passed(argument: Any) -> Any:
        if is_numpys and function is not np.finfo:
            argument = as_dtype(argument)
        # A function that the library is to call, as in map(math.sqrt, x).
        is_function = isinstance(argument, FunctionType) or (
            callable(argument) and our_version(argument) and function is not isinstance
        )
        return follower.callee(argument) if is_function else argument

    ours, follower.escape = our_version(function), None
    these, those = list(map(passed, arguments)), {k: passed(v) for k, v in named.items()}
    try:
        result = ours(follower, *these, **those) if ours else function(*these, **those)
        if not follower.escape:
            return follower.returned(result, name)
    except Exception as error:
        # A list's `index`, say, raises ValueError as part of its work.
        is_builtin = isinstance(function, BuiltinFunctionType)
        is_a_refusal = isinstance(error, TypeError | AttributeError) or (
            isinstance(error, ValueError) and not is_builtin
        )
        if not (follower.escape or (is_a_refusal and _reals_in([owner, arguments, named]))):
            raise
    follower.escape = None
    # Of mere constants the result is a constant too, and nothing that was computed escapes.
    reals = _reals_in([arguments, named])
    if not reals or _reals_in(owner) or any(each.written is None for each in reals):
        raise cannot_follow_here(f"it passes a number to {name}, which works only in doubles")
    if any(isinstance(each, FunctionType) for each in [*arguments, *named.values()]):
        raise cannot_follow_here(f"{name} calls a function with doubles of its own")
    return follower.returned(function(*_as_doubles(arguments), **_as_doubles(named)), name)


def _reals_in(thing: Any) -> list[Real]:
    if isinstance(thing, dict):
        thing = list(thing.values())
    if isinstance(thing, np.ndarray):
        thing = list(thing.flat) if thing.dtype == object else []
    if isinstance(thing, list | tuple):
        return [real for each in thing for real in _reals_in(each)]
    return [thing] if isinstance(thing, Real) else []


def _as_doubles(thing: Any) -> Any:
    if isinstance(thing, dict):
        return {key: _as_doubles(value) for key, value in thing.items()}
    if isinstance(thing, np.ndarray) and thing.dtype == object:
        return np.array(_as_doubles(thing.tolist()))
    if isinstance(thing, list | tuple):
        return type(thing)(map(_as_doubles, thing))
    return float(thing.written) if isinstance(thing, Real) else thing
