"""Selects rows as Stata's `if` and `in` do. A condition is parsed here, and never run as code."""

import operator
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.tables import Column, Table
from nr_port.tables._dates import DateError, date_parts, to_dates
from nr_port.tables._options import listing

_TOKEN = re.compile(
    r"""\s*(?:(?P<number>[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?![\w.]))
          |(?P<text>"[^"]*"|'[^']*')
          |(?P<name>`[^`]+`|\w[\w.]*)
          |(?P<symbol>[<>=!~]=|&&?|\|\|?|[<>!~().]))""",
    re.VERBOSE,
)
_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq, "!=": operator.ne, "~=": operator.ne,
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip

# None is Stata's ".", the missing value.
Operand = Column | int | float | str | None


def rows_in(text: str, rows: int) -> Array:
    """FIRST/LAST, counted from 1. f and l are the ends, and a negative counts from the last."""
    ends = {"f": 1, "l": rows}
    try:
        places = [ends.get(part.strip().lower()) or int(part) for part in text.split("/", 1)]
    except ValueError:
        raise ValueError(f"--in must be like 1/20 or -5/l, not {text!r}") from None
    first, last = (place + (rows + 1) * (place < 0) for place in (places[0], places[-1]))
    if not 1 <= first <= last <= rows:
        raise ValueError(f"--in {text} is not a range within the file's rows, 1/{rows}")
    return (first <= np.arange(1, rows + 1)) & (np.arange(1, rows + 1) <= last)


def rows_where(text: str, table: Table) -> Array:
    parser = _Parser(text, table)
    try:
        selected = parser.either()
    except RecursionError:
        raise ValueError("--if is nested too deeply") from None
    if parser.tokens:
        raise parser.unexpected("& or |")
    for column in parser.compared:
        if count := int((selected & column.missing).sum()):
            table.notes.append(
                f"--if keeps {count:,} rows where {column.name!r} is missing: as in Stata, that "
                f"is larger than any value; add '& !missing({column.name})' to leave them out"
            )
    return selected


class _Parser:
    """Recursive descent, from the loosest operator to the tightest. Each rule yields rows."""

    def __init__(self, text: str, table: Table) -> None:
        self.table = table
        self.compared: list[Column] = []
        self.tokens: list[tuple[str, str]] = []
        place, text = 0, text.rstrip()
        while place < len(text):
            match = _TOKEN.match(text, place)
            if not match:
                raise ValueError(
                    f"--if cannot read {text[place:].strip()[:30]!r}; it takes columns, numbers, "
                    "quoted text, == != < <= > >=, & | !, brackets and missing()"
                )
            self.tokens.append((str(match.lastgroup), match[0].strip()))
            place = match.end()

    def take(self, *symbols: str) -> str | None:
        found = self.tokens and self.tokens[0][0] == "symbol" and self.tokens[0][1] in symbols
        return self.tokens.pop(0)[1] if found else None

    def unexpected(self, wanted: str) -> ValueError:
        found = repr(self.tokens[0][1]) if self.tokens else "the end"
        return ValueError(f"--if has {found} where {wanted} should be")

    def closed(self, value: Any) -> Any:
        if not self.take(")"):
            raise self.unexpected("')'")
        return value

    def either(self) -> Array:
        rows = self.both()
        while self.take("|", "||"):
            rows = rows | self.both()
        return rows

    def both(self) -> Array:
        rows = self.term()
        while self.take("&", "&&"):
            rows = rows & self.term()
        return rows

    def term(self, negated: bool = False) -> Array:
        if self.take("!", "~"):
            return ~self.term(negated=True)
        if self.take("("):
            return np.asarray(self.closed(self.either()))
        if [text for _, text in self.tokens[:2]] in (["missing", "("], ["mi", "("]):
            del self.tokens[:2]
            return self.compare(self.closed(self.operand()), "==", None)
        left = self.operand()
        symbol = self.take(*_COMPARISONS)
        if symbol and negated:  # languages disagree on what !x == 1 means
            raise ValueError("--if needs brackets to negate a comparison, as in !(x == 1)")
        return self.compare(left, symbol or "!=", self.operand() if symbol else 0)

    def operand(self) -> Operand:
        if self.take("."):
            return None
        if not self.tokens or self.tokens[0][0] == "symbol":
            raise self.unexpected("a column or a value")
        kind, text = self.tokens.pop(0)
        if kind == "number":
            return int(text) if text.lstrip("+-").isdigit() else float(text)
        return text[1:-1] if kind == "text" else self.table.column(text.strip("`"))

    def compare(self, left: Operand, symbol: str, right: Operand) -> Array:
        columns = [side for side in (left, right) if isinstance(side, Column)]
        if not columns:
            raise ValueError("--if needs a column in each comparison (`2020` names a column 2020)")
        if left is not None and right is not None and left != "" != right:
            self.compared += [c for c in columns if not any(c is seen for seen in self.compared)]
        if len({column.kind == "date" for column in columns}) == 2:
            raise ValueError("--if can compare a date only with a date")
        is_text = any(isinstance(side, str) for side in (left, right))
        if is_text and not columns[0].is_numeric and symbol[0] in "<>":
            raise ValueError(f"--if can test the text in {columns[0].name!r} only with == or !=")
        as_labels = is_text or left is None or right is None
        (a, a_missing), (b, b_missing) = (
            _values(side, columns[0], as_labels) for side in (left, right)
        )
        compare = _COMPARISONS[symbol]
        rows: Array = np.where(a_missing | b_missing, compare(a_missing, b_missing), compare(a, b))
        return rows


def _values(side: Operand, column: Column, as_labels: bool) -> tuple[Any, Any]:
    """One side of a comparison with `column`, and where it is missing."""
    if isinstance(side, Column):
        if not as_labels:
            side.numbers()
        if side.kind == "date":
            return side.values.astype(f"datetime64[{side.unit}]"), side.missing
        # Python compares large integers with floats exactly; NumPy does not.
        is_large = np.abs(side.values).max() >= 2**53
        return side.values.astype(object) if is_large else side.values, side.missing
    if side is None or side == "":
        return np.datetime64(0, "D") if column.kind == "date" else 0, True
    if column.kind == "date":
        try:
            if date_parts(str(side)):
                counts, unit = to_dates([str(side)], None)
                return counts.astype(f"datetime64[{unit}]")[0], False
        except DateError:
            pass
        raise ValueError(f'--if must compare {column.name!r} with a date such as "2024-01-31"')
    if not isinstance(side, str):
        return side, False
    codes = [code for code, label in column.labels.items() if label == side]
    if len(codes) != 1:
        known = listing(list(column.labels.values())) or "numbers"
        raise ValueError(f"--if: {side!r} is not one value of {column.name!r}, which has {known}")
    return codes[0], False
