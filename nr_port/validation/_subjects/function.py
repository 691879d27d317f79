"""How a Python function is asked, in the caller's process or in a worker."""

import inspect
import math
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from itertools import count
from typing import Any

import numpy as np

from nr_port import PauseWarning
from nr_port._variants.targets import INTERVAL, STATISTICS
from nr_port.validation._cases.case import Case, has_an_infinite_argument
from nr_port.validation._subjects.answers import Answer, read_answer
from nr_port.validation._subjects.mishaps import Mishap
from nr_port.validation._subjects.subject import ANY_ARITY

_MOST_STEPS = 1_000_000


class FunctionSubject:
    takes_python_types = True
    patience = 10.0
    idle_work: Iterator[object] = iter(())

    def __init__(self, load: Callable[[str], Callable[..., Any]], name: str = "") -> None:
        """`load` gives the function for a precision."""
        self._load, self.name = load, name
        self.notes: list[str] = []
        self._latest: list[Any] = []
        self.arity = _arity(load("double"))

    def ask(self, case: Case, precision: str) -> Answer:
        arguments = case.python_arguments(precision)
        if "same_arrays" in case.options and self._can_refill(arguments):
            for old, new in zip(self._latest, arguments, strict=True):
                old[...] = new
        else:
            self._latest = arguments
        return ask_function(self._load(precision), case, precision, self._latest)

    def _can_refill(self, arguments: list[Any]) -> bool:
        shapes = [np.shape(old) for old in self._latest if old.flags.writeable]
        return shapes == [np.shape(new) for new in arguments]

    def close(self) -> None:
        pass


def ask_function(
    function: Callable[..., Any], case: Case, precision: str, arguments: list[Any] | None = None
) -> Answer:
    arguments = arguments or case.python_arguments(precision)
    keywords = {name: case.options[name] for name in ("alternative",) if name in case.options}
    if keywords and not _takes(function, "alternative"):
        return Answer(declined=True)
    before = _contents(arguments) if case.target in STATISTICS else None
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        start = time.perf_counter()
        try:
            with _few_steps() if has_an_infinite_argument(case) else nullcontext():
                answer = _read(case, function(*arguments, **keywords))
        except _EndlessError:
            trouble = f"no answer within {_MOST_STEPS:,} steps"
            answer = Answer(trouble=trouble, mishap=Mishap.SILENCE)
        except SystemExit:
            answer = Answer(trouble="it called exit", mishap=Mishap.STOP, stopped=True)
        except Exception as error:
            answer = Answer(error=" ".join(f"{type(error).__name__}: {error}".split())[:200])
            answer.exhausted = isinstance(error, MemoryError)
        answer.seconds = time.perf_counter() - start
    answer.paused = any(warning.category is PauseWarning for warning in caught)
    answer.changed_input = before is not None and _contents(arguments) != before
    return answer


class _EndlessError(BaseException):
    """It is no Exception, so that the function's own handlers let it through."""


@contextmanager
def _few_steps() -> Iterator[None]:
    """A loop that waits to converge may never end on an infinity, so count its steps."""
    steps, earlier = count(), sys.gettrace()

    def step(*_: Any) -> Any:
        if next(steps) > _MOST_STEPS:
            raise _EndlessError
        return step

    sys.settrace(step)
    try:
        yield
    finally:
        sys.settrace(earlier)


def _read(case: Case, result: Any) -> Answer:
    if (level := case.options.get("confidence_level")) is None:
        return read_answer(case.target, result)
    interval = getattr(result, "confidence_interval", None)
    if callable(interval) and _takes(interval):
        return read_answer(case.target, interval(level), INTERVAL)
    # One that takes no level can only be the usual interval.
    if interval is None or level != 0.95:
        return Answer(declined=True)
    return read_answer(case.target, interval() if callable(interval) else interval, INTERVAL)


def _arity(function: Callable[..., Any]) -> tuple[float, float]:
    if isinstance(function, np.ufunc):
        return function.nin, function.nin
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return ANY_ARITY
    by_place = [each for each in parameters if each.kind <= each.POSITIONAL_OR_KEYWORD]
    takes_more = any(each.kind is each.VAR_POSITIONAL for each in parameters)
    fewest = sum(each.default is each.empty for each in by_place)
    return fewest, math.inf if takes_more else len(by_place)


def _takes(function: Callable[..., Any], name: str = "") -> bool:
    """Whether it has that parameter, or any at all."""
    try:
        parameters = inspect.signature(function).parameters
    except (TypeError, ValueError):
        return not name
    return name in parameters if name else bool(parameters)


def _contents(arguments: list[Any]) -> list[Any]:
    """A masked array's bytes show its mask too, and a Categorical has its codes."""
    arrays = (getattr(argument, "codes", argument) for argument in arguments)
    return [(array.shape, array.dtype, array.tobytes()) for array in arrays]
