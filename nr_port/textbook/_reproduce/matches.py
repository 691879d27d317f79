"""What `match` returns."""

from collections.abc import Iterable
from dataclasses import dataclass

# A match is called doubtful if this share of the figures near it would have matched as well.
_DOUBTFUL = 0.02


@dataclass(frozen=True)
class Match:
    """One explanation of a printed figure.

    Attributes:
        quantity: What the figure is, such as "rho" or "p".
        variant: The convention or mistake by which it was computed, or "default" for the usual way.
        value: The value that this calculation gives, in full.
        is_mistake: Whether the calculation is wrong, and not just another convention.
        right_value: For a mistake, the value that should have been printed. Otherwise None.
        fit: How the value leads to the printed digits, such as "rounded" or "cut off".
        programs: The statistical programs that are known to follow this convention.
        chance: The estimated fraction of nearby figures, with as many digits, that would have found
            an equally good explanation.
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
        """Whether `chance` is 2% or more, so that the match could well be a coincidence."""
        return self.chance >= _DOUBTFUL


class Matches(list[Match]):
    """The explanations of one printed figure: a list of `Match`, with the likeliest first.

    Attributes:
        printed: The figure, as you gave it.
        nearest: If the list is empty, the correct values that come nearest to the figure.
    """

    def __init__(
        self, printed: str = "", matches: Iterable[Match] = (), nearest: Iterable[Match] = ()
    ) -> None:
        super().__init__(matches)
        self.printed, self.nearest = printed, list(nearest)
