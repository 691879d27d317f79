"""The values in a condition, and Stata's rules for comparing them and calculating with them."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.tables._column import Column
from nr_port.tables._options import TableError, listing, quoted
from nr_port.tables._values.dates import DateError, date_parts, to_dates
from nr_port.tables._values.scales import Scale
from nr_port.tables._values.times import time_parts, to_times

COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq, "!=": operator.ne, "~=": operator.ne,
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
_ARITHMETIC = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power}


@dataclass
class Value:
    """One number for every row, or a single one for all."""

    numbers: Array
    # 0 for a number, and else which missing value it is: 1 for ".", 2 for ".a".
    gaps: Array
    kind: str = "number"
    scale: Scale | None = None
    # The columns that it was worked out from. With `is_column`, it is the first of them.
    sources: tuple[Column, ...] = ()
    is_column: bool = False
    is_constant: bool = False

    @property
    def name(self) -> str:
        return quoted(self.sources[0].name) if self.sources else "a value"

    @property
    def is_absent(self) -> bool:
        """Whether it is a missing value, written out."""
        return self.is_constant and bool(self.gaps.all())


# Quoted text means what the other side of its comparison makes of it.
Operand = Value | str


def constant(number: float, gap: int = 0, scale: Scale | None = None) -> Value:
    kind = "date" if scale else "number"
    return Value(np.array([number]), np.array([gap]), kind, scale, is_constant=True)


def truth_value(rows: Array) -> Value:
    return Value(rows * 1, np.array([0]))


def of_column(column: Column) -> Value:
    codes = column.missing_codes() if column.missing_codes and column.missing.any() else 1
    return Value(column.values, column.missing * codes, column.kind, column.scale, (column,), True)


def derived(numbers: Any, gaps: Any, *parts: Value, scale: Scale | None = None) -> Value:
    """A result, which is missing wherever `gaps` says so or it is not finite."""
    numbers = np.asarray(numbers)
    gaps = (np.asarray(gaps) != 0) | (numbers.dtype.kind == "f" and ~np.isfinite(numbers))
    sources = tuple(dict.fromkeys(column for part in parts for column in part.sources))
    is_constant = all(part.is_constant for part in parts)
    kind = "date" if scale else "number"
    return Value(np.where(gaps, 0, numbers), gaps * 1, kind, scale, sources, False, is_constant)


def numeric(operand: Operand) -> Value:
    if isinstance(operand, str):
        raise TableError(f"--if has the text {quoted(operand)} where a number should be")
    if operand.is_column:
        operand.sources[0].numbers()
    return operand


def countable(operand: Operand) -> Value:
    """A value that arithmetic can be done on: not a date or time in a unit of our choosing."""
    value = numeric(operand)
    if value.scale and not value.scale.is_stored and value.scale.unit != "D":
        raise TableError(f"--if cannot calculate with the times in {value.name}, only compare them")
    return value


def is_true(operand: Operand) -> Array:
    """As in Stata, anything but 0 is true, even a missing value."""
    value = countable(operand)
    return np.asarray((value.numbers != 0) | (value.gaps != 0), bool)


def _exact(numbers: Array) -> Array:
    """Python compares and adds large integers exactly; NumPy does not."""
    is_large = numbers.dtype.kind in "iu" and not -(2**53) < numbers.min() <= numbers.max() < 2**53
    return numbers.astype(object if is_large or numbers.dtype == object else float)


def calculate(left: Operand, symbol: str, right: Operand) -> Value:
    a, b = countable(left), countable(right)
    x, y = _exact(a.numbers), _exact(b.numbers)
    scale = None
    if a.scale and b.scale and symbol == "-" and a.scale != b.scale:
        if a.scale.unit != "D" or b.scale.unit != "D":
            raise TableError("--if can subtract dates only if they are counted in one unit")
        y = y + (np.datetime64(b.scale.zero) - np.datetime64(a.scale.zero)).astype(int)
    elif bool(a.scale) != bool(b.scale) and (symbol == "+" or (symbol == "-" and a.scale)):
        scale = a.scale or b.scale if "date" in (a.kind, b.kind) else None
    elif any(v.scale and not v.scale.is_stored for v in (a, b)) and not (a.scale and symbol == "-"):
        raise TableError("--if can only add days to a date, or subtract from it")
    if symbol in "/^" or not (_is_whole(x) and _is_whole(y)):
        x, y = x.astype(float), y.astype(float)
    elif x.dtype != y.dtype:  # beside a large integer, the other must be exact too
        x, y = (v if v.dtype == object else v.astype(np.int64).astype(object) for v in (x, y))
    with np.errstate(all="ignore"):
        return derived(_ARITHMETIC[symbol](x, y), a.gaps | b.gaps, a, b, scale=scale)


def _is_whole(numbers: Array) -> bool:
    if numbers.dtype == object:
        return all(isinstance(number, int) for number in numbers)
    return bool(np.all((np.abs(numbers) < 2**53) & (numbers == np.floor(numbers))))


def compare(left: Operand, symbol: str, right: Operand) -> Array:
    is_ordering = symbol[0] in "<>"
    a, b = _resolved(left, right, is_ordering), _resolved(right, left, is_ordering)
    x, y = _exact(a.numbers), _exact(b.numbers)
    if not (a.is_absent or b.is_absent):
        if isinstance(left, Value) and isinstance(right, Value):
            numeric(a), numeric(b)
        if a.scale and b.scale and a.kind == b.kind:
            if a.scale != b.scale:
                x, y = a.scale.instants(a.numbers), b.scale.instants(b.numbers)
        elif odd := next((v for v in (a, b) if v.scale and not v.scale.is_stored), None):
            raise _needs_a_moment(odd)
    gaps = (a.gaps != 0) | (b.gaps != 0)
    holds = COMPARISONS[symbol]
    return np.asarray(np.where(gaps, holds(a.gaps, b.gaps), holds(x, y)), bool)


def _needs_a_moment(value: Value) -> TableError:
    example = 'a date such as "2024-01-31"' if value.kind == "date" else 'a time such as "13:30"'
    return TableError(f"--if must compare {value.name} with {example}")


def _resolved(operand: Operand, other: Operand, is_ordering: bool) -> Value:
    """Text as the label, date or time that it names on the other side."""
    if isinstance(operand, Value):
        return operand
    if isinstance(other, str) or not (other.is_column or other.scale):
        raise TableError(f"--if must compare the text {quoted(operand)} with a column")
    if operand == "":
        return constant(0, gap=1)
    if other.scale:
        return _moment(operand, other)
    column = other.sources[0]
    if is_ordering and not column.is_numeric:
        raise TableError(
            f"--if can test the text in {other.name} only with == or !=, unless --order ranks it"
        )
    return constant(code_of(operand, column.labels, other.name))


def code_of(label: str, labels: dict[Any, str], owner: str) -> Any:
    codes = [code for code, text in labels.items() if text == label]
    if len(codes) != 1:
        known = listing(list(labels.values())) or "numbers"
        raise TableError(f"--if: {quoted(label)} is not one value of {owner}, which has {known}")
    return codes[0]


def _moment(text: str, other: Value) -> Value:
    labels = other.sources[0].labels if other.is_column else {}
    try:
        if text in labels.values():  # as the file spells it, so with the file's meaning
            counts, scale = np.array([code_of(text, labels, other.name)]), other.scale
        elif other.kind == "date" and date_parts(text):
            counts, scale = to_dates([text], None)
        elif other.kind == "time" and time_parts(text):
            counts, scale = to_times([text])
        else:
            raise DateError
    except DateError:
        raise _needs_a_moment(other) from None
    return Value(counts, np.array([0]), other.kind, scale, is_constant=True)
