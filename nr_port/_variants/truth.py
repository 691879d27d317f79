"""The exact quantities of one input, each worked out when first needed."""

import copy
import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._support.types import Array
from nr_port._variants import counting
from nr_port._variants.targets import family_of, size_of
from nr_port.oracle.internal import (
    Correlation,
    Mpf,
    PairCounts,
    correlation_of,
    mp,
    score_variance,
    signed_root,
    table_pair_counts,
    variance_with_ties,
)

_BOOKS_GUARD = 1e-20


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


class Truth:
    def __init__(
        self, target: str, arguments: dict[str, Any], precision: str, options: dict[str, Any]
    ) -> None:
        """The arguments are by name, as numbers and lists. The options are a validation case's."""
        self.target, self.arguments, self.options = target, arguments, options
        self.precision, self.size = precision, size_of(arguments)
        self.family = family_of(target)
        # The relative error of one rounding, and the size under which digits are not kept.
        self.rounding = float(np.finfo(working_type(precision)).eps) / 2
        self.floor = 1e-35 if precision == "single" else 1e-300
        # However ill-conditioned a case is, its input is exact: some digits must be right.
        self.loosest = 1e-3 if precision == "single" else 1e-6
        self.side: str = options.get("alternative", "two-sided")
        # What the subject has been found to use, where the other outputs depend on it.
        self.borders, self.is_guarded = "lower", False
        self.has_own_coefficient = True
        self.memo: dict[Any, Any] = {}
        # Unlike `memo`, this holds under every convention.
        self.shared: dict[Any, Any] = {}

        given = self._given_samples()
        # Each as its x and y, less the rows that are missing.
        self.samples = [_without_nan(x, y) for x, y in given]
        self.has_nan = any(len(a[0]) < len(b[0]) for a, b in zip(self.samples, given, strict=True))
        self.x, self.y = self.samples[0] if given else ([], [])
        self.n: Any = len(self.x)
        if target in ("ksone", "kstwo"):
            # The work of an exact p, by which programs choose their way to find it.
            self.n = math.prod(len(v) for v in arguments.values() if isinstance(v, list))
        if target == "kendl2":
            self.n = sum(Fraction(cell) for row in arguments["table"] for cell in row)

    def _given_samples(self) -> list[tuple[list[Any], list[Any]]]:
        values, options = list(self.arguments.values()), self.options
        if self.target == "ks2d":
            return [([x for x, _ in points], [y for _, y in points]) for points in values]
        if self.target == "ks2d2s":
            return [(values[0], values[1]), (values[2], values[3])]
        if "mask" in options:
            rows = np.flatnonzero(np.add(options["mask"], options["mask_y"]) == 0)
            return [([values[0][row] for row in rows], [values[1][row] for row in rows])]
        return [(values[0], values[1])] if self.family or self.target == "ks2d1s" else []

    def on(self, x: Any, y: Any, target: str = "") -> "Truth":
        """The same question about other data, or about another statistic."""
        return Truth(target or str(self.family), {"x": list(x), "y": list(y)}, self.precision, {})

    def on_points(self, a: Array, b: Array) -> "Truth":
        return Truth("ks2d", {"a": a.tolist(), "b": b.tolist()}, self.precision, self.options)

    def as_if(self, coefficient: float) -> "Truth":
        """The same rows with another coefficient, as when a slip is carried forward."""
        other = copy.copy(self)
        sign = (coefficient > 0) - (coefficient < 0)
        correlation = Correlation(sign, Fraction(coefficient) ** 2)
        vars(other).update(correlation=correlation, coefficient=mp.mpf(coefficient), memo={})
        other.has_own_coefficient = False
        return other

    def at_level(self, confidence_level: float) -> "Truth":
        other = copy.copy(self)
        other.options, other.memo = self.options | {"confidence_level": confidence_level}, {}
        return other

    def under(self, **choices: Any) -> "Truth":
        """The same case under another border rule, guard or side."""
        if all(getattr(self, name) == choice for name, choice in choices.items()):
            return self
        if (key := tuple(choices.items())) not in self.memo:
            self.memo[key] = copy.copy(self)
            vars(self.memo[key]).update(choices, memo={})
        return self.memo[key]  # type: ignore[no-any-return]

    def holds_products_of(self, sizes: Iterable[float]) -> bool:
        """Whether a product of four numbers of such sizes, as in Sxx·Syy, stays in range."""
        return all(self.floor**0.25 < size < self.floor**-0.25 for size in sizes)

    @cached_property
    def table(self) -> Array:
        return np.array(self.arguments["table"], float)

    @cached_property
    def ranks(self) -> tuple[Array, Array]:
        """Twice the midranks."""
        return counting.doubled_ranks(self.x), counting.doubled_ranks(self.y)

    @cached_property
    def tied(self) -> str:
        """The names of the columns that have ties."""
        columns = {"x": self.x, "y": self.y}
        if self.target == "ksone":
            columns = {"x": self.arguments["x"]}
        if self.target == "kstwo":
            columns = {name: self.arguments[name] for name in "xy"}
        return "".join(name for name, column in columns.items() if len(set(column)) < len(column))

    @cached_property
    def squared_rank_gaps(self) -> Fraction:
        gaps = self.ranks[0] - self.ranks[1]
        return Fraction(counting.dot(gaps, gaps), 4)

    @cached_property
    def pairs(self) -> PairCounts:
        if self.target == "kendl2":
            table = self.arguments["table"]
            return table_pair_counts([[Fraction(cell) for cell in row] for row in table])
        return counting.pair_counts(*self.ranks)

    @cached_property
    def score_variance(self) -> Fraction:
        if self.target != "kendl2":
            return score_variance(self.x, self.y)
        cells = [[Fraction(cell) for cell in row] for row in self.arguments["table"]]
        rows, columns = (list(map(sum, each)) for each in (cells, zip(*cells, strict=True)))
        return variance_with_ties(self.n, rows, columns)

    @cached_property
    def sums(self) -> list[Sums | None]:
        """For each sample, or None if it is empty or infinite."""
        return [
            Sums(x, y) if x and max(map(abs, (min(x), max(x), min(y), max(y)))) < math.inf else None
            for x, y in self.samples
        ]

    @cached_property
    def correlation(self) -> Correlation | None:
        if self.family == "pearson":
            return self.sums[0].correlation if self.sums[0] else None
        if self.family == "spearman":
            u, v = (ranks - (self.n + 1) for ranks in self.ranks)
            return correlation_of(counting.dot(u, v), counting.dot(u, u), counting.dot(v, v))
        return correlation_of(*self.pairs)

    @cached_property
    def coefficient(self) -> Mpf:
        with mp.workdps(30):  # one root of a fraction, which cannot cancel
            return math.nan if self.correlation is None else signed_root(self.correlation)

    @cached_property
    def condition(self) -> float:
        uses_values = self.family not in ("spearman", "kendall")
        return max((sums.condition for sums in self.sums if sums), default=1) if uses_values else 1

    @cached_property
    def allowance(self) -> float:
        """The error that a sound algorithm may leave in a coefficient."""
        terms = np.size(self.arguments.get("table", 0)) ** 2 + len(self.x)
        # A running mean, as in Welford's method, gathers √n roundings, which sorted data keep.
        drift = self.condition * math.sqrt(terms)
        return min(self.rounding * max(16 + 2 * terms + 8 * self.condition, drift), self.loosest)

    @cached_property
    def guard_share(self) -> float:
        """The share of r that the book's guard takes away, or 0 if that is too much to pass."""
        spreads = [math.prod(sums.roots()) for sums in self.sums if sums and sums.correlation]
        share = _BOOKS_GUARD / (min(spreads, default=math.inf) + _BOOKS_GUARD)
        return share if share < self.loosest else 0

    @property
    def slack(self) -> float:
        """How far from the true coefficient the subject's own may lie."""
        return self.allowance + (self.guard_share if self.is_guarded else 0)

    def gaps(self, borders: str) -> tuple[Fraction, Fraction]:
        """D1 and D2."""
        if borders not in self.shared:
            gap, (a, b) = counting.largest_gap, self.points
            self.shared[borders] = gap(a, b, borders), gap(b, a, borders)
        return self.shared[borders]  # type: ignore[no-any-return]

    @property
    def points(self) -> list[Array]:
        return [np.column_stack(sample) for sample in self.samples]

    def distance(self, borders: str) -> Fraction:
        return Fraction(sum(self.gaps(borders)), 2)


def _without_nan(x: list[Any], y: list[Any]) -> tuple[list[Any], list[Any]]:
    if not math.isnan(sum(x) + sum(y)):
        return x, y
    rows = [(a, b) for a, b in zip(x, y, strict=True) if a == a and b == b]
    return [a for a, _ in rows], [b for _, b in rows]
