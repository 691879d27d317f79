"""Measures how often validate's "when" is right, and writes it to docs/validation-methods.md.

Faults with known triggers are planted in right functions. Each condition that is reported is then
compared with its trigger, on random inputs that share no code with the suite.
"""

import math
import random
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from typing import Any
from unittest.mock import patch

import numpy as np
from scipy import special, stats

from benchmarks.mutation.comparison import samples
from nr_port import fortran
from nr_port._variants.shapes import truth_for
from nr_port.validation import cases, validate
from nr_port.validation._diagnosis.experiment import Experiment, Finding
from tests.support import write_generated

FAULTS_A_TARGET, INPUTS = 12, 4000
# A trigger must strike on at least this many of the inputs, and spare as many.
FEWEST = 40
# The share on which a right condition agrees with the trigger, counted from either side.
AGREEMENT = 0.9
# Clauses for which validate has no words, to show what it then says.
UNFORESEEN = ("x[0] > x[1]", "a * x >", "table[0, 0] > table[1, 1]", "x.max() < y.max()")


def ties(values: Any) -> bool:
    return len(set(values)) < len(values)


def in_double(name: str) -> Callable[..., Any]:
    return lambda *arguments: getattr(fortran, name)(*arguments, precision="double")


# Each clause is Python, with a list of the numbers that may fill its gap.
OF_PAIRS = {
    "len(x) > {}": [8, 30, 100, 333], "len(x) < {}": [7, 25, 150], "len(x) % {} == 0": [2, 4],
    "ties(x)": [0], "ties(y)": [0], "not ties(y)": [0], "ties(x) and ties(y)": [0],
    "x.min() < 0": [0], "y.max() < 0": [0], "abs(x).max() > {}": [100, 1e5],
    "all(np.diff(x) >= 0)": [0], "x[0] > x[1]": [0],
}  # fmt: skip
# By target: a right function, the names of its arguments, and the clauses.
TARGETS: dict[str, tuple[Callable[..., Any], str, dict[str, list[float]]]] = {
    "betai": (special.betainc, "a, b, x", {
        "a > {}": [3, 40, 2500], "b < {}": [0.8, 6, 90], "a + b > {}": [20, 170], "a > b": [0],
        "x > {}": [0.3, 0.95], "x < {}": [0.001, 0.4], "b % 1 == 0": [0], "x > a / (a + b)": [0],
        "a * x > {}": [2],
    }),
    "gammq": (special.gammaincc, "a, x", {
        "a > {}": [12, 400, 2e4], "a < {}": [1, 35], "x < {}": [0.6, 50], "x > {}": [3, 700],
        "x < a + 1": [0], "abs(x - a) < {} * a**0.5": [1, 4], "a % 1 == 0.5": [0],
        "x > {} * a": [2],
    }),
    "erfcc": (math.erfc, "x", {
        "x > {}": [-2, 0.47, 4, 12], "x < {}": [-1, 0.84, 6, 20], "abs(x) < {}": [0.01, 2],
    }),
    "cntab1": (in_double("cntab1"), "table", {
        "table.sum() > {}": [50, 46340], "table.sum() < {}": [300], "not table.all()": [0],
        "len(table) > {}": [2, 5], "len(table) != table.shape[1]": [0], "table.max() > {}": [255],
        "not table.any(axis=1).all()": [0], "table[0, 0] > table[1, 1]": [0],
    }),
    "kstwo": (in_double("kstwo"), "x, y", {
        "len(x) != len(y)": [0], "len(x) < len(y)": [0], "min(len(x), len(y)) == 1": [0],
        "len(x) > {}": [10, 200], "len(x) + len(y) < {}": [40], "ties(x)": [0], "ties(y)": [0],
        "x.max() < y.max()": [0],
    }),
    "spearman": (lambda x, y: np.corrcoef(stats.rankdata([x, y], axis=1))[0, 1], "x, y", OF_PAIRS),
}  # fmt: skip


@cache
def inputs(target: str) -> list[tuple[Any, ...]]:
    return [each.arguments for each in samples(target)[:INPUTS]]


def predicate(target: str, trigger: str) -> Callable[..., bool]:
    return eval(f"lambda {TARGETS[target][1]}: bool({trigger})")


def triggers(target: str, seed: int) -> Iterator[str]:
    """One to three clauses, or either of two."""
    draws, clauses, seen = random.Random(f"{target}{seed}"), TARGETS[target][2], set()
    while len(seen) < FAULTS_A_TARGET:
        count, joiner = draws.choice(
            [(1, ""), (2, " and "), (2, " and "), (3, " and "), (2, " or ")]
        )
        chosen = sorted(draws.sample(list(clauses), count))
        trigger = joiner.join(each.format(draws.choice(clauses[each])) for each in chosen)
        strikes = predicate(target, trigger)
        if (
            trigger not in seen
            and FEWEST <= sum(strikes(*each) for each in inputs(target)) <= INPUTS - FEWEST
        ):
            seen.add(trigger)
            yield trigger


def outcome(target: str, trigger: str) -> str:
    right, strikes, found = TARGETS[target][0], predicate(target, trigger), []

    def planted(*arguments: Any) -> Any:
        answer = np.array(right(*arguments), float)
        if strikes(*arguments):
            answer.flat[0] += (0.01 + 0.003 * math.sin(1e3 * np.sum(arguments[0]))) * (
                1 + abs(answer.flat[0])
            )
        return answer.tolist()

    def recorded(experiment: Experiment, real: Any = Experiment.findings) -> list[Finding]:
        found.extend(findings := real(experiment))
        return list(findings)

    with patch.object(Experiment, "findings", recorded):
        report = validate(planted, target, edge=False, precision="double")
    names = list(cases(target, suite=1)[0].arguments)
    pairs: Counter[tuple[bool, bool]] = Counter()
    for each in inputs(target):
        truth = truth_for(
            target, dict(zip(names, (np.asarray(v).tolist() for v in each), strict=True))
        )
        pairs[any(finding.condition.holds(truth) for finding in found), strikes(*each)] += 1
    both = pairs[True, True]
    verdict = (
        "right condition"
        if both >= AGREEMENT * (both + max(pairs[True, False], pairs[False, True]))
        else "misleading condition"
    )
    if not any(finding.condition.clauses or finding.words.endswith("always") for finding in found):
        verdict = "fault not caught" if report.ok else "no condition"
    if verdict != "right condition":
        print(f"{verdict}: {target}, {trigger}: {'; or '.join(f.words for f in found)}", flush=True)
    return verdict


if __name__ == "__main__":
    seed = int(sys.argv[1]) if sys.argv[1:] else 2026
    faults = [(target, trigger) for target in TARGETS for trigger in triggers(target, seed)]
    with ProcessPoolExecutor() as pool:
        verdicts = list(pool.map(outcome, *zip(*faults, strict=True)))
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for (_, trigger), verdict in zip(faults, verdicts, strict=True):
        is_unforeseen = any(clause in trigger for clause in UNFORESEEN)
        counts["cannot be expressed" if is_unforeseen else "can be expressed"][verdict] += 1
    counts["**all**"] = sum(counts.values(), Counter())
    columns = ("right condition", "misleading condition", "no condition", "fault not caught")
    rows = [f"| trigger | faults | {' | '.join(columns)} |", "|---" * 6 + "|"]
    rows += [
        f"| {k} | {c.total()} | {' | '.join(str(c[v]) for v in columns)} |"
        for k, c in counts.items()
    ]
    print(*rows, sep="\n")
    if not sys.argv[1:]:
        write_generated("validation-methods.md", "conditions", "\n".join(rows))
