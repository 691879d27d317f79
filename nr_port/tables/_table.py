"""A table whose columns are parsed when first asked for."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from nr_port.tables._column import Column, in_order, without_na
from nr_port.tables._names import Names
from nr_port.tables._options import ReadOptions, TableError, folded, listing, quoted
from nr_port.tables._words import interpreted

Parse = Callable[[int, str, ReadOptions], Column]


@dataclass
class Origin:
    """How the file was read."""

    format: str
    # The line of a text file, or the row of anything else, on which each row of data stands.
    lines: Any = ()
    line_word: str = "row"
    header_line: int | None = None
    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    # The comments, titles and footnotes around the data, by line.
    margins: dict[int, str] = field(default_factory=dict)
    # A range of rows as they were written, in the formats that hold cells.
    cells: Callable[[int, int], list[list[str]]] | None = None
    # The columns that seem to be text, as far as can be told without reading them.
    text_columns: set[int] = field(default_factory=set)
    # Where else the columns' names may be had.
    advice: str = ""
    # Value labels by the name of their set.
    label_sets: dict[str, dict[Any, str]] = field(default_factory=dict)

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
        self._headings = headings
        # A column without a heading goes by its number.
        self.names = [name or str(i + 1) for i, name in enumerate(headings or [""] * width)]
        self.finder = Names(self.names, headings is not None, notes, self._line_with)
        self.origin = origin
        self.options = options
        self.notes = notes
        self._parse = parse
        self._columns: dict[int, Column] = {}

    def column(self, name: str) -> Column:
        column = self.column_at(self.finder.index(name))
        self.notes += column.notes
        return column

    def column_at(self, index: int) -> Column:
        if index not in self._columns:
            options = self.options.for_column(self.names[index])
            column = without_na(self._parse(index, self.names[index], options), options)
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
            unnamed = self._headings is not None and not self._headings[index]
            if column in unwanted:
                continue
            if column.missing.all():
                left_out["empty"] += [] if unnamed or not self._headings else [column.name]
            elif unnamed or column.kind == "text":
                left_out["unnamed" if unnamed else "text"].append(column.name)
            else:
                (usable if column.is_numeric else faulty).append(column)

        chosen = [column for column in usable if not column.is_optional]
        if among is not None or len(chosen) + len(faulty) < 2:
            chosen = usable
        for column in faulty:
            if needs_all or len(chosen) < 2 or column.kind == "uncalculated":
                raise TableError(column.problem)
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

    def _line_with(self, name: str) -> str:
        """Names on another line show that the wrong one was taken for the header."""
        word = re.compile(rf"(?<!\w){re.escape(folded(name))}(?!\w)")
        lines = [line for line, text in self.origin.margins.items() if word.search(folded(text))]
        lines = [line for line in lines if line < self.origin.lines[0]]
        if not lines or not name.strip():
            return self.origin.advice
        return (
            f"the columns are {listing(self.names)}; if the names are on {self.origin.line_word} "
            f"{max(lines)}, give --header-row {max(lines)}"
        )


def _pointing_to_order(column: Column) -> Column:
    # A scale may be mostly numbers, as 0, 1, 2 and "3 or more" are.
    is_few = 1 < len(column.labels) <= min(12, len(column.values) / 2)
    is_scale = column.kind == "text" or (column.kind == "faulty" and is_few)
    if not is_scale or not column.labels or "--order" in column.problem:
        return column
    answers = listing(list(column.labels.values()), 7)
    advice = f'to rank its answers ({answers}), list them from the lowest: --order "low,mid,high"'
    return replace(column, problem=f"{column.problem}; {advice}")
