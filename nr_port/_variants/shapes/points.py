"""What all samples of points (x, y) have, whether a correlation or a distance is asked of them."""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

from nr_port._variants import counting
from nr_port._variants.truth import Truth, of_the_data, with_ties
from nr_port.oracle.internal import correlation_of, mp

# The x and the y of some points.
Sample: TypeAlias = tuple[list[Any], list[Any]]


class Sums:
    """Sxx, Syy and Sxy of two finite columns, each in units of its own."""

    def __init__(self, x: Sequence[Any], y: Sequence[Any]) -> None:
        (u, self.unit_x), (v, self.unit_y) = counting.as_integers(x), counting.as_integers(y)
        self.n = len(u)
        self.xx, self.yy, self.xy = (counting.centred(*each) for each in ((u, u), (v, v), (u, v)))
        self.correlation = correlation_of(self.xy, self.xx, self.yy)
        spreads = ((sum(u), self.xx), (sum(v), self.yy))
        # By how much centring magnifies the rounding of the data: about |mean|/sd.
        self.condition = math.sqrt(
            1 + max((total**2 / spread for total, spread in spreads if spread), default=0)
        )

    def roots(self) -> tuple[float, float]:
        """√Sxx and √Syy, in the data's units."""
        with mp.workdps(20):
            x, y = (
                float(mp.sqrt(mp.mpf(spread) / self.n) * unit.numerator / unit.denominator)
                for spread, unit in ((self.xx, self.unit_x), (self.yy, self.unit_y))
            )
        return x, y


class Points(Truth):
    @property
    def given_samples(self) -> list[Sample]:
        raise NotImplementedError

    @of_the_data
    def samples(self) -> list[Sample]:
        """Each sample, less its rows that have a NaN."""
        return [_without_nan(x, y) for x, y in self.given_samples]

    @of_the_data
    def has_nan(self) -> bool:
        both = zip(self.samples, self.given_samples, strict=True)
        return any(len(kept) < len(given) for (kept, _), (given, _) in both)

    @of_the_data
    def x(self) -> list[Any]:
        """The x of the first sample."""
        return self.samples[0][0]

    @of_the_data
    def y(self) -> list[Any]:
        return self.samples[0][1]

    @of_the_data
    def work(self) -> int:
        return len(self.x)

    @of_the_data
    def tied(self) -> str:
        return with_ties({"x": self.x, "y": self.y})

    @of_the_data
    def sums(self) -> list[Sums | None]:
        """The sums of each sample, or None for one that is empty or infinite."""
        return [
            Sums(x, y) if x and max(map(abs, (min(x), max(x), min(y), max(y)))) < math.inf else None
            for x, y in self.samples
        ]

    @property
    def condition(self) -> float:
        """By how much the answer magnifies the rounding of the data."""
        return max((sums.condition for sums in self.sums if sums), default=1)


def _without_nan(x: list[Any], y: list[Any]) -> Sample:
    if not math.isnan(sum(x) + sum(y)):
        return x, y
    rows = [(a, b) for a, b in zip(x, y, strict=True) if a == a and b == b]
    return [a for a, _ in rows], [b for _, b in rows]
