"""Follows the function on some failing and some passing cases. Every experiment starts here."""

import time
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field
from itertools import chain, zip_longest
from typing import NamedTuple, TypeVar

from nr_port.validation._cases.case import Case
from nr_port.validation._judging.faithful import FaithfulJudge
from nr_port.validation._judging.right import RightJudge
from nr_port.validation._judging.trial import Trial
from nr_port.validation._locating.bench import Bench
from nr_port.validation._locating.clock import Clock, OutOfTimeError
from nr_port.validation._locating.listing import Line, Listing
from nr_port.validation._locating.program import Course, Program
from nr_port.validation._locating.serving import Task
from nr_port.validation._locating.starting import CannotLocateError
from nr_port.validation._reports.findings import Findings, Verdict, counted_verdicts
from nr_port.validation._settings import Settings
from nr_port.validation._subjects.answers import Answer

_T = TypeVar("_T")
_SMALLEST, _FAILING, _PASSING = 12, 48, 150
_SHARE_OF_THE_TIME = 0.12
# For following the first failing case, any other case, and one on which the function hangs.
_FIRST_SECONDS, _SECONDS, _SECONDS_OF_A_HANG = 5.0, 0.5, 0.05
_SECONDS_TO_PREPARE = 10.0


class Followed(NamedTuple):
    case: Case
    course: Course

    @property
    def seconds(self) -> float:
        return self.course.answer.seconds if self.course.answer else 0


@dataclass
class Survey:
    report: Findings
    settings: Settings
    bench: Bench
    clock: Clock
    # From the smallest case to the largest.
    failing: list[Followed] = field(default_factory=list)
    passing: list[Followed] = field(default_factory=list)
    listings: dict[str, Listing] = field(default_factory=dict)

    def trials(self, cases: Sequence[Case], answers: Sequence[Answer]) -> list[Trial]:
        """A new judge is made each time, since a faulty function's habits are no guide."""
        checked = self.settings.checked(self.report.statistic)
        named = [copy(answer).taken_as(checked) for answer in answers]  # a judge may tidy them
        judge = FaithfulJudge if self.settings.faithful else RightJudge
        return judge(cases, named, self.report.precision or "double", self.settings).trials

    def passes(self, cases: Sequence[Case], answers: Sequence[Answer | None]) -> bool:
        given = [answer for answer in answers if answer and not answer.declined]
        return len(given) == len(cases) and not any(t.miss for t in self.trials(cases, given))

    def statements(self, course: Course) -> set[Line]:
        """The first lines of those that ran, in the files whose source we have."""
        known = (line for line in course.lines if line[0] in self.listings)
        return {(file, self.listings[file].start_of(line)) for file, line in known}

    @property
    def precision(self) -> str:
        return self.report.precision or "double"


def spread(items: Sequence[_T], count: int) -> list[_T]:
    """At most so many, evenly spaced, with the first and the last among them."""
    if len(items) <= count:
        return list(items)
    return [items[k * (len(items) - 1) // (count - 1)] for k in range(count)]


def surveyed(report: Findings, settings: Settings, bench: Bench, clock: Clock) -> Survey:
    survey = Survey(report, settings, bench, clock)
    _follow(survey)
    courses = [each.course for each in survey.failing + survey.passing]
    if not any(course.lines for course in courses):
        raise CannotLocateError(
            "The function runs no Python code of yours, and a library's is never edited, so no "
            "line is named."
        )
    found = bench.result(Program.listings, courses, seconds=_SECONDS_TO_PREPARE) or {}
    survey.listings = {file: listing for file, listing in found.items() if listing}
    if not survey.listings:
        raise CannotLocateError(
            "Python has not kept the function's source, or its file has changed since it was "
            "loaded, so no line is named. Define it in a file, or in a notebook's cell with no %% "
            "at its top."
        )
    first = survey.failing[0]
    seconds = _FIRST_SECONDS if first.course.answer else _SECONDS_OF_A_HANG
    bench.first_tasks = [
        Task(Program.follow, (None, first.case, survey.precision), seconds),
        Task(Program.prepare, (set(survey.listings),), _SECONDS_TO_PREPARE),
    ]
    _check_that_it_repeats(survey)
    return survey


def _follow(survey: Survey) -> None:
    report, end = survey.report, survey.clock.after(_SHARE_OF_THE_TIME)
    verdicts = sorted(counted_verdicts(report), key=lambda verdict: verdict.case.size)
    failing = _sample([v for v in verdicts if v.failure and report.counts(v.failure)], _FAILING)
    passing = _sample([v for v in verdicts if not (v.failure or v.refused_at)], _PASSING)
    was_too_slow, hangs = False, any(failure._is_hang for failure in report.failures)
    for verdict in filter(None, chain(*zip_longest(failing, passing))):
        if time.monotonic() > end and survey.failing:
            break
        # A function that keeps hanging is in the end not even asked.
        case, is_hang = (
            verdict.case,
            hangs and bool(verdict.failure and verdict.failure.got is None),
        )
        seconds = _SECONDS_OF_A_HANG if is_hang else _SECONDS if survey.failing else _FIRST_SECONDS
        course = survey.bench.result(Program.follow, None, case, survey.precision, seconds=seconds)
        if not course or not (course.answer or is_hang):
            was_too_slow |= bool(course)
        elif not verdict.failure:
            survey.passing.append(Followed(case, course))
        elif not survey.passes([case], [course.answer]):
            survey.failing.append(Followed(case, course))
    if not survey.failing and was_too_slow:
        raise OutOfTimeError
    if not survey.failing:
        raise CannotLocateError(
            "No failing case could be followed, since each either passes when it is asked alone "
            "or ends the process. So no line is named."
        )


def _sample(verdicts: list[Verdict], count: int) -> list[Verdict]:
    """The smallest, which are quick to try, and some of every larger size."""
    return verdicts[:_SMALLEST] + spread(verdicts[_SMALLEST:], count - _SMALLEST)


def _check_that_it_repeats(survey: Survey) -> None:
    """The function now runs the source that we read, which must be what was judged."""
    for each in [each for each in survey.failing if each.course.answer][:_SMALLEST]:
        asked = None, each.case, survey.precision
        again = survey.bench.result(Program.follow, *asked, seconds=_FIRST_SECONDS)
        assert each.course.answer is not None
        if (
            again
            and again.answer
            and repr(again.answer.outputs) != repr(each.course.answer.outputs)
        ):
            raise CannotLocateError(
                "The function gave two answers to one case. It may draw random numbers, or its "
                "file may have changed since it was loaded. So no line is named."
            )
        if each.seconds > _SECONDS_OF_A_HANG:
            break
