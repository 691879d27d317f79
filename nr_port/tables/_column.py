"""One column's values, and what is known about them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from nr_port._support.types import Array
from nr_port.tables._options import Advice, ReadOptions, TableError, advice, folded, listing, quoted
from nr_port.tables._values.numbers import is_number
from nr_port.tables._values.scales import TICKS, Scale


@dataclass(eq=False)
class Column:
    name: str
    # A "faulty" column is meant to hold numbers or dates, but cannot be read as such.
    kind: Literal["number", "date", "time", "text", "faulty", "uncalculated"]
    # Numbers, counts on the scale, or the codes of the texts. Zero where missing.
    values: Array
    missing: Array
    labels: dict[Any, str] = field(default_factory=dict)
    # Why it gives no numbers, if it does not.
    problem: str = ""
    advice: Sequence[Advice] = ()
    scale: Scale | None = None
    # What the numbers stand for, where the file held something else: "true or false".
    meaning: str = ""
    # Such numbers may not be meant for correlating, so a run on all columns can do without them.
    is_optional: bool = False
    # The type that the file rounded its numbers to.
    stored: Any = float
    # The file's own words on it.
    description: str = ""
    # Told if the column is used.
    notes: list[str] = field(default_factory=list)
    # Which missing value each row has, where the file tells them apart: 1 for ".", 2 for ".a".
    missing_codes: Callable[[], Array] | None = None

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("number", "date", "time")

    def numbers(self) -> Array:
        """The values with the missing ones masked. An error unless the column is numeric."""
        if not self.is_numeric:
            raise self.refusal()
        return np.ma.array(self.values, mask=self.missing)

    def refusal(self) -> TableError:
        return TableError(self.problem, *self.advice)

    def distinct(self) -> list[Any]:
        return list(np.unique(self.values[~self.missing]).tolist())

    def label(self, value: Any) -> str:
        if value in self.labels:
            return self.labels[value]
        if self.scale:
            return (self.scale.date_text if self.kind == "date" else self.scale.time_text)(value)
        return self.written(value)

    def written(self, value: Any) -> str:
        """The number in as few digits as tell it apart in its own precision."""
        return str(self.stored(value) if isinstance(value, float) else value).removesuffix(".0")


def spread(values: Array, missing: Array) -> Array:
    """Lay the values that are present out among the missing ones."""
    full = np.zeros(len(missing), values.dtype)
    full[~missing] = values
    return full


def text_column(name: str, texts: Sequence[str], missing: Array, problem: str) -> Column:
    codes = {text: code for code, text in enumerate(sorted(set(texts)))}
    values = spread(np.fromiter(map(codes.__getitem__, texts), np.int64, len(texts)), missing)
    return Column(name, "text", values, missing, dict(enumerate(codes)), problem)


def faulty_column(name: str, rows: int, problem: str) -> Column:
    return Column(name, "faulty", np.zeros(rows, np.int64), np.zeros(rows, bool), problem=problem)


def without_na(column: Column, options: ReadOptions) -> Column:
    """--na -999 also means -999.0, and --na Refused the code with that label."""
    words = {folded(word) for word in options.na}
    codes = [code for code, label in column.labels.items() if words and folded(label) in words]
    is_stored = column.kind == "number" or (column.scale and column.scale.is_stored)
    for word in options.na if is_stored else ():
        if re.fullmatch(r"[-+]?\d{1,300}", word) and column.stored is float:
            codes.append(int(word))
        elif re.fullmatch(r"[-+]?\d*(\.\d*|,\d\d?)?([eE][-+]?\d+)?", word) and is_number(word):
            with np.errstate(over="ignore"):
                codes.append(float(column.stored(word.replace(",", "."))))
    for code in codes:
        column.missing = column.missing | (column.values == code)
    if codes and column.kind == "text":  # the words that are gone must not stay among its texts
        texts = [column.labels[code] for code in column.values[~column.missing].tolist()]
        rest = text_column(column.name, texts, column.missing, column.problem)
        return replace(column, values=rest.values, labels=rest.labels)
    return column


def in_order(column: Column, orders: Sequence[Sequence[str]]) -> Column:
    """Answers as their places, from 1, in the scale of --order that holds them all."""
    held = column.distinct() if orders and column.labels else []
    if not held or column.kind == "uncalculated":
        return column
    answers = [folded(column.label(value)) for value in held]
    scales = [{folded(level): place for place, level in enumerate(o, 1)} for o in orders]
    lacking = [[v for v, a in zip(held, answers, strict=True) if a not in s] for s in scales]
    if fewest := min(lacking, key=len):
        unlisted = list(map(column.label, fewest))
        problem = (
            f"column {quoted(column.name)} holds {listing(unlisted)}, "
            "which --order does not list; add them to it"
        )
        if len(fewest) == len(held):
            return column
        if column.is_numeric:
            return replace(column, notes=[*column.notes, f"{problem}; it goes by its codes"])
        ways = [advice("if they mean missing", na=tuple(unlisted))] if len(unlisted) <= 5 else []
        return replace(column, problem=problem, advice=ways)

    fitting = [place for place, lacks in enumerate(lacking) if not lacks]
    if len({tuple(sorted(answers, key=scales[i].__getitem__)) for i in fitting}) > 1:
        problem = f"two scales of --order rank the answers in {quoted(column.name)} differently"
        return replace(column, kind="faulty", problem=problem)
    places = np.array([scales[fitting[0]][answer] for answer in answers])
    present = np.searchsorted(np.array(held), column.values[~column.missing])
    labels = dict(enumerate(orders[fitting[0]], 1))
    labels |= dict(zip(places.tolist(), map(column.label, held), strict=True))
    values = spread(places[present], column.missing)
    ordered = Column(column.name, "number", values, column.missing, labels, meaning="ordered")
    return replace(ordered, description=column.description)


def on_one_scale(a: Column, b: Column) -> tuple[Array, Array]:
    """The values of two columns, so counted that they can be compared."""
    relabelled = any(b.labels.get(code, label) != label for code, label in a.labels.items())
    kinds = {"number" if c.scale and c.scale.is_stored else c.kind for c in (a, b)}
    if (a.kind != b.kind and kinds != {"number"}) or (relabelled and not a.is_optional):
        raise ValueError(
            f"the columns {a.name!r} and {b.name!r} differ in kind, or in their labels"
        )
    if not a.scale or not b.scale or a.scale == b.scale:
        return a.values, b.values
    # Python integers, which cannot overflow, in the finer unit unless that would round.
    first, second = a.scale.instants(a.values), b.scale.instants(b.values)
    tick = min(TICKS.get(scale.unit, TICKS["D"]) for scale in (a.scale, b.scale))
    tick = 1 if (first % tick).any() or (second % tick).any() else tick
    return first // tick, second // tick
