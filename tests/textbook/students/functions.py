"""Exercises, written in the many styles that students have. None was written for nr-port's sake."""

import cmath
import itertools
import math
import math as m
import operator
import random
import statistics
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache, reduce
from math import cos, pi, sin, sqrt

import numpy as np
import scipy.special

STEP = 0.1
COEFFICIENTS = [1, -6.1, 3.2, 1.5]


def exp_quotient(x):
    return (math.exp(x) - 1) / x


def half_angle(x):
    top = 1 - cos(x)
    print("top is %g, or" % top, f"{top:.3e}")  # noqa: UP031
    return top / sin(x)


def quadratic(a, b, c):
    disc = b**2 - 4 * a * c
    if disc < 0:
        return None
    return (-b + sqrt(disc)) / (2 * a), (-b - sqrt(disc)) / (2 * a)


def variance_by_loop(data):
    total = squares = 0
    for i in range(len(data)):
        total += data[i]
        squares += data[i] * data[i]
    return (squares - total * total / len(data)) / (len(data) - 1)


def variance_by_numpy(x):
    x = np.asarray(x, dtype=float)
    return np.mean(x**2) - x.mean() ** 2


def variance_by_comprehension(xs):
    if not xs:
        raise ValueError("no data")
    mean = sum(xs) / float(len(xs))
    return sum([(x - mean) ** 2 for x in xs]) / (len(xs) - 1)


def sum_forwards(n):
    s = 0.0
    for k in range(1, n + 1):
        s += 1 / k
    return s


def sum_backwards(n):
    return sum(1.0 / k**2 for k in reversed(range(1, n + 1)))


def sum_by_arange(n):
    return np.cumsum(1 / np.arange(1, n + 1))[-1]


def sum_by_reduce(n):
    return reduce(operator.add, map(m.sqrt, range(n)))


def taylor_exp(x):
    term = total = 1
    for k in itertools.count(1):
        term *= x / k
        if total + term == total:
            break
        total += term
    return total


@lru_cache
def factorial(n):
    return 1 if n < 2 else n * factorial(n - 1)


def taylor_sin(x, terms=8):
    return sum((-1) ** k * x ** (2 * k + 1) / factorial(2 * k + 1) for k in range(terms))


def newton_root(a, tolerance=1e-4):
    x, passes = a, 0
    while abs(x * x - a) > tolerance:
        x = 0.5 * (x + a / x)
        passes += 1
    return x, passes


def derivative(f, x, h):
    return (f(x + h) - f(x)) / h


def horner(x):
    value = 0
    for c in COEFFICIENTS:
        value = value * x + c
    return value


def archimedes(doublings):
    import math

    t = 1 / math.sqrt(3)
    for _ in range(doublings):
        t = (math.sqrt(t * t + 1) - 1) / t
    return 6 * 2**doublings * t


def recurrence(n):
    integrals = np.zeros(n + 1)
    integrals[0] = 1 - np.exp(-1)
    for k in range(1, n + 1):
        integrals[k] = 1 - k * integrals[k - 1]
    return integrals[n]


def clock(end):
    t, ticks = 0, []
    while t < end:
        t += STEP
        ticks.append(t)
    return ticks.pop()


def trapezoid(n):
    x = np.linspace(0, pi, n + 1)
    y = np.sin(x)
    return (y[1:] + y[:-1]).sum() * (x[1] - x[0]) / 2


def sorted_sum(x):
    return np.sort(np.abs(x))[::-1].sum()


def cosine_similarity(x, y):
    return x @ y / np.sqrt(np.dot(x, x) * np.dot(y, y))


def determinant(matrix):
    a = matrix.copy()
    a[1] -= a[1, 0] / a[0, 0] * a[0]
    return a[0, 0] * a[1, 1]


def log_binomial(n, k):
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)


def tails(z):
    return {"naive": 1 - math.erf(z / sqrt(2)), "direct": math.erfc(z / sqrt(2))}


def softmax_first(scores):
    weights = [np.exp(s) for s in scores]
    return weights[0] / max(sum(weights), 1e-30)


def compound(rate):
    return lambda periods: pow(1 + rate / periods, periods)


class Welford:
    def __init__(self):
        self.n, self.mean, self.squares = 0, 0.0, 0.0

    def add(self, x):
        self.n += 1
        delta = x - self.mean
        self.mean += delta / self.n
        self.squares += delta * (x - self.mean)


def variance_by_class(xs):
    running = Welford()
    for x in xs:
        running.add(x)
    return running.squares / (running.n - 1)


@dataclass
class Triangle:
    a: float
    b: float
    c: float


def heron(a: float, b: float, c: float) -> float:
    t = Triangle(a, b, c)
    s = (t.a + t.b + t.c) / 2

    def less(side):
        return s - side

    return (
        s  # the half perimeter
        * less(t.a)
        * less(t.b)
        * less(t.c)
    ) ** 0.5


def thirds():
    return (4 / 3 - 1) * 3 - 1


def guarded_quotient(x):
    try:
        return math.log(1 + x) / x
    except ZeroDivisionError:
        return 1.0


def with_a_scipy_constant(x):
    return x * scipy.special.gamma(0.5)


# Those that follow cannot be followed.


def with_scipy(x):
    return 1 - scipy.special.erf(x)


def with_statistics(x):
    return statistics.variance(x)


def with_a_solver(matrix):
    return np.linalg.det(matrix)


def with_complex_numbers(x):
    return cmath.sqrt(-x).imag


def with_decimal(x):
    return float(Decimal(str(x)) / 3)


def with_its_own_precision(x):
    return np.float32(x) + 1


def with_random_numbers(n):
    return sum(random.random() for _ in range(n)) / n


class Grid:
    def __init__(self, n):
        self.n = n

    @property
    def step(self):
        return 1 / self.n


def with_a_property(x):
    return x + Grid(3).step
