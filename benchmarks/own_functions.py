"""Times `textbook.errors` on users' own functions, for docs/textbook-measurements.md."""

import math
import time

import numpy as np

from nr_port import textbook
from tests.textbook.students import functions
from tests.textbook.students.by_hand import FOLLOWED

TERMS = 10_000


def sum_of_sines(n):
    return sum(math.sin(k) / k for k in range(1, n + 1))


def seconds(function, *arguments, **options):
    start = time.perf_counter()
    textbook.errors(function, *arguments, **options)
    return time.perf_counter() - start


if __name__ == "__main__":
    times = [seconds(case.function, *case.arguments) for case in FOLLOWED]
    print(f"the students' functions: median {np.median(times):.2f} s, longest {max(times):.2f} s")
    for label, call, options in [
        ("an array", (np.sum, np.random.default_rng(0).random(TERMS)), {}),
        ("1/k", (functions.sum_forwards, TERMS), {}),
        ("1/k, in four digits", (functions.sum_forwards, TERMS), {"precision": "4 digits"}),
        ("sin(k)/k", (sum_of_sines, TERMS), {}),
    ]:
        print(f"a sum of {TERMS:,} terms of {label}: {seconds(*call, **options):.1f} s")
