"""What the numbers in a column of dates or times count."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from nr_port._support.types import Array

# In nanoseconds, by NumPy's names.
TICKS = {"D": 86_400 * 10**9, "s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}
DAY = TICKS["D"]
# How many of each of Stata's periods make a year. Its last week takes the odd days.
PERIODS = {"week": 52, "month": 12, "quarter": 4, "half": 2, "year": 1}


@dataclass(frozen=True)
class Scale:
    unit: str
    # The day that counts as 0; for periods, its year.
    zero: str = "1970-01-01"
    # Whether the counts are the file's own, which its user may know, and not the reader's.
    is_stored: bool = False

    def instant(self, count: Any) -> int:
        """Nanoseconds from 1970, exactly. A period stands for its first day."""
        if self.unit in TICKS:
            return round(Fraction(count) * TICKS[self.unit]) + _days(self.zero) * DAY
        years, part = divmod(math.floor(count), PERIODS[self.unit])
        # The calendar repeats every 400 years, which keeps any count within NumPy's range.
        cycles, year = divmod(int(self.zero[:4]) + years, 400)
        month = 0 if self.unit == "week" else part * 12 // PERIODS[self.unit]
        days = 146_097 * cycles + _days(f"{year:04}-{month + 1:02}-01")
        return int(days + (7 * part if self.unit == "week" else 0)) * DAY

    def instants(self, counts: Any) -> Array:
        counts = np.asarray(counts)
        if self.unit in TICKS and counts.dtype.kind in "iu":
            return np.asarray(counts.astype(object) * TICKS[self.unit] + self.instant(0), object)
        distinct, places = np.unique(counts, return_inverse=True)
        instants = np.array([self.instant(count) for count in distinct.tolist()], object)
        return np.asarray(instants[places], object).reshape(counts.shape)

    def date_text(self, count: Any) -> str:
        instant, unit = self.instant(count), self.unit
        if self.is_stored:
            unit = "ms" if instant % DAY else "D"
        ticks = instant // TICKS[unit]
        return str(np.array(ticks, f"datetime64[{unit}]")) if abs(ticks) < 2**63 else str(count)

    def time_text(self, count: Any) -> str:
        seconds, fraction = divmod(round(abs(Fraction(count)) * TICKS[self.unit]), 10**9)
        text = f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}.{fraction:09}"
        return ("-" if count < 0 else "") + text.rstrip("0").removesuffix(".")


def _days(date: str) -> int:
    return int(np.datetime64(date, "D").astype(np.int64))


# By the letter of Stata's formats (%td) and functions (td).
STATA_SCALES = {
    letter: Scale(unit, "0000-01-01" if unit == "year" else "1960-01-01", is_stored=True)
    for letter, unit in zip("cdwmqhy", ["ms", "D", *PERIODS], strict=True)
}
