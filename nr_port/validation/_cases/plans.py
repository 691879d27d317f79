"""A search is a set of knobs, and a plan is one setting of each, from which a case is made.

A suite spreads its plans evenly over every knob. Diagnosis turns the knobs further, to find
where a failure begins. As for the data, use only arithmetic that rounds alike everywhere.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from nr_port.validation._cases.draws import Draws

Values = tuple[Any, ...]


class Choice(NamedTuple):
    """One of some options. One that is listed twice comes twice as often."""

    options: Sequence[Any]

    def at(self, share: float) -> Any:
        return self.options[int(share * len(self.options))]


class Scale(NamedTuple):
    """A number, which is as likely to lie between any two neighbouring marks as between others."""

    marks: Sequence[float]

    def at(self, share: float) -> Any:
        place, part = divmod(share * (len(self.marks) - 1), 1)
        low, high = self.marks[int(place)], self.marks[int(place) + 1]
        return low + (high - low) * part

    def between(self, one: float, other: float) -> Any:
        """For bisecting. None once the two are as good as equal."""
        if abs(one - other) <= 1e-4 * max(abs(one), abs(other)):
            return None
        if one * other > 0:
            return math.copysign(math.sqrt(abs(one)) * math.sqrt(abs(other)), one)
        return (one + other) / 2


class Sizes(NamedTuple):
    """A count. It is drawn from the marks, but may be set to any between them."""

    marks: Sequence[int]

    def at(self, share: float) -> Any:
        return self.marks[int(share * len(self.marks))]

    def anywhere(self, share: float) -> Any:
        """One time in three between two marks, lest a pattern in the marks pass for a condition."""
        return (
            self.at(share)
            if share * len(self.marks) % 1 < 2 / 3
            else round(Scale(self.marks).at(share))
        )

    def between(self, one: int, other: int) -> Any:
        return None if abs(one - other) <= 1 else max(math.isqrt(one * other), min(one, other) + 1)


Knob = Choice | Scale | Sizes


@dataclass(frozen=True, eq=False)
class Search:
    knobs: dict[str, Knob]
    # From the settings to a routine's arguments, or None if they allow no ordinary case.
    make: Callable[[dict[str, Any], Draws], Values | None]
    # How many plans the suite takes.
    count: int = 0

    def plans(self, seed: str) -> Iterator["Plan"]:
        """A Latin hypercube: each knob's range is cut into `count` slices, each used once."""
        shares = {}
        for name in self.knobs:
            draws = Draws(f"{seed}/{name}")
            shares[name] = (
                (draws.order(self.count) + draws.uniform(self.count)) / self.count
            ).tolist()
        for k in range(self.count):
            settings = {name: knob.at(shares[name][k]) for name, knob in self.knobs.items()}
            yield Plan(self, settings, f"{seed}/{k}")


@dataclass(frozen=True)
class Plan:
    search: Search
    settings: dict[str, Any]
    seed: str

    def made(self) -> Values | None:
        return self.search.make(self.settings, Draws(self.seed))

    def having(self, name: str, setting: Any) -> "Plan":
        return replace(self, settings=self.settings | {name: setting})
