"""Gives a library's function, such as np.var, a statement to be followed in."""

from collections.abc import Callable
from typing import Any


def calling(function: Callable[..., Any]) -> Callable[..., Any]:
    def library_call(*arguments: Any) -> Any:
        return function(*arguments)

    return library_call
