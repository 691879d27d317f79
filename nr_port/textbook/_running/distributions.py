"""The distributions that `check` and `explain` offer as ksone's cdf."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

CDF_FORMS = "uniform[:LOW,HIGH], normal[:MEAN,SD] or exponential[:MEAN]"

# By name: the default parameters, and the cdf of a value in standard units, by math or mpmath.
_FAMILIES: dict[str, tuple[tuple[float, ...], Callable[[Any, Any], Any]]] = {
    "uniform": ((0, 1), lambda z, _: min(max(z, 0), 1)),
    # Beyond 40 the tail is under 1e-349, and would only make the oracle's fractions huge.
    "normal": ((0, 1), lambda z, lib: lib.erfc(-min(max(z, -40), 40) / lib.sqrt(2)) / 2),
    "exponential": ((1,), lambda z, lib: -lib.expm1(-max(z, 0))),
}


@dataclass(frozen=True, repr=False)
class Distribution:
    family: str
    parameters: tuple[float, ...]

    def __repr__(self) -> str:
        return f"{self.family}({', '.join(f'{value:.15g}' for value in self.parameters)})"

    def __call__(self, x: Any) -> Any:
        """The port and the Fortran pass NumPy scalars. The oracle needs more digits."""
        if isinstance(x, np.floating):
            return self._share(math, float(x), *self.parameters)
        from nr_port.oracle.internal import mp, published

        with mp.workdps(60):
            as_typed = (mp.mpf(repr(value)) for value in self.parameters)
            return published(mp.mpf(self._share(mp, mp.mpmathify(x), *as_typed)))

    def _share(self, lib: Any, x: Any, *parameters: Any) -> Any:
        origin, scale = (0, *parameters)[-2:]
        if self.family == "uniform":
            scale -= origin
        return _FAMILIES[self.family][1]((x - origin) / scale, lib)


def distribution_named(text: str) -> Distribution:
    family, _, listed = text.partition(":")
    try:
        defaults = _FAMILIES[family][0]
        parameters = tuple(map(float, listed.split(","))) if listed else defaults
        if len(parameters) != len(defaults):
            raise ValueError
    except (KeyError, ValueError):
        raise ValueError(f"--cdf must be {CDF_FORMS}, not {text!r}") from None
    spread = parameters[-1] - (parameters[0] if family == "uniform" else 0)
    if not (all(map(math.isfinite, parameters)) and 0 < spread < math.inf):
        raise ValueError(f"--cdf {text} must have finite parameters and a positive spread")
    return Distribution(family, parameters)
