"""What one cell of text looks like."""

import re
from functools import lru_cache
from string import ascii_lowercase

from nr_port.tables._options import ReadOptions
from nr_port.tables._values.dates import date_parts
from nr_port.tables._values.numbers import narrowed, number_shape, shape_of
from nr_port.tables._values.times import time_parts

# Stata's missing values, in their order.
MISSING_VALUES = [".", *(f".{letter}" for letter in ascii_lowercase)]
_MISSING = {"", "na", "nan", "-nan", "n/a", "#n/a", "<na>", "null", *MISSING_VALUES}
# With a cell's name after it, this stands for a formula that has no saved value.
UNCALCULATED = "=?"
# As spreadsheets write them in English, German, French, Spanish, Italian, Portuguese and Dutch.
TRUTHS = dict.fromkeys(["false", "falsch", "faux", "falso", "onwaar"], 0) | dict.fromkeys(
    ["true", "wahr", "vrai", "verdadero", "vero", "verdadeiro", "waar"], 1
)
_CODE, _LETTER = r"(-?\d{1,3})", r"[^\W\d_]"
_CODED = re.compile(
    rf"{_CODE}(?: ?[=:)] ?| ?[-–—] ?|\. | \()(?={_LETTER}{{2}}|{_LETTER}\W).+"
    rf"|[(\[]{_CODE}[)\]] ?{_LETTER}.*|{_LETTER}.* [(\[]{_CODE}[)\]]"
)


def missing_words(options: ReadOptions) -> set[str]:
    return _MISSING | {word.strip().casefold() for word in options.na}


@lru_cache(4096)
def kind_of(text: str) -> str | None:
    """One of "number", "date", "time" and "truth", or None for anything else."""
    return _kind_of_shape(shape_of(narrowed(text)))


@lru_cache(4096)
def _kind_of_shape(shape: str) -> str | None:
    if number_shape(shape) or shape.startswith(UNCALCULATED):
        return "number"
    if date_parts(shape):
        return "date"
    if ":" in shape and time_parts(shape):
        return "time"
    return "truth" if shape.strip().casefold() in TRUTHS else None


def is_value(text: str) -> bool:
    """Whether it is a number or a date."""
    return kind_of(text) in ("number", "date")


def code_in(text: str) -> int | None:
    """The 1 of "1 - Never", "(1) Never" or "Never (1)"."""
    match = _CODED.fullmatch(text.strip())
    return int(match[match.lastindex or 0]) if match else None
