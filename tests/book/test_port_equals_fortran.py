"""The port against the live Fortran, on generated input."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nr_port import fortran, port
from nr_port._book.routines import ROUTINES
from tests.book.recorded import clamped
from tests.support import WORKING_TYPES, bits, call_counting_pauses


def any_floats(rng, real, size):
    """Any finite bit pattern, or one of the values at the edges of the format."""
    info = np.finfo(real)
    edges = [0, info.smallest_subnormal, info.tiny, info.eps, 1 - info.epsneg, 1, info.max]
    edges = rng.choice(edges, size) * rng.choice([-1.0, 1.0], size)
    patterns = np.frombuffer(rng.bytes(size * info.bits // 8), real)
    return np.where(np.isfinite(patterns) & (rng.random(size) < 0.7), patterns, edges.astype(real))


def numbers(rng, real, size):
    """One column's numbers, in one of several styles that each stress something else."""
    ordinary = rng.integers(-3000, 3001, size) / 997
    scales = [1e-42, 1e-23, 1e-12, 1e9, 1e19, 1e37]
    if real is np.float64:
        scales += [1e-320, 1e-162, 1e154, 5e307]
    tied = rng.choice([-1.0, -0.0, 0.0, 1.0, 2.5], size)
    constant = np.full(size, ordinary[0])
    styles = [ordinary, ordinary, any_floats(rng, real, size), tied, constant, ordinary + 1e6]
    return rng.choice(styles) if rng.random() < 0.6 else ordinary * rng.choice(scales)


def argument(rng, real, kind, length):
    # Hypothesis would spend far longer drawing these than the routines spend on them.
    shape, anything = rng.integers(1, 6, 2), abs(any_floats(rng, real, 1)[0])
    draws = {
        "number": lambda: numbers(rng, real, 1)[0],
        "positive": lambda: rng.choice([anything or 1, *10 ** rng.uniform(-2, 2.7, 2)]),
        "nonnegative": lambda: rng.choice([anything, *10 ** rng.uniform(-2, 2.7, 2)]),
        "unit": lambda: rng.choice([min(anything, 1), rng.random()]),
        "vector": lambda: numbers(rng, real, length),
        "sorted": lambda: np.sort(numbers(rng, real, length)),
        "table": lambda: abs(numbers(rng, real, shape.prod())).reshape(shape),
        "counts": lambda: (
            rng.integers(rng.choice([2, 50, 2**31]), size=shape) * (rng.random(shape) < 0.8)
        ),
        "model": lambda: rng.choice([port.quadvl, lambda x, y: (x, 0.1, y, -0.0)]),
        "cdf": lambda: rng.choice([clamped, lambda x: 0.5 + math.atan(x) / math.pi]),
    }
    return draws[kind]()


@pytest.mark.parametrize("precision", WORKING_TYPES)
@pytest.mark.parametrize("name", ROUTINES)
def test_same_bits_and_pauses(name, precision):
    routine, real, rng = ROUTINES[name], WORKING_TYPES[precision], np.random.default_rng(0)
    for _ in range(100):
        lengths = {}
        for sample in routine.samples:
            lengths |= dict.fromkeys(
                sample, rng.integers(routine.fewest_points, rng.choice([5, 25]))
            )
        arguments = [
            argument(rng, real, kind, lengths.get(k)) for k, kind in routine.arguments.items()
        ]
        (ours, our_pauses), (theirs, their_pauses) = (
            call_counting_pauses(getattr(module, name), *arguments, precision=precision)
            for module in (port, fortran)
        )
        assert bits(ours) == bits(theirs), arguments
        assert our_pauses == their_pauses <= 1, arguments


@pytest.mark.parametrize("implementation", [port, fortran])
@given(st.lists(st.sampled_from([-1.0, -0.0, 0.0, 1.0, 2.0]), min_size=1, max_size=70))
def test_sort2_is_stable(implementation, keys):
    order = sorted(range(len(keys)), key=keys.__getitem__)
    result = implementation.sort2(keys, range(len(keys)))
    assert bits(result) == bits(([keys[i] for i in order], order))


@pytest.mark.parametrize("implementation", [port, fortran])
def test_the_books_order_of_equal_keys(implementation):
    result = implementation.sort2([2, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 1], range(12), stable=False)
    assert result.b.tolist() == [3, 6, 9, 1, 11, 4, 10, 7, 5, 8, 2, 0]


def worst_keys(n):
    """Every pivot is the second smallest key, so a plain recursion would nest n/2 deep."""
    places, keys = list(range(n)), [n] * n
    for first in range(0, n - 8, 2):
        middle = (first + n - 1) // 2
        places[middle], places[first + 1] = places[first + 1], places[middle]
        keys[places[first]], keys[places[first + 1]] = first, first + 1
    return keys


@pytest.mark.parametrize("implementation", [port, fortran])
def test_the_quicksort_survives_its_worst_case(implementation):
    keys = worst_keys(2200)
    assert implementation.sort2(keys, keys, stable=False).b.tolist() == sorted(keys)
