"""The format that a user means by a precision and a way of rounding."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from nr_port._support.checks import check_choice
from nr_port.textbook._running.arithmetic.decimals import DecimalFormat
from nr_port.textbook._running.arithmetic.formats import DOUBLE, SINGLE, Format

_MOST_BITS, _MOST_DIGITS = 1000, 100
_QUADRUPLES_EXPONENT = 16383
_NAMED = {
    "half": Format("half precision", 11, 15),
    "bfloat16": Format("bfloat16", 8, 127),
    "single": SINGLE,
    "double": DOUBLE,
}
_ROUNDINGS = {"nearest": "", "chop": "chopping", "up": "rounding up", "down": "rounding down"}


def format_of(precision: Any, rounding: str = "nearest") -> Format:
    check_choice("rounding", rounding, list(_ROUNDINGS))
    format = _to_nearest(precision)
    if rounding == "nearest":
        return format
    name = f"{format.name} with {_ROUNDINGS[rounding]}"
    return replace(format, name=name, native=None, rounding=rounding)


def _to_nearest(precision: Any) -> Format:
    """A number of bits has the range of the smallest of single, double and quadruple to hold it."""
    if isinstance(precision, str) and precision in _NAMED:
        return _NAMED[precision]
    decimal = re.fullmatch(r"([0-9]{1,3})[ -]?digits?", str(precision))
    if decimal and 1 <= int(decimal[1]) <= _MOST_DIGITS:
        return DecimalFormat.of(int(decimal[1]))
    is_count = isinstance(precision, int | np.integer) or str(precision).isdecimal()
    if not (is_count and 2 <= (bits := int(precision)) <= _MOST_BITS):
        raise ValueError(
            f"precision must be {', '.join(map(repr, _NAMED))}, a number of bits from 2 to "
            f"{_MOST_BITS}, or from '1 digit' to '{_MOST_DIGITS} digits', not {precision!r}"
        )
    ranges = (each.largest_exponent for each in (SINGLE, DOUBLE) if bits <= each.bits)
    return Format(f"{bits}-bit precision", bits, next(ranges, _QUADRUPLES_EXPONENT))
