"""Finds the least argument at which code refuses, which decides whether refusing is allowed."""

from collections.abc import Sequence
from dataclasses import replace

from nr_port._variants.conventions.functions import governing_parameter
from nr_port.validation._cases import pressing
from nr_port.validation._cases.case import Case, has_an_infinite_argument
from nr_port.validation._diagnosis.descent import Descent
from nr_port.validation._diagnosis.probe import Prober
from nr_port.validation._judging.trial import Trial
from nr_port.validation._judging.truths import fresh_truth

# The name of the case, if it counts as a failure.
FOUND_BELOW = "least-refusal"


def is_refusal(trial: Trial) -> bool:
    """Whether it gave no number, fairly or not."""
    miss = trial.miss
    return bool(trial.refused_at or (miss and (miss.got is None or miss.got != miss.got)))


def least_refusal(trials: Sequence[Trial], prober: Prober) -> Trial | None:
    """Search below the refusals that were allowed. Return None if there were none."""
    if not any(t.refused_at and not has_an_infinite_argument(t.case) for t in trials):
        return None

    def size(case: Case) -> float:
        return governing_parameter(fresh_truth(case, prober.precision))[1]

    counted = (t for t in trials if t.refused_at or t.case.tier == "core")
    refusals = list(filter(is_refusal, counted))
    if unfair := [trial for trial in refusals if trial.miss]:
        return unfair[0]
    least, plan = Descent(size, is_refusal, prober).smallest(refusals)
    if least.miss and plan:
        case_id = f"{least.case.target}/{pressing.GROUP}/{FOUND_BELOW}"
        least.case = replace(least.case, id=case_id, group=pressing.GROUP)
        prober.found_plans[case_id] = plan
    return least


def refusal_outside_the_suite(trial: Trial) -> str:
    return (
        f"Outside this suite, the code gives no answer at {trial.case.label}, where the book's "
        "method has one. Suite 4 counts that as a failure."
    )
