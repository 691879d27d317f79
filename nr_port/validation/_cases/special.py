"""The search for the special functions: every magnitude, both tails, and the ends of the domain.

It belongs to suite 3, and so must never change.
"""

import math
from collections.abc import Callable
from itertools import product
from typing import Any

from nr_port.validation._cases.draws import Draws
from nr_port.validation._cases.plans import Choice, Scale, Search, Values

# Half the degrees of freedom, mostly. Methods change most often between 0.5 and a few hundred.
_PARAMETER = Scale((
    1e-3, 0.02, 0.1, 0.5, 1, 2, 3, 5, 8, 12, 20, 30, 50, 80, 130, 200, 350, 600,
    1e3, 3e3, 1e4, 5e4, 3e5, 5e6,
))  # fmt: skip
# Standard deviations from the mean, towards the tail that the function gives. 38 of them is
# near 1e-316, and 14 near 1e-44.
_DEVIATIONS = {
    "double": Scale((-40, -6, -3, -1.5, -0.7, -0.2, 0.2, 0.7, 1.5, 2.5, 4, 6, 10, 20, 30, 40)),
    "single": Scale((-40, -6, -3, -1.5, -0.7, -0.2, 0.2, 0.7, 1.5, 2.5, 4, 6, 8, 11, 14, 40)),
}
_FORMS: dict[str, Callable[[float], float]] = {
    "any": lambda value: float(f"{value:.6g}"),
    "whole": lambda value: max(1.0, round(value, 0)),
    "half-whole": lambda value: math.floor(value) + 0.5,
    "a multiple of 1/32": lambda value: round(32 * value) / 32,
}
_FORM_OF_PARAMETER = Choice(("any", "any", "whole", "half-whole"))


def _roughly_exp(power: float) -> float:
    """Within 7%, and the same on every machine, which the C library's is not."""
    whole, part = divmod(min(max(power, -735), 700) * 1.4427, 1)
    return math.ldexp(1 + part, int(whole))


def _gamma(settings: dict[str, Any], draws: Draws) -> Values:
    a, z = _FORMS[settings["form"]](settings["a"]), settings["deviations"]
    if settings["place"] == "anywhere":
        return a, _FORMS["any"](settings["x"])
    if settings["place"] == "special":
        return a, (0.0, a, a, a + 1, abs(a - 1), 2 * a, 1.0)[draws.below(7, 1)[0]]
    step = z / math.sqrt(a)
    x = a * (1 + step + step * step / 3) if z > 0 else a / (1 - step + step * step / 2)
    return a, float(round(x)) if settings["place"] == "whole" else float(f"{x:.9g}")


def _beta(settings: dict[str, Any], draws: Draws) -> Values:
    a, b = (_FORMS[settings[f"form of {name}"]](settings[name]) for name in "ab")
    a, b = {
        "free": (a, b), "a t test": (a, 0.5), "a is 1/2": (0.5, b), "equal": (a, a),
        "a is 1": (1.0, b), "b is 1": (a, 1.0),
    }[settings["pair"]]  # fmt: skip
    if settings["place"] == "anywhere":
        return a, b, settings["x"]
    if settings["place"] == "special":
        return a, b, (0.0, 1.0, 0.5, a / (a + b), (a + 1) / (a + b + 2))[draws.below(5, 1)[0]]
    # The logarithm of the odds is about normal near the mean, and exponential far from it.
    z = settings["deviations"]
    step = abs(z) * math.sqrt(1 / a + 1 / b) + z * z / (3 * (a if z > 0 else b))
    factor = 1 + step + step * step / 2 if step < 1 else _roughly_exp(step)
    if z > 0:
        odds = a / b / factor
        return a, b, odds / (1 + odds)
    return a, b, 1 / (1 + b / a / factor)


def _fraction(settings: dict[str, Any], draws: Draws) -> Values:
    """Only where betai uses the fraction."""
    a, b, x = _beta(settings, draws)
    return (a, b, x) if x <= (a + 1) / (a + b + 2) else (b, a, 1 - x)


def _beta_knobs(precision: str) -> dict[str, Any]:
    pairs = ["free"] * 9 + ["a t test"] * 3 + ["a is 1/2", "equal", "a is 1", "b is 1"]
    near_1 = (0.99, 0.9999, 1 - 1e-7, 1 - 1e-12)
    return {
        "a": _PARAMETER,
        "b": _PARAMETER,
        "form of a": _FORM_OF_PARAMETER,
        "form of b": _FORM_OF_PARAMETER,
        "pair": Choice(pairs),
        "place": Choice(["by deviations"] * 11 + ["anywhere"] * 4 + ["special"]),
        "deviations": _DEVIATIONS[precision],
        "x": Scale((0, 1e-30, 1e-16, 1e-8, 1e-4, 0.01, *(k / 10 for k in range(1, 10)), *near_1)),
    }


def _number(settings: dict[str, Any], draws: Draws) -> Values:
    return tuple(_FORMS[settings[f"form of {k}"]](settings[k]) for k in "xy" if k in settings)


def _line(count: int, marks: tuple[float, ...], names: str = "x", whole: bool = False) -> Search:
    """Round numbers come too, since the pieces of a method meet at them."""
    forms = ["any"] * 5 + ["a multiple of 1/32"] + (["whole", "half-whole"] if whole else [])
    knobs: dict[str, Any] = {name: Scale(marks) for name in names}
    return Search(knobs | {f"form of {name}": Choice(forms) for name in names}, _number, count)


def _gamma_search(precision: str) -> Search:
    knobs: dict[str, Any] = {
        "a": _PARAMETER,
        "form": _FORM_OF_PARAMETER,
        "place": Choice(["by deviations"] * 9 + ["whole"] + ["anywhere"] * 5 + ["special"]),
        "deviations": _DEVIATIONS[precision],
        "x": Scale((0, 1e-16, 1e-6, 0.01, 0.3, 0.7, 1.2, 2, 5, 15, 40, 100, 400, 800, 1e4, 1e8)),
    }
    return Search(knobs, _gamma, 1800)


_TINY = (1e-20, 1e-10, 1e-7, 1e-4, 0.01)
_OF_GAMMLN = (*_TINY, 0.2, 0.5, 1, 1.5, 2, 3, 5, 8, 13, 20, 40, 100, 200, 1e3, 1e5, 1e7, 1e10, 1e18)
_OF_ERFCC = (
    -30, -7, -4, -2, -1, -0.5, -0.01, -1e-7, *_TINY,
    0.25, 0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5, 9, 11, 16, 22, 26, 28, 1e3,
)  # fmt: skip
_OF_PROBKS = (
    0, 0.01, 0.03, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 1.1, 1.3, 1.6, 2, 3, 4.5, 6, 8, 13, 18, 20, 100,
)  # fmt: skip
# By function, from the precision to its search.
SEARCHES: dict[str, Callable[[str], Search]] = {
    "betai": lambda precision: Search(_beta_knobs(precision), _beta, 2400),
    "betacf": lambda precision: Search(_beta_knobs(precision), _fraction, 600),
    "gammq": _gamma_search,
    "gammln": lambda _: _line(800, _OF_GAMMLN, whole=True),
    "erfcc": lambda _: _line(1200, _OF_ERFCC),
    "probks": lambda _: _line(800, _OF_PROBKS),
    "quadvl": lambda _: _line(200, (-100, -2, -1, -0.5, 0, 0.5, 1, 2, 100), "xy"),
}

_SMALL_PARAMETERS = (0.5, 1.0, 2.0, 3.0)
# The ends of each domain, and the values that programs treat apart.
LANDMARKS: dict[str, list[Values]] = {
    "betai": list(product(_SMALL_PARAMETERS, _SMALL_PARAMETERS, (0.0, 0.25, 0.5, 0.875, 1.0))),
    "gammq": list(product(_SMALL_PARAMETERS, (0.0, 0.5, 1.0, 2.0, 3.0, 4.0, 1e30))),
    "gammln": [(k / 2,) for k in range(1, 41)] + [(float(k),) for k in range(169, 174)],
    "erfcc": [(k / 4,) for k in range(-24, 41)] + [(-0.0,), (-1e10,), (1e10,), (1e30,)],
    "probks": [(k / 10,) for k in range(21)] + [(1e-20,), (1e3,), (1e10,)],
    "quadvl": list(product((-1.0, 0.0, 1.0), repeat=2)),
}
