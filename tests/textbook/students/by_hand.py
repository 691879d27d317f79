"""What each of the students' functions should give, worked out with none of nr-port's code.

The result in single precision is written out in NumPy's float32, and the true value in mpmath.
"""

from functools import reduce
from operator import add
from typing import Any, NamedTuple

import mpmath as mp
import numpy as np

from tests.textbook.students import functions as f

F, M = np.float32, mp.mpf
DATA = [1000.25, 1001.5, 1003.125, 999.75, 1002.0625]
OTHER = [0.5, -1.25, 2.75, 3.5, -0.375]
X, Y = F(DATA), F(OTHER)


class Case(NamedTuple):
    function: Any
    arguments: tuple
    # Each is called with no argument, and gives the first output.
    in_single: Any
    true: Any


def once(function, *arguments):
    """Correctly rounded to single precision."""
    exact = function(*(M(float(each)) for each in arguments))
    with mp.workprec(24):
        return F(float(+exact))


def total(terms):
    return reduce(add, terms)


def repeated(step, start, items):
    return reduce(step, items, start)


def variance(divisor):
    return mp.fsum((M(x) - mp.fsum(DATA) / 5) ** 2 for x in DATA) / divisor


def taylor_exp(x):
    term, value, k = x, F(1), 1
    while value + term != value:
        value, k = value + term, k + 1
        term = term * (x / k)
    return value


def taylor_sin(real, power):
    terms = ((-1) ** k * power(2 * k + 1) / real(f.factorial(2 * k + 1)) for k in range(8))
    return total(terms)


def newton(a):
    x = a
    while abs(x * x - a) > 1e-4:
        x = (x + a / x) / 2
    return x


def archimedes(t, root):
    return 6 * 2**10 * repeated(lambda t, _: (root(t * t + 1) - 1) / t, t, range(10))


def clock():
    t = F(0)
    while t < 3:
        t += F(0.1)
    return t


def trapezoid():
    x = [*(k * (F(np.pi) / 8) for k in range(8)), F(np.pi)]
    y = [once(mp.sin, each) for each in x]
    return total(y[k + 1] + y[k] for k in range(8)) * x[1] / 2


def welford():
    mean = squares = F(0)
    for n, x in enumerate(X, 1):
        delta = x - mean
        mean += delta / n
        squares += delta * (x - mean)
    return squares / 4


def heron(a, b, c, root):
    s = (a + b + c) / 2
    return root(s * (s - a) * (s - b) * (s - c))


def lgamma(x):
    return once(mp.loggamma, x)


H = F(1e-4)
FOLLOWED = [
    Case(f.exp_quotient, (1e-4,), lambda: (once(mp.exp, H) - 1) / H, lambda: mp.expm1(1e-4) / 1e-4),
    Case(
        f.half_angle,
        (0.01,),
        lambda: (1 - once(mp.cos, F(0.01))) / once(mp.sin, F(0.01)),
        lambda: mp.tan(0.005),
    ),
    Case(
        f.quadratic,
        (1, 3001, 2),
        lambda: (np.sqrt(F(3001) * 3001 - 8) - 3001) / 2,
        lambda: mp.findroot(lambda x: x * x + 3001 * x + 2, 0),
    ),
    Case(
        f.variance_by_loop,
        (DATA,),
        lambda: (total(X * X) - total(X) * total(X) / 5) / 4,
        lambda: variance(4),
    ),
    Case(
        f.variance_by_numpy,
        (DATA,),
        lambda: total(X * X) / 5 - (total(X) / 5) * (total(X) / 5),
        lambda: variance(5),
    ),
    Case(
        f.variance_by_comprehension,
        (DATA,),
        lambda: total(np.square(X - total(X) / 5)) / 4,
        lambda: variance(4),
    ),
    Case(f.variance_by_class, (DATA,), welford, lambda: variance(4)),
    Case(
        f.sum_forwards,
        (200,),
        lambda: total(F(1) / k for k in range(1, 201)),
        lambda: mp.harmonic(200),
    ),
    Case(
        f.sum_backwards,
        (200,),
        lambda: total(F(1) / k**2 for k in range(200, 0, -1)),
        lambda: mp.zeta(2) - mp.zeta(2, 201),
    ),
    Case(
        f.sum_by_arange,
        (90,),
        lambda: total(F(1) / k for k in range(1, 91)),
        lambda: mp.harmonic(90),
    ),
    Case(
        f.sum_by_reduce,
        (90,),
        lambda: total(np.sqrt(F(range(90)))),
        lambda: mp.fsum(map(mp.sqrt, range(90))),
    ),
    Case(f.taylor_exp, (-12,), lambda: taylor_exp(F(-12)), lambda: mp.exp(-12)),
    Case(
        f.taylor_sin,
        (3.125,),
        lambda: taylor_sin(F, lambda k: once(mp.power, 3.125, k)),
        lambda: taylor_sin(M, lambda k: M(3.125) ** k),
    ),
    Case(f.newton_root, (2,), lambda: newton(F(2)), lambda: M(577) / 408),
    Case(
        f.derivative,
        (np.sin, 1, 1e-4),
        lambda: (once(mp.sin, 1 + H) - once(mp.sin, 1)) / H,
        lambda: (mp.sin(1 + M(1e-4)) - mp.sin(1)) / 1e-4,
    ),
    Case(
        f.horner,
        ("4.71",),
        lambda: repeated(lambda v, c: v * F(4.71) + F(c), F(0), f.COEFFICIENTS),
        lambda: M("-14.263899"),
    ),
    Case(
        f.archimedes,
        (10,),
        lambda: archimedes(1 / np.sqrt(F(3)), np.sqrt),
        lambda: 6144 * mp.tan(mp.pi / 6144),
    ),
    Case(
        f.recurrence,
        (12,),
        lambda: repeated(lambda v, k: 1 - k * v, 1 - once(mp.exp, -1), range(1, 13)),
        lambda: mp.quad(lambda x: x**12 * mp.exp(x - 1), [0, 1]),
    ),
    Case(f.clock, (3.0,), clock, lambda: 3),
    Case(f.trapezoid, (8,), trapezoid, lambda: mp.pi / 8 * mp.cot(mp.pi / 16)),
    Case(
        f.sorted_sum,
        ([1, -(2**25), 1, 1],),
        lambda: total(F([2**25, 1, 1, 1])),
        lambda: 2**25 + 3,
    ),
    Case(
        f.cosine_similarity,
        (DATA, OTHER),
        lambda: total(X * Y) / np.sqrt(total(X * X) * total(Y * Y)),
        lambda: mp.fdot(DATA, OTHER) / mp.norm(DATA) / mp.norm(OTHER),
    ),
    Case(
        f.determinant,
        ([[4097, 4096], [4096, 4095]],),
        lambda: 4097 * (4095 - F(4096) / 4097 * 4096),
        lambda: -1,
    ),
    Case(
        f.log_binomial,
        (100_000, 3),
        lambda: lgamma(100_001) - lgamma(4) - lgamma(99_998),
        lambda: mp.log(mp.binomial(100_000, 3)),
    ),
    Case(
        f.tails,
        (5,),
        lambda: 1 - once(mp.erf, 5 / np.sqrt(F(2))),
        lambda: 2 * mp.ncdf(-5),
    ),
    Case(
        f.softmax_first,
        ([88, 89],),
        lambda: once(mp.exp, 88) / F(np.inf),
        lambda: 1 / (1 + mp.e),
    ),
    Case(
        f.compound(0.05),
        (100_000,),
        lambda: once(mp.power, 1 + F(0.05) / 100_000, 100_000),
        lambda: M("1.0000005") ** 100_000,
    ),
    Case(
        f.heron,
        ("100", "99.9", "0.11"),
        lambda: heron(F(100), F(99.9), F(0.11), np.sqrt),
        lambda: heron(M(100), M("99.9"), M("0.11"), mp.sqrt),
    ),
    Case(f.thirds, (), lambda: (F(4) / 3 - 1) * 3 - 1, lambda: 0),
    Case(
        f.guarded_quotient,
        (1e-4,),
        lambda: once(mp.log, 1 + H) / H,
        lambda: mp.log1p(1e-4) / 1e-4,
    ),
    Case(f.with_a_scipy_constant, (3,), lambda: 3 * once(mp.gamma, 0.5), lambda: 3 * mp.gamma(0.5)),
]

# With words that the refusal must hold.
REFUSED = [
    (f.with_scipy, (2.5,), "at `return 1 - scipy.special.erf(x)`"),
    (f.with_statistics, (DATA,), "at `return statistics.variance(x)`"),
    (f.with_a_solver, ([[1, 2], [3, 4]],), "at `return np.linalg.det(matrix)`"),
    (f.with_complex_numbers, (2.5,), "at `return cmath.sqrt(-x).imag`"),
    (f.with_decimal, (2.5,), "with a Decimal"),
    (f.with_its_own_precision, (2.5,), "a precision of its own"),
    (f.with_random_numbers, (5,), "another result each time"),
    (f.with_a_property, (2.5,), "step (line"),
]
