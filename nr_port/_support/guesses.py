"""Adds advice to the error that a wrong guess at a name or a call gives. It stays the same error.

Advice is kept in tables, by a pattern that must match the whole of a name once that is in lower
case and without separators. So "spearmanr?" covers spearmanr, Spearman and spearman_r.
"""

import functools
import re
from collections.abc import Callable, Mapping
from typing import Any, ParamSpec, TypeVar

_Advice = TypeVar("_Advice")
_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")

# From a result, and the name that it lacks.
FieldAdviser = Callable[[Any, str], str | None]
# From a function, the arguments and keywords of its failed call, and the error.
CallAdviser = Callable[[Callable[..., Any], tuple[Any, ...], dict[str, Any], Exception], str | None]


def look_up(name: str, table: Mapping[str, _Advice]) -> _Advice | None:
    """The first entry that matches. Private names are what libraries probe for, and have none."""
    if name.startswith("_"):
        return None
    plain = re.sub(r"[\W_]", "", name.lower())
    return next((entry for key, entry in table.items() if re.fullmatch(key, plain)), None)


def no_attribute(owner: str, name: str, advice: str | None) -> AttributeError:
    message = f"{owner} has no attribute {name!r}"
    if not advice:
        return AttributeError(message)
    # With its name set, Python adds no "Did you mean" of its own, which could contradict ours.
    return AttributeError(f"{message}. {advice}", name=name)


def missing_field(result: Any, name: str, adviser: FieldAdviser = lambda *_: None) -> Any:
    """A result's __getattr__. Where there is no advice, it lists the fields."""
    # A field that exists, but could not be read, keeps its own error.
    if name.startswith("_") or hasattr(type(result), name):
        return object.__getattribute__(result, name)
    advice = adviser(result, name) or _fields_of(result)
    raise no_attribute(f"{type(result).__name__!r} object", name, advice)


def _fields_of(result: Any) -> str:
    public = [name for name in dir(type(result)) if name[0] != "_" and not hasattr(tuple, name)]
    return f"It has {', '.join(public)}."


def advised_by(
    adviser: CallAdviser,
) -> Callable[[Callable[_Parameters, _Result]], Callable[_Parameters, _Result]]:
    """A decorator. The adviser is asked only once a call has failed."""

    def decorate(function: Callable[_Parameters, _Result]) -> Callable[_Parameters, _Result]:
        @functools.wraps(function)
        def advised(*arguments: _Parameters.args, **keywords: _Parameters.kwargs) -> _Result:
            try:
                return function(*arguments, **keywords)
            except (TypeError, ValueError) as error:
                if advice := adviser(function, arguments, keywords, error):
                    error.args = (f"{error}. {advice}",)
                raise

        return advised

    return decorate
