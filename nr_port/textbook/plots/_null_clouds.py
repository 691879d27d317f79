"""Clouds of points that do not differ, for seeing how often a 2-D K-S test says that they do."""

from typing import Any, NamedTuple

import numpy as np

from nr_port import stats


class NullClouds(NamedTuple):
    """Two normal samples of n, or with `step` one sample against its own model."""

    n: int
    rho: float = 0
    # The chance that a point, in either sample, is moved by 100 in both coordinates.
    outliers: float = 0
    # What the points are rounded to, and whether each is then spread over that step again.
    step: float = 0
    spread: bool = False

    def __str__(self) -> str:
        parts = [f"n = {self.n:,}", f"ρ = {self.rho}"]
        if self.outliers:
            parts.append(f"{self.outliers:.0%} outliers")
        if self.step:
            parts.append(f"rounded to {self.step} sd")
        if self.spread:
            parts.append("spread again")
        return ", ".join(parts)

    def test(self, rng: np.random.Generator, **keywords: Any) -> stats.Ks2dResult:
        model = stats.BivariateNormal(rho=self.rho)
        if self.step:
            steps = (model.sample(self.n, rng) / self.step).round()
            steps += self.spread * rng.uniform(-0.5, 0.5, steps.shape)
            return stats.ks2d_model(steps * self.step, model, rng=rng, **keywords)
        shifts = 100 * (rng.random((2, self.n, 1)) < self.outliers)
        a, b = (model.sample(self.n, rng) + shift for shift in shifts)
        return stats.ks2d(a, b, rng=rng, **keywords)
