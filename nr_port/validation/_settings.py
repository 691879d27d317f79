"""What a validation asks of its subject."""

import math
import numbers
from dataclasses import dataclass

from nr_port._book.inputs import working_type
from nr_port.validation._cases.case import LATEST_SUITE, Case, check_suite, magnitude_of, rows_of

CHECKS = ("all", "statistic", "pvalue")


@dataclass(frozen=True)
class Settings:
    """The keywords of `validate`."""

    precision: str | None = None
    faithful: bool = False
    strict: bool = False
    edge: bool = True
    random: int = 0
    seed: int = 0
    suite: int = LATEST_SUITE
    min_n: int = 0
    p_floor: float = 0
    check: str = "all"
    largest: float | None = None

    def __post_init__(self) -> None:
        if self.precision is not None:
            working_type(self.precision)
        check_suite(self.suite)
        if self.strict and not self.edge:
            raise ValueError("strict needs the edge cases")
        if not isinstance(self.min_n, numbers.Integral) or self.min_n < 0:
            raise ValueError(f"min_n must be a whole number of rows, not {self.min_n!r}")
        floor = float(self.p_floor) if isinstance(self.p_floor, numbers.Real) else math.nan
        if not 0 <= floor < 1:
            raise ValueError(f"p_floor must be at least 0 and under 1, not {self.p_floor!r}")
        if self.p_floor and self.faithful:
            raise ValueError(
                "p_floor is for the question of rightness; faithful asks for every bit"
            )
        if self.largest is not None and not (
            isinstance(self.largest, numbers.Real) and self.largest > 0
        ):
            raise ValueError(f"largest must be a positive number, not {self.largest!r}")
        if self.check not in CHECKS:
            raise ValueError(f"check must be one of {', '.join(CHECKS)}, not {self.check!r}")

    def admit(self, case: Case) -> bool:
        """Whether a case lies within the stated limits."""
        return rows_of(case) >= self.min_n and magnitude_of(case) <= (self.largest or math.inf)
