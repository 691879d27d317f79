"""What `match` returns."""

from collections.abc import Iterable
from dataclasses import dataclass

# A match is called doubtful if this share of the figures near it would have matched as well.
_DOUBTFUL = 0.02


@dataclass(frozen=True)
class Match:
    """One explanation of a printed figure.

    `quantity` says what the figure is, and `variant` how it was found, or is "default". `value` is
    what that gives in full, and `fit` says whether it was then rounded or cut off. If `is_mistake`,
    `right_value` is what should have been printed. `programs` use this convention. `chance` is the
    share of nearby figures, with as many digits, that would have found an explanation as good.
    """

    quantity: str
    variant: str
    value: float
    is_mistake: bool
    right_value: float | None = None
    fit: str = "rounded"
    programs: tuple[str, ...] = ()
    chance: float = 0.0

    @property
    def could_be_chance(self) -> bool:
        return self.chance >= _DOUBTFUL


class Matches(list[Match]):
    """A figure's matches, the likeliest first. If there are none, `nearest` has the near misses."""

    def __init__(
        self, printed: str = "", matches: Iterable[Match] = (), nearest: Iterable[Match] = ()
    ) -> None:
        super().__init__(matches)
        self.printed, self.nearest = printed, list(nearest)
