"""One figure that a source might print, and the choices that lead to it."""

import math
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from nr_port import fortran, port
from nr_port._variants.conventions.convention import Convention
from nr_port._variants.mistakes.mistake import Mistake
from nr_port._variants.printed.quantities import P, Quantity
from nr_port._variants.rarity import CONVENTION, MISTAKE, PLACES_FOR_A_POINT, SLIP
from nr_port._variants.tolerance import Expected
from nr_port._variants.truth import Truth


class Choice(NamedTuple):
    """One step on the way to a figure, as an explanation tells it."""

    words: str
    # How seldom sources take this step.
    cost: float = CONVENTION
    is_mistake: bool = False
    programs: tuple[str, ...] = ()
    # For a way to find p: its words beside a figure that only leads to p, such as z.
    words_before_p: str = ""
    # What a source may state of a figure, such as ("level", 0.95). None suits any statement.
    says: tuple[tuple[str, Any], ...] = ()


def mistake(words: str, cost: float = MISTAKE) -> Choice:
    return Choice(words, cost, True)


USUAL = Choice("", 0)
HAS_ONE_SIDE = (("sides", 1),)
ONE_SIDED = Choice("one-sided", says=HAS_ONE_SIDE)
FAR_SIDE = Choice(
    "one-sided, in the tail that the data lean away from", 2 * CONVENTION, says=HAS_ONE_SIDE
)
OPEN_ENDED = Choice("one-sided", 1.5 * CONVENTION, says=(("is_open", True),))
# These take an alternative hypothesis in each of their tests.
_WITH_ALTERNATIVES = ("R", "SciPy")
_LEVELS = {0.95: 0, 0.9: CONVENTION, 0.99: CONVENTION}


class Wanted(NamedTuple):
    """What is known of the printed figures, so that needless work can be left undone."""

    # Whether any figure could be this quantity, with a value between these two.
    has: Callable[[Quantity, float, float], bool] = lambda *_: True
    # The confidence levels that the source states.
    levels: tuple[float, ...] = ()


class Span(NamedTuple):
    """The values that a figure may have, where it is known only roughly."""

    low: float
    high: float
    # The reason, worded as the way in which such a value fits.
    fit: str


class Candidate(NamedTuple):
    quantity: Quantity
    value: float
    # How the main statistic was found. One source keeps to one such way.
    basis: Choice = USUAL
    # How this figure was found from it. One source mostly keeps to one such way too.
    method: Choice = USUAL
    # Anything further, such as the side of a p or the level of an interval.
    details: tuple[Choice, ...] = ()
    span: Span | None = None

    @property
    def cost(self) -> float:
        return sum(each.cost for each in (self.basis, self.method, *self.details))

    @property
    def says(self) -> dict[str, Any]:
        own = (pair for each in (self.basis, self.method, *self.details) for pair in each.says)
        return ({"sides": 2, "is_fishers": False} if self.quantity == P else {}) | dict(own)

    @property
    def choices(self) -> list[Choice]:
        return [each for each in (self.basis, self.method, *self.details) if each.words]

    @property
    def is_mistake(self) -> bool:
        return any(each.is_mistake for each in self.choices)

    @property
    def variant(self) -> str:
        """Its choices, in words."""
        is_p = self.quantity == P
        words = (c.words if is_p else c.words_before_p or c.words for c in self.choices)
        return "; ".join(words) or "default"

    @property
    def programs(self) -> tuple[str, ...]:
        """Those that are known to print it."""
        # A program that uses the method need not give this side, level or scaling of it.
        unusual = [each for each in self.details if each.cost and each.words]
        known = [name for each in unusual or self.choices for name in each.programs]
        if unusual in ([ONE_SIDED], [OPEN_ENDED]) and not self.basis.cost:
            known = [name for name in self.method.programs if name.startswith(_WITH_ALTERNATIVES)]
        return () if self.is_mistake else tuple(known)

    def also(self, detail: Choice, value: float | None = None) -> "Candidate":
        return self._replace(
            value=self.value if value is None else value, details=(*self.details, detail)
        )


def with_sides(two_sided: Candidate) -> Iterator[Candidate]:
    """Yield the p of a symmetric distribution, and each of its tails."""
    yield two_sided
    yield two_sided.also(ONE_SIDED, two_sided.value / 2)
    yield two_sided.also(FAR_SIDE, 1 - two_sided.value / 2)


def over_a_range(
    figures: Callable[[float], Iterable[Candidate]], value: float, low: float, high: float, fit: str
) -> Iterator[Candidate]:
    """Yield what follows from a value, with the span that it has between `low` and `high`."""
    by_choices: dict[tuple[Candidate, int], list[float]] = defaultdict(list)
    for at in (value, low, high):
        forms: dict[Candidate, int] = defaultdict(int)
        for each in figures(at):
            key = each._replace(value=0)
            forms[key] += 1
            by_choices[key, forms[key]] += [] if math.isnan(each.value) else [each.value]
    for (key, _), values in by_choices.items():
        if values:
            yield key._replace(value=values[0], span=Span(min(values), max(values), fit))


def at_each_level(wanted: Wanted) -> Iterator[tuple[float, Choice]]:
    """Yield the usual confidence levels and those that the source states, each with its choice."""
    for level, cost in (_LEVELS | dict.fromkeys(wanted.levels, 0)).items():
        yield level, Choice(f"at {100 * level:g}%", cost, says=(("level", level),))


def by_convention(known: Convention, place: int = 0) -> Choice:
    cost = known.rarity + place / PLACES_FOR_A_POINT
    return Choice(known.name, cost, programs=known.programs, words_before_p=known.name_of_z)


def in_order(conventions: Iterable[Convention]) -> dict[Convention, Choice]:
    """The choice of each of these conventions, which are listed from the commonest."""
    return {known: by_convention(known, place) for place, known in enumerate(conventions)}


def by_mistake(known: Mistake, place: int = 0) -> Choice:
    return mistake(known.name, known.rarity + place / PLACES_FOR_A_POINT)


def mistaken(mistakes: Iterable[Mistake], truth: Truth) -> Iterator[tuple[Choice, float]]:
    """Each value that each of these mistakes gives."""
    for place, known in enumerate(mistakes):
        for value in known.values(truth):
            yield by_mistake(known, place), value


def attempt(formula: Callable[..., Any], *arguments: Any) -> float:
    """Return a formula's value, or NaN where it does not apply to these data."""
    try:
        found = formula(*arguments)
    except (ArithmeticError, ValueError):
        return math.nan
    return (
        math.nan if found is None else float(found.value if isinstance(found, Expected) else found)
    )


def by_the_book(
    routine: str, arguments: Sequence[Any], outputs: Mapping[str, Quantity]
) -> Iterator[Candidate]:
    """What the port prints. `outputs` gives the quantity for each of the routine's outputs."""
    book = fortran if fortran.available() else port  # the same bits, and far sooner
    for precision in ("single", "double"):
        with suppress(ValueError), warnings.catch_warnings(action="ignore"):
            result = getattr(book, routine)(*arguments, precision=precision)
            detail = Choice(f"the book's {routine} in {precision} precision", SLIP - CONVENTION / 2)
            for output, quantity in outputs.items():
                yield Candidate(quantity, float(getattr(result, output)), details=(detail,))
