"""Asks the subject further questions, for as long as diagnosis can afford."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from nr_port._variants.mistakes.mistake import Cause
from nr_port.validation._cases.case import Case
from nr_port.validation._cases.draws import Draws
from nr_port.validation._cases.plans import Plan, Sizes
from nr_port.validation._cases.searches import case_from
from nr_port.validation._cases.suites import plan_of
from nr_port.validation._diagnosis.naming import Namer
from nr_port.validation._judging.faithful import has_book_bits
from nr_port.validation._judging.trial import Breach, Judge, Trial
from nr_port.validation._settings import Settings
from nr_port.validation._subjects.answers import Answer

# Of the subject's own time.
BUDGET_SECONDS = 20.0


class Kind(NamedTuple):
    """Failures of one kind are taken to have one cause."""

    breach: Breach
    output: str
    cause: Cause


class OutOfTimeError(Exception):
    pass


class Prober:
    def __init__(
        self, ask: Callable[[Case], Answer], judge: Judge, settings: Settings, namer: Namer
    ) -> None:
        self._ask, self.judge, self.settings, self.namer = ask, judge, settings, namer
        first = judge.trials[0].truth
        self.target, self.precision = first.target, first.precision
        # By case id, the plans of the cases that probing has added to the report.
        self.found_plans: dict[str, Plan] = {}
        self._seeds = (f"fresh/{number}" for number in count())
        self._spent = 0.0

    def renew(self) -> None:
        """Make sure that half the budget is left, for a question that must not go untried."""
        self._spent = min(self._spent, BUDGET_SECONDS / 2)

    def draws(self) -> Draws:
        return Draws(next(self._seeds))

    def plan_of(self, case: Case) -> Plan | None:
        return self.found_plans.get(case.id) or plan_of(case, self.precision)

    def redrawn(self, plan: Plan) -> Plan:
        return replace(plan, seed=next(self._seeds))

    def turned(self, plan: Plan, *knobs: str) -> Plan:
        """Return the plan with these knobs set at random."""
        for name, share in zip(knobs, self.draws().uniform(len(knobs)).tolist(), strict=True):
            knob = plan.search.knobs[name]
            setting = knob.anywhere(share) if isinstance(knob, Sizes) else knob.at(share)
            plan = plan.having(name, setting)
        return plan

    def case(self, plan: Plan) -> Case | None:
        """Return the plan's case, unless it has none or the subject may not be asked it."""
        case = case_from(plan, self.target, self.precision)
        return case if case and self.may_ask(case) else None

    def kind(self, trial: Trial) -> Kind | None:
        miss = trial.miss
        return Kind(miss.breach, miss.output, self.namer.cause(trial)) if miss else None

    def may_ask(self, case: Case) -> bool:
        settings = self.settings
        if settings.faithful and not has_book_bits(case, self.precision, settings.suite):
            return False
        return settings.admit(case)

    def trial(self, case: Case) -> Trial:
        if self._spent > BUDGET_SECONDS:
            raise OutOfTimeError
        answer = self._ask(case)
        self._spent += answer.seconds
        return self.judge.one_more(case, answer)
