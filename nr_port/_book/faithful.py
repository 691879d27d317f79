"""The boundary that the port and the Fortran share: check, round, compute, warn."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from nr_port._book.inputs import is_bundled_model, model_shares, rounded
from nr_port._book.routines import QUADVL, Result, Routine
from nr_port._book.status import MODEL_FAILED, NOT_CONVERGED, OK, X_OUT_OF_RANGE
from nr_port._support.types import Model, Real
from nr_port.results import PauseWarning

_PAUSES = {
    NOT_CONVERGED: "betacf did not converge in 100 rounds",
    X_OUT_OF_RANGE: "betai was given an x outside [0, 1]",
}

# Runs a routine on arguments in the working precision. Returns its scalar outputs and status.
Backend = Callable[[Routine[Any], list[Any]], tuple[list[Real], int]]


class QuadrantModel:
    """A model for ks2d1s. Its exception is held back, because none can pass through Fortran."""

    def __init__(self, function: Model) -> None:
        self.function = function
        self.error: BaseException | None = None

    def shares(self, x: Real, y: Real) -> tuple[Real, Real, Real, Real, int]:
        try:
            answer = model_shares(self.function(x, y))
            fa, fb, fc, fd = rounded("model's answer", answer, type(x))
        except BaseException as error:
            self.error = error
            nan = type(x)(np.nan)
            return nan, nan, nan, nan, MODEL_FAILED
        return fa, fb, fc, fd, OK


def run(backend: Backend, routine: Routine[Result], precision: str, *values: Any) -> Result:
    working = routine.working(values, precision)
    routine.check_size(working)
    if "model" in working:
        working["model"] = _quadrant_model(working["model"], backend)
    arguments = list(working.values())
    if "table" in working:
        arguments = [working["table"].ravel(), working["table"].shape[1]]

    # Overflow and 0/0 are among the book's faults, which are kept without comment.
    with np.errstate(all="ignore"):
        scalars, status = backend(routine, arguments)

    if status == MODEL_FAILED:
        # Only Ctrl-C can stop a callback before it is able to record the error.
        raise working["model"].error or KeyboardInterrupt()
    if status != OK:
        message = f"the book's {routine.name} pauses here: {_PAUSES[status]}"
        warnings.warn(message, PauseWarning, stacklevel=3)
    return routine.pack(arguments[: routine.rewrites] + scalars)


def _quadrant_model(model: Model, backend: Backend) -> QuadrantModel:
    if is_bundled_model(model):
        return QuadrantModel(lambda x, y: backend(QUADVL, [x, y])[0])
    return QuadrantModel(model)
