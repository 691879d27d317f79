"""Calls a library function for a user's function, and sees that no number escapes into doubles."""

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
    is_numpys = (
        isinstance(owner, np.ndarray | np.ufunc)
        or isinstance(function, np.ufunc)
        or getattr(function, "__module__", "") == "numpy"
    )

    def passed(argument: Any) -> Any:
        if isinstance(argument, Real | int):
            return argument
        if is_numpys and function is not np.finfo:
            argument = as_dtype(argument)
        # Such as a list that belongs to a class or a module.
        if type(argument) in (list, tuple) and float in map(type, argument):
            return type(argument)(map(follower.taken, argument))
        # A function that the library is to call, as in map(math.sqrt, x).
        if isinstance(argument, type):
            return follower.callee(argument) if function is map else argument
        is_function = isinstance(argument, FunctionType) or (
            callable(argument) and our_version(argument)
        )
        return follower.callee(argument) if is_function else argument

    ours, steps, follower.escape = our_version(function), follower.steps, None
    these, those = list(map(passed, arguments)), {k: passed(v) for k, v in named.items()}
    try:
        result = ours(follower, *these, **those) if ours else function(*these, **those)
        if name in SUMMING and follower.steps > steps:
            follower.summed(None)
        if not follower.escape:
            return follower.returned(result, name)
    except Exception as error:
        # A list's `index`, say, raises ValueError as part of its work.
        is_builtin = isinstance(function, BuiltinFunctionType)
        is_a_refusal = isinstance(error, TypeError | AttributeError) or (
            isinstance(error, ValueError) and not is_builtin
        )
        if not (follower.escape or (is_a_refusal and _reals_in([owner, these, those]))):
            raise
    follower.escape = None
    # Of a few constants the result is a constant too, as in scipy.special.gamma(0.5).
    given = [*arguments, *named.values()]
    constants = [each for each in given if isinstance(each, Real) and each.written is not None]
    if not constants or len(constants) < len(_reals_in([owner, these, those])):
        raise cannot_follow_here(f"it passes a number to {name}, which works only in doubles")
    if any(isinstance(each, FunctionType) for each in given):
        raise cannot_follow_here(f"{name} calls a function with doubles of its own")
    doubles = {key: _as_double(value) for key, value in named.items()}
    return follower.returned(function(*map(_as_double, arguments), **doubles), name)


def _reals_in(thing: Any) -> list[Real]:
    if isinstance(thing, dict):
        thing = list(thing.values())
    if isinstance(thing, np.ndarray):
        thing = list(thing.flat) if thing.dtype == object else []
    if isinstance(thing, list | tuple):
        return [real for each in thing for real in _reals_in(each)]
    return [thing] if isinstance(thing, Real) else []


def _as_double(thing: Any) -> Any:
    return float(thing.written) if isinstance(thing, Real) else thing
