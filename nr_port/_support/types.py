"""Type names shared by every layer."""

from collections.abc import Callable, Iterable
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

Precision: TypeAlias = Literal["single", "double"]
Real: TypeAlias = np.floating[Any]
Vector: TypeAlias = NDArray[np.floating[Any]]
Array: TypeAlias = NDArray[Any]

# Any real number: int, float, Fraction, Decimal, or one of NumPy's or mpmath's.
Number: TypeAlias = Any
# Anything that NumPy can read as an array of them.
Numbers: TypeAlias = Any
# From an origin (x, y) to the shares of the upper right, upper left, lower left and lower right.
Model: TypeAlias = Callable[[Any, Any], Iterable[Number]]
# From a value to the share of a distribution that lies at or below it.
Cdf: TypeAlias = Callable[[Any], Number]
