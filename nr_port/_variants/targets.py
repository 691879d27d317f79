"""What can be asked for: four statistics, and the book's routines."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from nr_port._book.routines import ROUTINES
from nr_port._support.types import Model

# Each statistic, with the book routine for it and that routine's coefficient and p.
STATISTICS = {
    "pearson": ("pearsn", "r", "prob"),
    "spearman": ("spear", "rs", "probrs"),
    "kendall": ("kendl1", "tau", "prob"),
    "ks2d": ("ks2d2s", "d", "prob"),
}
TARGETS = [*STATISTICS, *ROUTINES]
FUNCTIONS = [name for name, routine in ROUTINES.items() if routine.result is None]
# What a case that asks for a confidence interval gets in answer.
INTERVAL = ("low", "high")


def argument_names(target: str) -> list[str]:
    if target in ROUTINES:
        return list(ROUTINES[target].arguments)
    return ["a", "b"] if target == "ks2d" else ["x", "y"]


def is_in_domain(routine: str, values: Iterable[Any]) -> bool:
    """A model or a cdf is given by its name."""
    try:
        ROUTINES[routine].checked([print if isinstance(v, str) else np.array(v) for v in values])
    except ValueError:
        return False
    return True


def outputs_of(target: str) -> tuple[str, ...]:
    return ("statistic", "pvalue") if target in STATISTICS else ROUTINES[target].outputs


def family_of(target: str) -> str | None:
    """The statistic that a target computes, if any."""
    families = {routine: name for name, (routine, _, _) in STATISTICS.items()}
    return target if target in STATISTICS else families.get(target)


def function_of(given: Any, quadvl: Model) -> Callable[..., Any]:
    """A model or a cdf, from its name unless it is one already.

    The wide ones show whether a subject really uses what it is given.
    """
    functions: dict[str, Callable[..., Any]] = {
        "quadvl": quadvl,
        "wide": lambda x, y: quadvl(x / 2, y / 2),
        "uniform": _uniform,
        "wide-uniform": lambda x: _uniform(x / 2),
    }
    return given if callable(given) else functions[given]


def _uniform(x: Any) -> Any:
    """SciPy gives a cdf the whole sample at once."""
    return x.clip(0, 1) if getattr(x, "ndim", 0) else min(max(x, 0.0), 1.0)


def size_of(arguments: dict[str, Any]) -> int:
    """The length of the longest argument."""
    return max((len(v) for v in arguments.values() if isinstance(v, list)), default=1)


def deviations_from_the_mean(*arguments: float) -> float:
    """How many standard deviations x is above the mean: of gamma(a), or of beta(a, b)."""
    a, *second, x = arguments
    if not second:
        return (x - a) / math.sqrt(a)
    total = a + second[0]
    return (x - a / total) * total / math.sqrt(a * second[0] / (total + 1))
