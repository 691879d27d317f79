"""Print how far this platform's port and Fortran are from the recorded calls.

With --nudge, each result of the port's exp and log is moved at random by -1, 0 or 1 in its last
place. That stands for any C library that is within one unit of this one.
"""

import sys
from collections import Counter
from functools import cache
from pathlib import Path

import numpy as np

from nr_port import fortran, port
from nr_port.port import precision as built_in

# At the end, so that the checkout's sources do not take the place of the installed package.
sys.path.append(str(Path(__file__).parents[2]))
from tests.book.recorded import drift, recorded_output, repeat
from tests.support import WORKING_TYPES, bits, read_vectors

VECTORS = read_vectors("book.jsonl")
NUDGED_LIBRARIES = 20


def drifts(implementation, precision):
    """The largest drift of each call that differs from its record."""
    found = Counter()
    for vector in VECTORS:
        outputs, pauses = repeat(vector, implementation, precision)
        where = f"{vector['routine']} (vector {vector['id']})"
        if pauses != vector[precision]["paused"]:
            found[where] = np.inf
        for name, got in outputs.items():
            expected = recorded_output(vector, precision, name)
            if bits(got) != bits(expected):
                found[where] = max(found[where], drift(vector["routine"], got, expected))
    return found


def show(label, found):
    worst = (f"{size:.1e} in {where}" for where, size in found.most_common(3))
    print(f"{label}: {len(VECTORS) - len(found)} of {len(VECTORS)} the same", *worst, sep="; ")


def nudged(function, real, generator):
    @cache  # a library gives one answer for one argument
    def call(x):
        value, step = real(function(x)), generator.integers(-1, 2)
        # Every library is exact at exp(0) and log(1), and beyond the range.
        is_exact = value in (0, 1) or not np.isfinite(value)
        return value if is_exact or not step else np.nextafter(value, real(step * np.inf))

    return call


def nudged_drifts(precision):
    real, generator, found = WORKING_TYPES[precision], np.random.default_rng(0), Counter()
    exp, log = built_in._EXP[real], built_in._LOG[real]
    for _ in range(NUDGED_LIBRARIES):
        built_in._EXP[real], built_in._LOG[real] = (nudged(f, real, generator) for f in (exp, log))
        found |= drifts(port, precision)
    built_in._EXP[real], built_in._LOG[real] = exp, log
    return found


if __name__ == "__main__":
    for precision in WORKING_TYPES:
        if "--nudge" in sys.argv:
            show(f"nudged, {precision}", nudged_drifts(precision))
        else:
            show(f"port, {precision}", drifts(port, precision))
            show(f"Fortran, {precision}", drifts(fortran, precision))
