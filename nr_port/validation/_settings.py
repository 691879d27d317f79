"""What a validation asks of its subject."""

import math
import numbers
from collections.abc import Sequence
from dataclasses import dataclass

from nr_port._book.inputs import working_type
from nr_port._support.text import joined
from nr_port.validation._cases.case import LATEST_SUITE, Case, check_suite, magnitude_of, rows_of
from nr_port.validation._subjects.spellings import spellings


@dataclass(frozen=True)
class Settings:
    """The keywords of `validate`, and what the command adds."""

    precision: str | None = None
    faithful: bool = False
    strict: bool = False
    edge: bool = True
    random: int = 0
    seed: int = 0
    suite: int = LATEST_SUITE
    min_n: int = 0
    p_floor: float = 0
    check: str | Sequence[str] = "all"
    largest: float | None = None
    # After this many hangs it is asked no more.
    most_hangs: float = math.inf
    locate: bool = False

    def __post_init__(self) -> None:
        if self.precision is not None:
            working_type(self.precision)
        check_suite(self.suite)
        if self.strict and not self.edge:
            raise ValueError("strict counts the edge cases, so they cannot be left out as well")
        if not isinstance(self.min_n, numbers.Integral) or self.min_n < 0:
            raise ValueError(f"min_n must be a whole number of rows, not {self.min_n!r}")
        floor = float(self.p_floor) if isinstance(self.p_floor, numbers.Real) else math.nan
        if not 0 <= floor < 1:
            raise ValueError(f"p_floor must be at least 0 and under 1, not {self.p_floor!r}")
        if self.p_floor and self.faithful:
            raise ValueError(
                "p_floor cannot be used with faithful, which compares every bit of the answer"
            )
        if self.largest is not None and not (
            isinstance(self.largest, numbers.Real) and self.largest > 0
        ):
            raise ValueError(f"largest must be a positive number, not {self.largest!r}")
        if not isinstance(self.check, Sequence) or not self.check:
            raise ValueError(f"check must be 'all' or the names of outputs, not {self.check!r}")

    def checked(self, target: str) -> list[str]:
        """The outputs that `check` names, in its order. Empty for all that the subject gives."""
        names = self.check.replace(",", " ").split() if isinstance(self.check, str) else self.check
        known = spellings(target)
        outputs = {name: output for output in known for name in known[output]}
        outputs |= {output: output for output in known}
        if list(names) == ["all"]:
            return []
        if strangers := [name for name in names if str(name) not in outputs]:
            raise ValueError(
                f"{target} has no output {strangers[0]!r}; check must be 'all', or one or more "
                f"of {joined(list(known))}"
            )
        return list(dict.fromkeys(outputs[name] for name in names))

    def admit(self, case: Case) -> bool:
        """Whether a case lies within the stated limits."""
        return rows_of(case) >= self.min_n and magnitude_of(case) <= (self.largest or math.inf)
