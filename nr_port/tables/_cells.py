"""Decides what a column of text cells holds, and converts it."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, islice

import numpy as np

from nr_port._support.text import counted
from nr_port._support.types import Array
from nr_port.tables._bulk import JOINER, plain_numbers
from nr_port.tables._column import Column, spread, text_column
from nr_port.tables._layout.shape import STAND_IN
from nr_port.tables._options import Advice, ReadOptions, advice, listing, quoted
from nr_port.tables._table import Origin
from nr_port.tables._values.dates import PIVOT, DateError, date_parts, to_dates
from nr_port.tables._values.kinds import MISSING_VALUES, UNCALCULATED, kind_of, missing_words
from nr_port.tables._values.numbers import (
    count_shapes,
    marks_shown,
    narrowed,
    number_shape,
    shape_of,
    to_numbers,
)
from nr_port.tables._values.status import are_status, without_status

# A stray word this near either end may be a second header or a footer.
_NEAR_AN_END = 12
# The characters in a column that is worth a short cut.
_LONG_COLUMN = 10_000
_MOST_WORDS_FOR_MISSING = 5
_DECIMAL_MARKS = {
    ".": advice("if decimals follow a point", decimal="."),
    ",": advice("if decimals follow a comma", decimal=","),
}


class _FaultError(Exception):
    """`args` holds an index among the cells that are present, what is wrong there, and advice."""


class _Present:
    """The cells of one column that are not missing."""

    def __init__(self, chunks: Iterable[str], words: set[str]) -> None:
        self.chunks: list[str] = []
        self.shapes: Counter[str] = Counter()
        masks = []
        word_shapes = set(map(shape_of, words))
        for chunk in map(narrowed, chunks):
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

    def fault(self, is_wrong: Callable[[str], object], reason: str, *ways: Advice) -> _FaultError:
        place = next(i for i, text in enumerate(self.texts()) if is_wrong(text))
        return _FaultError(place, reason, *ways)


@dataclass
class CellColumns:
    """A table of text cells. `chunks(index)` gives a column in pieces."""

    chunks: Callable[[int], Iterator[str]]
    width: int
    origin: Origin
    options: ReadOptions

    def parse(self, index: int, name: str, options: ReadOptions) -> Column:
        chunks, words = list(self.chunks(index)), missing_words(options)
        column = self._plain(chunks, words, name)
        if column is None:
            cells = _Present(chunks, words)
            column = self._with_status(cells, chunks, words, name) or self._column(cells, name)
        column.missing_codes = lambda: self._missing_codes(index)
        return column

    def _plain(self, chunks: list[str], words: set[str], name: str) -> Column | None:
        """A short cut for a long column of ordinary numbers. It gives up on any other."""
        if sum(map(len, chunks)) < _LONG_COLUMN or self.options.decimal == ",":
            return None
        parts = []
        for part in map(plain_numbers, chunks):
            if not part or not {cell.strip().casefold() for cell in part.others} <= words:
                return None
            parts.append(part)
        values = np.concatenate([part.values for part in parts])
        missing = np.isnan(values)
        values[missing] = 0
        if missing.all() or max(values.max(), -values.min()) >= 2**53:
            return None
        pointed = [chunk for chunk, part in zip(chunks, parts, strict=True) if part.has_point]
        if pointed and not self.options.decimal:
            first = _Present(pointed[:1], words)
            is_proven = marks_shown(first.chunks, first.shapes) == {"."}
            if not is_proven and (self.origin.separator != "," or self._marks_in_file == {","}):
                return None
        is_whole = not pointed and not any(part.has_exponent for part in parts)
        return Column(name, "number", values.astype(np.int64) if is_whole else values, missing)

    def _with_status(
        self, cells: _Present, chunks: list[str], words: set[str], name: str
    ) -> Column | None:
        """The column without its status letters, if that leaves mostly numbers."""
        numbers, marks = without_status([JOINER.join(cells.shapes)])
        if not marks:
            return None
        has_bare = any(map(number_shape, cells.shapes))
        is_numeric = has_bare or all(map(number_shape, filter(None, numbers[0].split(JOINER))))
        if not is_numeric or not are_status(marks, has_bare):
            return None
        chunks, marks = without_status(chunks)
        column = self._column(_Present(chunks, words), name)
        if column.kind == "text":
            return None
        colons, found = marks.pop(":", 0), []
        if marks:
            flagged = counted(marks.total(), "value")
            found.append(
                f"{flagged} with a status flag ({listing(sorted(marks))}), read as the bare number"
            )
        found += [f"{counted(colons, 'colon')}, read as missing"] if colons else []
        column.notes.append(f"column {quoted(name)} has {', and '.join(found)}")
        column.is_optional = not has_bare
        return column

    def _column(self, cells: _Present, name: str) -> Column:
        if not cells.chunks:
            return Column(name, "number", np.zeros(len(cells.missing)), cells.missing)
        if any(shape.startswith(UNCALCULATED) for shape in cells.shapes):
            return _uncalculated(cells, name)
        total = cells.shapes.total()
        kinds: Counter[str | None] = Counter()
        for shape, count in cells.shapes.items():
            kinds[kind_of(shape)] += count
        expected = max(["number", "date", "time", "truth"], key=kinds.__getitem__)
        try:
            if kinds["number"] == total:
                values = spread(self._numbers(cells), cells.missing)
                return Column(name, "number", values, cells.missing)
            if kinds["date"] == total:
                return self._dates(cells, name)
            wanted = "true or false" if expected == "truth" else f"a {expected}"
            reason = f"is not {wanted}; correct it"
            if kinds[None] == total or kinds[expected] == total:
                raise _FaultError(0, "is text, where numbers are needed")
            raise cells.fault(lambda text: kind_of(text) != expected, reason)
        except (_FaultError, DateError) as fault:
            place, reason, *ways = fault.args
        texts = list(cells.texts())
        rows = np.flatnonzero(~cells.missing)
        if kinds[None] < total and kinds[expected] < total:  # some cells are strays
            ways += _as_missing([text for text in texts if kind_of(text) != expected])
            if kind_of(texts[place]) is None and not STAND_IN.fullmatch(texts[place]):
                ways += self._ways_round(texts, rows, place)
        if texts[place] == name:
            reason = "repeats the header, so the file seems to hold several tables"
        where = f"{self.origin.place(rows[place])}, column {quoted(name)}"
        problem = f"{where}: {quoted(texts[place])} {reason}"
        column = replace(text_column(name, texts, cells.missing, problem), advice=ways)
        is_faulty = 2 * (kinds["number"] + kinds["date"]) >= total
        return replace(column, kind="faulty") if is_faulty else column

    def _ways_round(self, texts: list[str], rows: Array, place: int) -> list[Advice]:
        """The flags that would leave out the stray word, if it is near an end or below a gap."""
        origin, row = self.origin, int(rows[place])
        lines, below = origin.lines, len(origin.lines) - row
        if place == 0 and row < min(below, _NEAR_AN_END):
            after = int(rows[next((i for i in range(len(texts)) if kind_of(texts[i])), 0)])
            header = {"header_row": origin.header_line or int(lines[row])}
            return [advice("to start below it", after, **header, data_row=int(lines[after]))]
        is_set_off = row > 1 and lines[row] - lines[row - 1] > lines[1] - lines[0]
        if (is_set_off or below <= min(_NEAR_AN_END, row)) and self.options.skip_last is None:
            count = below + origin.footer_rows
            return [advice("if the table ends above it", below, skip_last=count)]
        return []

    def _missing_codes(self, index: int) -> Array:
        codes = {text: code for code, text in enumerate(MISSING_VALUES, 1)}
        cells = (cell for chunk in self.chunks(index) for cell in chunk.split(JOINER))
        return np.array([codes.get(cell.strip().lower(), 1) for cell in cells])

    def _dates(self, cells: _Present, name: str) -> Column:
        pivot = self.options.pivot or (PIVOT if self.options.dates else None)
        counts, scale = to_dates(list(cells.texts()), self.options.dates, pivot)
        column = Column(name, "date", spread(counts, cells.missing), cells.missing, scale=scale)
        if pivot and any(len((date_parts(shape) or {})["year"]) == 2 for shape in cells.shapes):
            column.notes.append(
                f"two-digit years in {quoted(name)} are read as {pivot} to {pivot + 99}, so it "
                f"runs from {column.label(int(counts.min()))} to "
                f"{column.label(int(counts.max()))}; --pivot sets the first of those years"
            )
        return column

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
            reason = f"does not fit the decimal mark {decimal!r} of the others"
            other = "," if decimal == "." else "."
            raise cells.fault(lambda text: shape_of(text) in odd, reason, _DECIMAL_MARKS[other])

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
        separator = self.origin.separator or ","
        if used == {"."} and (separator == "," or not (separator == ";" or beside_hundreds)):
            return "."
        reason = "could have decimals or thousands"
        raise cells.fault(lambda text: used & set(text), reason, *_DECIMAL_MARKS.values())

    @cached_property
    def _marks_in_file(self) -> set[str]:
        """The decimal marks that the top of the other numeric columns proves."""
        marks: set[str] = set()
        for index in range(self.width):
            cells = _Present(islice(self.chunks(index), 1), missing_words(self.options))
            if all(map(number_shape, cells.shapes)):
                marks |= marks_shown(cells.chunks, cells.shapes)
        return marks


def _as_missing(strays: list[str]) -> list[Advice]:
    """Not for such as "<5" or "12 kg": dropping a value that was measured would bias the rest."""
    words = tuple(dict.fromkeys(strays))
    has_value = any(re.search(r"\d", word) and not word.startswith(("#", "Err:")) for word in words)
    if has_value or len(words) > _MOST_WORDS_FOR_MISSING or max(map(len, words)) > 40:
        return []
    return [advice("if such cells stand for no value", na=words)]


def _uncalculated(cells: _Present, name: str) -> Column:
    texts = list(cells.texts())
    cell = next(text for text in texts if text.startswith(UNCALCULATED)).removeprefix(UNCALCULATED)
    problem = (
        f"column {quoted(name)}: cell {cell[:12]} is a formula that was never calculated; "
        "open the workbook in a spreadsheet program, recalculate it and save it"
    )
    return replace(text_column(name, texts, cells.missing, problem), kind="uncalculated")


def _cells_that_fit(cells: _Present, mark: str) -> int:
    numbers = ((number_shape(shape), count) for shape, count in cells.shapes.items())
    return sum(count for number, count in numbers if number and mark in number.marks)
