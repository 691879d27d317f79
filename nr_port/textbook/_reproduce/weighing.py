"""Weighs the explanations of printed figures: which is likeliest, and could it be chance?"""

import math
from collections.abc import Iterable, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from nr_port._support.checks import check_choice
from nr_port._variants.printed.candidate import USUAL, Candidate, Choice
from nr_port._variants.printed.quantities import P, Quantity, meant_by
from nr_port._variants.rarity import CONVENTION
from nr_port.textbook._reproduce.matches import Match, Matches
from nr_port.textbook._reproduce.printed import Printed, read_figure
from nr_port.textbook._reproduce.questions import TESTS, Question, figures_of_a_summary

# The chance of a match is judged within this share of its size, or so many of its last digit.
_NEIGHBOURHOOD, _FEWEST_NEIGHBOURS = 0.25, 5
_COST_OF_FIT = {"cut off": 1.5, "for a coefficient that rounds to r": 0.5}
# What it costs an explanation for a figure to need another basis than the rest.
_COST_OF_MIXING = 3
_MOST_NEAREST = 4


class _Possible(NamedTuple):
    """A candidate, with its range if the data are known only roughly."""

    candidate: Candidate
    low: float
    high: float


class _Hit(NamedTuple):
    candidate: Candidate
    fit: str
    # The more printed figures a range of values would fit, the less it says that it fits this one.
    cost_of_range: float = 0


def weigh(test: str, data: Sequence[Any], printed: Any, r: Any, n: int | None) -> list[Matches]:
    check_choice("test", test, TESTS)
    figures = [read_figure(each) for each in (printed if np.ndim(printed) else [printed])]
    if not figures:
        raise ValueError("give at least one printed figure")
    if (r is None) != (n is None) or (r is None) != bool(data):
        raise ValueError("give either the data, or r and n")
    meanings = [{P} if f.relation and not f.label else meant_by(f.label) for f in figures]

    def wanted(quantity: Quantity, value: float, factor: float) -> bool:
        asked = [f for f, meant in zip(figures, meanings, strict=True) if quantity in meant]
        ends = sorted((value / factor, value * factor))
        return any(
            each.fit(*ends) or (factor > 1 and each.readings[0].value < 1e-3) for each in asked
        )

    if n is not None:
        possible = _distinct(
            _Possible(*each) for each in figures_of_a_summary(test, read_figure(r), n)
        )
        return _explained(figures, meanings, possible)
    question = Question(test, data)
    possible = _distinct(
        _Possible(each, each.value, each.value) for each in question.figures(wanted)
    )
    found = _explained(figures, meanings, possible)
    if all(found):
        return found
    slips = (_Possible(each, each.value, each.value) for each in question.figures_after_a_slip())
    with_slips = _explained(figures, meanings, possible, [s for s in slips if math.isfinite(s.low)])
    return with_slips if all(with_slips) else found


def _cost(candidate: Candidate) -> float:
    return sum(each.cost for each in (candidate.basis, candidate.method, *candidate.details))


def _distinct(possible: Iterable[_Possible]) -> list[_Possible]:
    """A mistake that gives a right value here, or the same as a likelier one, explains nothing."""
    finite = (each for each in possible if math.isfinite(each.candidate.value))
    kept, seen = [], set()
    for each in sorted(finite, key=lambda each: (each.candidate.is_mistake, _cost(each.candidate))):
        key = each.candidate.quantity, f"{each.candidate.value:.11g}"
        if not (each.candidate.is_mistake and key in seen):
            kept.append(each)
            seen.add(key)
    return kept


def _explained(
    figures: list[Printed],
    meanings: list[set[Quantity]],
    possible: list[_Possible],
    slips: Sequence[_Possible] = (),
) -> list[Matches]:
    allowed = [
        [each for each in (*possible, *slips) if each.candidate.quantity in meant]
        for meant in meanings
    ]
    hits = [_hits(figure, own) for figure, own in zip(figures, allowed, strict=True)]
    basis, method = _likeliest_story(hits)
    if slips:  # a slip in the data counts only if it accounts for every figure
        is_whole = all(any(hit.candidate.basis == basis for hit in own) for own in hits)
        hits = [own if is_whole else [] for own in hits]

    found = []
    for figure, own, others in zip(figures, hits, allowed, strict=True):
        own = _without_repeats(sorted(own, key=lambda hit: _cost_within(hit, basis, method)))
        matches = [_as_match(hit, possible, _chance(figure, hit, others)) for hit in own]
        nearest = (
            []
            if own
            else [_as_match(_Hit(each, ""), possible, 0) for each in _nearest(figure, others)]
        )
        found.append(Matches(figure.text, matches, nearest))
    return found


def _hits(figure: Printed, possible: list[_Possible]) -> list[_Hit]:
    hits: list[_Hit] = []
    for candidate, low, high in possible:
        fit, cost_of_range = figure.fit(candidate.value), 0.0
        if fit is None and low < high and figure.fit(low, high) == "rounded":
            fit = "for a coefficient that rounds to r"
            cost_of_range = math.log10(max(1, (high - low) / figure.readings[0].unit))
        # A bound fits far too much to be evidence of a mistake, unless nothing right meets it.
        if fit and not (figure.relation and candidate.is_mistake and hits):
            hits.append(_Hit(candidate, fit, cost_of_range))
    return hits


def _cost_within(hit: _Hit, basis: Choice, method: Choice) -> float:
    """The cost of a hit, once the explanation as a whole has paid for this basis and method."""
    own = hit.candidate
    cost = _cost(own) + _COST_OF_FIT.get(hit.fit, 0) + hit.cost_of_range
    cost -= method.cost if own.method == method else 0
    if own.basis == basis or not (own.basis.cost or basis.cost):
        return cost - basis.cost
    return cost + (_COST_OF_MIXING if basis.is_mistake or own.basis.is_mistake else CONVENTION / 2)


def _likeliest_story(hits: list[list[_Hit]]) -> tuple[Choice, Choice]:
    """The basis and the method that account for all the figures together at the least cost."""
    candidates = [hit.candidate for own in hits for hit in own]
    bases = dict.fromkeys([USUAL, *(each.basis for each in candidates)])
    methods = dict.fromkeys([USUAL, *(each.method for each in candidates)])

    def total(story: tuple[Choice, Choice]) -> float:
        least = (min(_cost_within(hit, *story) for hit in own) for own in hits if own)
        return story[0].cost + story[1].cost + sum(least)

    return min(product(bases, methods), key=total)


def _without_repeats(hits: list[_Hit]) -> list[_Hit]:
    """Where the right value fits, the book's rounding of it or an early rounding adds nothing."""
    plain = {
        (h.candidate.quantity, h.candidate.basis)
        for h in hits
        if _cost(h.candidate) - h.candidate.basis.cost < 2 * CONVENTION
    }
    kept = [
        hit
        for place, hit in enumerate(hits)
        if not place
        or (hit.candidate.quantity, hit.candidate.basis) not in plain
        or all(each.cost <= 2 * CONVENTION for each in hit.candidate.details)
    ]
    return list(
        {(hit.candidate.variant, hit.candidate.quantity): hit for hit in reversed(kept)}.values()
    )[::-1]


def _chance(figure: Printed, hit: _Hit, possible: list[_Possible]) -> float:
    value, unit = min(figure.readings, key=lambda reading: abs(reading.value - hit.candidate.value))
    if figure.relation:
        return 1.0
    reach = max(_NEIGHBOURHOOD * abs(value), _FEWEST_NEIGHBOURS * unit)
    near = [each for each in possible if each.low - reach <= value <= each.high + reach]
    # A mistake competes with all the others, since any of them would have been named as readily.
    most = math.inf if hit.candidate.is_mistake else _cost(hit.candidate) + CONVENTION / 2
    ranges = {
        (f"{each.low:.11g}", each.high - each.low) for each in near if _cost(each.candidate) <= most
    }
    covered = sum(width + (1.5 * unit if hit.fit == "cut off" else unit) for _, width in ranges)
    return -math.expm1(-covered / (2 * reach)) if reach else 0


def _nearest(figure: Printed, possible: list[_Possible]) -> list[Candidate]:
    value = figure.readings[0].value
    right = {
        f"{each.candidate.value:.5g}": each.candidate
        for each in reversed(possible)
        if not each.candidate.is_mistake
    }
    nearest = sorted(right.values(), key=lambda each: abs(each.value - value))[:_MOST_NEAREST]
    # Where the quantity is known, its usual value is the one that a reader expects to see.
    if len({each.quantity for each in right.values()}) == 1:
        usual = min(right.values(), key=_cost)
        return nearest if usual in nearest else [*nearest[:-1], usual]
    return nearest


def _as_match(hit: _Hit, possible: list[_Possible], chance: float) -> Match:
    own, right_value = hit.candidate, None
    if own.is_mistake:
        # The right value is the one that shares the most of its other choices.
        right = [
            each.candidate
            for each in possible
            if each.candidate.quantity == own.quantity and not each.candidate.is_mistake
        ]
        shared = {each.words for each in own.choices}
        best = min(
            right,
            key=lambda each: sum(c.cost + 1 if c.words not in shared else -1 for c in each.choices),
            default=None,
        )
        right_value = best and float(best.value)
    return Match(
        own.quantity.name,
        own.variant,
        float(own.value),
        own.is_mistake,
        right_value,
        hit.fit,
        own.programs,
        chance,
    )
