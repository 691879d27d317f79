"""One figure that a source might print, and the choices that lead to it."""

import math
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, TypeAlias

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


def mistake(words: str, cost: float = MISTAKE) -> Choice:
    return Choice(words, cost, True)


USUAL = Choice("", 0)
ONE_SIDED = Choice("one-sided")
FAR_SIDE = Choice("one-sided, in the tail that the data lean away from", 2 * CONVENTION)
# An exact p is seldom further than this factor from the approximate one, bar the far tail.
ROUGHLY = 30
# Whether any printed figure could be one of this quantity within this factor of this value.
Wanted: TypeAlias = Callable[[Quantity, float, float], bool]


class Candidate(NamedTuple):
    quantity: Quantity
    value: float
    # How the main statistic was found. One source keeps to one such way.
    basis: Choice = USUAL
    # How this figure was found from it. One source mostly keeps to one such way too.
    method: Choice = USUAL
    # Anything further, such as the side of a p or the level of an interval.
    details: tuple[Choice, ...] = ()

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
        known = (name for each in unusual or self.choices for name in each.programs)
        return () if self.is_mistake else tuple(known)

    def also(self, detail: Choice, value: float | None = None) -> "Candidate":
        return self._replace(
            value=self.value if value is None else value, details=(*self.details, detail)
        )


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
