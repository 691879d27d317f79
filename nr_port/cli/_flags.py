"""Lets several commands share a group of flags."""

import functools
import inspect
from collections.abc import Callable
from typing import Any


def with_flags(name: str, build: Callable[..., Any]) -> Callable[[Any], Callable[..., Any]]:
    """Give a command the flags of `build`, and pass it what they build as the argument `name`."""
    flags = inspect.signature(build).parameters

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(command)
        def wrapper(**given: Any) -> Any:
            built = build(**{flag: given.pop(flag) for flag in flags})
            return command(**given, **{name: built})

        parameters: list[inspect.Parameter] = []
        for parameter in inspect.signature(command).parameters.values():
            parameters += flags.values() if parameter.name == name else [parameter]
        parameters = [p.replace(kind=inspect.Parameter.KEYWORD_ONLY) for p in parameters]
        wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        wrapper.__annotations__ = {p.name: p.annotation for p in parameters}
        return wrapper

    return decorate
