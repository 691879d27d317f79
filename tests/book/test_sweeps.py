"""A share of the recorded sweeps. exhaustive.py has them all."""

import pytest

from nr_port import fortran, port
from nr_port._book.routines import ROUTINES
from tests.book.sweeps import (
    RECORD,
    assert_block_is_the_books,
    calls_of,
    float_sweeper,
    needs_the_recorded_library,
    results,
)
from tests.support import WORKING_TYPES, bits


@needs_the_recorded_library
@pytest.mark.parametrize("name", ROUTINES)
def test_the_fortran_on_a_block(name):
    assert_block_is_the_books(name, 0)


@pytest.mark.parametrize("name", ROUTINES)
def test_the_port_on_part_of_a_block(name):
    calls = calls_of(name, 0, 25)
    for precision in WORKING_TYPES:
        ported, compiled = (results(each, name, calls, precision) for each in (port, fortran))
        assert list(map(bits, ported)) == list(map(bits, compiled))


@needs_the_recorded_library
@pytest.mark.thorough
@pytest.mark.parametrize("name", ROUTINES)
def test_more_blocks_and_a_whole_one_in_the_port(name):
    for block in range(1, 10):
        assert_block_is_the_books(name, block)
    assert_block_is_the_books(name, 10, port)


@needs_the_recorded_library
def test_every_float_from_one_to_two(tmp_path):
    sweep = float_sweeper(tmp_path)
    for name, digests in RECORD["every_float"].items():
        assert f"{sweep(name, 127).digest:016x}" == digests["127"], name
