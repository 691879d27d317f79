"""`make reference`: runs the reference suite, and ends by saying what was compared with what."""

import sys
from collections import Counter

import pytest

from nr_port._support.text import aligned

ALL_THREE, FAITHFUL = "port, Fortran, oracle", "port, Fortran"
COMPARISONS = {
    "book/test_twinning.py": (ALL_THREE, "twinning data: published and derived values"),
    "book/test_supernova.py": (ALL_THREE, "supernova data: derived values"),
    "book/test_vectors.py": (FAITHFUL, "calls recorded from the book's code, bit for bit"),
    "book/test_sweeps.py": (FAITHFUL, "a share of the calls recorded in bulk"),
    "book/test_port_equals_fortran.py": ("port", "the Fortran on random input, bit for bit"),
    "oracle/test_definitions.py": ("oracle", "definitions and closed forms"),
    "oracle/test_association.py": ("oracle", "SciPy and closed forms"),
    "oracle/test_conventions.py": ("oracle", "every pairing and every quadrant, counted"),
    "oracle/test_against_arb.py": ("oracle", "Arb, on a share of the validator's cases"),
    "oracle/test_whole_domain.py": ("oracle", "Arb and identities, on input of every size"),
    "oracle/test_guarantee.py": ("oracle's digits", "exact fractions"),
}


class Tally:
    def __init__(self):
        self.outcomes = {file: Counter() for file in COMPARISONS}

    def pytest_runtest_logreport(self, report):
        if report.when == "call" or not report.passed:
            file = report.nodeid.partition("::")[0].removeprefix("tests/")
            self.outcomes[file][report.outcome] += 1

    def table(self):
        rows = [["what", "was compared with", "tests"]]
        for file, counts in self.outcomes.items():
            found = ", ".join(f"{count} {outcome}" for outcome, count in sorted(counts.items()))
            rows.append([*COMPARISONS[file], found or "not run"])
        return aligned(rows, left=range(3))


def main():
    tally = Tally()
    options = ["--quiet", "--numprocesses=auto", "--dist=worksteal", "-m", "not thorough"]
    status = pytest.main([*options, *(f"tests/{file}" for file in COMPARISONS)], [tally])
    print("", *tally.table(), sep="\n")
    return status


if __name__ == "__main__":
    sys.exit(main())
