"""One figure that a source might print, and the choices that lead to it."""

import math
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, TypeAlias

from nr_port import fortran, port
from nr_port._variants.mistakes.mistake import Mistake
from nr_port._variants.rarity import CONVENTION, MISTAKE, PLACES_FOR_A_POINT, SLIP
from nr_port._variants.tolerance import Expected
from nr_port._variants.truth import Truth


class Choice(NamedTuple):
    words: str
    cost: float = CONVENTION
    is_mistake: bool = False


def mistake(words: str, cost: float = MISTAKE) -> Choice:
    return Choice(words, cost, True)


USUAL = Choice("", 0)
ONE_SIDED = Choice("one-sided")
FAR_SIDE = Choice("one-sided, in the tail that the data lean away from", 2 * CONVENTION)
# An exact p is seldom further than this factor from the approximate one, bar the far tail.
ROUGHLY = 30
# Whether any printed figure could be one of this quantity within this factor of this value.
Wanted: TypeAlias = Callable[[str, float, float], bool]


class Candidate(NamedTuple):
    quantity: str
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

    def also(self, detail: Choice, value: float | None = None) -> "Candidate":
        return self._replace(
            value=self.value if value is None else value, details=(*self.details, detail)
        )


def in_order(names: Iterable[str]) -> Iterator[Choice]:
    """Conventions, of which the first is the usual one and each later one a little rarer."""
    for place, name in enumerate(names):
        yield Choice(name, CONVENTION + place / 20 if place else 0)


def by_mistake(known: Mistake, place: int = 0) -> Choice:
    return mistake(known.name, known.rarity + place / PLACES_FOR_A_POINT)


def mistaken(mistakes: Iterable[Mistake], truth: Truth) -> Iterator[tuple[Choice, float]]:
    """Each value that each of these mistakes gives."""
    for place, known in enumerate(mistakes):
        for value in known.values(truth):
            yield by_mistake(known, place), value


def attempt(formula: Callable[..., Any], *arguments: Any) -> float:
    """NaN where a formula does not apply to these data."""
    try:
        found = formula(*arguments)
    except (ArithmeticError, ValueError):
        return math.nan
    return (
        math.nan if found is None else float(found.value if isinstance(found, Expected) else found)
    )


def by_the_book(
    routine: str, arguments: Sequence[Any], outputs: Mapping[str, str]
) -> Iterator[Candidate]:
    """What the port prints. `outputs` gives the quantity for each of the routine's outputs."""
    book = fortran if fortran.available() else port  # the same bits, and far sooner
    for precision in ("single", "double"):
        with suppress(ValueError), warnings.catch_warnings(action="ignore"):
            result = getattr(book, routine)(*arguments, precision=precision)
            detail = Choice(f"the book's {routine} in {precision} precision", SLIP - CONVENTION / 2)
            for output, quantity in outputs.items():
                yield Candidate(quantity, float(getattr(result, output)), details=(detail,))
