"""The simulated number, with all that a user's function may ask of a float or of an array."""

import math
import operator
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, ClassVar

import numpy as np

from nr_port.textbook._running.arithmetic.formats import Format, constant
from nr_port.textbook._running.arithmetic.simulated import Simulated, operation, plain
from nr_port.textbook._running.arithmetic.values import (
    Value,
    as_exact,
    as_float,
    as_text,
    is_finite,
    value_of,
)
from nr_port.textbook._running.following.refusals import cannot_follow_here

INTEGERS = int, np.integer, np.bool_
_NEVER_RAISING = "+", "−", "×", "round"


class _Integers(Format):
    def plain(self, value: Value) -> int:
        return int(as_exact(value))

    def text(self, value: Value) -> str:
        return as_text(value, 30)


class Whole(Simulated):
    """An integer that the function returns. Python has computed it exactly."""

    format = _Integers("integers", 64)


class Real(Simulated):
    # The run's `Follower`.
    follower: ClassVar[Any]
    # For a constant, the number that was written. As in the port, each operation rounds it anew.
    written: Any = None

    def __init__(self, number: Any) -> None:
        if self.format is not self.follower.number.format:
            self.follower.note("What follows `dp` is worked in double precision, as in the book.")
        super().__init__(self._operand(number))

    @classmethod
    def constant(cls, written: Any) -> "Real":
        number: Real = cls.holding(constant(cls.format, written))
        number.written = written
        return number

    @classmethod
    def _operand(cls, operand: Any) -> Any:
        """As the port would pass it: a variable as it is, and a constant as a plain number."""
        if isinstance(operand, Real):
            return operand if operand.written is None else operand.written
        if isinstance(operand, INTEGERS):
            return int(operand)
        if isinstance(operand, float | np.floating):
            return cls.follower.taken(operand).written
        raise cannot_follow_here(
            f"it mixes real numbers with a {type(operand).__name__}, whose arithmetic is its own"
        )

    @classmethod
    def calculated(cls, symbol: str, operands: Sequence[Any]) -> Any:
        taken: list[Any] = []
        number = cls
        for each in operands:
            if type(each) not in (cls, int):
                if _is_no_number(each):
                    return NotImplemented
                if isinstance(each, Real) and each.format.bits > number.format.bits:
                    number = type(each)  # the wider decides, as it does in NumPy
            taken.append(cls._operand(each))
        cls.follower.count_a_step()
        if symbol in ("**", "round to") and isinstance(taken[1], int):
            taken[1] = number.holding(value_of(taken[1]))  # a whole exponent is never rounded
        result = super(Real, number).calculated(symbol, taken)
        if cls.follower.tries and not is_finite(result.value) and symbol not in _NEVER_RAISING:
            raise cannot_follow_here(
                "it has no finite result, and stands in a `try`. Python's floats would raise an "
                "exception there and NumPy's would not. Test for that case with `if`"
            )
        return result

    def related(self, relation: Callable[[Any, Any], bool], other: Any) -> Any:
        if not isinstance(other, Real) and _is_no_number(other):
            return NotImplemented
        if relation in (operator.eq, operator.ne) and type(other) is type(self):
            # An experiment's extra digits would keep `while total + term != total` from ending.
            first, second = (self.holding(self.format.round(each.value)) for each in (self, other))
            if (first.value, second.value) != (self.value, other.value):
                return first.related(relation, second)
        if isinstance(other, INTEGERS):  # as in Python, it is compared exactly
            other = self.holding(value_of(int(other)))
        return super().related(relation, self._operand(other))

    __pow__, __rpow__ = operation("**"), operation("**", is_reflected=True)
    __mod__, __rmod__ = operation("%"), operation("%", is_reflected=True)
    __floordiv__, __rfloordiv__ = operation("//"), operation("//", is_reflected=True)

    def __divmod__(self, other: Any) -> tuple[Any, Any]:
        return self // other, self % other

    def __neg__(self) -> Any:
        if self.written is None:
            return super().__neg__()
        is_decimal = isinstance(self.written, Decimal)  # whose minus sign would round
        return self.constant(self.written.copy_negate() if is_decimal else -self.written)

    def __abs__(self) -> Any:
        if self.written is None:
            return super().__abs__()
        return -self if math.copysign(1, self.written) < 0 else self

    def __pos__(self) -> "Real":
        return self

    conjugate = item = copy = __copy__ = __pos__
    real, imag = property(__pos__), 0

    def __deepcopy__(self, memo: Any) -> "Real":
        return self

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __hash__(self) -> int:
        return hash(as_float(self.value))

    def __float__(self) -> float:
        """Only code that we cannot follow asks for this. It may hide the error, so it is noted."""
        self.follower.escape = cannot_follow_here("it turns a number into a double")
        raise TypeError("a simulated number cannot become a double")

    @property
    def _exact(self) -> Any:
        """`int(1e6)` is a way of writing a count, and is not rounded."""
        is_count = isinstance(self.written, float) and self.written.is_integer()
        return self.written if is_count else self.format.exact(self.value)

    def __int__(self) -> int:
        return int(self._exact)

    __trunc__ = __int__

    def __floor__(self) -> Any:
        return math.floor(self._exact)

    def __ceil__(self) -> Any:
        return math.ceil(self._exact)

    def __round__(self, places: int | None = None) -> Any:
        if places is None:
            return round(self._exact)
        return self.calculated("round to", (self, places))

    def is_integer(self) -> bool:
        return is_finite(self.value) and self._exact == int(self)

    def __repr__(self) -> str:
        return str(plain(self))

    def __format__(self, layout: str) -> str:
        return format(plain(self), layout)


def _is_no_number(operand: Any) -> bool:
    """An array, say, which is left to apply the operation to its elements."""
    return not (hasattr(operand, "real") or hasattr(operand, "__float__")) or hasattr(
        operand, "__len__"
    )


class Reals(np.ndarray[Any, Any]):
    """An array of simulated numbers. An integer that is stored in it becomes a real."""

    follower: ClassVar[Any]

    def __setitem__(self, key: Any, value: Any) -> None:
        is_of_reals = self.dtype == object
        if is_of_reals and isinstance(value, list | tuple | range):
            value = np.array(value, object)
        super().__setitem__(key, self.follower.real(value) if is_of_reals else value)

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        """A sum is a number, and a comparison is an ordinary array."""
        array = np.asarray(array)
        if array.ndim == 0:
            return array[()]
        return array.view(type(self)) if array.dtype == object else array
