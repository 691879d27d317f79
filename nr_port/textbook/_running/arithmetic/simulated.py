"""A number type that rounds to any format, and whose operations can be watched."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, ClassVar

from nr_port.textbook._running.arithmetic.formats import DOUBLE, Format, constant, wide_beside
from nr_port.textbook._running.arithmetic.values import (
    Value,
    absolute,
    as_float,
    negated,
    rounded,
    value_of,
)


class Watcher:
    """Is told of each operation and comparison. It may change a result."""

    def given(self, number: "Simulated") -> None:
        """It is the next number of the arguments."""

    def signed(self, number: "Simulated", result: "Simulated") -> None:
        """The result is that number, with either sign."""

    def computed(self, symbol: str, operands: Sequence[Any], result: "Simulated") -> None:
        pass

    def compared(self, operands: Sequence[Any], outcome: bool) -> None:
        pass


def operation(symbol: str, is_reflected: bool = False) -> Callable[..., Any]:
    if is_reflected:
        return lambda self, other: self.calculated(symbol, (other, self))
    return lambda self, *other: self.calculated(symbol, (self, *other))


def _comparison(relation: Callable[[Any, Any], bool]) -> Callable[..., bool]:
    return lambda self, other: self.related(relation, other)


class Simulated:
    """Each run has a subclass of its own, from `number_type`. Calling it rounds, as `wp` does."""

    format: ClassVar[Format]
    # The format in which a watcher works out what an operation should have given.
    finer: ClassVar[Format]
    watcher: ClassVar[Watcher]
    double: ClassVar[type["Simulated"]]

    value: Value
    # What has happened on the way to this number, if a watcher keeps track.
    history: frozenset[Any] = frozenset()

    def __init__(self, number: Any) -> None:
        self.value = self.format.round(self.held(number))
        self.watcher.computed("round", (number,), self)

    @classmethod
    def holding(cls, value: Value) -> Any:
        number = object.__new__(cls)
        number.value = value
        return number

    @classmethod
    def argument(cls, number: Any) -> Any:
        """It is not rounded here, so that an experiment can pass more digits."""
        bits = wide_beside(cls.format.bits).bits
        held = cls.holding(rounded(value_of(number, bits), bits))
        cls.watcher.given(held)
        return held

    @classmethod
    def held(cls, operand: Any) -> Value:
        """As in NumPy and Fortran, a constant is rounded before it is used."""
        return operand.value if isinstance(operand, Simulated) else constant(cls.format, operand)

    @classmethod
    def calculated(cls, symbol: str, operands: Sequence[Any]) -> Any:
        result = cls.holding(cls.format.calculate(symbol, list(map(cls.held, operands))))
        cls.watcher.computed(symbol, operands, result)
        return result

    def related(self, relation: Callable[[Any, Any], bool], other: Any) -> Any:
        outcome = self.finer.compare(relation, self.value, self.held(other))
        self.watcher.compared((self, other), outcome)
        return outcome

    __add__, __radd__ = operation("+"), operation("+", is_reflected=True)
    __sub__, __rsub__ = operation("−"), operation("−", is_reflected=True)
    __mul__, __rmul__ = operation("×"), operation("×", is_reflected=True)
    __truediv__, __rtruediv__ = operation("/"), operation("/", is_reflected=True)
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    sqrt = operation("sqrt")

    def exp(self) -> Any:
        return self._as_the_port("exp")

    def log(self) -> Any:
        return self._as_the_port("log")

    def __neg__(self) -> Any:
        return self._with(negated(self.value))

    def __abs__(self) -> Any:
        return self._with(absolute(self.value))

    def __float__(self) -> float:
        return as_float(self.value)

    def _as_the_port(self, symbol: str) -> Any:
        result = self.holding(self.format.calculate_as_the_port(symbol, self.value))
        self.watcher.computed(symbol, (self,), result)
        return result

    def _with(self, value: Value) -> Any:
        number = self.holding(value)
        self.watcher.signed(self, number)
        return number


class _ForThePort(Simulated):
    # Makes a NumPy scalar leave the operation to us.
    __array_ufunc__ = None


def number_type(
    format: Format,
    watcher: Watcher,
    wide: Format | None = None,
    base: type[Simulated] = _ForThePort,
    **more: Any,
) -> Any:
    """Its `double`, in which gammln works, is never narrower than itself."""

    def with_format(each: Format) -> Any:
        finer = each.finer(wide if wide and wide.bits > each.bits else wide_beside(each.bits))
        return type("number", (base,), {"format": each, "finer": finer, "watcher": watcher, **more})

    wider = format if format.bits >= DOUBLE.bits else DOUBLE
    if wider.rounding != format.rounding:
        wider = replace(DOUBLE, native=None, rounding=format.rounding)
    number, double = with_format(format), with_format(wider)
    number.double = double.double = double
    return number


def plain(value: Any) -> Any:
    """What users are given in place of a simulated number. Anything else is left alone."""
    return value.format.plain(value.value) if isinstance(value, Simulated) else value
