"""Print how far this platform's port and Fortran are from the recorded calls."""

import sys
from pathlib import Path

import numpy as np

from nr_port import fortran, port

# At the end, so that the checkout's sources do not take the place of the installed package.
sys.path.append(str(Path(__file__).parents[2]))
from tests.book.recorded import allowance, recorded_output, repeat
from tests.support import WORKING_TYPES, bits, read_vectors

VECTORS = read_vectors("book.jsonl")


def report(precision):
    recorded, twins, largest, used = 0, 0, 0, 0
    for vector in VECTORS:
        outputs, compiled = (repeat(vector, each, precision)[0] for each in (port, fortran))
        twins += bits(tuple(outputs.values())) == bits(tuple(compiled.values()))
        expected = {name: recorded_output(vector, precision, name) for name in outputs}
        differing = [name for name in outputs if bits(outputs[name]) != bits(expected[name])]
        recorded += not differing
        for name in differing:
            difference = np.abs(outputs[name] - expected[name]).max()
            largest = max(largest, difference / np.abs(expected[name]).max())
            used = max(used, difference / allowance(vector, precision, name))
    print(
        f"{precision}, of {len(VECTORS)} calls: the port equals the Fortran on {twins} and the "
        f"record on {recorded}. Largest relative difference {largest:.1e}; at most {used:.0%} of "
        "an allowance."
    )


if __name__ == "__main__":
    for precision in WORKING_TYPES:
        report(precision)
