"""Chooses the cases for a subject, and puts them to it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from nr_port._support.text import counted
from nr_port.validation._cases.case import Case, is_search, name_of, rows_of
from nr_port.validation._cases.suites import cases, inference_cases
from nr_port.validation._judging.faithful import has_book_bits
from nr_port.validation._judging.truths import prepared
from nr_port.validation._settings import Settings
from nr_port.validation._subjects.answers import Answer
from nr_port.validation._subjects.pace import Pace
from nr_port.validation._subjects.subject import Subject


@dataclass
class Session:
    # The whole suite, whether asked or not.
    cases: list[Case]
    # By case id, in the order of asking.
    answers: dict[str, Answer] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def precision_shown(subject: Subject, target: str) -> str:
    """Single, if every number in its first answers fits that precision."""
    numbers: list[Any] = []
    for case in cases(target, suite=1)[2:8]:
        for value in subject.ask(case, "double").outputs.values():
            numbers += value if isinstance(value, list) else [value]
    values = np.array(numbers, float)
    with np.errstate(over="ignore"):
        return "single" if np.array_equal(values, np.float32(values), equal_nan=True) else "double"


def ask_all(
    subject: Subject,
    target: str,
    precision: str,
    settings: Settings,
    advance: Callable[[float], None],
) -> Session:
    keywords: Any = {name: getattr(settings, name) for name in ("random", "seed", "suite")}
    session = Session(cases(target, precision=precision, **keywords))
    if settings.suite > 1:
        session.cases += inference_cases(target, precision)
    chosen = _chosen(session, subject, precision, settings)

    chosen.sort(key=_turn)
    if not settings.faithful:
        subject.idle_work = (prepared(case, precision) for case in chosen if is_search(case))
    pace, spared = Pace(subject.patience), []
    for count, case in enumerate(chosen, 1):
        if not pace.admits(case) or pace.excuses(case, answer := subject.ask(case, precision)):
            spared.append(case)
        elif not answer.declined:
            session.answers[case.id] = answer
        advance(count / len(chosen))
    if spared:
        smallest = min(case.size for case in spared)
        session.notes.append(
            f"{counted(len(spared), 'case')} of {smallest:,} rows or more left out, as they would "
            "take it too long. That is no failure."
        )
    _drop_refused_sides(session)
    return session


def _chosen(session: Session, subject: Subject, precision: str, settings: Settings) -> list[Case]:
    asks_inference = subject.takes_python_types and not settings.faithful
    asks_inference = asks_inference and settings.check != "statistic"
    chosen = [
        case
        for case in session.cases
        if (settings.edge or case.tier == "core")
        and (asks_inference or case.group not in ("one-sided", "interval"))
        and (settings.check == "all" or case.group != "interval")
        and not (case.group == "history" and settings.faithful)
        and (subject.takes_python_types or "same_arrays" not in case.options)
    ]
    reasons: dict[str, Callable[[Case], bool]] = {
        f"they have fewer than {settings.min_n} rows": lambda case: rows_of(case) >= settings.min_n,
        "they need Python's types": lambda c: subject.takes_python_types or not c.needs_python,
        "the book's bits are not defined, or too slow to get": (
            lambda case: not settings.faithful or has_book_bits(case, precision)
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
        )
    return chosen


def _turn(case: Case) -> tuple[int, int]:
    """From small to large, so that a slow subject shows itself in time.

    The cases on earlier calls come first, while the subject is fresh, and keep their order.
    """
    if case.group == "history":
        return (2, 0) if name_of(case) == "last" else (0, 0) if case.size < 100 else (1, 1200)
    return 1 if case.tier == "core" else 3, case.size


def _drop_refused_sides(session: Session) -> None:
    """A subject that raises on every side has other words for them, and cannot be asked."""
    sided = [c.id for c in session.cases if "alternative" in c.options and c.id in session.answers]
    is_otherwise_fine = any(answer.outputs for answer in session.answers.values())
    if sided and is_otherwise_fine and all(session.answers[case_id].error for case_id in sided):
        error = session.answers[sided[0]].error
        session.notes.append(
            f"It takes neither 'less' nor 'greater', so no side was checked: {error}"
        )
        for case_id in sided:
            del session.answers[case_id]
