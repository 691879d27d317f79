"""Short cuts through long text, by the C in kernels/. Without it, Python does all the work.

A chunk is some cells of one column, joined into one string.
"""

from collections.abc import Collection
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from nr_port._support.types import Array

# Joins the cells of a chunk. No text file contains it.
JOINER = "\0"

try:
    _scan: Any = import_module("nr_port.tables._scan")
except ModuleNotFoundError:
    _scan = None


class PlainNumbers(NamedTuple):
    """`values` is NaN for each cell that is no number as programs write them."""

    values: Array
    others: set[str]
    has_point: bool
    has_exponent: bool


def split(
    text: str, separator: str, width: int, wanted: Collection[int]
) -> tuple[int, list[str]] | None:
    """If each line is one full row: their number, and a chunk a column, empty unless wanted."""
    if _scan is None or not separator.isascii():
        return None
    flags = bytes(index in wanted for index in range(width))
    try:
        found: tuple[int, list[str]] | None = _scan.split_columns(text, separator.encode(), flags)
    except UnicodeEncodeError:  # a few encodings can give half of a surrogate pair
        return None
    return found


def plain_numbers(chunk: str) -> PlainNumbers | None:
    if _scan is None or not chunk.isascii():
        return None
    doubles, others, has_point, has_exponent = _scan.read_numbers(chunk)
    values = np.frombuffer(doubles)
    distinct = set(others.split(JOINER) if np.isnan(values).any() else ())
    return PlainNumbers(values, distinct, has_point, has_exponent)
