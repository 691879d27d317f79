"""Weighs the explanations of printed figures together, and gives each figure its verdict."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import product

from nr_port._variants.printed.candidate import USUAL, Candidate, Choice
from nr_port._variants.printed.quantities import VALUE, Quantity
from nr_port._variants.rarity import CONVENTION
from nr_port.textbook._reproduce.fitting import Fitting, Hit, fittings
from nr_port.textbook._reproduce.matches import DOUBTFUL, Match, Matches
from nr_port.textbook._reproduce.printed import CUT_OFF, Printed

# What it costs an explanation for a figure to need another basis than the rest.
_COST_OF_MIXING = 3
# A mistake that would fit more figures than this by chance is not even a possibility.
_WORTHLESS = 0.25
# A short figure can fit hundreds of slips, and only the likeliest are worth weighing together.
_MOST_BASES = 30


def distinct(candidates: Iterable[Candidate]) -> list[Candidate]:
    """A mistake that gives a right value here, or the same as a likelier one, explains nothing."""
    kept, seen = [], set()
    for each in sorted(candidates, key=lambda each: (each.is_mistake, each.cost)):
        key = each.quantity, f"{each.value + 0.0:.11g}"
        if not math.isnan(each.value) and not (each.is_mistake and key in seen):
            kept.append(each)
            seen.add(key)
    return kept


class Weighing:
    """`slips` are the candidates from changed data, and `step` is as in `Fitting.chance`."""

    def __init__(
        self,
        figures: Sequence[Printed],
        candidates: Sequence[Candidate],
        step: float = 0,
        slips: Sequence[Candidate] = (),
    ) -> None:
        self._step, self._slips = step, {each.basis for each in slips}
        self._fittings = fittings(figures, [*candidates, *slips])
        self._wrong = [own for own in self._fittings if not own.right_hits]
        self._story = _likeliest_story([own.right_hits or own.hits for own in self._fittings])
        self._changed_by: dict[Choice, set[Quantity]] = defaultdict(set)
        for each in (*candidates, *slips):
            self._changed_by[each.basis].add(each.quantity)
        self._chances: dict[tuple[int, Hit], float] = {}

    def results(self) -> list[Matches]:
        return [self._result(own) for own in self._fittings]

    def _result(self, own: Fitting) -> Matches:
        hits = sorted(own.hits, key=lambda hit: _cost_within(hit, *self._story))
        chances = {hit: self._chance(own, hit) for hit in _without_repeats(hits)}
        is_firmly_right = any(hit.fit != CUT_OFF for hit in own.right_hits)

        def rank(hit: Hit) -> int:
            """A named mistake comes before a right value only if that had to be cut off."""
            if not hit.mistakes:
                return 1
            return 0 if chances[hit] < DOUBTFUL and not is_firmly_right else 2

        kept = (
            hit
            for hit, chance in chances.items()
            if not hit.mistakes
            or chance < _WORTHLESS
            or (hit.is_misreported and not own.right_hits)
        )
        found = Matches(
            own.figure.text, (_as_match(own, hit, chances[hit]) for hit in sorted(kept, key=rank))
        )
        if found.verdict == "unexplained":
            found.nearest = [_as_match(own, Hit(c, "", c.value, 0), 0) for c in own.nearest()]
        return found

    def _chance(self, own: Fitting, hit: Hit) -> float:
        """Figures that follow from one mistake are one piece of evidence, as good as the best.

        Each other figure that the mistake leaves wrong, or would have changed, is one more try.
        """
        if not hit.mistakes:
            return own.chance(hit)
        evidence = [
            self._chance_alone(other, its)
            for other in self._wrong
            for its in other.hits
            if (its == hit if other is own else its.mistakes >= hit.mistakes)
        ]
        if not evidence:
            return 1.0
        against = sum(self._is_against(other, hit) for other in self._fittings)
        if against and hit.candidate.basis in self._slips:
            return 1.0
        return min(min(evidence) * (1 + against), 1.0)

    def _chance_alone(self, own: Fitting, hit: Hit) -> float:
        if (key := (id(own), hit)) not in self._chances:
            repeated = (
                own.share_repeated(hit, self._slips) if hit.candidate.basis in self._slips else 0
            )
            self._chances[key] = max(own.chance(hit, self._step), repeated)
        return self._chances[key]

    def _is_against(self, other: Fitting, hit: Hit) -> bool:
        if not other.allowed.all or any(its.mistakes & hit.mistakes for its in other.hits):
            return False
        basis = hit.candidate.basis
        changed = self._changed_by[basis] if basis.is_mistake else set()
        if other.figure.relation:  # no mistake is tried against a bound
            return False
        if other.right_hits:
            return all(its.candidate.quantity in changed for its in other.right_hits)
        return basis not in self._slips or bool(changed & other.figure.meanings)


def _cost_within(hit: Hit, basis: Choice, method: Choice) -> float:
    """The cost of a hit, once the explanation as a whole has paid for this basis and method."""
    own = hit.candidate
    cost = own.cost + hit.cost_of_fit - (method.cost if own.method == method else 0)
    if own.basis == basis or not (own.basis.cost or basis.cost):
        return cost - basis.cost
    return cost + (_COST_OF_MIXING if basis.is_mistake or own.basis.is_mistake else CONVENTION / 2)


def _likeliest_story(hits: list[list[Hit]]) -> tuple[Choice, Choice]:
    """The basis and the method that account for all the figures together at the least cost."""
    candidates = sorted((hit.candidate for own in hits for hit in own), key=lambda each: each.cost)
    bases = list(dict.fromkeys([USUAL, *(each.basis for each in candidates)]))[:_MOST_BASES]
    methods = dict.fromkeys([USUAL, *(each.method for each in candidates)])

    def total(story: tuple[Choice, Choice]) -> float:
        least = (min(_cost_within(hit, *story) for hit in own) for own in hits if own)
        return story[0].cost + story[1].cost + sum(least)

    return min(product(bases, methods), key=total)


def _without_repeats(hits: list[Hit]) -> list[Hit]:
    """Where the right value fits, the book's rounding of it or an early rounding adds nothing."""
    plain = {
        (h.candidate.quantity, h.candidate.basis)
        for h in hits
        if h.candidate.cost - h.candidate.basis.cost < 2 * CONVENTION and not h.mistakes
    }
    kept = [
        hit
        for place, hit in enumerate(hits)
        if not place
        or (hit.candidate.quantity, hit.candidate.basis) not in plain
        or all(each.cost <= 2 * CONVENTION for each in hit.candidate.details)
    ]
    firsts: dict[tuple[str, Quantity, bool], Hit] = {}
    for hit in kept:
        firsts.setdefault((hit.candidate.variant, hit.candidate.quantity, bool(hit.mistakes)), hit)
    return list(firsts.values())


def _as_match(own: Fitting, hit: Hit, chance: float) -> Match:
    found = hit.candidate
    right = own.right_beside(found) if found.is_mistake else None
    is_one_sided = found.says.get("sides") == 1 and not found.is_mistake
    two_sided = own.right_beside(found, is_two_sided=True) if is_one_sided else None
    is_loose = own.figure.relation or found.quantity == VALUE
    usual = own.right_beside(Candidate(found.quantity, 0)) if is_loose and found.cost else None
    return Match(
        found.quantity.name,
        found.variant,
        float(hit.value),
        found.is_mistake,
        float(right.value) if right else None,
        hit.fit,
        found.programs,
        chance,
        float(two_sided.value) if two_sided else None,
        float(usual.value) if usual and not right else None,
    )
