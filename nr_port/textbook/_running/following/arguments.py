"""Reads the arguments for a user's function as exact reals, lists of them, and other things."""

import math
import numbers
from collections.abc import Iterable, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from nr_port._support.exact_numbers import as_fraction
from nr_port.textbook._running.following.running import Passed


def read(argument: Any, place: int) -> Any:
    """A lone integer stays one, since it may turn out to be a count."""
    if isinstance(argument, int | np.integer) and not isinstance(argument, bool):
        return int(argument)
    if isinstance(argument, Passed):
        return argument
    if np.ma.is_masked(argument):
        raise ValueError(f"argument {place} has masked values; leave them out first")
    reals = _reals(argument, place)
    return Passed(argument) if reals is None else reals


def _reals(thing: Any, place: int) -> Any:
    """None if it is neither a real number nor a rectangular array of them."""
    if isinstance(thing, str):
        with suppress(ValueError, ZeroDivisionError):
            return Fraction(thing)
        return None
    if hasattr(thing, "__array__") and not isinstance(thing, np.generic):
        thing = np.asarray(thing).tolist()
    if isinstance(thing, complex):
        raise ValueError(f"argument {place} is complex, and only real numbers can be followed")
    if isinstance(thing, numbers.Real | Decimal) and not isinstance(thing, bool):
        if thing != thing or abs(thing) == math.inf:
            raise ValueError(f"argument {place} must hold only finite numbers, not {thing}")
        return float(thing) if isinstance(thing, float) else as_fraction(thing)
    if not isinstance(thing, Iterable) or isinstance(thing, Mapping | bytes | set):
        return None
    parts = [_reals(each, place) for each in thing]
    shapes = {np.shape(each) if isinstance(each, list) else () for each in parts}
    return None if len(shapes) > 1 or any(each is None for each in parts) else parts
