"""Right answers for the special functions, and how far the book's own methods reach."""

import math
from collections.abc import Sequence

from nr_port._variants.conventions.routines import true_outputs
from nr_port._variants.rounding import least_kept, loosest, rounding
from nr_port._variants.tolerance import Expected, near
from nr_port._variants.truth import Truth

# What the book's methods leave in exact arithmetic. The 4e-6 is their stopping rule's 3e-7, which
# taking a tail from 1 can magnify elevenfold.
_METHOD = {"gammln": 2e-10, "erfcc": 1.2e-7, "probks": 1e-8}
_STOPPING_RULE, _ITERATION = 3e-7, 4e-6
# Under 1/2, a parameter lets that magnification grow as its inverse. The tolerance follows it
# down to here.
_LEAST_PARAMETER = 9e-4
# In single precision the book's front factor loses its digits as a and b grow, without a word.
_MOST_IN_SINGLE = 2000
# The book's 100 rounds first fail at about a = 390 in gammq, and a = b = 33,000 in betacf.
_MOST_FOR_GAMMA, _MOST_FOR_BETA = 350, 30_000
_LIMITS = {
    ("betai", "a"): 0.0, ("betai", "b"): 1.0, ("gammq", "a"): 1.0, ("gammq", "x"): 0.0,
    ("erfcc", "x"): 0.0, ("erfcc", "−x"): 2.0, ("probks", "lam"): 0.0, ("gammln", "x"): math.inf,
}  # fmt: skip


def function_value(truth: Truth) -> Expected:
    """What the book's method leaves in exact arithmetic, and the roundings it can magnify."""
    arguments = list(truth.arguments.values())
    if (limit := _at_infinity(truth)) is not None:
        return Expected(limit, limit - least_kept(truth), limit + least_kept(truth))
    true = true_outputs(truth)["value"]
    name, size = truth.target, abs(float(true))
    lost = min(rounding(truth) * _roundings(name, arguments), 10 * loosest(truth))
    allowance = (_METHOD.get(name, _ITERATION) + lost) * max(size, name == "gammln")
    if _is_small_complement(name, arguments):
        allowance += (_STOPPING_RULE + lost) * (1 - size)
    return near(true, allowance + least_kept(truth))


def _at_infinity(truth: Truth) -> float | None:
    """The function's limit, if one argument is infinite and the others are inside the domain."""
    for name, value in truth.arguments.items():
        if math.isinf(value):
            return _LIMITS[truth.target, name if value > 0 else f"−{name}"]
    return None


def _roundings(name: str, arguments: Sequence[float]) -> float:
    *parameters, x = arguments
    if name == "betai":
        a, b = parameters
        terms = [math.lgamma(a + b), math.lgamma(a), math.lgamma(b)]
        terms += [a * math.log(x), b * math.log1p(-x)] if 0 < x < 1 else []
        return 16 * (8 + sum(map(abs, terms)))
    if name == "gammq":
        return gamma_roundings(parameters[0], x)
    if name == "betacf":  # near the mean its first denominator is about 1/a, and is found from 1
        return max(400, 4 * sum(parameters))
    return {"gammln": 8, "erfcc": 16 + 6 * x * x, "probks": 40 + 8 * x * x}[name]


def gamma_roundings(a: float, x: float) -> float:
    """Three large terms meet in exp, and 1 − P can cost a factor of 11."""
    return 16 * (16 + x + abs(a * math.log(x or 1)) + abs(math.lgamma(a)))


def _is_small_complement(name: str, arguments: Sequence[float]) -> bool:
    """Whether the book takes the value from 1, with a parameter that can make it small."""
    if name == "gammq":
        a, x = arguments
        return _LEAST_PARAMETER < a < 0.5 and 0 < x < a + 1
    if name == "betai":
        a, b, x = arguments
        return _LEAST_PARAMETER < b < 0.5 and (a + 1) / (a + b + 2) * (1 - 1e-6) <= x < 1
    return False


def has_digits_to_spare(arguments: Sequence[float], precision: str) -> bool:
    return precision == "double" or max(arguments[:-1], default=0) <= _MOST_IN_SINGLE


def governing_parameter(truth: Truth) -> tuple[str, float]:
    """The name and the value of the parameter with which the number of iterations grows."""
    if truth.target == "cntab1":
        return "df", float(true_outputs(truth)["df"])
    *parameters, _ = truth.arguments.items()
    return max(parameters, key=lambda each: each[1])


def parameter_beyond_the_book(truth: Truth) -> tuple[str, float] | None:
    """The governing parameter, if it is too large for the book's method to be sure of an answer."""
    for_beta = _MOST_FOR_BETA if truth.precision == "double" else _MOST_IN_SINGLE
    most = {"cntab1": 2 * _MOST_FOR_GAMMA, "gammq": _MOST_FOR_GAMMA}
    most |= dict.fromkeys(("betai", "betacf"), for_beta)
    if truth.target not in most:
        return None
    name, value = governing_parameter(truth)
    return (name, value) if value > most[truth.target] else None
