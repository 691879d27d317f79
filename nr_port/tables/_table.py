"""A table whose columns are parsed when first asked for."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from nr_port.tables._column import Column, in_order, without_na
from nr_port.tables._layout.shape import STAND_IN
from nr_port.tables._names import Names
from nr_port.tables._options import (
    Advice,
    Hint,
    ReadOptions,
    TableError,
    advice,
    folded,
    listing,
    quoted,
)
from nr_port.tables._values.kinds import kind_of
from nr_port.tables._words import interpreted

Parse = Callable[[int, str, ReadOptions], Column]

_MOST_ANSWERS = 20


@dataclass
class Origin:
    """How the file was read."""

    format: str
    # The line of a text file, or the row of anything else, on which each row of data stands.
    lines: Any = ()
    line_word: str = "row"
    header_line: int | None = None
    # Known even if the rows from there on are then refused.
    first_line: int = 0
    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    # The comments, titles and footnotes around the data, by line.
    margins: dict[int, str] = field(default_factory=dict)
    # A range of rows as they were written, in the formats that hold cells.
    cells: Callable[[int, int], list[list[str]]] | None = None
    # The columns that seem to be text, as far as can be told without reading them.
    text_columns: set[int] = field(default_factory=set)
    # Each finds what else to say in a refusal, such as where the columns' names may be had.
    hints: list[Callable[[], Hint | None]] = field(default_factory=list)
    # Kept open by this reference, for the columns that have not been read yet.
    file: object = None
    # Value labels by the name of their set.
    label_sets: dict[str, dict[Any, str]] = field(default_factory=dict)

    @property
    def footer_rows(self) -> int:
        return sum(line > self.lines[-1] for line in self.margins)

    def place(self, row: int) -> str:
        return f"{self.line_word} {self.lines[row]}"


class Table:
    """`parse(index, name, options)` reads one column. `notes` holds what the user is told."""

    def __init__(
        self,
        headings: Sequence[str] | None,
        width: int,
        parse: Parse,
        origin: Origin,
        options: ReadOptions,
        notes: list[str],
    ) -> None:
        self.rows = len(origin.lines)
        if self.rows == 0:
            raise TableError("the file has no rows of data")
        self.headings = headings
        # A column without a heading goes by its number.
        self.names = [name or str(i + 1) for i, name in enumerate(headings or [""] * width)]
        self.finder = Names(self.names, headings is not None, notes, self._line_with)
        self.origin = origin
        self.options = options
        self.notes = notes
        # The columns that a command has chosen, whose gaps count in what advice would cost.
        self.chosen: Sequence[Column] = ()
        # A refusal's cause, with the advice under which a use of the table then works.
        self.advised: Callable[[TableError, Callable[[Table], Any]], str] = lambda e, _: str(e)
        self.is_counts = False
        # The rows that a command takes its samples from.
        self.selected = np.ones(self.rows, bool)
        self.parse = parse
        self._columns: dict[int, Column] = {}

    def column(self, name: str) -> Column:
        column = self.column_at(self.finder.index(name))
        self.notes += column.notes
        return column

    def column_at(self, index: int) -> Column:
        if index not in self._columns:
            options = self.options.for_column(self.names[index])
            column = without_na(self.parse(index, self.names[index], options), options)
            column = in_order(column, options.orders)
            if column.kind in ("text", "faulty"):
                column = without_na(interpreted(column), options)
            self._columns[index] = _pointing_to_order(column)
        return self._columns[index]

    def columns(self) -> Iterator[Column]:
        return map(self.column_at, range(len(self.names)))

    def numeric_columns(
        self,
        without: Sequence[Column] = (),
        among: Sequence[int] | None = None,
        needs_all: bool = True,
    ) -> list[Column]:
        """The numeric columns, of all or of those listed. The others are noted.

        One that cannot be read is an error, if the run `needs_all` or cannot do without it.
        """
        unwanted = set(without)
        usable: list[Column] = []
        faulty: list[Column] = []
        left_out: dict[str, list[str]] = {"text": [], "empty": [], "unnamed": []}
        for index in range(len(self.names)) if among is None else among:
            column = self.column_at(index)
            unnamed = self.headings is not None and not self.headings[index]
            if column in unwanted:
                continue
            if column.missing.all():
                left_out["empty"] += [] if unnamed or not self.headings else [column.name]
            elif unnamed or column.kind == "text":
                left_out["unnamed" if unnamed else "text"].append(column.name)
            else:
                (usable if column.is_numeric else faulty).append(column)

        chosen = [column for column in usable if not column.is_optional]
        if among is not None or len(chosen) + len(faulty) < 2:
            chosen = usable
        for column in faulty:
            if needs_all or len(chosen) < 2 or column.kind == "uncalculated":
                raise column.refusal()
            self.notes.append(f"column {quoted(column.name)} left out: {column.problem}")
        if len({column.name for column in chosen}) < len(chosen):
            for column in chosen:
                self.finder.index(column.name)  # raises for the name that is repeated
        for reason, names in left_out.items():
            if names:
                self.notes.append(f"{reason} columns left out: {listing(names, len(names))}")
        if len(chosen) < len(usable):
            names = [column.name for column in usable if column.is_optional]
            self.notes.append(f"columns that count only if named: {listing(names, len(names))}")
        self.notes += [note for column in chosen for note in column.notes]
        return chosen

    def _line_with(self, name: str) -> list[Advice]:
        """Names on another line show that the wrong one was taken for the header."""
        origin, word = self.origin, re.compile(rf"(?<!\w){re.escape(folded(name))}(?!\w)")
        above = {line: text for line, text in origin.margins.items() if line < origin.lines[0]}
        if origin.cells:
            above[int(origin.lines[0])] = " ".join(origin.cells(0, 1)[0])
        lines = [line for line, text in above.items() if name.strip() and word.search(folded(text))]
        return [
            advice(f"if the names are on {origin.line_word} {line}", header_row=line)
            for line in sorted(lines)[-1:]
        ]


def _pointing_to_order(column: Column) -> Column:
    if column.kind not in ("text", "faulty") or len(column.labels) > _MOST_ANSWERS:
        return column
    answers = tuple(column.labels.values())
    if column.kind == "text":
        is_scale = len(answers) <= max(7, int((~column.missing).sum()) - 1)
    else:  # a scale may be mostly numbers, as 0, 1, 2 and "3 or more" are
        words = [
            a for a in answers if not (kind_of(a) or STAND_IN.fullmatch(a) or a == column.name)
        ]
        is_scale = any(words) and len(answers) <= len(column.values) / 2
    if not is_scale or "--order" in column.problem or len(set(map(folded, answers))) < 2:
        return column
    condition = (
        f"to rank the answers in {quoted(column.name)}, "
        f"listing {listing(list(answers), _MOST_ANSWERS)} from the lowest, with commas between"
    )
    return replace(column, advice=[*column.advice, advice(condition, orders=(answers,))])
