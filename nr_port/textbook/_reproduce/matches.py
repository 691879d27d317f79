"""What `match` returns."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

# A match is called doubtful if this share of the figures near it would have matched as well.
DOUBTFUL = 0.05
GIVEN = "taken as given"


@dataclass(frozen=True)
class Match:
    """One explanation of a printed figure.

    Attributes:
        quantity: What the figure is, such as "rho" or "p".
        variant: The convention or mistake by which it was computed, or "default" for the usual way.
        value: The value that this calculation gives, in full. Where it gives a range of values,
            this is the one that fits.
        is_mistake: Whether the calculation is wrong, and not just another convention.
        right_value: For a mistake, the value that should have been printed. Otherwise None.
        fit: How the value leads to the printed digits, such as "rounded" or "cut off". Without
            data, it is "taken as given" for the figures against which the others were checked.
        programs: The statistical programs that are known to follow this convention.
        chance: The estimated fraction of nearby figures, with as many digits, that would have found
            an equally good explanation. It is 0 for the plain default value.
        two_sided_value: For a one-sided p that is not a mistake, the two-sided p. It is None for
            other figures, and where the source itself says that p is one-sided.
        usual_value: For the book's value of a function, the true value. For a bound that another
            convention than the usual one meets, the usual value. Otherwise None.
    """

    quantity: str
    variant: str
    value: float
    is_mistake: bool
    right_value: float | None = None
    fit: str = "rounded"
    programs: tuple[str, ...] = ()
    chance: float = 0.0
    two_sided_value: float | None = None
    usual_value: float | None = None

    @property
    def could_be_chance(self) -> bool:
        """Whether `chance` is 5% or more, so that the match could well be a coincidence."""
        return self.chance >= DOUBTFUL


class Matches(list[Match]):
    """The explanations of one printed figure: a list of `Match`, with the likeliest first.

    Attributes:
        printed: The figure, as you gave it.
        nearest: If the figure is unexplained, the correct values that come nearest to it.
        is_understood: False for a number in a sentence or a block whose meaning was not found.
        in_brackets: For a figure that was given alone, such as "t(18) = 2.1", the `Matches` of the
            degrees of freedom and of N in its label. In a sentence, these are figures of their own.
    """

    is_understood: bool = True
    in_brackets: tuple["Matches", ...] = ()

    def __init__(
        self, printed: str = "", matches: Iterable[Match] = (), nearest: Iterable[Match] = ()
    ) -> None:
        super().__init__(matches)
        self.printed, self.nearest = printed, list(nearest)

    @property
    def verdict(self) -> Literal["right", "mistake", "unexplained"]:
        """The verdict on the figure: "right", "mistake" or "unexplained".

        It is "right" if any legitimate convention gives the figure, and "mistake" if none does and
        a known mistake fits better than chance would. The list of an unexplained figure may still
        hold possibilities. A figure is not right unless the numbers in its brackets are.
        """
        if not self or (self[0].is_mistake and self[0].could_be_chance):
            return "unexplained"
        if self[0].is_mistake:
            return "mistake"
        return next((each.verdict for each in self.in_brackets if each.verdict != "right"), "right")
