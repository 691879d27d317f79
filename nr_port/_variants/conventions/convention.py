"""What a convention is: one legitimate way to find an output."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from nr_port._variants.rarity import CONVENTION
from nr_port._variants.tolerance import Expected

# It takes the shape of `Truth` that its target has, and returns None where it does not apply.
Formula: TypeAlias = Callable[[Any], Expected | None]

THE_BOOK = "Numerical Recipes"


@dataclass(frozen=True, eq=False)
class Convention:
    # Programs may rely on a name, so one that has been released never changes.
    name: str
    formula: Formula
    # Those that are known to follow it, with any condition.
    programs: tuple[str, ...] = ()
    rarity: float = CONVENTION
    # It is a p found by counting arrangements of the data, which can be costly.
    is_counted: bool = False
    # It is slow to find and seldom followed, so it is dropped once it has often failed to fit.
    is_slow: bool = False
    # What the other outputs must follow, if the first output follows this convention.
    borders: str = "lower"
    is_guarded: bool = False
    # For an asymptotic p: the name that its z goes by, and that z. It comes either from the
    # coefficient and n alone, or from Kendall's score.
    name_of_z: str = ""
    z_of_coefficient: Callable[[float, Any], float | None] | None = None
    z_of_score: Formula | None = None
