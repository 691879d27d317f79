"""Finds when a kind of failure strikes, and tries each condition on fresh cases."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import cycle, islice
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from nr_port.validation._cases.case import Case
from nr_port.validation._cases.plans import Choice, Plan
from nr_port.validation._diagnosis.condition import Clause, Condition, fitted_condition
from nr_port.validation._diagnosis.outcomes import Outcome, Record
from nr_port.validation._diagnosis.probe import Kind, OutOfTimeError, Prober
from nr_port.validation._judging.trial import Trial
from nr_port.validation._judging.truths import fresh_truth

_MOST_CONDITIONS, _MOST_CLAUSES = 3, 4
_ROUNDS, _BISECTED, _MOST_HALVINGS = 5, 3, 24
# Fresh cases on each side of a condition. A crash is slow to recover from.
_FRESH, _FRESH_IF_COSTLY = 24, 6
# With fewer failures than this, their neighbours are tried before any condition is sought.
_FEW = 20
_TRIES_AT_A_PATTERN = 15
# A condition under which a smaller share fails says too little to be reported.
_LEAST_SHARE, _LEAST_SHARE_OF_ANOTHER = 0.25, 0.7
_NEARLY_ALL = 0.97
# A clause is not needed if failure is this likely without it, as a share of its rate with it.
_STILL_OFTEN = 0.7
# Nor is it worth its words if it shuts out only this share of the cases that meet the rest.
_FEW_SHUT_OUT = 0.02
_SHARES = {
    1: "always",
    _NEARLY_ALL: "nearly always",
    0.5: "in most cases",
    0: "no condition was found",
}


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
        self._prober, self._tiers, self._precision = prober, tiers, prober.precision
        self.record = Record(kind, trials, prober, tiers)
        self._meets = self.record.meets
        self._largest = max(trial.case.size for trial in trials if trial.case.group != "large")
        self._without: dict[tuple[Condition, Clause], list[Outcome]] = {}
        is_costly = any(each.trial.answer.lost for each in self.record.outcomes if each.has_failed)
        self._fresh = _FRESH_IF_COSTLY if is_costly else _FRESH

    def findings(self) -> list[Finding]:
        """Each accounts for failures that those before it leave."""
        tested: list[tuple[Condition, list[Outcome]]] = []
        with suppress(OutOfTimeError):
            self._find(tested)
            # Where most cases fail, conditions are worth their words only if they fit closely.
            share, found = self.record.share_failing(), [condition for condition, _ in tested]
            if (
                any(each.clauses for each in found)
                and share > 0.5
                and 1 - self.record.agreement(found) > (1 - share) / 4
            ):
                needed = self._needed_by_all()
                tested = [(needed, self._try_afresh(needed))]
        conditions = [condition for condition, _ in tested]
        return [each for pair in tested if (each := self._finding(*pair, conditions))]

    def _needed_by_all(self) -> Condition:
        """The flag that nearly all failures have, and the fewest passes, if that is under half."""
        values = np.array([each.traits for each in self.record.outcomes]) != 0
        has_failed = np.array([each.has_failed for each in self.record.outcomes])
        passes = {
            trait: values[~has_failed, place].mean()
            for place, trait in enumerate(self.record.traits)
            if trait.kind == "flag" and values[has_failed, place].mean() > 0.95
        }
        best = min(passes, key=passes.__getitem__, default=None)
        return Condition((Clause(best),) if best and passes[best] < 0.5 else ())

    def _find(self, tested: list[tuple[Condition, list[Outcome]]]) -> None:
        """It fills the list as it goes, so that running out of time loses only the last step."""
        for place in range(1 if "edge" in self._tiers else _MOST_CONDITIONS):
            earlier = [condition for condition, _ in tested]
            failing = [each for each in self.record.left(earlier) if each.has_failed]
            few_enough = sum(each.has_failed for each in self.record.outcomes) / 50 if place else 0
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
                self._spare_clause(condition)  # its cases inform the next fit
            if len(tested) == place:
                return
            condition = tested[place][0]
            while spare := self._spare_clause(condition):
                condition = condition.without(spare)
                tested[place] = condition, self._try_afresh(condition)

    def _spare_clause(self, condition: Condition) -> Clause | None:
        """Find one that few cases miss, or that fresh ones miss and fail nearly as often."""

        def share_failing(outcomes: Iterable[Outcome]) -> float:
            return fmean([each.has_failed for each in outcomes] or [1])

        usual = share_failing(o for o in self.record.outcomes if self._meets(o, condition))
        suite = set(self.record.outcomes[: self.record.from_the_suite])
        few = _FEW_SHUT_OUT * sum(self._meets(each, condition) for each in suite)
        for clause in condition.clauses if len(condition.clauses) > 1 else ():
            if (
                few >= 1
                and len(suite.intersection(self.record.lacking_only(clause, condition))) < few
            ):
                return clause
            missing = self._try_without(clause, condition)
            if len(missing) < self._fresh // 6:  # so few that all the cases must decide
                missing = self.record.lacking_only(clause, condition)
            if share_failing(missing) > _STILL_OFTEN * usual:
                return clause
        return None

    def _try_without(self, clause: Clause, condition: Condition) -> list[Outcome]:
        """Walk from failing plans within the other clauses, and ask those that miss this one."""
        if (condition, clause) in self._without:
            return self._without[condition, clause]
        failing = (o for o in self.record.outcomes if o.has_failed and self._meets(o, condition))
        plans = self._shuffled([each.plan for each in failing if each.plan])
        others = condition.without(clause)
        asked: list[Outcome] = []
        for plan in islice(cycle(plans), self._fresh // 2):
            plan, found = self._prober.redrawn(plan), None
            for name in self._shuffled(list(plan.search.knobs)):
                turned = self._prober.turned(plan, name)
                if (case := self._case(turned)) is None:
                    continue
                if others.holds(truth := fresh_truth(case, self._precision)):
                    plan, found = turned, None if condition.holds(truth) else case
                if found:
                    asked += filter(None, [self._ask(plan, found)])
                    break
        self._without[condition, clause] = [each for each in asked if each.is_telling]
        return self._without[condition, clause]

    def _is_worth_bisecting(self, condition: Condition, bisected: Counter[str]) -> bool:
        """Once for each limit, and again for a count's until the cases on both sides are there."""
        worth = False
        for trait, way, limit, _ in (clause for clause in condition.clauses if clause.way):
            place = self.record.places[trait]
            met = {(o.traits[place], o.has_failed) for o in self.record.outcomes}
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
        inside = [each.has_failed for each in fresh if self._meets(each, condition)]
        others = [o for o in fresh if not any(self._meets(o, c) for c in conditions)]
        outside = [each.has_failed for each in others]
        strikes = f"{sum(inside)} of {len(inside)} new cases"
        if len(inside) < self._fresh // 3:
            return None
        if not condition.clauses:
            share = self.record.share_failing()
            words = next(words for least, words in _SHARES.items() if share >= least)
            return Finding(condition, words, strikes)
        least = _LEAST_SHARE if condition == conditions[0] else _LEAST_SHARE_OF_ANOTHER
        if np.mean(inside) < max(least, 1.5 * np.mean(outside or [False])):
            return None
        strikes += f" that meet this condition, and on {sum(outside)} of {len(outside)} others"
        if otherwise := sum(bool(each.trial.miss) and not each.has_failed for each in others):
            strikes += f" (it failed in another way on {otherwise} of those)"
        return Finding(condition, condition.words, strikes)

    def _fitted(self, earlier: list[Condition]) -> Condition:
        left = self.record.left(earlier)
        values, has_failed = (
            np.array([o.traits for o in left]).T,
            np.array([o.has_failed for o in left]),
        )
        # An edge case's condition goes into the verdict, which has room for one clause.
        most = 1 if "edge" in self._tiers else _MOST_CLAUSES
        condition = fitted_condition(self.record.traits, values, has_failed, most)
        if earlier or has_failed.mean() < _NEARLY_ALL:
            return condition
        # So few passes are luck, unless one clause accounts for them exactly.
        is_exact = len(condition.clauses) == 1 and self.record.agreement([condition]) == 1
        return condition if is_exact else Condition(())

    def _case(self, plan: Plan) -> Case | None:
        case = self._prober.case(plan)
        return case if case and case.tier in self._tiers and case.size <= self._largest else None

    def _ask(self, plan: Plan, case: Case | None = None) -> Outcome | None:
        case = case or self._case(plan)
        trial = case and self._prober.trial(case)
        return self.record.note(trial, plan) if trial and not trial.answer.declined else None

    def _shuffled(self, items: Sequence[Any]) -> list[Any]:
        return [items[place] for place in self._prober.draws().order(len(items))]

    def _try_neighbours(self, failing: list[Outcome]) -> None:
        """Walks among failing plans, turning one knob at a time."""
        plans = self._shuffled([each.plan for each in failing if each.plan])
        for plan in islice(cycle(plans), self._fresh // 3):
            for name in self._shuffled(list(plan.search.knobs)):
                turned = self._prober.turned(plan, name)
                if turned != plan and (outcome := self._ask(turned)) and outcome.has_failed:
                    plan = turned

    def _bisect(self, condition: Condition, earlier: list[Condition]) -> None:
        """From a few failing plans, each knob that has an order is moved to where failure ends."""
        failing = (
            o for o in self.record.left(earlier) if o.has_failed and self._meets(o, condition)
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
        plans = [o.plan for o in self.record.outcomes if o.plan and self._meets(o, condition)]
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
            plan = self._prober.redrawn(plan)
            knobs = self._shuffled(list(plan.search.knobs))
            if not meets(self._prober.turned(plan, *knobs)):
                for name in knobs:
                    turns = (
                        self._prober.turned(plan, name) for _ in range(tries if name == "n" else 1)
                    )
                    plan = next(filter(meets, turns), plan)
            inside += walked[-1:]
            if len(inside) == self._fresh:
                break
        others = [o.plan for o in self.record.outcomes if o.plan and not self._meets(o, condition)]
        for plan in self._shuffled(others)[: max(0, self._fresh - len(outside))]:
            meets(self._prober.redrawn(plan))
        asked = (self._ask(*each) for each in inside + self._shuffled(outside)[: self._fresh])
        return [outcome for outcome in asked if outcome]
