"""Selects rows as Stata's `if` does. A condition is parsed here, and never run as code."""

import re
from collections import deque
from collections.abc import Callable

import numpy as np

from nr_port._support.types import Array
from nr_port.tables._column import Column
from nr_port.tables._options import TableError, quoted
from nr_port.tables._selection import values
from nr_port.tables._selection.functions import FUNCTIONS, date_literal
from nr_port.tables._selection.values import (
    COMPARISONS,
    Operand,
    Value,
    constant,
    is_true,
    truth_value,
)
from nr_port.tables._table import Table
from nr_port.tables._values.kinds import MISSING_VALUES

_TOKEN = re.compile(
    r"""\s*(?:(?P<number>(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]+)?(?![\w.]))
          |(?P<gap>\.[a-z]?(?!\w))
          |(?P<date>t[cdwmqhy]\([^()]*\))
          |(?P<text>"[^"]*"|'[^']*')
          |(?P<name>`[^`]+`|\w[\w.]*)
          |(?P<symbol>[<>=!~]=|&&?|\|\|?|[-+*/^<>!~(),:]))""",
    re.VERBOSE,
)


def rows_where(text: str, table: Table) -> tuple[Array, list[Column]]:
    """The rows that meet the condition, and the columns whose missing values may have met it."""
    parser = _Parser(text, table)
    try:
        result = parser.either()
    except RecursionError:
        raise TableError("--if is nested too deeply") from None
    except OverflowError:
        raise TableError("--if has a number too large for a double") from None
    if parser.tokens:
        raise parser.unexpected("& or |")
    return np.broadcast_to(parser.truth(result), table.rows), parser.compared


class _Parser:
    """Recursive descent, from the loosest operator to the tightest."""

    def __init__(self, text: str, table: Table) -> None:
        self.table = table
        self.compared: list[Column] = []
        self.tokens: deque[tuple[str, str]] = deque()
        place, text = 0, text.rstrip()
        while place < len(text):
            match = _TOKEN.match(text, place)
            if not match:
                raise TableError(
                    f"--if cannot read {quoted(text[place:].strip(), 30)}; it takes columns, "
                    "numbers, quoted text, == != < <= > >=, & | !, + - * / ^ and functions"
                )
            self.tokens.append((str(match.lastgroup), match[0].strip()))
            place = match.end()

    def sees(self, *symbols: str) -> bool:
        return bool(self.tokens) and self.tokens[0][0] == "symbol" and self.tokens[0][1] in symbols

    def take(self, *symbols: str) -> str | None:
        return self.tokens.popleft()[1] if self.sees(*symbols) else None

    def unexpected(self, wanted: str) -> TableError:
        found = quoted(self.tokens[0][1]) if self.tokens else "the end"
        return TableError(f"--if has {found} where {wanted} should be")

    def close(self) -> None:
        if not self.take(")"):
            raise self.unexpected("')'")

    def truth(self, operand: Operand) -> Array:
        self.check_has_column(operand)
        self.compared += operand.sources if isinstance(operand, Value) else ()
        return is_true(operand)

    def check_has_column(self, *operands: Operand) -> None:
        if all(isinstance(operand, str) or operand.is_constant for operand in operands):
            raise TableError("--if needs a column in each comparison (`2020` names a column 2020)")

    def either(self) -> Operand:
        result = self.both()
        while self.take("|", "||"):
            result = truth_value(self.truth(result) | self.truth(self.both()))
        return result

    def both(self) -> Operand:
        result = self.comparison()
        while self.take("&", "&&"):
            result = truth_value(self.truth(result) & self.truth(self.comparison()))
        return result

    def comparison(self) -> Operand:
        is_negated = self.sees("!", "~")
        left = self.sum()
        if not (symbol := self.take(*COMPARISONS)):
            return left
        if is_negated:  # languages disagree on what !x == 1 means
            raise TableError("--if needs brackets to negate a comparison, as in !(x == 1)")
        right = self.sum()
        self.check_has_column(left, right)
        sides = [side for side in (left, right) if isinstance(side, Value)]
        is_about_gaps = "" in (left, right) or any(side.is_absent for side in sides)
        # x != . lets .a through, which is worth a note too.
        if not is_about_gaps or symbol in ("!=", "~="):
            self.compared += [column for side in sides for column in side.sources]
        self.note_rounding(sides)
        return truth_value(values.compare(left, symbol, right))

    def note_rounding(self, sides: list[Value]) -> None:
        columns = [side.sources[0] for side in sides if side.is_column]
        for number in (side.numbers[0] for side in sides if side.is_constant):
            if columns and columns[0].stored is np.float32 and abs(number) < 1e38:
                rounded = float(np.float32(number))
                if rounded != number and rounded in columns[0].values:
                    self.table.notes.append(
                        f"{quoted(columns[0].name)} is stored in single precision, where {number} "
                        f"is {rounded}; as in Stata, compare it with float({number})"
                    )

    def chain(self, operand: Callable[[], Operand], *symbols: str) -> Operand:
        result = operand()
        while symbol := self.take(*symbols):
            result = values.calculate(result, symbol, operand())
        return result

    def sum(self) -> Operand:
        return self.chain(self.product, "+", "-")

    def product(self) -> Operand:
        return self.chain(lambda: self.signed(self.power), "*", "/")

    def signed(self, operand: Callable[[], Operand]) -> Operand:
        if sign := self.take("-", "+"):
            return values.calculate(constant(0), sign, self.signed(operand))
        return operand()

    def power(self) -> Operand:
        return self.chain(lambda: self.signed(self.operand), "^")

    def operand(self) -> Operand:
        if self.take("!", "~"):
            return truth_value(~self.truth(self.operand()))
        if self.take("("):
            result = self.either()
            self.close()
            return result
        if not self.tokens or self.tokens[0][0] == "symbol":
            raise self.unexpected("a column or a value")
        kind, text = self.tokens.popleft()
        if kind == "number":
            return constant(int(text) if text.isdigit() and len(text) < 300 else float(text))
        if kind == "gap":
            return constant(0, gap=1 + MISSING_VALUES.index(text))
        if kind == "date":
            return date_literal(text[1], text[3:-1])
        if kind == "text":
            return self.labelled(text[1:-1]) if self.take(":") else text[1:-1]
        return self.call(text) if self.take("(") else self.variable(text)

    def variable(self, name: str) -> Value:
        rows = self.table.rows
        if name in ("_n", "_N") and name not in self.table.names:
            return Value(
                np.arange(1, rows + 1) if name == "_n" else np.array([rows]), np.array([0])
            )
        return values.of_column(self.table.column(name.strip("`")))

    def labelled(self, label: str) -> Value:
        """The code of "Foreign":origin, where origin is a set of labels or a column."""
        if not self.tokens or self.tokens[0][0] != "name":
            raise self.unexpected("the name of a set of labels")
        name = self.tokens.popleft()[1].strip("`")
        labels = self.table.origin.label_sets.get(name)
        if labels is None:
            column = self.table.column(name)
            if not column.is_numeric:
                raise TableError(
                    f"--if: {quoted(name)} is text, so compare it with the label alone"
                )
            labels = column.labels
        return constant(values.code_of(label, labels, quoted(name)))

    def call(self, name: str) -> Value:
        if name not in FUNCTIONS:
            known = ", ".join([*FUNCTIONS, "td, tc, tw, tm, tq, th and ty"])
            raise TableError(f"--if has no function {quoted(name)}; it knows {known}")
        arguments = [self.either()]
        while self.take(","):
            arguments.append(self.either())
        self.close()
        if name in ("inlist", "inrange"):
            self.check_has_column(*arguments)
        function, fewest, most = FUNCTIONS[name]
        if not fewest <= len(arguments) <= most:
            raise TableError(f"--if gives {name}() the wrong number of arguments")
        return function(*arguments)
