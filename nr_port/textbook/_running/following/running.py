"""Calls a user's function, on simulated numbers or as it stands, and names its outputs."""

import contextlib
import dataclasses
import io
import traceback
import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from types import FrameType, FunctionType
from typing import Any

import numpy as np

from nr_port.textbook._running.arithmetic.values import mapped_numbers
from nr_port.textbook._running.following.follower import Follower
from nr_port.textbook._running.following.library_call import calling
from nr_port.textbook._running.following.reals import INTEGERS, Real
from nr_port.textbook._running.following.refusals import CannotFollow, DoesNotEnd, Interruption
from nr_port.textbook._running.following.sources import is_users
from nr_port.textbook._running.places import Place
from nr_port.textbook._running.tracing import FOLLOWER, tracing_with


@dataclasses.dataclass(frozen=True)
class Passed:
    """An argument that is not a real number, such as a count or a function. It is never rounded."""

    value: Any


class Failure(Interruption):
    """The function raised an exception."""


def _passed(argument: Any, one: Callable[[Any], Any], array: Callable[[Any], Any]) -> Any:
    return array(mapped_numbers(one, argument)) if isinstance(argument, list) else one(argument)


def run_followed(
    follower: Follower, function: Any, arguments: Sequence[Any], as_lists: bool, is_guarded: bool
) -> dict[str, Any]:
    """Raises an `Interruption` if the function does not return."""

    def array(reals: list[Any]) -> Any:
        return reals if as_lists else follower.taken(np.array(reals, object))

    outside = follower.outside
    held = [
        outside.value(each.value, "An argument")
        if isinstance(each, Passed)
        else _passed(each, follower.number.argument, array)
        for each in arguments
    ]
    function = outside.value(function, "The function")
    if not isinstance(function, FunctionType) and outside.followed(function) is None:
        function = calling(function)
    if isinstance(function, FunctionType):
        outside.own_file = function.__code__.co_filename
    try:
        with _in_silence(), _guarded(follower) if is_guarded else contextlib.nullcontext():
            outputs = outputs_of(follower.callee(function)(*held))
    except Exception as error:
        place = _last_place(follower, error)
        raise follower.escape or Failure(f"{type(error).__name__}: {error}", place) from error
    if follower.escape:
        raise follower.escape
    for name, value in outputs.items():
        if not isinstance(value, (Real, *INTEGERS)):
            raise CannotFollow(
                f"its output {name} is a {type(value).__name__} that was not followed"
            )
    return outputs


def _last_place(follower: Follower, error: Exception) -> Place | None:
    ours = [
        follower.source_of(frame).places[line]
        for frame, line in traceback.walk_tb(error.__traceback__)
        if FOLLOWER in frame.f_globals
    ]
    return ours[-1] if ours else None


@contextlib.contextmanager
def _guarded(follower: Follower) -> Iterator[None]:
    """Refuses any of the user's code that runs as it was written, and so in doubles."""

    is_own = cache(follower.outside.is_users)

    def on_call(frame: FrameType, event: str, argument: Any) -> None:
        code = frame.f_code
        if not is_own(code.co_filename) or FOLLOWER in frame.f_globals:
            return
        # Python writes the methods of a dataclass from a string.
        if not code.co_filename.startswith("<string") and code.co_name != "<module>":
            raise CannotFollow(
                f"{code.co_name} (line {code.co_firstlineno}) is called by Python or by a "
                "library, where we cannot reach it. Call it as an ordinary function"
            )

    with tracing_with(on_call):
        yield


def run_as_it_stands(
    function: Any,
    arguments: Sequence[Any],
    as_lists: bool,
    most_lines: int,
    real: Callable[[Any], Any],
) -> dict[str, Any]:
    """On the numbers that `real` makes."""
    lines, file = 0, getattr(getattr(function, "__code__", None), "co_filename", None)

    def on_event(frame: FrameType, event: str, argument: Any) -> Any:
        nonlocal lines
        if (lines := lines + 1) > most_lines:
            raise DoesNotEnd("")
        return on_event

    def on_call(frame: FrameType, event: str, argument: Any) -> Any:
        filename = frame.f_code.co_filename
        return on_event if filename == file or is_users(filename) else None

    held = [
        each.value
        if isinstance(each, Passed)
        else _passed(each, real, list if as_lists else np.array)
        for each in arguments
    ]
    try:
        with _in_silence(), tracing_with(on_call):
            return outputs_of(function(*held))
    except Exception as error:
        raise Failure(f"{type(error).__name__}: {error}") from error


@contextlib.contextmanager
def _in_silence() -> Iterator[None]:
    """The function is run many times, so what it prints is dropped."""
    with (
        contextlib.redirect_stdout(io.StringIO()),
        warnings.catch_warnings(action="ignore"),
        np.errstate(all="ignore"),
    ):
        yield


def outputs_of(result: Any, name: str = "value") -> dict[str, Any]:
    """The numbers in a result, by name: `value`, `value[0]`, or a field's own."""
    if isinstance(result, np.ndarray):
        result = result.tolist()
    if dataclasses.is_dataclass(result) and not isinstance(result, type):
        result = {each.name: getattr(result, each.name) for each in dataclasses.fields(result)}
    if hasattr(result, "_asdict"):
        result = result._asdict()
    if isinstance(result, dict):
        parts = {str(k) if name == "value" else f"{name}[{k}]": v for k, v in result.items()}
    elif isinstance(result, list | tuple | Iterator):
        parts = {f"{name}[{place}]": each for place, each in enumerate(result)}
    else:
        return {} if result is None or isinstance(result, str) else {name: result}
    return {k: v for key, part in parts.items() for k, v in outputs_of(part, key).items()}
