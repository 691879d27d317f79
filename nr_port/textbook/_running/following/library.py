"""Our versions of the library functions that would otherwise compute in doubles.

Each takes the run's `Follower` first. A function that only moves, compares or combines its
arguments, such as `sorted`, `np.where` or `np.cumsum`, needs none.
"""

import math
import operator
import statistics
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np

from nr_port.textbook._running.arithmetic.functions import IN_NUMPY, NAMED
from nr_port.textbook._running.arithmetic.values import is_finite, stand_in
from nr_port.textbook._running.following.reals import INTEGERS, Real
from nr_port.textbook._running.following.refusals import cannot_follow_here

# The names of the functions that add many terms in an order of their own.
SUMMING = frozenset(
    [
        "sum",
        "mean",
        "average",
        "var",
        "std",
        "dot",
        "vdot",
        "inner",
        "matmul",
        "einsum",
        "norm",
        "trapezoid",
        "trapz",
        "convolve",
    ]
)
_OF_REALS: list[Any] = [
    np.mean,
    np.average,
    np.median,
    np.var,
    np.std,
    np.trapezoid,
    np.linalg.norm,
]
_DOUBLES = float, np.float64, np.dtype(float), "float", "float64", "f8", "d"
_OTHER_REALS = np.float16, np.float32, np.longdouble, "float16", "float32", "f2", "f4", "f"


def _elementwise(function: Callable[..., Any], kind: type = object) -> Callable[..., Any]:
    """The function is given reals, whether the arguments are numbers, lists or arrays."""

    def on_any(follower: Any, *arguments: Any, **named: Any) -> Any:
        if named:
            raise cannot_follow_here(f"it gives a function the option {next(iter(named))}")
        if all(isinstance(each, (Real, *INTEGERS)) for each in arguments):
            return function(*map(follower.real, arguments))
        arrays = [follower.real(np.asarray(each)) for each in arguments]
        result = np.frompyfunc(function, len(arrays), 1)(*arrays)
        return result.astype(kind) if isinstance(result, np.ndarray) else result

    return on_any


def _rounded_once(symbol: str) -> Callable[..., Any]:
    return _elementwise(lambda *operands: operands[0].calculated(symbol, operands))


def _on_reals(function: Callable[..., Any]) -> Callable[..., Any]:
    """A mean, say, which would turn integers into doubles."""
    return lambda follower, values, *more, **named: function(
        follower.real(np.asarray(values)), *more, **named
    )


def _on_reals_if_asked(function: Callable[..., Any]) -> Callable[..., Any]:
    """A sum of integers is exact, unless it has `dtype=float`."""

    def ours(follower: Any, values: Any, *more: Any, **named: Any) -> Any:
        is_asked = any(each is object for each in [*more, *named.values()])
        return function(follower.real(np.asarray(values)) if is_asked else values, *more, **named)

    return ours


def _float(follower: Any, number: Any = 0) -> Any:
    if isinstance(number, str):
        is_ordinary = math.isfinite(float(number))
        return follower.number.constant(Decimal(number) if is_ordinary else float(number))
    real = follower.real(number.item() if isinstance(number, np.ndarray) else number)
    if not isinstance(real, Real):
        raise cannot_follow_here(f"it computes with a {type(number).__name__}")
    return real


def _own_precision(*_: Any) -> Any:
    raise cannot_follow_here(
        "it chooses a precision of its own. Use float, and give the precision as an option"
    )


def as_dtype(argument: Any) -> Any:
    """For an argument of one of NumPy's functions. Doubles stand for the working precision."""
    if isinstance(argument, type | str | np.dtype):
        if any(argument is each or str(argument) == str(each) for each in _DOUBLES):
            return object
        if any(argument is each or str(argument) == str(each) for each in _OTHER_REALS):
            _own_precision()
    return argument


def _log(follower: Any, x: Any, *base: Any) -> Any:
    log = partial(_rounded_once("log"), follower)
    return log(x) / log(*base) if base else log(x)


def _fsum(follower: Any, terms: Any) -> Any:
    return follower.number.calculated("fsum", [*terms] or [0])


def _fmean(follower: Any, terms: Any) -> Any:
    terms = list(terms)
    return _fsum(follower, terms) / len(terms)


def _linspace(
    follower: Any,
    start: Any,
    stop: Any,
    num: int = 50,
    endpoint: bool = True,
    retstep: bool = False,
) -> Any:
    step = (follower.real(stop) - start) / (num - endpoint or 1)
    points = np.arange(num) * step + start
    if endpoint and num > 1:
        points[-1] = stop
    return (follower.real(points), step) if retstep else points


def _arange(follower: Any, *limits: Any, dtype: Any = None) -> Any:
    if not any(isinstance(each, Real) for each in limits):
        return np.arange(*limits, dtype=dtype)
    start, stop, step = {1: (0, *limits, 1), 2: (*limits, 1), 3: limits}[len(limits)]
    return np.arange(math.ceil((follower.real(stop) - start) / step)) * follower.real(step) + start


def _isclose(follower: Any, a: Any, b: Any, *, rel_tol: Any = 1e-9, abs_tol: Any = 0) -> bool:
    a, b = follower.real(a), follower.real(b)
    if not (is_finite(a.value) and is_finite(b.value)):
        return bool(a == b)
    return bool(abs(a - b) <= max(rel_tol * max(abs(a), abs(b)), abs_tol))


def _copysign(size: Any, sign: Any) -> Any:
    return -abs(size) if math.copysign(1, stand_in(sign.value)) < 0 else abs(size)


def _whole(function: Callable[[Any], int]) -> Callable[..., Any]:
    return _elementwise(lambda x: x.constant(function(x)) if is_finite(x.value) else x)


def _around(follower: Any, values: Any, decimals: int = 0) -> Any:
    """As NumPy does it."""
    scale = 10 ** abs(decimals)
    if decimals < 0:
        return _elementwise(lambda x: round(x / scale, 0) * scale)(follower, values)
    return _elementwise(lambda x: round(x * scale, 0) / scale)(follower, values)


def _isinstance(follower: Any, thing: Any, kinds: Any) -> bool:
    return isinstance(np.float64() if isinstance(thing, Real) else thing, kinds)


def _power(follower: Any, base: Any, exponent: Any, *modulus: Any) -> Any:
    return pow(base, exponent, *modulus) if modulus else base ** follower.exponent(exponent)


def _in_both(name: str, ours: Callable[..., Any]) -> dict[Any, Callable[..., Any]]:
    found = getattr(math, name, None), getattr(np, IN_NUMPY.get(name, name), None)
    return {theirs: ours for theirs in found if theirs}


OURS: dict[Any, Callable[..., Any]] = {
    **{theirs: ours for n in NAMED for theirs, ours in _in_both(n, _rounded_once(n)).items()},
    **_in_both("fabs", _elementwise(abs)),
    **_in_both("copysign", _elementwise(_copysign)),
    **_in_both("isnan", _elementwise(lambda x: x.value != x.value, bool)),
    **_in_both("isinf", _elementwise(lambda x: x.value in (math.inf, -math.inf), bool)),
    **_in_both("isfinite", _elementwise(lambda x: is_finite(x.value), bool)),
    **dict.fromkeys(
        [math.radians, np.radians, np.deg2rad], _elementwise(lambda x: x * math.pi / 180)
    ),
    **dict.fromkeys(
        [math.degrees, np.degrees, np.rad2deg], _elementwise(lambda x: x * 180 / math.pi)
    ),
    **{each: _on_reals(each) for each in _OF_REALS},
    **{each: _on_reals_if_asked(each) for each in (np.sum, np.cumsum, np.prod, np.cumprod)},
    **dict.fromkeys([float, np.float64], _float),
    **dict.fromkeys([np.float16, np.float32, np.longdouble], _own_precision),
    **dict.fromkeys([operator.truediv, np.divide], _elementwise(operator.truediv)),
    **dict.fromkeys([pow, operator.pow], _power),
    **dict.fromkeys([np.round, np.around, np.rint], _around),
    np.floor: _whole(math.floor),
    np.ceil: _whole(math.ceil),
    np.trunc: _whole(math.trunc),
    np.power: lambda follower, base, power: _power(follower, np.asarray(base), power),
    math.pow: lambda follower, base, power: follower.real(base) ** power,
    math.log: _log,
    math.fsum: _fsum,
    math.dist: lambda follower, p, q: follower.number.calculated("hypot", [*np.subtract(p, q)]),
    statistics.fmean: _fmean,
    statistics.mean: lambda follower, terms: follower.number.calculated("mean", [*terms]),
    np.isscalar: lambda _, thing: isinstance(thing, Real) or np.isscalar(thing),
    type: lambda _, *things: float if isinstance(things[0], Real) else type(*things),
    math.isclose: _isclose,
    np.linspace: _linspace,
    np.arange: _arange,
    # What an empty array holds would differ from run to run.
    np.empty: lambda _, *shape, **named: np.zeros(*shape, **named),
    np.empty_like: lambda _, *model, **named: np.zeros_like(*model, **named),
    isinstance: _isinstance,
}
