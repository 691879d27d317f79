"""Which of a running function's variables the trace and the stepper show."""

from typing import Any

import numpy as np

from nr_port.textbook._running.arithmetic.simulated import Simulated


def is_shown(value: Any) -> bool:
    return isinstance(value, np.floating | np.integer | Simulated | int)


def numbers_in(value: Any, most: int) -> list[Any] | None:
    """The first elements of an array, row by row, or of a list. None if they are no numbers."""
    if isinstance(value, np.ndarray):
        first = list(value.flat[:most])
    elif isinstance(value, list | tuple):
        first = list(value[:most])
    else:
        return None
    return first if all(map(is_shown, first)) else None
