"""The oracle's exact quantities for one case, each worked out when first needed."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from nr_port._book.inputs import working_type
from nr_port.oracle import _conventions, _exact
from nr_port.oracle._confirm import Mpf, confirmed
from nr_port.oracle._correlation import signed_root
from nr_port.oracle._exact import Correlation, PairCounts
from nr_port.validation._case import Case, family_of


class Facts:
    def __init__(self, case: Case, precision: str) -> None:
        self.case, self.precision = case, precision
        self.family = family_of(case.target)
        # The relative error of one rounding, and the size under which digits are not kept.
        self.rounding = float(np.finfo(working_type(precision)).eps) / 2
        self.floor = 1e-35 if precision == "single" else 1e-300
        # However ill-conditioned a case is, its input is exact: some digits must be right.
        self.loosest = 1e-3 if precision == "single" else 1e-6
        # The border rule that the subject has been found to use.
        self.borders = "lower"
        self._distances: dict[str, tuple[Fraction, Fraction]] = {}
        self.memo: dict[Any, Any] = {}

        values = list(case.arguments.values())
        if case.target == "ks2d":
            rows = [[tuple(point) for point in points] for points in values]
        elif case.target == "ks2d2s":
            rows = [list(zip(*values[k : k + 2], strict=True)) for k in (0, 2)]
        elif self.family or case.target == "ks2d1s":
            rows = [list(zip(*values[:2], strict=True))]
        else:
            rows = []
        if "mask" in case.options:
            masks = zip(rows[0], case.options["mask"], case.options["mask_y"], strict=True)
            rows = [[row for row, *hidden in masks if not any(hidden)]]
        self.samples = [[(x, y) for x, y in sample if x == x and y == y] for sample in rows]
        self.has_nan = self.samples != rows
        self.x, self.y = ([point[k] for point in self.samples[0]] if rows else [] for k in (0, 1))
        self.n: Any = len(self.x)
        if case.target == "kendl2":
            self.n = sum(Fraction(cell) for row in values[0] for cell in row)

    def on(self, x: Any, y: Any, target: str = "") -> "Facts":
        """The same question about other data, or about another statistic."""
        case_id = f"{target or self.family}/"
        case = replace(self.case, id=case_id, arguments={"x": list(x), "y": list(y)}, options={})
        return Facts(case, self.precision)

    @cached_property
    def has_ties(self) -> bool:
        return min(len(set(self.x)), len(set(self.y))) < len(self.x)

    @cached_property
    def ranks(self) -> tuple[list[int], list[int]]:
        """Twice the midranks."""
        return _exact.doubled_ranks(self.x), _exact.doubled_ranks(self.y)

    @cached_property
    def squared_rank_gaps(self) -> Fraction:
        return Fraction(sum((u - v) ** 2 for u, v in zip(*self.ranks, strict=True)), 4)

    @cached_property
    def pairs(self) -> PairCounts:
        if self.case.target == "kendl2":
            table = self.case.arguments["table"]
            return _exact.table_pair_counts([[Fraction(cell) for cell in row] for row in table])
        return _exact.pair_counts(self.x, self.y)

    @cached_property
    def score_variance(self) -> Fraction:
        return _conventions.score_variance(self.x, self.y)

    @cached_property
    def correlation(self) -> Correlation | None:
        if self.family == "pearson":
            is_finite = all(map(math.isfinite, self.x + self.y))
            return _exact.pearson(self.x, self.y) if is_finite and self.n else None
        if self.family == "spearman":
            return _exact.pearson(*self.ranks) if self.n else None
        return _exact.correlation_of(*self.pairs)

    @cached_property
    def coefficient(self) -> Mpf:
        r = self.correlation
        return math.nan if r is None else confirmed(25, lambda: [signed_root(r)])[0]

    @cached_property
    def condition(self) -> float:
        """By how much centring magnifies the rounding of the data: about |mean|/sd."""
        worst = Fraction(1)
        for sample in self.samples if self.family not in ("spearman", "kendall") else []:
            for column in zip(*sample, strict=True):
                if not all(map(math.isfinite, column)):
                    continue
                values = _exact.scaled_to_integers(column)
                squares = len(values) * sum(value * value for value in values)
                if spread := squares - sum(values) ** 2:
                    worst = max(worst, Fraction(squares, spread))
        return math.sqrt(worst)

    @cached_property
    def allowance(self) -> float:
        """The error that a sound algorithm may leave in a coefficient."""
        terms = np.size(self.case.arguments.get("table", 0)) ** 2 + len(self.x)
        return min(self.rounding * (16 + 2 * terms + 8 * self.condition), self.loosest)

    def gaps(self, borders: str) -> tuple[Fraction, Fraction]:
        """D1 and D2."""
        if borders not in self._distances:
            a, b = self.samples
            gap = _conventions.largest_gap
            self._distances[borders] = gap(a, b, borders), gap(b, a, borders)
        return self._distances[borders]

    def distance(self, borders: str) -> Fraction:
        return Fraction(sum(self.gaps(borders)), 2)
