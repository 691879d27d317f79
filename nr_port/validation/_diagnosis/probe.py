"""Asks the subject further questions, for as long as diagnosis can afford."""

from collections.abc import Callable
from typing import NamedTuple

from nr_port._variants.mistakes.mistake import Cause
from nr_port.validation._cases.case import Case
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
        self._ask, self._judge, self.settings = ask, judge, settings
        self._namer = namer
        self._spent = 0.0

    def kind(self, trial: Trial) -> Kind | None:
        miss = trial.miss
        return Kind(miss.breach, miss.output, self._namer.cause(trial)) if miss else None

    def may_ask(self, case: Case) -> bool:
        settings = self.settings
        if settings.faithful and not has_book_bits(
            case, self._judge.trials[0].truth.precision, settings.suite
        ):
            return False
        return settings.admit(case)

    def trial(self, case: Case) -> Trial:
        if self._spent > BUDGET_SECONDS:
            raise OutOfTimeError
        answer = self._ask(case)
        self._spent += answer.seconds
        return self._judge.one_more(case, answer)
