"""Finds when a kind of failure strikes, and tries each condition on fresh cases."""

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count, cycle, islice
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from nr_port._variants.rounding import least_kept
from nr_port._variants.targets import INTERVAL
from nr_port._variants.truth import Truth
from nr_port.validation._cases.case import Case
from nr_port.validation._cases.draws import Draws
from nr_port.validation._cases.plans import Choice, Plan, Sizes
from nr_port.validation._cases.suites import case_from, plan_of
from nr_port.validation._diagnosis.condition import Condition, fitted_condition
from nr_port.validation._diagnosis.probe import Kind, OutOfTimeError, Prober
from nr_port.validation._diagnosis.traits import traits_of, true_value
from nr_port.validation._judging.trial import Breach, Trial
from nr_port.validation._judging.truths import fresh_truth

_MOST_CONDITIONS, _MOST_CLAUSES = 3, 4
_ROUNDS, _BISECTED, _MOST_HALVINGS = 4, 3, 24
# Fresh cases on each side of a condition. A crash is slow to recover from.
_FRESH, _FRESH_IF_COSTLY = 24, 6
# With fewer failures than this, their neighbours are tried before any condition is sought.
_FEW = 20
_TRIES_AT_A_PATTERN = 15
# A condition under which a smaller share fails says too little to be reported.
_LEAST_SHARE = 0.25
_NEARLY_ALL = 0.97
_SHARES = {
    1: "always",
    _NEARLY_ALL: "nearly always",
    0.5: "in most cases",
    0: "no condition was found",
}


@dataclass(eq=False)
class Outcome:
    trial: Trial
    plan: Plan | None
    has_failed: bool
    traits: list[float]


class Finding(NamedTuple):
    condition: Condition
    words: str
    # How often the subject failed on fresh cases.
    strikes: str


class Experiment:
    def __init__(
        self, kind: Kind, trials: Sequence[Trial], prober: Prober, tiers: Sequence[str]
    ) -> None:
        """`trials` are all those of the suite. Only cases of these tiers are used."""
        self._kind, self._prober, self._tiers = kind, prober, tiers
        first = trials[0].truth
        self._target, self._precision = first.target, first.precision
        self._traits = traits_of(first.target, kind.output, tuple(first.arguments))
        self._largest = max(trial.case.size for trial in trials if trial.case.group != "large")
        self._seeds = (f"fresh/{kind.output}/{number}" for number in count())
        self.outcomes: list[Outcome] = []
        # Most faults cannot show where the right answer is 0 or 1, which then says nothing of them.
        failing = (trial for trial in trials if prober.kind(trial) == kind)
        self._blind = {"0", "1"} - {self._extreme(trial.truth) for trial in failing}
        for trial in trials:
            plan = plan_of(trial.case, self._precision)
            # The fixed edge cases lie outside what fresh cases can reach.
            if plan or (trial.case.tier == "core" and not trial.case.options):
                self._note(trial, plan)
        is_costly = any(each.trial.answer.lost for each in self.outcomes if each.has_failed)
        self._fresh = _FRESH_IF_COSTLY if is_costly else _FRESH

    def findings(self) -> list[Finding]:
        """Each accounts for failures that those before it leave."""
        tested: list[tuple[Condition, list[Outcome]]] = []
        with suppress(OutOfTimeError):
            self._find(tested)
            # Where most cases fail, conditions are worth their words only if they fit closely.
            share, found = self._share_failing(), [condition for condition, _ in tested]
            if (
                any(each.clauses for each in found)
                and share > 0.5
                and 1 - self._agreement(found) > (1 - share) / 4
            ):
                tested = [(Condition(()), self._try_afresh(Condition(())))]
        conditions = [condition for condition, _ in tested]
        return [each for pair in tested if (each := self._finding(*pair, conditions))]

    def _find(self, tested: list[tuple[Condition, list[Outcome]]]) -> None:
        """It fills the list as it goes, so that running out of time loses only the last step."""
        for place in range(1 if "edge" in self._tiers else _MOST_CONDITIONS):
            earlier = [condition for condition, _ in tested]
            failing = [each for each in self._left(earlier) if each.has_failed]
            few_enough = sum(each.has_failed for each in self.outcomes) / 50 if place else 0
            if not any(each.plan for each in failing) or len(failing) <= few_enough:
                return
            if len(failing) < min(_FEW, self._fresh):
                self._try_neighbours(failing)
            bisected: Counter[str] = Counter()
            for _ in range(_ROUNDS):
                condition = self._fitted(earlier)
                if self._is_worth_bisecting(condition, bisected):
                    self._bisect(condition, earlier)
                    condition = self._fitted(earlier)
                if condition in [each for each, _ in tested[place:]] or (
                    place and not condition.clauses
                ):
                    break
                tested[place:] = [(condition, self._try_afresh(condition))]
            if len(tested) == place:
                return

    def _is_worth_bisecting(self, condition: Condition, bisected: Counter[str]) -> bool:
        """Once for each limit, and again for a count's until the cases on both sides are there."""
        worth = False
        for trait, way, limit in (clause for clause in condition.clauses if clause.way):
            place = self._traits.index(trait)
            met = {(o.traits[place], o.has_failed) for o in self.outcomes}
            is_loose = (
                trait.kind == "count"
                and limit < 1e4
                and not {(limit, False), (limit + way, True)} <= met
            )
            worth |= bisected[trait.words] < (3 if is_loose else 1)
            bisected[trait.words] += 1
        return worth

    def _finding(
        self, condition: Condition, fresh: list[Outcome], conditions: list[Condition]
    ) -> Finding | None:
        inside = [each.has_failed for each in fresh if condition.holds(each.trial.truth)]
        outside = [
            each.has_failed
            for each in fresh
            if not any(c.holds(each.trial.truth) for c in conditions)
        ]
        strikes = f"{sum(inside)} of {len(inside)} new cases"
        if len(inside) < self._fresh // 3:
            return None
        if not condition.clauses:
            share = self._share_failing()
            words = next(words for least, words in _SHARES.items() if share >= least)
            return Finding(condition, words, strikes)
        if np.mean(inside) < max(_LEAST_SHARE, 1.5 * np.mean(outside or [False])):
            return None
        return Finding(
            condition,
            condition.words,
            f"{strikes} that meet this condition, and on {sum(outside)} of {len(outside)} others",
        )

    def _left(self, earlier: list[Condition]) -> list[Outcome]:
        return [o for o in self.outcomes if not any(c.holds(o.trial.truth) for c in earlier)]

    def _fitted(self, earlier: list[Condition]) -> Condition:
        left = self._left(earlier)
        values, has_failed = (
            np.array([o.traits for o in left]).T,
            np.array([o.has_failed for o in left]),
        )
        # An edge case's condition goes into the verdict, which has room for one clause.
        most = 1 if "edge" in self._tiers else _MOST_CLAUSES
        condition = fitted_condition(self._traits, values, has_failed, most)
        if earlier or has_failed.mean() < _NEARLY_ALL:
            return condition
        # So few passes are luck, unless one clause accounts for them exactly.
        is_exact = len(condition.clauses) == 1 and self._agreement([condition]) == 1
        return condition if is_exact else Condition(())

    def _agreement(self, conditions: list[Condition]) -> float:
        """The share of the cases that fail if they meet one of these, and else pass."""
        meeting = (any(each.holds(o.trial.truth) for each in conditions) for o in self.outcomes)
        return fmean(meets == o.has_failed for meets, o in zip(meeting, self.outcomes, strict=True))

    def _share_failing(self) -> float:
        return fmean(each.has_failed for each in self.outcomes)

    def _note(self, trial: Trial, plan: Plan | None) -> Outcome | None:
        """A case that fails in another way before it comes to this one shows nothing."""
        has_failed = self._prober.kind(trial) == self._kind
        is_reached = self._kind.output in trial.passed and self._kind.breach is Breach.VALUE
        is_clear = is_reached or (trial.miss is None and not trial.refused_at)
        is_clear = is_clear and self._extreme(trial.truth) not in self._blind
        if trial.case.tier not in self._tiers or not (has_failed or is_clear):
            return None
        self.outcomes.append(Outcome(trial, plan, has_failed, self._measured(trial.truth)))
        return self.outcomes[-1]

    def _extreme(self, truth: Truth) -> str:
        if self._kind.breach is not Breach.VALUE or self._kind.output in (*INTERVAL, "w", "a", "b"):
            return ""
        size = abs(true_value(self._kind.output, truth))
        return "0" if size < 1e3 * least_kept(truth) else "1" if size == 1 else ""

    def _measured(self, truth: Truth) -> list[float]:
        if (key := ("traits", self._kind.output)) not in truth.shared:
            truth.shared[key] = [float(trait.of(truth)) for trait in self._traits]
        return list(truth.shared[key])

    def _case(self, plan: Plan) -> Case | None:
        case = case_from(plan, self._target, self._precision)
        is_fair = case and case.tier in self._tiers and case.size <= self._largest
        return case if case and is_fair and self._prober.may_ask(case) else None

    def _ask(self, plan: Plan, case: Case | None = None) -> Outcome | None:
        case = case or self._case(plan)
        trial = case and self._prober.trial(case)
        return self._note(trial, plan) if trial and not trial.answer.declined else None

    def _turned(self, plan: Plan, *knobs: str) -> Plan:
        shares = Draws(next(self._seeds)).uniform(len(knobs)).tolist()
        for name, share in zip(knobs, shares, strict=True):
            knob = plan.search.knobs[name]
            plan = plan.having(
                name, knob.anywhere(share) if isinstance(knob, Sizes) else knob.at(share)
            )
        return plan

    def _shuffled(self, items: Sequence[Any]) -> list[Any]:
        return [items[place] for place in Draws(next(self._seeds)).order(len(items))]

    def _try_neighbours(self, failing: list[Outcome]) -> None:
        """Walks among failing plans, turning one knob at a time."""
        plans = self._shuffled([each.plan for each in failing if each.plan])
        for plan in islice(cycle(plans), self._fresh // 3):
            for name in self._shuffled(list(plan.search.knobs)):
                turned = self._turned(plan, name)
                if turned != plan and (outcome := self._ask(turned)) and outcome.has_failed:
                    plan = turned

    def _bisect(self, condition: Condition, earlier: list[Condition]) -> None:
        """From a few failing plans, each knob that has an order is moved to where failure ends."""
        failing = (
            o for o in self._left(earlier) if o.has_failed and condition.holds(o.trial.truth)
        )
        plans = self._shuffled([each.plan for each in failing if each.plan])
        for plan in plans[: _BISECTED if self._fresh == _FRESH else 1]:
            for name, knob in plan.search.knobs.items():
                if isinstance(knob, Choice):
                    continue
                for end in (
                    min(knob.marks),
                    min(max(knob.marks), self._largest if name == "n" else math.inf),
                ):
                    case = self._case(plan.having(name, end))
                    if case and condition.holds(fresh_truth(case, self._precision)):
                        continue
                    bad, good = plan.settings[name], end
                    for _ in range(_MOST_HALVINGS):
                        if (middle := knob.between(bad, good)) is None:
                            break
                        outcome = self._ask(plan.having(name, middle))
                        bad, good = (
                            (middle, good) if outcome and outcome.has_failed else (bad, middle)
                        )

    def _try_afresh(self, condition: Condition) -> list[Outcome]:
        """Cases that meet the condition, and others of which most miss it by one turn of a knob."""
        plans = [o.plan for o in self.outcomes if o.plan and condition.holds(o.trial.truth)]
        inside: list[tuple[Plan, Case]] = []
        outside: list[tuple[Plan, Case]] = []
        walked: list[tuple[Plan, Case]] = []

        # Few sizes fit a pattern, and it must be tried on others than those that suggested it.
        tries = (
            _TRIES_AT_A_PATTERN if any(c.trait.kind == "pattern" for c in condition.clauses) else 1
        )

        def meets(plan: Plan) -> bool:
            if (case := self._case(plan)) is None:
                return False
            holds = condition.holds(fresh_truth(case, self._precision))
            (walked if holds else outside).append((plan, case))
            return holds

        for plan in islice(cycle(self._shuffled(plans)), 2 * self._fresh):
            walked.clear()
            plan = replace(plan, seed=next(self._seeds))
            knobs = self._shuffled(list(plan.search.knobs))
            if not meets(self._turned(plan, *knobs)):
                for name in knobs:
                    turns = (self._turned(plan, name) for _ in range(tries if name == "n" else 1))
                    plan = next(filter(meets, turns), plan)
            inside += walked[-1:]
            if len(inside) == self._fresh:
                break
        others = [o.plan for o in self.outcomes if o.plan and not condition.holds(o.trial.truth)]
        for plan in self._shuffled(others)[: max(0, self._fresh - len(outside))]:
            meets(replace(plan, seed=next(self._seeds)))
        asked = (self._ask(*each) for each in inside + self._shuffled(outside)[: self._fresh])
        return [outcome for outcome in asked if outcome]
