"""Is it faithful? Holds a subject's answers to the book's, bit for bit."""

import math
from collections.abc import Sequence
from typing import Any

from nr_port import fortran
from nr_port._book.inputs import working_type
from nr_port._support.compare import steps_apart
from nr_port._variants.rounding import rounding
from nr_port._variants.shapes import Paired
from nr_port.validation._cases.case import Case, has_an_infinite_argument, is_search
from nr_port.validation._judging.trial import Breach, Miss, Trial, judged_outputs
from nr_port.validation._judging.truths import fresh_truth
from nr_port.validation._settings import Settings
from nr_port.validation._subjects.answers import Answer, in_one_order
from nr_port.validation._subjects.function import ask_function
from nr_port.validation._subjects.ready_made import book_function

_MOST_FIXED_ROWS = 1000
# The port would take minutes over the search, so its compiled twin answers if it was built.
_MOST_SEARCH_ROWS = {"fortran": 1100, "port": 35}


def _reference(case: Case) -> str:
    return "fortran" if is_search(case) and fortran.available() else "port"


def book_answer(case: Case, precision: str) -> Answer:
    return ask_function(book_function(_reference(case), case.target, precision), case, precision)


def has_book_bits(case: Case, precision: str, suite: int) -> bool:
    """Whether the book takes this input, and fixes every bit of the answer."""
    most = _MOST_SEARCH_ROWS[_reference(case)] if is_search(case) else _MOST_FIXED_ROWS
    if case.options or case.size > most or case.group == "history":
        return False
    truth = fresh_truth(case, precision)
    if truth.has_nan or has_an_infinite_argument(case):
        return False
    if suite < 3 and isinstance(truth, Paired) and truth.family == "spearman" and "y" in truth.tied:
        # These suites leave the order of equal keys open, and it shows once d is rounded.
        return truth.squared_rank_gaps * 4 * rounding(truth) <= 1
    return True


def _one_zero(case: Case, outputs: dict[str, Any]) -> dict[str, Any]:
    """−0 and 0 are equal keys, whose order suites 1 and 2 leave open."""
    if case.target != "sort2":
        return outputs
    unsigned = {k: [0.0 if v == 0 else v for v in each or []] for k, each in outputs.items()}
    return in_one_order(case.target, unsigned)


class FaithfulJudge:
    def __init__(
        self, cases: Sequence[Case], answers: Sequence[Answer], precision: str, settings: Settings
    ) -> None:
        self._precision, self._suite, target = precision, settings.suite, cases[0].target
        self.outputs = judged_outputs(target, answers, settings.checked(target))
        trials = map(self.one_more, cases, answers)
        # The book refuses what lies outside its domain, and those have no measure.
        self.trials = [trial for trial in trials if trial.measures]

    def wrong_outputs(self, trial: Trial) -> list[str]:
        return [output for output, ulps in trial.measures.items() if ulps]

    def is_right_otherwise(self, trial: Trial) -> bool:
        return False

    def conventions(self) -> list[str]:
        return []

    def one_more(self, case: Case, answer: Answer) -> Trial:
        trial = Trial(case, answer, fresh_truth(case, self._precision))
        book = book_answer(case, self._precision)
        expected, outputs = book.outputs, answer.outputs
        if self._suite < 3:
            expected, outputs = _one_zero(case, expected), _one_zero(case, outputs)
        for output in self.outputs if not book.error else ():
            got = outputs.get(output)
            if got is None and output in outputs and expected[output] != expected[output]:
                got = math.nan  # null is JSON's only way to say NaN
            breach, ulps = Breach.VALUE, math.inf
            if book.paused and answer.stopped and self._suite > 2:
                ulps = 0  # where Fortran 77 pauses, the other editions stop
            elif got is None:
                breach = Breach.NO_ANSWER
            elif answer.trouble or (answer.paused and not book.paused):
                breach, got = Breach.NO_ANSWER if answer.trouble else Breach.PAUSE, None
            else:
                ulps = steps_apart(got, expected[output], working_type(self._precision))
            trial.measures[output] = ulps
            if ulps and trial.miss is None:
                distance = ulps if breach is Breach.VALUE else None
                trial.miss = Miss(breach, output, expected[output], got, ulps=distance)
        return trial
