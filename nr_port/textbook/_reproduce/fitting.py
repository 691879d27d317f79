"""Which candidates fit one printed figure, and how often chance would give so good a fit."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from nr_port._variants.printed import quantities as q
from nr_port._variants.printed.candidate import Candidate, Choice
from nr_port._variants.rarity import COMMON_MISTAKE, CONVENTION, SLIP
from nr_port.textbook._reproduce.printed import (
    CUT_OFF,
    ROUNDED,
    TO_SIX_DIGITS,
    WITHIN_THE_BOUND,
    Printed,
)

# A wrong figure may be anywhere within this share of its size, or so many of its last digit.
_NEIGHBOURHOOD, _FEWEST_NEIGHBOURS = 0.25, 5
# But this share of wrong figures are near misses, which crowd round the right value.
_NEAR_MISSES = 0.2
_COST_OF_FIT = {ROUNDED: 0, WITHIN_THE_BOUND: 0, CUT_OFF: 1.5, TO_SIX_DIGITS: 3}
_COST_OF_A_SPAN, _COST_OF_A_LOST_FRACTION = 0.5, 1.0
# A program prints what its rounding errors leave of a 0.
_AS_GOOD_AS_ZERO = 1e-13
_MOST_NEAREST = 4
_SIDED = {1: "one-sided", 2: "two-sided"}


class Hit(NamedTuple):
    candidate: Candidate
    fit: str
    # The value that fits. It is the candidate's own, unless that has a span.
    value: float
    # The looser the fit, the less it says.
    cost_of_fit: float

    @property
    def mistakes(self) -> frozenset[Choice]:
        return frozenset(each for each in self.candidate.choices if each.is_mistake)

    @property
    def is_misreported(self) -> bool:
        """Whether the value is right, but for another side or level than the source states."""
        return "stated" in self.candidate.says


class Allowed:
    """The candidates that a figure's label allows, as they stand beside what the source states."""

    def __init__(self, figure: Printed, candidates: Sequence[Candidate]) -> None:
        own = (each for each in candidates if each.quantity in figure.meanings)
        self.all = [stated for each in own for stated in _as_stated(each, figure)]
        self.right = [each for each in self.all if not each.is_mistake]
        rows = [
            (*(each.span or (each.value,) * 2)[:2], each.cost, each.is_mistake) for each in self.all
        ]
        self.low, self.high, self.cost, self.is_mistake = np.reshape(rows, (-1, 4)).T

    def near(self, figure: Printed) -> list[Candidate]:
        """Return a few candidates, among which are all that fit the figure."""
        if figure.relation:
            return self.all
        is_near = np.zeros(len(self.all), bool)
        for value, unit, _ in figure.readings:
            reach = 2 * unit + 1e-5 * min(abs(value), 1e300) + 2 * _AS_GOOD_AS_ZERO
            is_near |= (self.low <= value + reach) & (self.high >= value - reach)
        return [self.all[place] for place in np.flatnonzero(is_near)]


def fittings(figures: Sequence[Printed], candidates: Sequence[Candidate]) -> list["Fitting"]:
    by_label = {(figure.meanings, figure.says): figure for figure in figures}
    allowed = {label: Allowed(figure, candidates) for label, figure in by_label.items()}
    return [Fitting(figure, allowed[figure.meanings, figure.says]) for figure in figures]


class Fitting:
    """One figure, and how the candidates fit it."""

    def __init__(self, figure: Printed, allowed: Allowed) -> None:
        self.figure, self.allowed = figure, allowed
        self.hits = [hit for each in allowed.near(figure) if (hit := self._hit(each))]
        self.right_hits = [hit for hit in self.hits if not hit.candidate.is_mistake]

    def _hit(self, candidate: Candidate) -> Hit | None:
        figure, value, span = self.figure, candidate.value, candidate.span
        if figure.relation and not self._can_meet_a_bound(candidate):
            return None
        fit, reading = figure.fit(value), figure.reading_near(value)
        if (
            fit != ROUNDED
            and span
            and figure.fit(span.low, span.high) in (ROUNDED, WITHIN_THE_BOUND)
        ):
            if fit == WITHIN_THE_BOUND:
                return Hit(candidate, fit, value, 0)
            if figure.relation:
                end = span.low if figure.relation[0] == "<" else span.high
                return Hit(candidate, f"{WITHIN_THE_BOUND}, {span.fit}", end, _COST_OF_A_SPAN)
            figures = min((span.high - span.low) / reading.spacing, 1000)
            cost = _COST_OF_A_SPAN + math.log10(max(1, figures))
            return Hit(candidate, span.fit, min(max(reading.value, span.low), span.high), cost)
        if fit:
            # Of 3 and 3.07, it is more likely the first that was printed as 3.
            is_cut_short = reading.unit == 1 and not math.isclose(value, reading.value)
            cost = _COST_OF_FIT[fit] + _COST_OF_A_LOST_FRACTION * is_cut_short
            return Hit(candidate, fit, value, cost)
        is_zero = max(abs(value), abs(reading.value)) < _AS_GOOD_AS_ZERO
        if is_zero and not figure.relation and candidate.quantity not in (q.P, q.VALUE):
            return Hit(candidate, "but for a program's rounding errors", value, _COST_OF_A_SPAN)
        return None

    def _can_meet_a_bound(self, candidate: Candidate) -> bool:
        """So much meets a bound that only the everyday conventions count."""
        if candidate.is_mistake and "stated" not in candidate.says:
            return False
        if dict(self.figure.says).get("sides") == 1 and not candidate.is_mistake:
            return True
        is_lame = self.figure.relation[0] == ">" and candidate.says.get("sides") == 1
        return candidate.cost < 2 * CONVENTION and not is_lame

    def right_beside(self, candidate: Candidate, is_two_sided: bool = False) -> Candidate | None:
        """Return the right value of the same quantity that shares the most of its choices."""
        shared = {each.words for each in candidate.choices}
        alike = (each for each in self.allowed.right if each.quantity == candidate.quantity)
        return min(
            (each for each in alike if not (is_two_sided and each.says.get("sides") == 1)),
            key=lambda each: sum(-1 if c.words in shared else c.cost + 1 for c in each.choices),
            default=None,
        )

    def nearest(self) -> list[Candidate]:
        """Return the right values nearest to the figure, after the usual one if it is known."""
        by_cost = sorted(self.allowed.right, key=lambda each: each.cost)
        everyday = [each for each in by_cost if each.cost < by_cost[0].cost + 2 * CONVENTION]
        distinct = {f"{each.value:.5g}": each for each in reversed(everyday)}
        value = self.figure.readings[0].value
        nearest = sorted(distinct.values(), key=lambda each: abs(each.value - value))
        usual = by_cost[:1] if self.figure.label or self.figure.relation else []
        return list(dict.fromkeys([*usual, *nearest]))[:_MOST_NEAREST]

    def chance(self, hit: Hit, step: float = 0) -> float:
        """Estimate the share of wrong figures that a variant at least as common would fit.

        `step` is the spacing of the values that the main statistic can take, as a share of it.
        """
        own, reading = hit.candidate, self.figure.reading_near(hit.value)
        if not own.cost or (math.isinf(hit.value) and not own.is_mistake):
            return 0.0
        if self.figure.relation or math.isinf(hit.value):
            return 1.0
        cell = reading.spacing * (2 if hit.fit == CUT_OFF else 1)
        if hit.fit == TO_SIX_DIGITS:
            cell = 2e-6 * abs(reading.value)
        if own.basis.is_mistake:  # more digits cannot tell apart what lies on the same steps
            cell = max(cell, step * abs(reading.value), _spacing_of_fractions(hit.value))
        low, high, is_mistake = self.allowed.low, self.allowed.high, self.allowed.is_mistake
        is_rival = self.allowed.cost <= own.cost + 1e-9

        def share(among: np.ndarray, centre: float, reach: float) -> float:
            is_near = among & (low <= centre + reach) & (high >= centre - reach)
            ends = zip(low[is_near], high[is_near], strict=True)
            # Rivals that would be printed alike are one rival.
            widths = {np.rint((a - centre) / cell): min(b - a, 2 * reach) for a, b in ends}
            return float(sum(widths.values()) + cell * max(len(widths), 1)) / (2 * reach)

        reach = max(_NEIGHBOURHOOD * abs(reading.value), _FEWEST_NEIGHBOURS * reading.spacing)
        chance = share(is_rival, reading.value, reach)
        if own.is_mistake and (right := self.right_beside(own)) and math.isfinite(right.value):
            # The rare mistakes are many, and are themselves mostly near misses.
            weight = _NEAR_MISSES if own.cost < SLIP else 1
            reach = 2 * max(abs(hit.value - right.value), reading.spacing)
            chance += weight * share(is_rival & (is_mistake > 0), right.value, reach)
        return -math.expm1(-chance)

    def share_repeated(self, hit: Hit, slips: set[Choice]) -> float:
        """Return the share of the slips in the data that give the same figure as another slip.

        It estimates how often a slip that was not tried would fit one that was.
        """
        own = hit.candidate
        alike = (
            each
            for each in self.allowed.all
            if each._replace(value=own.value, basis=own.basis) == own and each.basis in slips
        )
        values = np.sort([each.value for each in alike if each.cost <= own.cost + 1e-9])
        is_close = np.isclose(
            values[1:], values[:-1], 0, self.figure.reading_near(hit.value).spacing / 2
        )
        return float(np.mean(np.append(is_close, False) | np.append(False, is_close)))


def _spacing_of_fractions(value: float) -> float:
    """Return how far apart the fractions lie that are as simple as this value, if it is one.

    A few ranks give a fraction such as 4/5 in very many ways.
    """
    fraction = Fraction(value).limit_denominator(1000)
    return math.pi**2 / (3 * fraction.denominator**2) if math.isclose(fraction, value) else 0


def _as_stated(candidate: Candidate, figure: Printed) -> Iterator[Candidate]:
    """A candidate of another side or level than the source states is a mistake."""
    for what, stated in figure.says:
        if candidate.says.get(what) in (None, stated):
            continue
        if candidate.is_mistake or what not in ("sides", "level"):
            return
        name = f"a {100 * stated:g}% interval" if what == "level" else _SIDED[stated]
        says = (("stated", stated),)
        candidate = candidate.also(
            Choice(f"reported as {name}", COMMON_MISTAKE / 2, True, says=says)
        )
    yield candidate
