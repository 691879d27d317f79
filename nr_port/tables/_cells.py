"""Decides what a column of text cells holds, and converts it."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.tables._dates import DateError, date_parts, to_dates
from nr_port.tables._numbers import (
    JOINER,
    count_shapes,
    is_number,
    marks_shown,
    number_shape,
    shape_of,
    to_numbers,
)
from nr_port.tables._options import ReadOptions, quoted
from nr_port.tables._table import Column, spread, text_column

_MISSING = {"", ".", "na", "nan", "-nan", "n/a", "#n/a", "<na>", "null"}
_STATA_MISSING = {f".{letter}" for letter in "abcdefghijklmnopqrstuvwxyz"}


def missing_words(options: ReadOptions) -> set[str]:
    return _MISSING | _STATA_MISSING | {word.strip().casefold() for word in options.na}


def is_value(text: str) -> bool:
    return is_number(text) or date_parts(text) is not None


def without_na_numbers(column: Column, options: ReadOptions, stored: Any = float) -> Column:
    """--na -999 also means -999.0. `stored` is the type that the file rounded its numbers to."""
    for word in options.na if column.kind == "number" else ():
        if re.fullmatch(r"[-+]?\d+", word):
            column.missing = column.missing | (column.values == int(word))
        elif re.fullmatch(r"[-+]?\d*(\.\d*|,\d\d?)?([eE][-+]?\d+)?", word) and is_number(word):
            with np.errstate(over="ignore"):
                number = float(stored(word.replace(",", ".")))
            column.missing = column.missing | (column.values == number)
    return column


class _FaultError(Exception):
    """`args` holds an index among the cells that are present, and what is wrong there."""


class _Present:
    """The cells of one column that are not missing."""

    def __init__(self, chunks: Sequence[str], words: set[str]) -> None:
        self.chunks: list[str] = []
        self.shapes: Counter[str] = Counter()
        masks = []
        word_shapes = set(map(shape_of, words))
        for chunk in chunks:
            shapes = count_shapes(chunk)
            missing = np.zeros(shapes.total(), bool)
            if any(shape.strip().casefold() in word_shapes for shape in shapes):
                cells = chunk.split(JOINER)
                missing[:] = [cell.strip().casefold() in words for cell in cells]
                chunk = JOINER.join(compress(cells, (~missing).tolist()))
                shapes = count_shapes(chunk)
            masks.append(missing)
            if not missing.all():
                self.chunks.append(chunk)
                self.shapes += shapes
        self.missing = np.concatenate(masks)

    def texts(self) -> Iterator[str]:
        return (cell.strip() for chunk in self.chunks for cell in chunk.split(JOINER))

    def fault(self, is_wrong: Callable[[str], object], reason: str) -> _FaultError:
        return _FaultError(next(i for i, t in enumerate(self.texts()) if is_wrong(t)), reason)


@dataclass
class CellColumns:
    """A table of text cells. Each column is a list of chunks, each chunk its cells joined."""

    columns: list[list[str]]
    lines: Sequence[int]
    options: ReadOptions
    separator: str
    line_word: str

    def parse(self, index: int, name: str) -> Column:
        cells = _Present(self.columns[index], missing_words(self.options))
        if not cells.chunks:
            return Column(name, "number", np.zeros(len(cells.missing)), cells.missing)
        total = cells.shapes.total()
        numbers = sum(count for shape, count in cells.shapes.items() if number_shape(shape))
        dates = sum(count for shape, count in cells.shapes.items() if date_parts(shape))
        try:
            if numbers == total:
                values = spread(self._numbers(cells), cells.missing)
                return without_na_numbers(
                    Column(name, "number", values, cells.missing), self.options
                )
            if dates == total:
                counts, unit = to_dates(list(cells.texts()), self.options.dates)
                return Column(name, "date", spread(counts, cells.missing), cells.missing, unit=unit)
            fits, expected = (date_parts, "date") if dates > numbers else (is_number, "number")
            reason = f"is not a {expected}; correct it, or list it with --na if it means missing"
            raise cells.fault(lambda text: not fits(text), reason)
        except (_FaultError, DateError) as fault:
            place, reason = fault.args
        texts = list(cells.texts())
        line = self.lines[np.flatnonzero(~cells.missing)[place]]
        reason = reason if numbers + dates else "is text, where numbers are needed"
        reason += " (--skip passes over a title; a row of units must be removed)" * (
            place == 0 and numbers + dates > 0
        )
        problem = f"{self.line_word} {line}, column {quoted(name)}: {quoted(texts[place])} {reason}"
        column = text_column(name, texts, cells.missing, problem)
        return replace(column, kind="faulty") if 2 * (numbers + dates) >= total else column

    def _numbers(self, cells: _Present) -> Array:
        shapes = {shape.strip(): number_shape(shape) for shape in cells.shapes}
        units = {shape: number.unit for shape, number in shapes.items() if number}
        for unit in sorted(set(units.values()) - {""})[:1]:
            # An amount may leave out its currency, but 5 beside 5% could be either.
            allowed = {unit} if unit == "%" else {unit, ""}
            odd = {shape for shape in units if units[shape] not in allowed}
            if odd:
                reason = f"stands among values in {unit}; write them all in one unit"
                raise cells.fault(lambda text, odd=odd: shape_of(text) in odd, reason)  # type: ignore[misc]

        decimal = self.options.decimal or self._decimal_mark(cells)
        odd = {shape for shape, number in shapes.items() if number and decimal not in number.marks}
        if odd:
            reason = f"does not fit the decimal mark {decimal!r}; correct it, or give --decimal"
            raise cells.fault(lambda text: shape_of(text) in odd, reason)

        values = to_numbers(cells.chunks, list(cells.shapes), decimal)
        if np.any(np.abs(values) == np.inf):
            for place, (text, value) in enumerate(zip(cells.texts(), values, strict=True)):
                if abs(value) == np.inf and "inf" not in text.lower():
                    raise _FaultError(place, "is too large for a double")
        return values

    def _decimal_mark(self, cells: _Present) -> str:
        used = {mark for mark in ".," if any(mark in shape for shape in cells.shapes)}
        if not used:
            return "."
        shown = marks_shown(cells.chunks, cells.shapes)
        if shown:
            # Where both are shown, the caller reports the first cell with the rarer one.
            return max(sorted(shown), key=lambda mark: _cells_that_fit(cells, mark))
        if len(self._marks_in_file) == 1:
            return min(self._marks_in_file)
        # Three decimals are ordinary, unless the file is European or 1.250 stands beside 980.
        beside_hundreds = any(re.fullmatch(r"\D*999\D*", shape) for shape in cells.shapes)
        if used == {"."} and (
            self.separator == "," or not (self.separator == ";" or beside_hundreds)
        ):
            return "."
        reason = "could have decimals or thousands; give --decimal . or --decimal ,"
        raise cells.fault(lambda text: used & set(text), reason)

    @cached_property
    def _marks_in_file(self) -> set[str]:
        """The decimal marks that the top of the other numeric columns proves."""
        marks: set[str] = set()
        for chunks in self.columns:
            cells = _Present(chunks[:1], missing_words(self.options))
            if all(map(number_shape, cells.shapes)):
                marks |= marks_shown(cells.chunks, cells.shapes)
        return marks


def _cells_that_fit(cells: _Present, mark: str) -> int:
    numbers = ((number_shape(shape), count) for shape, count in cells.shapes.items())
    return sum(count for number, count in numbers if number and mark in number.marks)
