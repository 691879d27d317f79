"""Measures how often validate's causes and conditions are false, for the manual.

Faults with known triggers and effects are planted in right functions. What the report says is then
checked on random inputs that share no code with the suite. With a seed as its argument, it plants
other faults and writes nothing.
"""

import math
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from itertools import cycle
from typing import Any
from unittest.mock import patch

import numpy as np

from benchmarks.diagnoses.effects import AGREEMENT, EFFECTS, NOISE, Asked, Effect, is_true
from benchmarks.diagnoses.triggers import TARGETS, UNFORESEEN, inputs, predicate, triggers
from nr_port._variants.shapes import truth_for
from nr_port._variants.targets import argument_names
from nr_port._variants.truth import Truth
from nr_port.validation import validate
from nr_port.validation._diagnosis.experiment import Experiment, Finding
from nr_port.validation._diagnosis.failure import UNKNOWN_CAUSE
from tests.support import write_generated

PAGE = "validation-measurements.md"
CONDITIONS = ("right condition", "misleading condition", "no condition", "fault not caught")
CAUSES = ("true cause", "false cause", "no cause", "fault not caught")


@cache
def truths(target: str) -> list[Truth]:
    lists = ((np.asarray(value).tolist() for value in each) for each in inputs(target))
    return [truth_for(target, dict(zip(argument_names(target), e, strict=True))) for e in lists]


def planted(target: str, trigger: str, effect: Effect) -> Callable[..., Any]:
    right, strikes = TARGETS[target][0], predicate(target, trigger)

    def faulty(*arguments: Any) -> Any:
        answer, first = np.array(right(*arguments), float), arguments[0]
        if strikes(*arguments):
            size = len(first) if np.ndim(first) == 1 else abs(np.sum(first))
            noise = math.sin(1e3 * sum(map(np.sum, arguments)))
            answer.flat[0] = effect.spoil(answer.flat[0], noise, size)
        return answer.tolist()

    return faulty


def of_the_condition(target: str, trigger: str, found: list[Finding]) -> str:
    if not any(finding.condition.clauses or finding.words.endswith("always") for finding in found):
        return "no condition"
    strikes = predicate(target, trigger)
    pairs = Counter(
        (any(finding.condition.holds(truth) for finding in found), strikes(*arguments))
        for truth, arguments in zip(truths(target), inputs(target), strict=True)
    )
    both = pairs[True, True]
    if both >= AGREEMENT * (both + max(pairs[True, False], pairs[False, True])):
        return "right condition"
    print(f"misleading: {target}, {trigger}: {'; or '.join(f.words for f in found)}", flush=True)
    return "misleading condition"


def outcome(target: str, trigger: str, effect_name: str) -> tuple[str, str]:
    """The verdicts on the cause and, if the fault only adds noise, on the condition."""
    effect, found = EFFECTS.get(effect_name, NOISE), []
    faulty = planted(target, trigger, effect)

    def recorded(experiment: Experiment, real: Any = Experiment.findings) -> list[Finding]:
        found.extend(findings := real(experiment))
        return list(findings)

    with patch.object(Experiment, "findings", recorded):
        report = validate(faulty, target, edge=False, precision="double")
    if report.ok:
        return "fault not caught", "fault not caught"
    named = {(f.diagnosis, f.output) for f in report.failures if f.diagnosis != UNKNOWN_CAUSE}
    asked = [
        Asked(truth, *(float(np.ravel(f(*arguments))[0]) for f in (TARGETS[target][0], faulty)))
        for truth, arguments in zip(truths(target), inputs(target), strict=True)
        if named
    ]
    false = [words for words, output in named if not is_true(words, output, effect, asked)]
    if false or (not named and effect.words != NOISE.words):
        print(f"false or unnamed: {target}, {trigger}, {effect_name}: {false}", flush=True)
    cause = "false cause" if false else "true cause" if named else "no cause"
    return cause, of_the_condition(target, trigger, found) if effect is NOISE else ""


def table(title: str, columns: Sequence[str], verdicts: list[tuple[str, str]]) -> str:
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for row, verdict in sorted(verdicts):
        counts[row][verdict] += 1
    counts["**all**"] = sum(counts.values(), Counter())
    rows = [f"| {title} | faults | {' | '.join(columns)} |", "|---" * 6 + "|"]
    for row, count in counts.items():
        rows.append(f"| {row} | {count.total()} | {' | '.join(str(count[v]) for v in columns)} |")
    return "\n".join(rows)


if __name__ == "__main__":
    seed = int(sys.argv[1]) if sys.argv[1:] else 2027
    places = [(target, trigger) for target in TARGETS for trigger in triggers(target, seed)]
    faults = [
        (*place, name) for place, other in zip(places, cycle(EFFECTS)) for name in ("", other)
    ]
    with ProcessPoolExecutor() as pool:
        verdicts = list(pool.map(outcome, *zip(*faults, strict=True)))
    causes, conditions = [], []
    for (_, trigger, name), (cause, condition) in zip(faults, verdicts, strict=True):
        has_words = EFFECTS.get(name, NOISE).words != NOISE.words
        causes.append((f"{'can' if has_words else 'cannot'} be expressed", cause))
        is_unforeseen = any(clause in trigger for clause in UNFORESEEN)
        if not name:
            conditions.append((f"{'cannot' if is_unforeseen else 'can'} be expressed", condition))
    tables = {
        "causes": table("effect", CAUSES, causes),
        "conditions": table("trigger", CONDITIONS, conditions),
    }
    for name, text in tables.items():
        print(text)
        if not sys.argv[1:]:
            write_generated(PAGE, name, text)
