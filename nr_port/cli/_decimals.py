"""Gives `explain` the digits that the user wrote, and not the doubles that are nearest to them."""

import math
from contextlib import suppress
from decimal import Decimal
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.tables import Column, Table

# These formats hold text too, but their readers do not keep it.
_OTHER_TEXT_FORMATS = "IPAC", "CDS", "VOTable"


def as_written(value: Any, text: str = "") -> Any:
    """The decimal that a double was read from.

    Without a plain numeral to go by, it is the shortest decimal that gives that double, which is
    the one written if that had no more than 15 digits.
    """
    if not isinstance(value, float) or value == 0 or not math.isfinite(value):
        return value
    with suppress(ArithmeticError, ValueError):
        if float(written := Decimal(text.replace(",", "."))) == value:
            return written
    return Decimal(repr(value))


def all_as_written(values: Array, texts: list[str] | None = None) -> Array:
    if values.dtype.kind != "f":
        return values
    return np.array(list(map(as_written, values.tolist(), texts or [""] * len(values))), object)


def column_as_written(table: Table, column: Column) -> Array:
    """Dates, and the numbers of a binary file, are exact as they stand."""
    origin = table.origin
    if column.kind != "number":
        return column.values
    if origin.cells is None:
        is_text = origin.format in _OTHER_TEXT_FORMATS
        return all_as_written(column.values) if is_text else column.values
    index = table.names.index(column.name)
    return all_as_written(column.values, [row[index] for row in origin.cells(0, table.rows)])


def as_doubles(argument: Any) -> Any:
    """Undoes the functions above."""
    if isinstance(argument, np.ndarray) and argument.dtype == object:
        are_integers = all(isinstance(each, int) for each in argument.flat)  # of over 64 bits
        return argument if are_integers else argument.astype(float)
    return float(argument) if isinstance(argument, Decimal) else argument
