"""Validates an edited function from the start, in a process that no other edit has run in."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from nr_port._variants.targets import INTERVAL, STATISTICS
from nr_port.validation._asking import ask_all, precision_shown
from nr_port.validation._cases.case import Case
from nr_port.validation._diagnosis.naming import Namer
from nr_port.validation._diagnosis.probe import Prober
from nr_port.validation._diagnosis.refusals import least_refusal
from nr_port.validation._judging.faithful import FaithfulJudge
from nr_port.validation._judging.right import RightJudge
from nr_port.validation._judging.trial import Judge
from nr_port.validation._locating.bench import Bench
from nr_port.validation._locating.listing import Edit
from nr_port.validation._locating.program import Program
from nr_port.validation._locating.starting import CannotLocateError, Held, Imported
from nr_port.validation._locating.survey import Survey
from nr_port.validation._reports.findings import Verdict, counted_verdicts
from nr_port.validation._subjects.answers import Answer
from nr_port.validation._subjects.subject import ANY_ARITY

_SECONDS_FOR_A_CASE = 10.0


class Proof(NamedTuple):
    # How many cases passed, if all did, and otherwise 0.
    passed: int
    # Some of those that did not.
    failing: list[Case]


class _NoAnswerError(Exception):
    def __init__(self, case: Case) -> None:
        self.case = case


class _Edited:
    """A subject, as far as asking needs."""

    name, takes_python_types, patience, arity = "", True, _SECONDS_FOR_A_CASE, ANY_ARITY

    def __init__(self, survey: Survey, origin: Imported | Held, edit: Edit) -> None:
        self.notes: list[str] = []
        self.idle_work: Iterator[object] = iter(())
        if isinstance(origin, Imported):
            self._bench, self._edit = Bench(partial(origin.start, edit), survey.clock), None
        else:
            self._bench, self._edit = Bench(origin.start, survey.clock), edit
            self._bench.first_tasks = survey.bench.first_tasks

    def ask(self, case: Case, precision: str) -> Answer:
        answer: Answer | None = self._bench.result(
            Program.ask, self._edit, case, precision, seconds=_SECONDS_FOR_A_CASE
        )
        if answer is None and case.tier == "core":
            raise _NoAnswerError(case)
        return answer or Answer(trouble="no answer")

    def close(self) -> None:
        self._bench.close()


def prove(survey: Survey, origin: Imported | Held, edit: Edit, known: set[str]) -> Proof:
    """`known` has the ids of the cases whose failures do not count."""
    report = survey.report
    before = [each for each in counted_verdicts(report) if each.case.id not in known]
    try:
        with closing(_Edited(survey, origin, edit)) as subject:
            precision, judge = _validated(subject, survey, [each.case for each in before])
    except _NoAnswerError as error:
        return Proof(0, [error.case])
    except CannotLocateError:  # with the edit, the file does not load
        return Proof(0, [])
    trials = {trial.case.id: trial for trial in judge.trials if trial.case.id not in known}
    if failing := [trial.case for trial in trials.values() if trial.miss]:
        return Proof(0, sorted(failing, key=lambda case: case.size))

    # It must not pass by answering less, or by having its answers held to less.
    is_whole = precision != report.precision or all(each.case.id in trials for each in before)
    answered = (trials.get(each.case.id) for each in before if _was_answered(each))
    refuses_more = any(trial and trial.refused_at for trial in answered)
    gives_less = set(report.outputs) - {"input", *INTERVAL} - set(judge.outputs)
    is_coarser = (report.precision, precision) == ("double", "single")
    is_sound = is_whole and not (refuses_more or gives_less or is_coarser)
    return Proof(len(trials) if is_sound else 0, [])


def _validated(subject: _Edited, survey: Survey, earlier: list[Case]) -> tuple[str, Judge]:
    """As a run of `validate` would, but with no diagnosis. It also returns the precision."""
    target = survey.report.statistic
    settings = replace(survey.settings, edge=survey.settings.strict)
    precision = settings.precision or "double"
    # The edit may change the precision that the answers seem to have.
    if not settings.precision and (settings.faithful or target not in STATISTICS):
        precision = precision_shown(subject, target) or precision
    session = ask_all(subject, target, precision, settings, lambda _: None)
    asked = [case for case in session.cases if case.id in session.answers]
    judge: Judge = (FaithfulJudge if settings.faithful else RightJudge)(
        asked, [session.answers[case.id] for case in asked], precision, settings
    )

    def ask(case: Case) -> Answer:
        return subject.ask(case, precision).taken_as(settings.checked(target))

    # From suite 4 on, a search for refusals can find a failing case that no suite lists.
    if settings.suite > 3 and not any(trial.miss for trial in judge.trials):
        listed = {case.id for case in session.cases}
        unlisted = [c for c in earlier if c.id not in listed and precision == survey.precision]
        judge.trials += [judge.one_more(case, ask(case)) for case in unlisted]
        refusal = least_refusal(judge.trials, Prober(ask, judge, settings, Namer(judge, False)))
        judge.trials += [refusal] if refusal and refusal.miss else []
    return precision, judge


def _was_answered(verdict: Verdict) -> bool:
    return not (verdict.failure or verdict.refused_at)
