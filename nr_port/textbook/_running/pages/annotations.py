"""How many digits of each variable the rounding has left, at each step of a recording."""

import math
from decimal import Decimal
from typing import Any

from nr_port._support.compare import format_digits
from nr_port.textbook._running.analysis.runs import Runs
from nr_port.textbook._running.arithmetic.formats import Format
from nr_port.textbook._running.arithmetic.simulated import Simulated, plain
from nr_port.textbook._running.arithmetic.values import (
    Value,
    difference,
    is_ordinary,
    log10_size,
    right_digits,
    value_of,
)
from nr_port.textbook._running.pages.recording import Recording, record


def held(number: Any) -> Value:
    return number.value if isinstance(number, Simulated) else value_of(number)


def digits_of(recording: Recording, call: Runs) -> list[dict[str, tuple[str, int | None]]]:
    """For each real that changes: its right digits, and how many of those printed are right.

    They are judged against the same step in wide arithmetic, where that takes the same way.
    """
    wide = call.wide_format
    other = record(lambda: call.execute(wide))
    twins = {moment.place: moment.values for moment in other.moments}
    return [
        {
            name: _judged(number, held(twins[moment.place][name]), wide)
            for name, number in moment.changes.items()
            if not isinstance(number, int) and name in twins.get(moment.place, ())
        }
        for moment in recording.moments
    ]


def _judged(number: Any, true: Value, wide: Format) -> tuple[str, int | None]:
    value = held(number)
    digits = right_digits(value, true)
    if digits > 0.8 * wide.digits or (value == 0 and 0.8 < -log10_size(true) / wide.digits < 2):
        return "exact", None  # what is left is the wide run's own rounding
    if not (is_ordinary(value) and is_ordinary(true)):
        return format_digits(digits), 0
    # A printed digit is right if the error is under one unit in its place: 8.4 for 8.3999996.
    printed = Decimal(str(plain(number)))
    error = difference(value_of(printed, wide.bits), true)
    if error == 0:
        return format_digits(digits), None
    right = math.ceil(printed.adjusted() - log10_size(error) - 1e-12)
    return format_digits(digits), max(right, 0)
