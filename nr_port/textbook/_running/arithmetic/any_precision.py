"""Runs the port's own kernels in any precision."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from nr_port import port
from nr_port._book import inputs, status
from nr_port._book.faithful import warn_of_pause
from nr_port._book.routines import ROUTINES, Routine
from nr_port.oracle.internal import exact, exact_arguments
from nr_port.textbook._running.arithmetic.formats import Format, constant
from nr_port.textbook._running.arithmetic.simulated import Simulated, Watcher, number_type, plain
from nr_port.textbook._running.arithmetic.values import mapped_numbers


class Run(NamedTuple):
    outputs: list[Any]
    status: int


def as_meant(arguments: list[Any], format: Format) -> list[Any]:
    return list(mapped_numbers(format.meant, arguments))


def rounded_arguments(routine: Routine, arguments: Sequence[Any], format: Format) -> list[Any]:
    """The arguments as that format holds them, in exact Python numbers and lists."""

    def rounded(name: str, given: Any) -> Any:
        if isinstance(given, list):
            return [rounded(name, each) for each in given]
        if callable(given):
            return given
        held = format.exact(format.round_number(format.meant(given)))
        if format.cannot_hold(given):
            raise ValueError(f"{name} contains a value too large for {format.name}")
        if held == 0 and routine.arguments[name] == "positive":
            raise ValueError(f"{name} must be positive, but rounds to 0 in {format.name}")
        return held

    given = exact_arguments(routine.name, *arguments)
    routine.check_limits(routine.checked(given))
    return list(map(rounded, routine.arguments, given))


def simulate(
    routine: Routine,
    rounded: Sequence[Any],
    format: Format,
    watcher: Watcher,
    kernel: Callable[..., Any] | None = None,
) -> Run:
    """The arguments are not rounded here. `kernel` is the routine's own by default."""
    number = number_type(format, watcher)

    def held(values: Any) -> Any:
        return np.array(list(map(number.argument, values)), object)

    arguments: list[Any] = []
    for kind, given in zip(routine.arguments.values(), rounded, strict=True):
        if kind in inputs.CALLBACKS:
            arguments.append(_Callback(kind, given))
        elif kind in inputs.SCALARS:
            arguments.append(number.argument(given))
        elif kind in ("table", "counts"):
            arguments += [held(cell for row in given for cell in row), len(given[0])]
        else:
            arguments.append(held(given))
    scalars, outcome = port.call_kernel(kernel or routine.name, routine, arguments)
    return Run(arguments[: routine.rewrites] + scalars, outcome)


def run_port(routine: Routine, arguments: Sequence[Any], format: Format) -> Any:
    """The book's result, from the port as it is if it has that format."""
    if format.native:
        precision = inputs.precision_name(format.native)
        return getattr(port, routine.name)(*arguments, precision=precision, **routine.book_keywords)
    run = simulate(routine, rounded_arguments(routine, arguments, format), format, Watcher())
    warn_of_pause(routine, run.status)
    return routine.pack(list(map(visible, run.outputs)))


def visible(value: Any) -> Any:
    """With plain numbers in place of simulated ones, in an array too."""
    is_simulated = isinstance(value, np.ndarray) and value.dtype == object
    return np.array(list(map(plain, value))) if is_simulated else plain(value)


class Arithmetical:
    """A model or a cdf that can compute on simulated numbers, so that a watcher sees inside it."""

    def shares(self, *point: Any) -> list[Any]:
        raise NotImplementedError


def answer_of(kind: str, function: Callable[..., Any], point: Sequence[Any]) -> list[Fraction]:
    """What a user's model or cdf says at a point, checked."""
    check = inputs.cdf_share if kind == "cdf" else inputs.model_shares
    return list(map(Fraction, exact(check(function(*point)).tolist())))


class _Callback(NamedTuple):
    """A user's model or cdf. Its error counts as rounding, in the statement that calls it."""

    kind: str
    function: Callable[..., Any]

    def shares(self, *point: Simulated) -> tuple[Any, ...]:
        if inputs.is_bundled_model(self.function):
            return *port.call_kernel("quadvl", ROUTINES["quadvl"], list(point))[0], status.OK
        if isinstance(self.function, Arithmetical):
            return *self.function.shares(*point), status.OK
        number = type(point[0])
        true = answer_of(
            self.kind, self.function, [number.format.exact(each.value) for each in point]
        )
        given = (
            answer_of(self.kind, self.function, list(map(plain, point)))
            if number.format.native
            else true
        )
        shares = [number.holding(constant(number.format, each)) for each in given]
        for share, value in zip(shares, true, strict=True):
            number.watcher.computed("round", (value,), share)
        return *shares, status.OK
