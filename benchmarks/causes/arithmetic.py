"""A second floating-point arithmetic, on mpmath's numbers, sharing no code with the textbook."""

import operator

import mpmath
import numpy as np

from nr_port.port import precision as c_library

EXACT_BITS = 500
# By name: the bits, the largest exponent, and the type in which the C library takes exp and log.
PRECISIONS = {
    "bfloat16": (8, 127, None),
    "half": (11, 15, None),
    "single": (24, 127, np.float32),
    "double": (53, 1023, np.float64),
    80: (80, 16383, None),
}


def exactly(number):
    if isinstance(number, mpmath.mpf | float):
        return mpmath.mpmathify(number)
    top, bottom = number.as_integer_ratio()
    return mpmath.fdiv(top, bottom, prec=EXACT_BITS)


def _divide(top, bottom):
    return top / bottom if bottom else top * mpmath.inf


def _real(function):
    return lambda x: function(x) if x >= 0 else mpmath.nan


def _operation(function, is_reflected=False):
    def method(self, *other):
        return self.compute(function, *((*other, self) if is_reflected else (self, *other)))

    return method


def _comparison(relation):
    def method(self, other):
        first, second = self.value, self.operand(other)
        if mpmath.isnan(first) or mpmath.isnan(second):
            return relation is operator.ne
        return relation(first, second)

    return method


_LOG = _real(mpmath.log)


class Real:
    """`mode` is how the operation in hand is done: "plain", "exact" or "any exponent"."""

    mode = "plain"
    __array_ufunc__ = None

    def __init__(self, number):
        self.value = self.rounded(self.operand(number))

    @classmethod
    def holding(cls, value):
        number = object.__new__(cls)
        number.value = value
        return number

    @classmethod
    def operand(cls, number):
        if isinstance(number, Real):
            return number.value
        if isinstance(number, float) and (cls.bits > 53 or Real.mode == "exact"):
            with mpmath.workprec(EXACT_BITS):
                return cls.rounded(mpmath.mpf(repr(float(number))))
        return cls.rounded(exactly(number))

    @classmethod
    def rounded(cls, value):
        if Real.mode == "exact" or not value or not mpmath.isfinite(value):
            return value
        is_limited = Real.mode == "plain"
        if is_limited and abs(value) < mpmath.ldexp(1, 1 - cls.top):
            places = cls.top + cls.bits - 2
            return mpmath.ldexp(mpmath.nint(mpmath.ldexp(value, places), prec=cls.bits), -places)
        near = mpmath.fadd(value, 0, prec=cls.bits)
        overflows = is_limited and abs(near) >= mpmath.ldexp(1, cls.top + 1)
        return near * mpmath.inf if overflows else near

    @classmethod
    def compute(cls, function, *operands):
        with mpmath.workprec(EXACT_BITS):
            values = list(map(cls.operand, operands))
            in_c = {mpmath.exp: c_library.exp, _LOG: c_library.log}.get(function)
            if in_c and cls.native and Real.mode == "plain" and cls.rounded(values[0]) == values[0]:
                return cls.holding(exactly(float(in_c(cls.native(float(values[0]))))))
            return cls.holding(cls.rounded(function(*values)))

    __add__, __radd__ = _operation(operator.add), _operation(operator.add, True)
    __sub__, __rsub__ = _operation(operator.sub), _operation(operator.sub, True)
    __mul__, __rmul__ = _operation(operator.mul), _operation(operator.mul, True)
    __truediv__, __rtruediv__ = _operation(_divide), _operation(_divide, True)
    sqrt, exp, log = _operation(_real(mpmath.sqrt)), _operation(mpmath.exp), _operation(_LOG)
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

    def __neg__(self):
        return self.holding(mpmath.fneg(self.value, exact=True))

    def __abs__(self):
        return -self if self < 0 else self


def real_type(precision):
    def made(name, **more):
        fields = zip(("bits", "top", "native"), PRECISIONS[name], strict=True)
        return type("Real", (Real,), dict(fields) | more)

    return made(precision, double=made(80 if precision == 80 else "double"))


def in_mode(mode):
    """Returns a function that does one operation in that mode."""

    def apply(function, *operands):
        Real.mode = mode
        try:
            return function(*operands)
        finally:
            Real.mode = "plain"

    return apply
