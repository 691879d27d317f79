"""The three sizes of effect that every table covers. A small p takes more work to judge."""

from typing import Any

import numpy as np

# The correlation of any two columns; or for two samples of points, the shift between them.
EFFECTS = {"no effect": 0.0, "moderate": 0.5, "strong": 0.9}


def correlated(effect: float, *shape: int, axis: int = 0) -> Any:
    """Standard normal values, in which any two slices along the axis have that correlation."""
    rng = np.random.default_rng(0)
    values = rng.standard_normal(shape)
    if effect:
        shared = rng.standard_normal((*shape[:axis], 1, *shape[axis + 1 :]))
        values *= (1 - effect) ** 0.5
        values += effect**0.5 * shared
    return values
