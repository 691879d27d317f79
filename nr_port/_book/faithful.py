"""The boundary that the port and the Fortran share: check, round, compute, warn."""

import functools
import inspect
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from nr_port._book import inputs, status
from nr_port._book.routines import ROUTINES, Routine
from nr_port._support.types import Real
from nr_port.results import PauseWarning

_PAUSES = {
    status.NOT_CONVERGED: "betacf did not converge in 100 rounds",
    status.X_OUT_OF_RANGE: "betai was given an x outside [0, 1]",
    status.GAMMA_NOT_CONVERGED: "gammq did not converge in 100 rounds",
    status.GAMMA_OUT_OF_RANGE: "gammq was given a = 0, as the table has no degrees of freedom",
}

# Runs the named kernel on a routine's arguments, which are in the working precision. Returns its
# scalar outputs and its status.
Backend = Callable[[str, Routine, list[Any]], tuple[list[Real], int]]


class Callback:
    """A user's model or cdf. Its exception is held back, because none can pass through Fortran."""

    def __init__(self, name: str, function: Callable[..., Any]) -> None:
        self.name, self.function = name, function
        self.check, self.count = (
            (inputs.cdf_share, 1) if name == "cdf" else (inputs.model_shares, 4)
        )
        self.error: BaseException | None = None

    def shares(self, *point: Real) -> tuple[Any, ...]:
        """The shares at a point, then a status."""
        real = type(point[0])
        try:
            answer = self.check(self.function(*point))
            return *inputs.rounded(f"{self.name}'s answer", answer, real), status.OK
        except BaseException as error:
            self.error = error
            return *[real(np.nan)] * self.count, status.MODEL_FAILED


def public_functions(backend: Backend, module: str) -> dict[str, Callable[..., Any]]:
    """Each routine's description, with a body that runs it on `backend`."""

    def with_body(routine: Routine) -> Callable[..., Any]:
        signature = inspect.signature(routine.description)

        @functools.wraps(routine.description)
        def function(*arguments: Any, precision: str = "single", **keywords: Any) -> Any:
            routine.description(*arguments, **keywords)  # for Python's own TypeError
            values = signature.bind(*arguments, **keywords).args if keywords else arguments
            is_stable = "stable" in signature.parameters and keywords.get("stable", True)
            kernel = f"stable_{routine.name}" if is_stable else routine.name
            return _run(backend, kernel, routine, values, precision)

        function.__module__ = module
        return function

    return {name: with_body(routine) for name, routine in ROUTINES.items()}


def _run(
    backend: Backend, kernel: str, routine: Routine, values: Sequence[Any], precision: str
) -> Any:
    working = routine.working(values, precision)
    routine.check_limits(working)
    arguments: list[Any] = []
    quadvl = ROUTINES["quadvl"]
    for name, value in working.items():
        if name == "model" and inputs.is_bundled_model(value):
            arguments.append(Callback(name, lambda *at: backend("quadvl", quadvl, list(at))[0]))
        elif callable(value):
            arguments.append(Callback(name, value))
        elif value.ndim == 2:
            # The book converts an INTEGER count wherever it uses one, so once gives the same bits.
            cells = value.astype(inputs.working_type(precision), copy=False).ravel()
            arguments += [cells, value.shape[1]]
        else:
            arguments.append(value)

    # Overflow and 0/0 are among the book's faults, which are kept without comment.
    with np.errstate(all="ignore"):
        scalars, outcome = backend(kernel, routine, arguments)

    if outcome == status.MODEL_FAILED:
        # Only Ctrl-C can stop a callback before it is able to record the error.
        raise arguments[-1].error or KeyboardInterrupt()
    warn_of_pause(routine, outcome)
    return routine.pack(arguments[: routine.rewrites] + scalars)


def warn_of_pause(routine: Routine, outcome: int) -> None:
    if outcome != status.OK:
        message = f"the book's {routine.name} pauses here: {_PAUSES[outcome]}"
        warnings.warn(message, PauseWarning, stacklevel=4)
