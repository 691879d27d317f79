"""A number type for the port's kernels, which rounds to any format and can be watched."""

import operator
from collections.abc import Callable, Sequence
from typing import Any, ClassVar

from nr_port.textbook._running.arithmetic.formats import DOUBLE, Format, constant
from nr_port.textbook._running.arithmetic.values import Value, absolute, as_float, compare, negated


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


def _operation(symbol: str, is_reflected: bool = False) -> Callable[..., "Simulated"]:
    def method(self: "Simulated", *other: Any) -> "Simulated":
        operands = (*other, self) if is_reflected else (self, *other)
        result = self.holding(self.format.calculate(symbol, list(map(self.held, operands))))
        self.watcher.computed(symbol, operands, result)
        return result

    return method


def _comparison(relation: Callable[[Any, Any], bool]) -> Callable[..., bool]:
    def method(self: "Simulated", other: Any) -> bool:
        outcome = compare(relation, self.value, self.held(other))
        self.watcher.compared((self, other), outcome)
        return outcome

    return method


class Simulated:
    """Each run has a subclass of its own, from `number_type`. Calling it rounds, as `wp` does."""

    format: ClassVar[Format]
    watcher: ClassVar[Watcher]
    double: ClassVar[type["Simulated"]]
    # Makes a NumPy scalar leave the operation to us.
    __array_ufunc__ = None

    value: Value
    # What has happened on the way to this number, if a watcher keeps track.
    history: frozenset[Any] = frozenset()

    def __init__(self, number: Any) -> None:
        self.value = self.format.round(self.held(number))
        self.watcher.computed("round", (number,), self)

    @classmethod
    def holding(cls, value: Value) -> "Simulated":
        number = object.__new__(cls)
        number.value = value
        return number

    @classmethod
    def held(cls, operand: Any) -> Value:
        """As in NumPy and Fortran, a constant is rounded before it is used."""
        return operand.value if isinstance(operand, Simulated) else constant(cls.format, operand)

    __add__, __radd__ = _operation("+"), _operation("+", is_reflected=True)
    __sub__, __rsub__ = _operation("−"), _operation("−", is_reflected=True)
    __mul__, __rmul__ = _operation("×"), _operation("×", is_reflected=True)
    __truediv__, __rtruediv__ = _operation("/"), _operation("/", is_reflected=True)
    sqrt, exp, log = _operation("sqrt"), _operation("exp"), _operation("log")
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

    def __neg__(self) -> "Simulated":
        return self._with(negated(self.value))

    def __abs__(self) -> "Simulated":
        return self._with(absolute(self.value))

    def __float__(self) -> float:
        return as_float(self.value)

    def _with(self, value: Value) -> "Simulated":
        number = self.holding(value)
        self.watcher.signed(self, number)
        return number


def number_type(format: Format, watcher: Watcher) -> type[Simulated]:
    """Its `double`, in which gammln works, is never narrower than itself."""
    wider = format if format.bits >= DOUBLE.bits else DOUBLE
    double = type("Simulated", (Simulated,), {"format": wider, "watcher": watcher})
    return type("Simulated", (Simulated,), {"format": format, "watcher": watcher, "double": double})


def plain(value: Any) -> Any:
    """What users are given in place of a simulated number. Anything else is left alone."""
    return value.format.plain(value.value) if isinstance(value, Simulated) else value
