"""Chooses the cases for a subject, and puts them to it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from nr_port._support.text import counted
from nr_port._variants.conventions.functions import parameter_beyond_the_book
from nr_port._variants.targets import FUNCTIONS
from nr_port.validation._cases.case import Case, is_search, name_of, rows_of, sample_names
from nr_port.validation._cases.suites import cases, inference_cases
from nr_port.validation._judging.faithful import has_book_bits
from nr_port.validation._judging.truths import prepared, truth_of
from nr_port.validation._settings import Settings
from nr_port.validation._subjects.answers import Answer
from nr_port.validation._subjects.child import ChildSubject
from nr_port.validation._subjects.compiled.subject import CompiledSubject
from nr_port.validation._subjects.pace import Pace
from nr_port.validation._subjects.subject import Subject

# As a multiple of the parameter at which it stopped.
_SPARED_AFTER_A_STOP = 5


@dataclass
class Session:
    # The whole suite, whether asked or not.
    cases: list[Case]
    # By case id, in the order of asking.
    answers: dict[str, Answer] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def precision_shown(subject: Subject, target: str) -> str:
    """Single, if every number in its first answers fits that precision. Empty if it gives none."""
    numbers: list[Any] = []
    for case in cases(target, suite=1)[2:8]:
        answer = subject.ask(case, "double")
        for value in answer.unnamed or answer.outputs.values():
            numbers += value if isinstance(value, list) else [value]
        if answer.exhausted:
            break
    values = np.array(numbers, float)
    if not np.isfinite(values).any():
        return ""
    with np.errstate(over="ignore"):
        return "single" if np.array_equal(values, np.float32(values), equal_nan=True) else "double"


def ask_all(
    subject: Subject,
    target: str,
    precision: str,
    settings: Settings,
    advance: Callable[[float], None],
) -> Session:
    choices = ("random", "seed", "suite", "min_n", "largest", "p_floor")
    keywords: Any = {name: getattr(settings, name) for name in choices}
    session = Session(cases(target, precision=precision, **keywords))
    if settings.suite > 1:
        session.cases += inference_cases(target, precision)
    chosen = _chosen(session, subject, precision, settings)

    chosen.sort(key=_turn)
    if isinstance(subject, CompiledSubject):
        subject.borrow_for(settings.faithful)
    if not settings.faithful:
        subject.idle_work = (prepared(case, precision) for case in chosen if is_search(case))
    pace, spared, stops = Pace(subject.patience), [], _Stops(precision, settings.suite)
    checked, hangs = settings.checked(target), 0
    for count, case in enumerate(chosen, 1):
        if hangs >= settings.most_hangs:
            left = counted(len(chosen) - count + 1, "case")
            session.notes.append(f"{left} left out, because the code had already hung on {hangs}.")
            break
        if stops.spares(case):
            continue
        if not pace.admits(case) or pace.excuses(case, answer := subject.ask(case, precision)):
            spared.append(case)
        elif not answer.declined:
            session.answers[case.id] = answer.taken_as(checked)
            hangs += answer.exhausted
            stops.note(case, answer)
        advance(count / len(chosen))
    if isinstance(subject, ChildSubject):
        subject.check_it_answered()
    if spared:
        smallest = min(case.size for case in spared)
        sizes = f" of {smallest:,} rows or more" if sample_names(target) else ""
        session.notes.append(
            f"{counted(len(spared), 'case')}{sizes} left out, because the code would take too "
            "long. They do not count as failures."
        )
    if stops.spared:
        session.notes.append(
            f"{counted(stops.spared, 'case')} left out, because the code had stopped at "
            "slightly smaller arguments."
        )
    _drop_refused_sides(session)
    if not any("low" in answer.outputs for answer in session.answers.values()):
        for case in (case for case in chosen if case.group == "interval"):
            session.answers.pop(case.id, None)  # with no interval to judge, even a crash would pass
    if target == "cntab1":
        _drop_refused_margins(session)
    return session


class _Stops:
    """A process is slow to start again, so a fair stop spares it the cases just beyond."""

    def __init__(self, precision: str, suite: int) -> None:
        self._precision, self._is_fair = precision, suite > 2
        self._stopped_at, self.spared = 0.0, 0

    def _beyond(self, case: Case) -> float:
        found = parameter_beyond_the_book(truth_of(case, self._precision))
        return found[1] if found else 0

    def note(self, case: Case, answer: Answer) -> None:
        if self._is_fair and answer.stopped and answer.lost:
            self._stopped_at = self._beyond(case)

    def spares(self, case: Case) -> bool:
        at = self._stopped_at
        is_near = (
            at > 0 and is_search(case) and at <= self._beyond(case) < _SPARED_AFTER_A_STOP * at
        )
        self.spared += is_near
        return is_near


def _chosen(session: Session, subject: Subject, precision: str, settings: Settings) -> list[Case]:
    asks_inference = subject.takes_python_types and not settings.faithful
    checked = settings.checked(session.cases[0].target)
    asks_inference = asks_inference and checked != ["statistic"]
    chosen = [
        case
        for case in session.cases
        if (settings.edge or case.tier == "core")
        and (asks_inference or case.group not in ("one-sided", "interval"))
        and not (checked and case.group == "interval")
        and not (case.group == "history" and settings.faithful)
        and (subject.takes_python_types or "same_arrays" not in case.options)
    ]
    reasons: dict[str, Callable[[Case], bool]] = {
        f"they have fewer than {settings.min_n} rows": lambda case: rows_of(case) >= settings.min_n,
        f"they go beyond the stated limit of {settings.largest or 0:g}": settings.admit,
        "they can be given only to a Python function": (
            lambda case: subject.takes_python_types or not case.needs_python
        ),
        "the book's answer to them is not defined, or is too slow to compute": (
            lambda case: not settings.faithful or has_book_bits(case, precision, settings.suite)
        ),
    }
    for reason, is_kept in reasons.items():
        kept = list(filter(is_kept, chosen))
        if len(kept) < len(chosen):
            session.notes.append(f"{counted(len(chosen) - len(kept), 'case')} left out: {reason}.")
        chosen = kept
    if not any(case.tier == "core" for case in chosen):
        raise ValueError(
            f"no core case has {settings.min_n:,} rows, so min_n leaves nothing to judge"
            if settings.largest is None
            else f"largest={settings.largest:g} leaves nothing to judge"
        )
    return chosen


def _turn(case: Case) -> tuple[int, float]:
    """From small to large, so that a slow subject shows itself in time.

    The cases on earlier calls come first, while the subject is fresh, and keep their order.
    """
    if case.group == "history":
        return (2, 0) if name_of(case) == "last" else (0, 0) if case.size < 100 else (1, 1200)
    size: float = case.size
    if case.target in FUNCTIONS and is_search(case):  # by its parameters, after the fixed cases
        size += max(list(case.arguments.values())[:-1], default=0)
    return 1 if case.tier == "core" else 3, size


def _drop_refused_sides(session: Session) -> None:
    """A subject that raises on every side has other words for them, and cannot be asked."""
    sided = [c.id for c in session.cases if "alternative" in c.options and c.id in session.answers]
    is_otherwise_fine = any(answer.outputs for answer in session.answers.values())
    if sided and is_otherwise_fine and all(session.answers[case_id].error for case_id in sided):
        error = session.answers[sided[0]].error
        session.notes.append(
            "No one-sided p-value was checked, because the function refuses both "
            f"alternative='less' and 'greater': {error}"
        )
        for case_id in sided:
            del session.answers[case_id]


def _drop_refused_margins(session: Session) -> None:
    """cntab1 skips an empty row or column. A plain chi-square test, without V, need not."""
    answers = session.answers
    given = {name for answer in answers.values() for name in answer.outputs}
    if not given or "cramrv" in given:
        return

    def is_refused(case: Case) -> bool:
        table, answer = np.array(case.arguments["table"]), answers[case.id]
        has_no_number = bool(answer.error) or any(
            v is None or v != v for v in answer.outputs.values()
        )
        return has_no_number and not (table.any(axis=0).all() and table.any(axis=1).all())

    if refused := [case for case in session.cases if case.id in answers and is_refused(case)]:
        session.notes.append(
            f"{counted(len(refused), 'table')} with an empty row or column left out: the code "
            "gives no answer for them, which is allowed because the usual chi-square is 0/0."
        )
    for case in refused:
        del answers[case.id]
