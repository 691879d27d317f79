"""Measures how often `errors` names a cause, and how often falsely, for the manual.

Given two numbers, it tries the seeds from the first up to the second, and writes nothing.
"""

import sys
from itertools import product

from benchmarks.causes.arithmetic import PRECISIONS
from benchmarks.causes.measuring import outputs_of
from nr_port._book.routines import ROUTINES
from tests.support import write_generated

SEEDS = 1000, 1020
HEADINGS = [
    "precision",
    "calls",
    "causes named",
    "false",
    "outputs that lost two digits",
    "of those, with a cause",
]


def row(label, calls):
    outputs = [each for call in calls for each in call]
    named = [each for each in outputs if each.budget.cause]
    lossy = [each for each in outputs if each.has_lost_two_digits]
    share = sum(bool(each.budget.cause) for each in lossy) / len(lossy)
    counts = len(calls), len(named), sum(not each.is_confirmed for each in named), len(lossy)
    return [label, *(f"{count:,}" for count in counts), f"{share:.0%}"]


if __name__ == "__main__":
    seeds = range(*(map(int, sys.argv[1:]) if sys.argv[1:] else SEEDS))
    calls = {precision: [] for precision in PRECISIONS}
    for seed, routine, precision, is_hard in product(seeds, ROUTINES, PRECISIONS, [False, True]):
        calls[precision].append(outputs_of(routine, precision, is_hard, seed))
        for each in calls[precision][-1]:
            if each.is_confirmed is False:
                print(f"false, with seed {seed}: {each}", flush=True)
    rows = [row(f"{k} bits" if isinstance(k, int) else k, v) for k, v in calls.items()]
    rows.append(row("**all**", [call for each in calls.values() for call in each]))
    table = "\n".join(f"| {' | '.join(each)} |" for each in [HEADINGS, ["---"] * 6, *rows])
    print(table)
    if not sys.argv[1:]:
        write_generated("textbook-measurements.md", "causes", table)
