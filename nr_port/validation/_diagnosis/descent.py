"""Searches below a failure for a smaller one of its kind, before any limit is put in words."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import reduce
from itertools import cycle, islice, product

from nr_port.validation._cases.case import Case
from nr_port.validation._cases.plans import Choice, Plan
from nr_port.validation._diagnosis.probe import OutOfTimeError, Prober
from nr_port.validation._judging.trial import Trial

_STARTS, _HALVINGS, _SIDESTEPS = 3, 12, 60
# A process that has ended is slow to start again.
_TRIES, _TRIES_IF_COSTLY = 200, 16
# A sidestep is tried at this share of the size at which the failure ended.
_JUST_BELOW = 0.95
# A sidestep multiplies another knob by one of these. 0 stands for setting it at random.
_NUDGES = (0.5, 1.5, 0)


class Descent:
    def __init__(
        self, size: Callable[[Case], float], fails: Callable[[Trial], bool], prober: Prober
    ) -> None:
        self._size, self._fails, self._prober = size, fails, prober
        self._found: list[tuple[Trial, Plan | None]] = []
        self._asked: dict[str, bool] = {}
        self._tries = _TRIES

    def smallest(self, failing: Sequence[Trial]) -> tuple[Trial, Plan | None]:
        """Return the smallest failure among these and those found below them, with its plan."""
        ordered = sorted(failing, key=lambda trial: self._size(trial.case))
        self._found = [(trial, self._prober.plan_of(trial.case)) for trial in ordered]
        if any(trial.answer.lost for trial in failing):
            self._tries = _TRIES_IF_COSTLY
        plans = [plan for trial, plan in self._found if plan and not trial.answer.exhausted]
        with suppress(OutOfTimeError):
            for plan in plans[:: 1 + len(plans) // _STARTS]:
                self._descend(plan)
        return min(self._found, key=lambda each: self._size(each[0].case))

    def _descend(self, plan: Plan) -> None:
        sizes = [name for name in plan.search.knobs if self._sets_the_size(plan, name)]
        others = [name for name in plan.search.knobs if name not in sizes]
        plan = reduce(self._bisected, sizes, plan)
        # At other settings of the other knobs, the failure may begin sooner.
        for name, other, factor in islice(cycle(product(sizes, others, _NUDGES)), _SIDESTEPS):
            lower = _scaled(plan, name, _JUST_BELOW)
            is_nudged = factor and not isinstance(plan.search.knobs[other], Choice)
            aside = (
                _scaled(lower, other, factor) if is_nudged else self._prober.turned(lower, other)
            )
            if self._size_of(aside) < self._size_of(plan) and self._still_fails(aside):
                plan = reduce(self._bisected, sizes, aside)

    def _sets_the_size(self, plan: Plan, name: str) -> bool:
        if isinstance(plan.search.knobs[name], Choice):
            return False
        # A knob that is not the largest now may become so.
        low, high = (self._size_of(_scaled(plan, name, factor)) for factor in (0, 2))
        return low < _JUST_BELOW * high < math.inf or low < _JUST_BELOW * self._size_of(plan)

    def _bisected(self, plan: Plan, name: str) -> Plan:
        knob = plan.search.knobs[name]
        assert not isinstance(knob, Choice)
        bad, good = plan.settings[name], min(map(abs, knob.marks))
        for _ in range(_HALVINGS):
            if (middle := knob.between(bad, good)) is None:  # type: ignore[arg-type]
                break
            bad, good = (
                (middle, good) if self._still_fails(plan.having(name, middle)) else (bad, middle)
            )
        return plan.having(name, bad)

    def _size_of(self, plan: Plan) -> float:
        case = self._prober.case(plan)
        return self._size(case) if case else math.inf

    def _still_fails(self, plan: Plan) -> bool:
        case = self._prober.case(plan)
        if case is None or case.tier != "core":
            return False
        if (key := repr(case.arguments)) not in self._asked:
            if len(self._asked) >= self._tries:
                raise OutOfTimeError
            trial = self._prober.trial(case)
            self._asked[key] = self._fails(trial)
            self._found += [(trial, plan)] if self._asked[key] else []
        return self._asked[key]


def _scaled(plan: Plan, name: str, factor: float) -> Plan:
    """Return the plan with one knob's setting multiplied, but kept within its marks."""
    knob, setting = plan.search.knobs[name], plan.settings[name]
    assert not isinstance(knob, Choice)
    moved = min(max(factor * setting, min(knob.marks)), max(max(knob.marks), setting))
    return plan.having(name, type(setting)(moved))
