"""Models for the one-sample test. Each also serves as the model of `nr_port.ks2d1s`."""

import math
from dataclasses import astuple, dataclass
from typing import Any

import numpy as np
from scipy import special

from nr_port._support.types import Array
from nr_port.results import Shares


@dataclass(frozen=True)
class UniformRectangle:
    """The uniform distribution on a rectangle, as a model for `ks2d_model`.

    Calling it with a point (x, y) gives the probabilities of the four quadrants around that point.
    The default rectangle is the square of the book's `quadvl`.

    Attributes:
        x_min, x_max: The left and right edges.
        y_min, y_max: The lower and upper edges.

    >>> print(*UniformRectangle(0, 4, 0, 2)(1, 1))
    0.375 0.125 0.125 0.375
    """

    x_min: float = -1.0
    x_max: float = 1.0
    y_min: float = -1.0
    y_max: float = 1.0

    def __post_init__(self) -> None:
        if not (0 < self.x_max - self.x_min < math.inf and 0 < self.y_max - self.y_min < math.inf):
            raise ValueError("the rectangle must be finite, with x_min < x_max and y_min < y_max")

    def __call__(self, x: Any, y: Any) -> Shares[Any]:
        """The quadrant shares around one origin, or around arrays of them."""
        left = np.clip((np.asarray(x, float) - self.x_min) / (self.x_max - self.x_min), 0, 1)
        lower = np.clip((np.asarray(y, float) - self.y_min) / (self.y_max - self.y_min), 0, 1)
        return Shares(
            (1 - left) * (1 - lower), left * (1 - lower), left * lower, (1 - left) * lower
        )

    def sample(self, n: int, rng: np.random.Generator) -> Array:
        """Draw random points, as an (n, 2) array.

        Args:
            n: The number of points.
            rng: A NumPy Generator.
        """
        return self._samples(1, n, rng).reshape(n, 2)

    def _samples(self, count: int, n: int, rng: np.random.Generator) -> Array:
        return rng.uniform((self.x_min, self.y_min), (self.x_max, self.y_max), (count, n, 2))


@dataclass(frozen=True)
class BivariateNormal:
    """The bivariate normal distribution, as a model for `ks2d_model`.

    Calling it with a point (x, y) gives the probabilities of the four quadrants around that point.

    Attributes:
        mean_x, mean_y: The means.
        sd_x, sd_y: The standard deviations, which must be positive.
        rho: The correlation, strictly between -1 and 1.

    >>> print(BivariateNormal(rho=0.5)(0, 0).fa.round(12))  # 1/4 + asin(rho)/2π
    0.333333333333
    """

    mean_x: float = 0.0
    mean_y: float = 0.0
    sd_x: float = 1.0
    sd_y: float = 1.0
    rho: float = 0.0

    def __post_init__(self) -> None:
        is_finite = all(map(math.isfinite, astuple(self)))
        if not (is_finite and self.sd_x > 0 and self.sd_y > 0 and abs(self.rho) < 1):
            raise ValueError("the parameters must be finite, with sd_x, sd_y > 0 and |rho| < 1")

    def __call__(self, x: Any, y: Any) -> Shares[Any]:
        """The quadrant shares around one origin, or around arrays of them."""
        h, k = _standard(x, self.mean_x, self.sd_x), _standard(y, self.mean_y, self.sd_y)
        left, lower = special.ndtr(h), special.ndtr(k)
        # Owen's formula for the joint distribution function.
        width = math.sqrt((1 - self.rho) * (1 + self.rho))
        both = (left + lower - ((h < 0) != (k < 0))) / 2
        for u, v in ((h, k), (k, h)):
            both = both - special.owens_t(u, (v - self.rho * u) / (u * width))
        shares = (1 - left - lower + both, left - both, both, lower - both)
        return Shares(*(np.clip(share, 0, 1) for share in shares))

    def sample(self, n: int, rng: np.random.Generator) -> Array:
        """Draw random points, as an (n, 2) array.

        Args:
            n: The number of points.
            rng: A NumPy Generator.
        """
        return self._samples(1, n, rng).reshape(n, 2)

    def _samples(self, count: int, n: int, rng: np.random.Generator) -> Array:
        u, noise = rng.standard_normal((count, 2, n)).swapaxes(0, 1)
        v = self.rho * u + math.sqrt(1 - self.rho**2) * noise
        return np.stack([self.mean_x + self.sd_x * u, self.mean_y + self.sd_y * v], axis=2)


def _standard(values: Any, mean: float, sd: float) -> Array:
    """Summary finite and off zero, by which Owen's formula divides. No share can tell."""
    scores = np.clip((np.asarray(values, float) - mean) / sd, -40, 40)
    return np.where(np.abs(scores) < 1e-100, 1e-100, scores)
