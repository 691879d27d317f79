"""The functions that an arithmetic offers beside its basic operations."""

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from nr_port.oracle.internal import erfc, mp
from nr_port.textbook._running.arithmetic.values import Value, as_float, value_of, value_of_mpf

# These have exact results, as fractions.
RATIONAL: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "−": operator.sub,
    "×": operator.mul,
    "/": operator.truediv,
    "//": operator.floordiv,
    "%": operator.mod,
    "fmod": lambda x, y: x - y * int(x / y),
    "fma": lambda x, y, z: x * y + z,
    "fsum": lambda *terms: sum(terms),
    "mean": lambda *terms: sum(terms) / len(terms),
    "round": operator.pos,
    "round to": lambda x, places: round(Fraction(x), int(places)),
}


def _levelling(function: Callable[[Any], Any], far: int) -> Callable[[Any], Any]:
    """Far out, all that matters is that the function stays short of its limit."""
    return lambda x: function(max(min(x, far), -far))


# The others, in mpmath's numbers.
_IRRATIONAL: dict[str, Callable[..., Any]] = {
    "**": lambda x, y: mp.power(x, y),
    "acos": lambda x: mp.acos(x),
    "acosh": lambda x: mp.acosh(x),
    "asin": lambda x: mp.asin(x),
    "asinh": lambda x: mp.asinh(x),
    "atan": lambda x: mp.atan(x),
    "atan2": lambda y, x: mp.atan2(y, x),
    "atanh": lambda x: mp.atanh(x),
    "cbrt": lambda x: mp.sign(x) * mp.cbrt(abs(x)),
    "cos": lambda x: mp.cos(x),
    "cosh": lambda x: mp.cosh(x),
    "erf": _levelling(lambda x: mp.erf(x), 40),
    "erfc": lambda x: erfc(max(x, -40)),
    "exp": lambda x: mp.exp(x),
    "exp2": lambda x: mp.power(2, x),
    "expm1": lambda x: mp.expm1(max(x, -2000)),
    "gamma": lambda x: mp.gamma(x),
    "hypot": lambda *sides: mp.sqrt(mp.fsum(sides, squared=True)),
    "lgamma": lambda x: mp.re(mp.loggamma(x)),
    "log": lambda x: mp.log(x),
    "log10": lambda x: mp.log10(x),
    "log1p": lambda x: mp.log1p(x),
    "log2": lambda x: mp.log(x, 2),
    "sin": lambda x: mp.sin(x),
    "sinh": lambda x: mp.sinh(x),
    "sqrt": lambda x: mp.sqrt(x),
    "tan": lambda x: mp.tan(x),
    "tanh": _levelling(lambda x: mp.tanh(x), 1000),
}
# Those that have their names in the module math.
NAMED = [*(name for name in _IRRATIONAL if name.isalnum()), "fma", "fmod"]
IN_NUMPY = {"**": "power", "%": "mod", "//": "floor_divide"} | {
    name: name.replace("a", "arc", 1) if name.startswith("a") else name for name in NAMED
}


def approximation(symbol: str, operands: Callable[[], Sequence[Any]], bits: int) -> Value | None:
    """To about so many bits, or None at a pole.

    `operands` is called for them once mpmath has that precision.
    """
    with mp.workdps(math.ceil(bits * math.log10(2))):
        try:
            result = _IRRATIONAL[symbol](*operands())
        except (ValueError, ZeroDivisionError):
            return None
        if isinstance(result, mp.mpc):
            return math.nan if result.imag else value_of(result.real)
        return value_of_mpf(result) if mp.isfinite(result) else None


def at_the_edge(symbol: str, operands: Sequence[Value]) -> Value:
    """The result where it, or an operand, is not finite. It is what doubles would give."""
    doubles = [np.float64(_same_kind_of_double(each)) for each in operands]
    with np.errstate(all="ignore"):
        if symbol == "round to":
            return operands[0]
        if symbol in ("fsum", "mean", "fma"):
            return value_of(float(RATIONAL[symbol](*doubles)))
        if symbol == "hypot":
            return value_of(math.hypot(*doubles))
        if function := getattr(np, IN_NUMPY[symbol], None):
            return value_of(float(function(*doubles)))
    try:
        return value_of(getattr(math, symbol)(*doubles))
    except ValueError:  # at a pole
        return math.inf if symbol == "lgamma" or operands[0] == 0 else math.nan


def _same_kind_of_double(value: Value) -> float:
    """An ordinary number does not become 0 or an infinity."""
    near = as_float(value)
    if type(value) is tuple and near in (0, math.inf, -math.inf):
        return math.nextafter(near, math.copysign(1, near))
    return near
