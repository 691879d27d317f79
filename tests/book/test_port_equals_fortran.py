"""The port against the live Fortran, on generated input."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from nr_port import fortran, port
from nr_port._book.routines import ROUTINES
from tests.book.recorded import clamped
from tests.support import WORKING_TYPES, bits, call_counting_pauses


def number_styles(precision):
    """Strategies for one column's numbers, each of which stresses something else."""
    width = np.finfo(WORKING_TYPES[precision]).bits
    anything = st.floats(allow_nan=False, allow_infinity=False, width=width)
    ordinary = st.integers(-3000, 3000).map(lambda k: k / 997)
    scales = [1e-42, 1e-23, 1e-12, 1e9, 1e19, 1e37]
    if precision == "double":
        scales += [1e-320, 1e-162, 1e154, 5e307]
    return st.sampled_from(
        [
            ordinary,
            anything,
            st.sampled_from([-1.0, -0.0, 0.0, 1.0, 2.5]),
            ordinary.map(lambda value: value + 1e6),
            *(ordinary.map(lambda value, scale=scale: value * scale) for scale in scales),
        ]
    )


@st.composite
def arguments_of(draw, routine, precision):
    def column(length):
        return draw(st.lists(draw(number_styles(precision)), min_size=length, max_size=length))

    lengths = {}
    for sample in routine.samples:
        lengths |= dict.fromkeys(sample, draw(st.integers(routine.fewest_points, 24)))
    width = np.finfo(WORKING_TYPES[precision]).bits
    arguments = []
    for name, kind in routine.arguments.items():
        if kind == "table":
            rows, columns = draw(st.integers(1, 5)), draw(st.integers(1, 5))
            value = np.abs(column(rows * columns)).reshape(rows, columns)
        elif kind == "counts":
            rows, columns = draw(st.integers(1, 5)), draw(st.integers(1, 5))
            counts = st.integers(0, draw(st.sampled_from([1, 50, 2**31 - 1])))
            value = draw(arrays(np.int32, (rows, columns), elements=counts, fill=st.just(0)))
        elif kind == "nonnegative":
            value = abs(column(1)[0]) if draw(st.booleans()) else draw(st.floats(0, 600))
        elif kind == "cdf":
            value = draw(st.sampled_from([clamped, lambda x: 0.5 + math.atan(x) / math.pi]))
        elif kind == "positive":
            anything = st.floats(0, exclude_min=True, allow_infinity=False, width=width)
            value = draw(st.floats(0.01, 500) | anything)
        elif kind == "unit":
            value = draw(st.floats(0, 1, width=width))
        elif kind == "model":
            value = draw(st.sampled_from([port.quadvl, lambda x, y: (x, 0.1, y, -0.0)]))
        elif kind == "number":
            value = column(1)[0]
        else:
            value = sorted(column(lengths[name])) if kind == "sorted" else column(lengths[name])
        arguments.append(value)
    return arguments


@pytest.mark.parametrize("precision", WORKING_TYPES)
@pytest.mark.parametrize("name", ROUTINES)
@settings(max_examples=100)
@given(data=st.data())
def test_same_bits_and_pauses(name, precision, data):
    arguments = data.draw(arguments_of(ROUTINES[name], precision))
    (ours, our_pauses), (theirs, their_pauses) = (
        call_counting_pauses(getattr(module, name), *arguments, precision=precision)
        for module in (port, fortran)
    )
    assert bits(ours) == bits(theirs)
    assert our_pauses == their_pauses <= 1


@pytest.mark.parametrize("implementation", [port, fortran])
@given(st.lists(st.sampled_from([-1.0, -0.0, 0.0, 1.0, 2.0]), min_size=1, max_size=70))
def test_sort2_is_stable(implementation, keys):
    order = sorted(range(len(keys)), key=keys.__getitem__)
    result = implementation.sort2(keys, range(len(keys)))
    assert bits(result) == bits(([keys[i] for i in order], order))
