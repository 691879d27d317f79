"""Equation 14.3.9, for all but the port and the oracle, which each keep a copy of their own."""

from typing import Any


def stephens_factor(root_n: Any) -> Any:
    """What multiplies D in the argument of Kolmogorov's function, in the type that √N has."""
    real = type(root_n)
    return root_n + real("0.12") + real("0.11") / root_n
