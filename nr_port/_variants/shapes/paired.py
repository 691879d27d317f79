"""Two columns whose correlation is asked for."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port._variants import counting
from nr_port._variants.shapes.points import Points, Sample
from nr_port._variants.truth import of_the_data
from nr_port.oracle.internal import (
    Correlation,
    Mpf,
    PairCounts,
    correlation_of,
    mp,
    signed_root,
    variance_with_ties,
)


@dataclass(frozen=True, eq=False)
class Paired(Points):
    # A coefficient that stands in for the data's own, as when a slip is carried forward.
    carried: float | None = None

    def on(self, x: Any, y: Any, statistic: str = "") -> "Paired":
        """The same question about other data, or about another statistic."""
        return Paired(statistic or self.statistic, {"x": list(x), "y": list(y)}, self.precision, {})

    def as_if(self, coefficient: float) -> "Paired":
        return replace(self, carried=coefficient)

    def at_level(self, confidence_level: float) -> "Paired":
        return replace(self, options=self.options | {"confidence_level": confidence_level})

    @property
    def statistic(self) -> str:
        return str(self.family)

    @property
    def given_samples(self) -> list[Sample]:
        x, y = self.arguments.values()
        if "mask" not in self.options:
            return [(x, y)]
        rows = np.flatnonzero(np.add(self.options["mask"], self.options["mask_y"]) == 0)
        return [([x[row] for row in rows], [y[row] for row in rows])]

    @of_the_data
    def n(self) -> int:
        """The number of observations."""
        return len(self.x)

    @property
    def condition(self) -> float:
        return super().condition if self.statistic == "pearson" else 1  # ranks are exact

    @of_the_data
    def ranks(self) -> tuple[Array, Array]:
        """Twice the midranks."""
        return counting.doubled_ranks(self.x), counting.doubled_ranks(self.y)

    @of_the_data
    def squared_rank_gaps(self) -> Fraction:
        gaps = self.ranks[0] - self.ranks[1]
        return Fraction(counting.dot(gaps, gaps), 4)

    @of_the_data
    def pairs(self) -> PairCounts:
        return counting.pair_counts(*self.ranks)

    @property
    def tied_in_both(self) -> int:
        x, y = self.ranks
        return sum(math.comb(size, 2) for size in counting.tie_sizes(x * (2 * self.n + 1) + y))

    @property
    def classes(self) -> int:
        """The number of distinct values in the column that has fewer."""
        return min(len(set(self.x)), len(set(self.y)))

    @of_the_data
    def score_variance(self) -> Fraction:
        return variance_with_ties(self.n, *map(counting.tie_sizes, self.ranks))

    @of_the_data
    def _own_correlation(self) -> Correlation | None:
        if self.statistic == "pearson":
            return self.sums[0].correlation if self.sums[0] else None
        if self.statistic == "spearman":
            u, v = (ranks - (self.n + 1) for ranks in self.ranks)
            return correlation_of(counting.dot(u, v), counting.dot(u, u), counting.dot(v, v))
        return correlation_of(*self.pairs)

    @cached_property
    def correlation(self) -> Correlation | None:
        """The coefficient's sign and exact square, or None where it is undefined."""
        if self.carried is None:
            return self._own_correlation
        return Correlation((self.carried > 0) - (self.carried < 0), Fraction(self.carried) ** 2)

    @cached_property
    def coefficient(self) -> Mpf:
        return coefficient_of(self.correlation) if self.carried is None else mp.mpf(self.carried)


def coefficient_of(correlation: Correlation | None) -> Mpf:
    with mp.workdps(30):  # one root of a fraction, which cannot cancel
        return math.nan if correlation is None else signed_root(correlation)
