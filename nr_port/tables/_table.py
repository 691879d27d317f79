"""A table whose columns are found by name or number, and parsed when first asked for."""

import difflib
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from nr_port._support.types import Array
from nr_port.tables._options import TableError, listing, quoted


@dataclass
class Column:
    name: str
    # A "faulty" column is meant to hold numbers or dates, but cannot be read as such.
    kind: Literal["number", "date", "text", "faulty"]
    # Numbers, dates counted from 1970, or the codes of the texts. Zero where missing.
    values: Array
    missing: Array
    labels: dict[Any, str] = field(default_factory=dict)
    # Why a text or faulty column gives no numbers.
    problem: str = ""
    # For dates, NumPy's name for what is counted: "D" for days, "us" for microseconds.
    unit: str = "D"

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("number", "date")

    def numbers(self) -> Array:
        """The values with the missing ones masked. An error unless the column is numeric."""
        if not self.is_numeric:
            raise TableError(self.problem)
        return np.ma.array(self.values, mask=self.missing)

    def label(self, value: Any) -> str:
        if self.kind == "date":
            return str(np.array(value, f"datetime64[{self.unit}]"))
        return self.labels.get(value, str(value).removesuffix(".0"))


def spread(values: Array, missing: Array) -> Array:
    """Lay the values that are present out among the missing ones."""
    full = np.zeros(len(missing), values.dtype)
    full[~missing] = values
    return full


def text_column(name: str, texts: Sequence[str], missing: Array, problem: str) -> Column:
    codes = {text: code for code, text in enumerate(sorted(set(texts)))}
    values = spread(np.fromiter(map(codes.__getitem__, texts), np.int64, len(texts)), missing)
    return Column(name, "text", values, missing, dict(enumerate(codes)), problem)


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).split()).casefold()


class Table:
    """`parse(index, name)` reads one column. `notes` holds what the user should be told."""

    def __init__(
        self,
        headings: Sequence[str] | None,
        width: int,
        rows: int,
        parse: Callable[[int, str], Column],
        notes: list[str],
    ) -> None:
        if rows == 0:
            raise TableError("the file has no rows of data")
        self._headings = headings
        # A column without a heading goes by its number.
        self.names = [name or str(i + 1) for i, name in enumerate(headings or [""] * width)]
        self.rows = rows
        self.notes = notes
        self._parse = parse
        self._columns: dict[int, Column] = {}

    def column(self, name: str) -> Column:
        return self._column_at(self._index(name))

    def columns(self) -> Iterator[Column]:
        return map(self._column_at, range(len(self.names)))

    def numeric_columns(self, without: Sequence[Column] = ()) -> list[Column]:
        """Every numeric column. The others are noted, and a faulty one is an error."""
        chosen = []
        left_out: dict[str, list[str]] = {"text": [], "empty": [], "unnamed": []}
        for index, column in enumerate(self.columns()):
            name = column.name
            unnamed = self._headings is not None and not self._headings[index]
            if any(column is other for other in without):
                continue
            if column.missing.all():
                left_out["empty"] += [] if unnamed or not self._headings else [name]
            elif unnamed or column.kind == "text":
                left_out["unnamed" if unnamed else "text"].append(name)
            else:
                column.numbers()
                chosen.append(column)
        if len({column.name for column in chosen}) < len(chosen):
            for column in chosen:
                self._index(column.name)  # raises for the name that is repeated
        for reason, names in left_out.items():
            if names:
                self.notes.append(f"{reason} columns left out: {listing(names, len(names))}")
        return chosen

    def _column_at(self, index: int) -> Column:
        if index not in self._columns:
            self._columns[index] = self._parse(index, self.names[index])
        return self._columns[index]

    def _index(self, name: str) -> int:
        for simplified in (str, _folded):
            wanted = simplified(name)
            found = [i for i, other in enumerate(self.names) if simplified(other) == wanted]
            if len(found) == 1:
                return found[0]
            if found:
                places = " and ".join(f"{i + 1} ({quoted(self.names[i])})" for i in found)
                raise TableError(
                    f"{quoted(name)} is a duplicate name: it fits columns {places}; "
                    "choose columns by number"
                )
        if name.isascii() and name.isdigit() and 1 <= int(name) <= len(self.names):
            return int(name) - 1
        raise TableError(f"no column {quoted(name)}; {self._suggestion(name)}")

    def _suggestion(self, name: str) -> str:
        if self._headings is None:
            return (
                f"the file has no header, so its columns are 1 to {len(self.names)} "
                "(--header reads the first row as names)"
            )
        by_folded = {_folded(other): other for other in self.names}
        near = difflib.get_close_matches(_folded(name), by_folded)
        near += [other for other in by_folded if _folded(name) in other and other not in near]
        if near:
            return f"did you mean {listing([by_folded[other] for other in near])}?"
        return f"the columns are {listing(self.names)}"
