"""Which cases show one kind of failure, and which show that it is absent."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from nr_port._variants.conventions.catalogue import rules_for
from nr_port._variants.mistakes.mistake import Footprint
from nr_port._variants.rounding import least_kept
from nr_port._variants.targets import INTERVAL
from nr_port._variants.truth import Truth
from nr_port.validation._cases.plans import Plan
from nr_port.validation._diagnosis import causes
from nr_port.validation._diagnosis.condition import Clause, Condition
from nr_port.validation._diagnosis.probe import Kind, Prober
from nr_port.validation._diagnosis.traits import traits_of, true_value
from nr_port.validation._judging.trial import Breach, Trial


@dataclass(eq=False)
class Outcome:
    trial: Trial
    plan: Plan | None
    has_failed: bool
    traits: list[float]
    # A lucky pass is counted, but shapes no condition.
    is_telling: bool = True


class Record:
    def __init__(
        self, kind: Kind, trials: Sequence[Trial], prober: Prober, tiers: Sequence[str]
    ) -> None:
        """`trials` are all those of the suite. Only cases of these tiers are noted."""
        self._kind, self._prober, self._tiers = kind, prober, tiers
        self.traits = traits_of(prober.target, kind.output, tuple(trials[0].truth.arguments))
        self.places = {trait: place for place, trait in enumerate(self.traits)}
        self.outcomes: list[Outcome] = []
        # Most faults cannot show where the right answer is 0 or 1, which then says nothing of them.
        failing = [trial for trial in trials if prober.kind(trial) == kind]
        self._blind = {"0", "1"} - {self._extreme(trial.truth) for trial in failing}
        digits = [t.measures[kind.output] for t in failing if kind.output in t.measures]
        is_wrong = digits and kind.breach is Breach.VALUE and not prober.settings.faithful
        self._wrong_answers = [trial.got(kind.output) for trial in failing]
        self._conventions = {trial.miss.convention for trial in failing if trial.miss}
        self._digits_of_a_failure = max(digits) if is_wrong else 0
        for trial in trials:
            plan = prober.plan_of(trial.case)
            # The fixed edge cases lie outside what fresh cases can reach.
            if plan or (trial.case.tier == "core" and not trial.case.options):
                self.note(trial, plan)
        self.from_the_suite = len(self.outcomes)

    @property
    def fresh_failures(self) -> list[Trial]:
        return [each.trial for each in self.outcomes[self.from_the_suite :] if each.has_failed]

    def footprints(self) -> list[Footprint]:
        """Every outcome, fresh ones included, if the output is a number with a right value."""
        output, prints = self._kind.output, []
        rules = rules_for(self._prober.target)
        for each in self.outcomes if output in rules else ():
            trial, right = each.trial, rules[output].usual(each.trial.truth)
            got = trial.miss.got if trial.miss and each.has_failed else trial.got(output)
            if right and right.low == right.low:
                prints.append(Footprint(trial.truth, each.has_failed, right, got))
        return prints

    def note(self, trial: Trial, plan: Plan | None) -> Outcome | None:
        """A case that fails in another way before it comes to this one shows nothing."""
        kind = self._prober.kind(trial)
        has_failed = kind == self._kind
        is_reached = self._kind.output in trial.passed and self._kind.breach is Breach.VALUE
        is_clear = is_reached or (trial.miss is None and not trial.refused_at)
        is_clear = is_clear and self._extreme(trial.truth) not in self._blind
        # A wrong answer that a named mistake does not give shows where that mistake ends.
        is_clear |= kind == self._kind._replace(cause=causes.UNKNOWN)
        if trial.case.tier not in self._tiers or not (has_failed or is_clear):
            return None
        if self._kind.output in trial.passed and self._is_lucky(trial):
            return Outcome(trial, plan, False, self._measured(trial.truth), is_telling=False)
        self.outcomes.append(Outcome(trial, plan, has_failed, self._measured(trial.truth)))
        return self.outcomes[-1]

    def meets(self, outcome: Outcome, condition: Condition) -> bool:
        """As `condition.holds`, but from the traits that are already measured."""
        values = outcome.traits
        return all(c.is_true_of(values[self.places[c.trait]]) for c in condition.clauses)

    def lacking_only(self, clause: Clause, condition: Condition) -> list[Outcome]:
        others = condition.without(clause)
        return [o for o in self.outcomes if self.meets(o, others) and not self.meets(o, condition)]

    def left(self, earlier: list[Condition]) -> list[Outcome]:
        return [o for o in self.outcomes if not any(self.meets(o, c) for c in earlier)]

    def agreement(self, conditions: list[Condition]) -> float:
        """The share of the cases that fail if they meet one of these, and else pass."""
        meeting = (any(self.meets(o, each) for each in conditions) for o in self.outcomes)
        return fmean(meets == o.has_failed for meets, o in zip(meeting, self.outcomes, strict=True))

    def share_failing(self) -> float:
        return fmean(each.has_failed for each in self.outcomes)

    def _is_lucky(self, trial: Trial) -> bool:
        """Whether a pass is as far off as a failure, or is its answer under another convention."""
        output = self._kind.output
        is_otherwise = trial.passed[output] not in self._conventions
        if is_otherwise and trial.got(output) in self._wrong_answers:
            return True
        return trial.measures.get(output, math.inf) < self._digits_of_a_failure

    def _extreme(self, truth: Truth) -> str:
        if self._kind.breach is not Breach.VALUE or self._kind.output in (*INTERVAL, "w", "a", "b"):
            return ""
        size = abs(true_value(self._kind.output, truth))
        return "0" if size < 1e3 * least_kept(truth) else "1" if size == 1 else ""

    def _measured(self, truth: Truth) -> list[float]:
        if (key := ("traits", self._kind.output)) not in truth.shared:
            truth.shared[key] = [float(trait.of(truth)) for trait in self.traits]
        return list(truth.shared[key])
