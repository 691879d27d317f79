"""Print how far this platform's port and Fortran are from the recorded calls.

With --nudge, move each result of the port's exp and log at random by -1, 0 or 1 in its last
place. That stands for any C library that is within one unit of this one.
"""

import sys
from collections import Counter
from importlib import import_module
from pathlib import Path

import numpy as np

from nr_port import fortran, port
from nr_port._book.routines import ROUTINES
from nr_port.port import precision as built_in

sys.path.append(str(Path(__file__).parents[2]))
recorded = import_module("tests.book.recorded")
support = import_module("tests.support")

NUDGED_RUNS = 20


def outcome(implementation, vector, precision):
    function = getattr(implementation, vector["routine"])
    result, pauses = support.call_counting_pauses(
        function, *recorded.recorded_arguments(vector), precision=precision
    )
    return ROUTINES[vector["routine"]].unpack(result), pauses


def report(label, implementation, vectors, runs=1):
    for precision in support.WORKING_TYPES:
        differing, worst = set(), Counter()
        for vector in vectors * runs:
            outputs, pauses = outcome(implementation, vector, precision)
            if pauses != vector[precision]["paused"]:
                differing.add(vector["id"])
            for name, got in outputs.items():
                expected = [float.fromhex(text) for text in np.ravel(vector[precision][name])]
                if support.bits(got) != support.bits(expected):
                    differing.add(vector["id"])
                    size = max(abs(expected[0]), float(np.finfo(got.dtype).tiny))
                    where = f"{vector['routine']}.{name} of vector {vector['id']}"
                    worst[where] = max(worst[where], abs(float(got.flat[0]) - expected[0]) / size)
        line = f"{label}, {precision}: {len(vectors) - len(differing)} of {len(vectors)} the same"
        print(line, *(f"{size:.1e} in {where}" for where, size in worst.most_common(6)), sep="; ")


def nudged(function, real, generator):
    def call(x):
        value = real(function(x))
        step = generator.integers(-1, 2)
        # Every library is exact at exp(0) and log(1), and beyond the range.
        is_exact = x in (0, 1) or value == 0 or not np.isfinite(value)
        return value if is_exact or not step else np.nextafter(value, real(step * np.inf))

    return call


vectors = support.read_vectors("book.jsonl")
if "--nudge" in sys.argv:
    generator = np.random.default_rng(0)
    for table in (built_in._EXP, built_in._LOG):
        table |= {real: nudged(function, real, generator) for real, function in table.items()}
    report("nudged port", port, vectors, NUDGED_RUNS)
else:
    report("port", port, vectors)
    report("Fortran", fortran, vectors)
