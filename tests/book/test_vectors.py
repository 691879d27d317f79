"""The port and the Fortran against the calls recorded from the book's code."""

import numpy as np
import pytest

from nr_port import fortran, port
from nr_port._book.routines import ROUTINES
from tests.book.recorded import (
    LIBRARIES_TRIED,
    allowance,
    another_c_library,
    recorded_output,
    repeat,
)
from tests.support import ON_GLIBC, WORKING_TYPES, bits, read_vectors

VECTORS = read_vectors("book.jsonl")


def test_every_recorded_call_is_here():
    assert len(VECTORS) == 687 + 197
    assert {vector["routine"] for vector in VECTORS} == set(ROUTINES) - {"sort2"}


@pytest.mark.parametrize("precision", WORKING_TYPES)
@pytest.mark.parametrize("implementation", [port, fortran], ids=["port", "fortran"])
@pytest.mark.parametrize("name", sorted({vector["routine"] for vector in VECTORS}))
def test_bits_and_pauses(name, implementation, precision):
    for vector in (vector for vector in VECTORS if vector["routine"] == name):
        where = f"vector {vector['id']} ({vector['label']})"
        outputs, pauses = repeat(vector, implementation, precision)
        assert pauses == vector[precision]["paused"], where
        assert [*outputs, "paused"] == list(vector[precision]), where
        for output, got in outputs.items():
            expected = recorded_output(vector, precision, output)
            assert got.dtype == WORKING_TYPES[precision], where
            if bits(got) != bits(expected):
                # Only another C library's exp and log may explain a difference.
                assert not ON_GLIBC, f"{output} of {where}"
                difference = np.abs(got - expected).max()
                assert difference <= allowance(vector, precision, output), f"{output} of {where}"


@pytest.mark.parametrize("precision", WORKING_TYPES)
@pytest.mark.parametrize(("units", "allowed"), [(1, True), (64, False)])
def test_the_allowance_tells_a_sound_library_from_a_poor_one(units, allowed, precision):
    verdicts = []
    for vector in [vector for vector in VECTORS if vector["routine"] == "betai"][::10]:
        with another_c_library(LIBRARIES_TRIED + vector["id"], units):
            got = repeat(vector, port, precision)[0]["value"]
        difference = abs(got - repeat(vector, port, precision)[0]["value"])
        verdicts.append(difference <= allowance(vector, precision, "value"))
    assert all(verdicts) == allowed


def test_an_output_that_needs_no_exp_or_log_has_no_allowance():
    vector = next(vector for vector in VECTORS if vector["routine"] == "pearsn")
    assert allowance(vector, "single", "r") == 0 < allowance(vector, "single", "z")
