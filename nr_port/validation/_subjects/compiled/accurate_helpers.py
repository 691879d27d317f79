"""The helpers that we lend when a copy is to be right, so that it bears no error of ours."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import mpmath
import numpy as np

from nr_port import oracle
from nr_port._book.routines import ROUTINES

# Enough for a long double.
_DIGITS = 21


def accurate_outputs(name: str, arguments: list[Any]) -> list[Any] | None:
    """None where there is no true value, since a caller may rely on what the book's gives there."""
    if name in _EXACT:
        return _EXACT[name](*arguments)
    try:
        exact = [_exact(each) for each in arguments]
        result = getattr(oracle, name)(*exact, digits=_DIGITS)
    except (ValueError, ArithmeticError):
        return None
    values = list(ROUTINES[name].unpack(result).values())
    if mpmath.isnan(values[0]):
        return None
    return [np.longdouble(mpmath.nstr(value, _DIGITS + 2)) for value in values]


def _exact(value: Any) -> Any:
    if np.array_equal(doubles := value.astype(float), value):
        return doubles
    return np.frompyfunc(lambda each: Fraction(*each.as_integer_ratio()), 1, 1)(value.astype("O"))


def _sort2(a: Any, b: Any) -> list[Any]:
    order = np.argsort(a, kind="stable")
    return [a[order], b[order]]


def _crank(w: Any) -> list[Any]:
    starts = np.flatnonzero(np.concatenate([[True], w[1:] != w[:-1]])[: len(w)])
    lengths = np.diff(starts, append=len(w))
    ranks = np.repeat(starts + (lengths + 1) / 2, lengths)
    return [ranks, np.sum(lengths.astype(np.longdouble) ** 3 - lengths)]


def _quadct(x: Any, y: Any, xx: Any, yy: Any) -> list[Any]:
    right, upper = xx > x, yy > y
    quadrants = (right & upper, ~right & upper, ~right & ~upper, right & ~upper)
    return [np.longdouble(np.count_nonzero(each)) / len(xx) for each in quadrants]


# These only compare and count, which the oracle would do too slowly.
_EXACT: dict[str, Callable[..., list[Any]]] = {"sort2": _sort2, "crank": _crank, "quadct": _quadct}
