"""Finds the few traits that best tell the cases that fail from those that pass.

A condition is scored by how likely it makes the outcomes, given one rate of failure where it holds
and another where it does not. Each clause must earn a fixed gain, so one that only fits by chance
is dropped.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from nr_port._support.text import rounded
from nr_port._support.types import Array
from nr_port._variants.truth import Truth
from nr_port.validation._diagnosis.traits import Trait

# In nats: about the logarithm of the number of clauses of each kind that there are to choose from.
_PRICES = {"flag": 5.0, "pattern": 8.5, "count": 7.0, "real": 8.0}
# A second limit on one trait only closes a range, which is less of a choice.
_REBATE_FOR_A_RANGE = 3.0
# A rounder limit is worth this much.
_PRICE_OF_DIGITS = 2.0
_MOST_DIGITS = 4
_STARTS, _STEPS = 4, 12
# Shares: of the cases that a clause shuts out, and of all the failures.
_OFTEN, _MANY = 0.3, 0.15


class Clause(NamedTuple):
    trait: Trait
    # 0 for a flag; 1 if the trait must be over the limit, and -1 if under it.
    way: int = 0
    limit: float = 0
    # Whether the limit itself meets the clause.
    is_closed: bool = False

    def is_true_of(self, values: Any) -> Any:
        if not self.way:
            return values != 0
        return (values * self.way > self.limit * self.way) | (
            self.is_closed & (values == self.limit)
        )

    @property
    def words(self) -> str:
        if not self.way:
            return self.trait.words
        limit = rounded(self.limit, 17).replace(",", "")
        template = self.trait.over if self.way > 0 else self.trait.under
        sign = ("≥" if self.way > 0 else "≤") if self.is_closed else ">" if self.way > 0 else "<"
        return template.format(limit) or f"{self.trait.words} {sign} {limit}"


class Condition(NamedTuple):
    clauses: tuple[Clause, ...]

    def holds(self, truth: Truth) -> bool:
        return all(clause.is_true_of(clause.trait.of(truth)) for clause in self.clauses)

    def without(self, clause: Clause) -> "Condition":
        return Condition(tuple(each for each in self.clauses if each != clause))

    @property
    def words(self) -> str:
        phrases = [clause.words for clause in self.clauses]
        for low, high in zip(self.clauses, self.clauses[1:], strict=False):
            if (
                low.trait is high.trait
                and low.trait.kind == "count"
                and not low.trait.over
                and high.limit - low.limit == 2
            ):
                phrases.remove(high.words)
                phrases[phrases.index(low.words)] = f"{low.trait.words} = {low.limit + 1:.0f}"
        statements = " and ".join(each for each in phrases if not each.startswith("with "))
        others = " and ".join(
            each.removeprefix("with ") for each in phrases if each.startswith("with ")
        )
        return ", ".join(filter(None, [statements, others and f"with {others}"]))


def fitted_condition(
    traits: Sequence[Trait], values: Array, has_failed: Array, most_clauses: int
) -> Condition:
    """`values` has a row for each trait, and a column for each case."""
    fit = _Fit(traits, values, has_failed)
    starts = [[clause] for clause in fit.best_clauses([], _STARTS)]
    starts += [fit.best_range()] if most_clauses > 1 else []
    found = [fit.improved(start, most_clauses) for start in starts]
    best = fit.pruned(max([[], *found], key=fit.merit))
    best.sort(key=lambda clause: (traits.index(clause.trait), -clause.way))
    return Condition(tuple(best))


class _Fit:
    def __init__(self, traits: Sequence[Trait], values: Array, has_failed: Array) -> None:
        self._failed, self._rows = has_failed, dict(zip(traits, values, strict=True))
        self._flags = [trait for trait in traits if trait.is_flag]
        self._numbers = [trait for trait in traits if not trait.is_flag]
        is_flag = np.array([trait.is_flag for trait in traits])
        self._flagged = (values[is_flag] != 0).astype(np.float32)
        self._order = np.argsort(values[~is_flag], axis=1, kind="stable")
        self._sorted = np.take_along_axis(values[~is_flag], self._order, axis=1)
        # Of equals, the earlier trait wins.
        self._prices = {
            trait: _PRICES[trait.kind] + place * 1e-5 for place, trait in enumerate(traits)
        }
        counts = np.arange(len(has_failed) + 1)
        self._n_log_n = counts * np.log(np.maximum(counts, 1))

    def _score(self, failures: Any, cases: Any) -> Any:
        """For a condition that holds of so many failures, and of so many cases in all."""
        table, all_failures, all_cases = self._n_log_n, self._failed.sum(), len(self._failed)
        others, other_cases = all_failures - failures, all_cases - cases
        inside = table[failures] + table[cases - failures] - table[cases]
        outside = table[others] + table[other_cases - others] - table[other_cases]
        return np.where(failures * other_cases >= others * cases, inside + outside, -math.inf)

    def _where(self, clauses: Sequence[Clause]) -> Array:
        holds = np.ones(len(self._failed), bool)
        for clause in clauses:
            holds &= clause.is_true_of(self._rows[clause.trait])
        return holds

    def merit(self, clauses: Sequence[Clause]) -> float:
        holds = self._where(clauses)
        prices = [self._prices[clause.trait] for clause in clauses]
        prices.append(
            _REBATE_FOR_A_RANGE * (len({clause.trait for clause in clauses}) - len(clauses))
        )
        return float(self._score((holds & self._failed).sum(), holds.sum())) - sum(prices)

    def improved(self, clauses: list[Clause], most: int) -> list[Clause]:
        """Adds, drops or replaces one clause at a time, for as long as that helps."""
        for _ in range(_STEPS):
            shorter = [clauses[:k] + clauses[k + 1 :] for k in range(len(clauses))]
            stems = shorter if len(clauses) == most else [*shorter, clauses]
            longer = [[*stem, clause] for stem in stems for clause in self.best_clauses(stem, 2)]
            best = max([*shorter, *longer], key=self.merit)
            if self.merit(best) <= self.merit(clauses) + 1e-9:
                break
            clauses = best
        return clauses

    def pruned(self, clauses: list[Clause]) -> list[Clause]:
        """Less any that only makes failure likelier, as the others often bring it without that."""
        subsets = (each for size in range(1, len(clauses)) for each in combinations(clauses, size))
        for fewer in subsets:
            holds = self._where(fewer)
            shut_out, elsewhere = self._failed[holds & ~self._where(clauses)], self._failed[~holds]
            is_telling = shut_out.size and shut_out.mean() > _OFTEN / 2 + 2 * elsewhere.sum() / (
                elsewhere.size or 1
            )
            is_much = is_telling and (
                shut_out.mean() > _OFTEN or shut_out.sum() > _MANY * self._failed.sum()
            )
            if is_much:
                return list(fewer)
        return clauses

    def best_range(self) -> list[Clause]:
        """A narrow one is worth little by either end alone, so adding clauses would not find it."""
        ranges: list[list[Clause]] = [[]]
        for trait, ordered in zip(self._numbers, self._sorted, strict=True):
            failing = self._rows[trait][self._failed]
            first, end = (
                np.searchsorted(ordered, failing.min()),
                np.searchsorted(ordered, failing.max(), "right"),
            )
            if first > 0 and end < len(ordered):
                ranges.append(
                    [Clause(trait, 1, ordered[first - 1]), Clause(trait, -1, ordered[end])]
                )
        best = max(ranges, key=self.merit)
        if not best:
            return []
        low, high = best
        failing = self._rows[low.trait][self._failed]
        low = self._roundest([high], low.trait, 1, np.array([low.limit, failing.min()]))
        return [low, self._roundest([low], low.trait, -1, np.array([failing.max(), high.limit]))]

    def best_clauses(self, stem: list[Clause], count: int) -> list[Clause]:
        """To add to those of the stem, each on another trait or the other way."""
        holds = self._where(stem)
        weights = np.column_stack([holds & self._failed, holds]).astype(np.float32)
        scores = self._score(*(self._flagged @ weights).astype(int).T)
        found: list[tuple[float, Trait, int, Any]]
        found = [(s, trait, 0, None) for s, trait in zip(scores.tolist(), self._flags, strict=True)]

        # A limit can lie after any place in a trait's order at which its value changes.
        kept = holds[self._order]
        ordered = self._sorted[kept].reshape(len(self._numbers), -1)
        failures = self._failed[self._order[kept]].reshape(ordered.shape).cumsum(axis=1)
        cases, can_split = np.arange(1, ordered.shape[1] + 1), ordered[:, :-1] < ordered[:, 1:]
        sides = {-1: (failures, cases), 1: (failures[:, -1:] - failures, len(cases) - cases)}
        for way, side in sides.items() if len(cases) > 1 else ():
            scores = np.where(can_split, self._score(*side)[:, :-1], -math.inf)
            for row, place in enumerate(scores.argmax(axis=1).tolist()):
                found.append(
                    (scores[row, place], self._numbers[row], way, ordered[row, place : place + 2])
                )
        rebates = {clause.trait: _REBATE_FOR_A_RANGE for clause in stem if clause.way}
        found.sort(key=lambda each: self._prices[each[1]] - rebates.get(each[1], 0) - each[0])
        return [
            self._roundest(stem, trait, way, gap) if way else Clause(trait)
            for score, trait, way, gap in found[:count]
            if score > -math.inf
        ]

    def _roundest(self, stem: list[Clause], trait: Trait, way: int, gap: Any) -> Clause:
        low, high = gap.tolist()
        exact = Clause(trait, way, low if way > 0 else high)
        enough = self.merit([*stem, exact]) - _PRICE_OF_DIGITS
        rounder = [Clause(trait, way, limit) for limit in _round_numbers(low, high, trait.kind)]
        if trait.kind == "real" and not (trait.over or trait.under):
            # A round limit may itself be among the failures.
            last = high if way > 0 else low
            rounder = [each._replace(is_closed=each.limit == last) for each in rounder]
        good = (each for each in rounder if self.merit([*stem, each]) >= enough)
        # A count's limit may be exact. A real's is found to no more digits than are worth reading.
        return next(
            good, rounder[-1] if rounder and (trait.kind == "real" or high > 1e6) else exact
        )


def _round_numbers(low: float, high: float, kind: str) -> Iterator[float]:
    """Near these two, the roundest first."""
    if low <= 0 <= high:
        yield 0
    middle = math.copysign(math.sqrt(abs(low)) * math.sqrt(abs(high)), high) or low or high
    if not 1e-320 < abs(middle) < 1e307 or (kind == "count" and high - low == 1 and high < 100):
        return
    yield math.copysign(float(f"1e{round(math.log10(abs(middle)))}"), middle)
    nines = -math.floor(math.log10(1 - middle)) - 1 if 0.9 < middle < 1 else 0
    for digits in range(1, _MOST_DIGITS + 1 + nines):
        limit = float(f"{middle:.{digits}g}")
        if kind != "count" or limit.is_integer():
            yield limit
