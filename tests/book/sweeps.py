"""Repeats the calls whose digests were recorded from the book's code."""

import ctypes
import json
import platform
import subprocess
import warnings
from importlib import resources
from pathlib import Path

import pytest

import nr_port
from nr_port import fortran
from nr_port._book.routines import ROUTINES
from tests.book.recorded import recorded_arguments
from tests.book.sweep_arguments import CALLS_IN_A_BLOCK, arguments, digest
from tests.support import ON_GLIBC, ROOT, WORKING_TYPES

RECORD = json.loads((ROOT / "tests/data/sweeps.json").read_text(encoding="utf-8"))

# A digest leaves no room for another exp or log, and glibc has another for processors without FMA.
needs_the_recorded_library = pytest.mark.skipif(
    not (
        ON_GLIBC and platform.machine() == "x86_64" and " fma " in Path("/proc/cpuinfo").read_text()
    ),
    reason="the digests are for glibc on an x86-64 processor with FMA",
)


def calls_of(name, block, count=CALLS_IN_A_BLOCK):
    numbers = range(block * CALLS_IN_A_BLOCK, block * CALLS_IN_A_BLOCK + count)
    return [recorded_arguments({"routine": name, "args": arguments(name, k)}) for k in numbers]


def results(implementation, name, calls, precision):
    function, keywords = getattr(implementation, name), ROUTINES[name].book_keywords
    with warnings.catch_warnings(action="ignore", category=nr_port.PauseWarning):
        return [function(*call, precision=precision, **keywords) for call in calls]


def assert_block_is_the_books(name, block, implementation=fortran):
    calls = calls_of(name, block)
    for precision in WORKING_TYPES:
        found = digest(results(implementation, name, calls, precision), precision)
        assert found == RECORD["blocks"][name][precision][block], f"block {block}, {precision}"


class Binade(ctypes.Structure):
    """What every_float.c finds among the floats of one sign and exponent."""

    _fields_ = (("digest", ctypes.c_uint64), ("error", ctypes.c_double), ("at", ctypes.c_float))


def least_size(name):
    """An error is relative to the true value, or to this if that is smaller."""
    return 1 if name == "gammln" else 2.0**-126


def float_sweeper(folder):
    """Compiles the loop, and returns a function from a routine's name and a key to a Binade."""
    source, library = Path(__file__).with_name("every_float.c"), folder / "every_float.so"
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", source, "-o", library, "-lm"], check=True)
    loop = ctypes.CDLL(str(library))
    loop.sweep.restype = Binade
    reference = ctypes.CDLL(str(resources.files("nr_port.fortran") / "reference-single.so"))

    def sweep(name, key):
        least = ctypes.c_double(least_size(name))
        first = int((name, key) == ("gammln", 0))  # 0 lies outside its domain
        return loop.sweep(reference[f"nr_{name}"], loop[f"true_{name}"], least, key, first)

    return sweep
