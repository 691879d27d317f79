"""Puts a subject through the cases for one target."""

import math
import os
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from nr_port._book.inputs import working_type
from nr_port._support.text import counted
from nr_port._support.types import Precision
from nr_port.validation._bits import BitJudge, has_book_bits
from nr_port.validation._case import STATISTICS, Case, check_target
from nr_port.validation._cases import cases
from nr_port.validation._judge import Judge
from nr_port.validation._known import mark_known, read_known
from nr_port.validation._report import Failure, Report
from nr_port.validation._shrink import is_pasted, reproducer, shrunk
from nr_port.validation._subjects.answers import Answer, ask_function
from nr_port.validation._subjects.subject import Subject

_KINDS_SHRUNK, _TRIES, _TRIES_AFTER_TROUBLE = 4, 150, 10
_PATIENCE_SECONDS = 10


@dataclass
class Settings:
    precision: str | None = None
    faithful: bool = False
    strict: bool = False
    edge: bool = True
    random: int = 0
    seed: int = 0
    known: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.precision is not None:
            working_type(self.precision)
        if self.strict and not self.edge:
            raise ValueError("strict needs the edge cases")


class _InProcess:
    """Nothing can stop a function here, so it is spared a case that it would take ages over."""

    takes_python_types = True

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        self.name = getattr(function, "__name__", repr(function))
        self.notes: list[str] = []
        self.timings: list[tuple[int, float]] = []

    def ask(self, case: Case, precision: str) -> Answer:
        if case.group != "large":
            return ask_function(self.function, case, precision)
        if self._forecast(case.size) > _PATIENCE_SECONDS:
            return Answer(trouble=f"not run, as it would take over {_PATIENCE_SECONDS} s")
        start = time.process_time()
        answer = ask_function(self.function, case, precision)
        self.timings.append((case.size, time.process_time() - start + 1e-6))
        return answer

    def close(self) -> None:
        pass

    def _forecast(self, size: int) -> float:
        if not self.timings or size <= self.timings[-1][0]:
            return 0
        (first, first_time), (last, last_time) = self.timings[0], self.timings[-1]
        power = math.log(last_time / first_time, last / first) if last > first else 2
        return float(last_time * (size / last) ** min(max(power, 1), 2))


def validate(
    function: Callable[..., Any],
    statistic: str,
    *,
    precision: Precision | None = None,
    faithful: bool = False,
    strict: bool = False,
    edge: bool = True,
    random: int = 0,
    seed: int = 0,
    known_failures: str | os.PathLike[str] | None = None,
) -> Report:
    """Judge a function as "pearson", "spearman", "kendall", "ks2d" or one of the book's routines.

    For a statistic it takes arrays x and y, or two (n, 2) arrays, and returns a number, a
    (statistic, pvalue) pair or a result like SciPy's. For a routine it has the port's signature.

    The question is whether it is right or, with `faithful`, whether it has the book's bits.
    Edge cases count only with `strict`, and `edge=False` leaves them out. `precision` is double
    for a statistic, and is otherwise told from the answers. `random` adds generated cases.

    >>> import numpy as np
    >>> validate(lambda x, y: np.corrcoef(x, y)[0, 1], "pearson", edge=False).ok
    True
    """
    if not callable(function):
        raise ValueError(f"function must be callable, not {type(function).__name__}")
    known = read_known(known_failures, faithful) if known_failures is not None else {}
    settings = Settings(precision, faithful, strict, edge, random, seed, known)
    return run(_InProcess(function), statistic, settings, lambda _: None)


def assert_valid(function: Callable[..., Any], statistic: str, **keywords: Any) -> Report:
    """`validate` for a test suite: a failure is an AssertionError that carries the summary."""
    __tracebackhide__ = True  # pytest then shows the caller's line
    report = validate(function, statistic, **keywords)
    if not report.ok:
        raise AssertionError(f"\n{report}")
    return report


def run(
    subject: Subject, target: str, settings: Settings, advance: Callable[[float], None]
) -> Report:
    check_target(target)
    notes = list(subject.notes)
    precision = settings.precision or "double"
    if settings.precision is None and (settings.faithful or target not in STATISTICS):
        precision = _precision_shown(subject, target)
        notes.append(f"Judged in {precision} precision, which its answers fit.")

    everything = cases(target, precision=precision, random=settings.random, seed=settings.seed)
    wanted = [case for case in everything if settings.edge or case.tier == "core"]
    chosen = [
        case
        for case in wanted
        if (subject.takes_python_types or not case.needs_python)
        and (not settings.faithful or has_book_bits(case, precision))
    ]
    answers = []
    for case in chosen:
        answers.append(subject.ask(case, precision))
        advance(len(answers) / len(chosen))

    judge = (BitJudge if settings.faithful else Judge)(chosen, answers, precision)
    if left_out := len(wanted) - len(judge.verdicts):
        reason = (
            "the book's bits are not defined, or too slow to get"
            if settings.faithful
            else "they need Python's types"
        )
        notes.append(f"{counted(left_out, 'case')} left out: {reason}.")
    if target in STATISTICS and not any("pvalue" in answer.outputs for answer in answers):
        notes.append("It gives no p-value, so none was checked.")
    report = Report(
        subject.name, target, precision, settings.faithful, settings.strict, judge.verdicts,
        judge.conventions(), notes,
    )  # fmt: skip
    not_run = {case.id for case in everything} - {verdict.case.id for verdict in judge.verdicts}
    mark_known(report, settings.known, not_run)
    _add_reproducers(report, lambda case: judge.one_more(case, subject.ask(case, precision)))
    return report


def _precision_shown(subject: Subject, target: str) -> str:
    """Single, if every number in its first answers fits that precision."""
    numbers: list[Any] = []
    for case in cases(target)[2:8]:
        for value in subject.ask(case, "double").outputs.values():
            numbers += value if isinstance(value, list) else [value]
    values = np.array(numbers, float)
    with np.errstate(over="ignore"):
        return "single" if np.array_equal(values, np.float32(values), equal_nan=True) else "double"


def _add_reproducers(report: Report, retry: Callable[[Case], Failure | None]) -> None:
    seen: set[str] = set()
    for failure in report.all_failures:
        smallest = failure
        is_slow = failure.case.group == "large" or "within" in failure.diagnosis
        is_new = failure.diagnosis not in seen and len(seen) < _KINDS_SHRUNK
        if report.counts(failure) and is_new and not is_slow:
            seen.add(failure.diagnosis)
            is_cheap = failure.got is not None or failure.diagnosis.startswith("it raised")
            smallest = shrunk(failure, retry, _TRIES if is_cheap else _TRIES_AFTER_TROUBLE)
        failure.reproducer = reproducer(
            smallest if is_pasted(smallest.case) else failure, report.precision
        )
