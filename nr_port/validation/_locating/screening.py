"""Sifts the edits cheaply, and says how good each of those that are left looks.

Every edit is tried on one small failing case, and the few that mend it on some dozens more.
"""

import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

from nr_port.validation._cases.case import Case
from nr_port.validation._cases.suites import cases
from nr_port.validation._locating.editable import lines_used_on_import, names_used, statements
from nr_port.validation._locating.edits import Editor, Rarity
from nr_port.validation._locating.listing import Edit, Line
from nr_port.validation._locating.program import Program
from nr_port.validation._locating.serving import Task
from nr_port.validation._locating.survey import Followed, Survey, spread
from nr_port.validation._subjects.answers import Answer

_SCREENED_FAILING, _SCREENED_PASSING = 24, 16
# Once an edit looks good, the search for others takes at most this share of the time.
_SHARE_FOR_SEARCHING = 0.3
_MOMENT, _QUICK_SECONDS, _SECONDS_FOR_ANY_CASE = 0.005, 0.1, 3.0
_FULL_DIGITS, MOST_QUICK_ROWS = 12, 100


class Candidate(NamedTuple):
    """Of two, the one that sorts first is the likelier."""

    # An edit can pass by steering round the faulty lines.
    lines_lost: int
    # It can also pass by making up for the fault to within the tolerance.
    digits_lost: int
    # Or it can break what no core case tries: this counts the edge cases that passed before.
    edges_lost: int
    rarity: Rarity
    # How many of the passing cases run its line.
    innocence: int
    # How many characters it adds or takes away.
    size: int
    edit: Edit
    skipped: list[Line]

    @property
    def losses(self) -> tuple[int, int, int]:
        return self.lines_lost, self.digits_lost, self.edges_lost

    def is_clumsier_than(self, other: "Candidate") -> bool:
        """As `n + 0 + 1` is than `n + 1`."""
        is_same_line = (self.edit.file, self.edit.line) == (other.edit.file, other.edit.line)
        adds_a_term = self.rarity is Rarity.TERM and len(self.edit.text) > len(other.edit.text)
        return is_same_line and adds_a_term and other.rarity is not Rarity.TERM


@dataclass
class Screen:
    survey: Survey
    # Whether an edit can be proved by importing its file afresh.
    can_import: bool
    tried: int = 0
    # The case that last refuted an edit, which is the likeliest to refute the next.
    _sharpest: list[Followed] = field(default_factory=list)

    def candidates(self) -> list[Candidate]:
        survey, end = self.survey, self.survey.clock.after(_SHARE_FOR_SEARCHING)
        ran = Counter(line for each in survey.passing for line in survey.statements(each.course))
        edits = self._edits(ran)
        found: list[Candidate] = []
        for edit, is_mended in self._first_tries(list(edits)):
            if time.monotonic() > end and any(not each.skipped for each in found):
                break
            if is_mended and (digits_lost := self._screened(edit)) is not None:
                skipped = self._skipped(edit)
                size = abs(len(edit.text) - len(survey.listings[edit.file].lines[edit.line - 1]))
                edges_lost = len(self._edges) - len(self._kept(edit, self._edges))
                losses = len(skipped), digits_lost, edges_lost
                found.append(Candidate(*losses, *edits[edit], size, edit, skipped))
        return sorted(found)

    def _first_tries(self, edits: list[Edit]) -> Iterator[tuple[Edit, bool]]:
        """Whether each mends the failing case that is quickest to try.

        If even that is slow, the fault may be what slows it. So each edit first gets a moment.
        """
        survey = self.survey
        first = min(survey.failing, key=lambda each: (not each.course.answer, each.seconds))
        is_slow = not first.course.answer or first.seconds > _MOMENT
        verdicts: dict[str, bool] = {}
        limits = [_MOMENT] * is_slow + [_seconds_for(first, 1)]
        for seconds in limits:
            tasks = (Task(Program.ask, (e, first.case, survey.precision), seconds) for e in edits)
            unanswered = []
            for edit, answer in zip(edits, survey.bench.results(tasks), strict=True):
                self.tried += bool(answer) or seconds == limits[-1]
                if answer is None:
                    unanswered.append(edit)
                    yield edit, False
                    continue
                key = repr(vars(answer) | {"seconds": 0})  # many edits give the same answer
                if key not in verdicts:
                    verdicts[key] = survey.passes([first.case], [answer])
                yield edit, verdicts[key]
            edits = unanswered

    def _edits(self, ran: Counter[Line]) -> dict[Edit, tuple[Rarity, int]]:
        """One edit can mend every failing case only in a statement that they all run."""
        survey = self.survey
        common = set.intersection(*(survey.statements(each.course) for each in survey.failing))
        found: dict[Edit, tuple[Rarity, int]] = {}
        lines = {file: {k for each, k in common if each == file} for file in survey.listings}
        used = {name for file in lines for name in names_used(survey.listings[file], lines[file])}
        for file, listing in survey.listings.items():
            editor = Editor(listing)
            unprovable = set() if self.can_import else lines_used_on_import(listing, used)
            for statement in statements(listing, lines[file], used):
                if statement.line in unprovable:
                    continue
                survey.clock.check()
                innocence = ran.get((file, statement.line), 0)
                if (file, statement.line) not in common:  # a constant or a default
                    innocence = len(survey.passing)
                for edit, rarity in editor.edits(statement).items():
                    found.setdefault(edit, (rarity, innocence))
        # The digits of long constants are so many that they wait until last.
        return dict(sorted(found.items(), key=lambda item: (item[1][0] is Rarity.DIGIT, item[1])))

    def _answer(self, edit: Edit | None, case: Case, seconds: float) -> Answer | None:
        asked = edit, case, self.survey.precision
        answer: Answer | None = self.survey.bench.result(Program.ask, *asked, seconds=seconds)
        return answer

    def passes(self, edit: Edit, case: Case) -> bool:
        return self.survey.passes([case], [self._answer(edit, case, _SECONDS_FOR_ANY_CASE)])

    @cached_property
    def _edges(self) -> list[Case]:
        """Some small edge cases that the function passes as it stands."""
        survey = self.survey
        if survey.settings.faithful or not survey.passing:
            return []
        suite = cases(survey.report.statistic, precision=survey.precision, suite=1)
        edges = [
            c for c in suite if c.tier == "edge" and c.size <= MOST_QUICK_ROWS and not c.options
        ]
        return self._kept(None, list(filter(survey.settings.admit, edges)))

    def _kept(self, edit: Edit | None, edges: list[Case]) -> list[Case]:
        answers = ((case, self._answer(edit, case, _QUICK_SECONDS)) for case in edges)
        return [case for case, answer in answers if self.survey.passes([case], [answer])]

    def _screened(self, edit: Edit) -> int | None:
        """How many digits its answers lack, on average. It is None if any of them is wrong."""
        survey = self.survey
        failing = spread(_quick(survey.failing), _SCREENED_FAILING)
        passing = spread(_quick(survey.passing), _SCREENED_PASSING)
        # The larger groups come later, since most edits fall at once.
        for group in (self._sharpest, failing[1::6], passing[::4], failing + passing):
            answers = []
            for each in group:
                answer = self._answer(edit, each.case, _seconds_for(each, 20))
                if answer is None or answer.declined:
                    self._sharpest = [each]
                    return None
                answers.append(answer)
            trials = survey.trials([each.case for each in group], answers) if group else []
            if missed := {trial.case.id for trial in trials if trial.miss}:
                self._sharpest = [each for each in group if each.case.id in missed][:1]
                return None
        measures = [] if survey.settings.faithful else [t.measures.values() for t in trials]
        digits = [min(each, _FULL_DIGITS) for found in measures for each in found] or [0]
        return round(_FULL_DIGITS - fmean(digits))

    def _skipped(self, edit: Edit) -> list[Line]:
        """The statements that the failing cases ran, and that no case runs after the edit."""
        survey = self.survey
        failing = _quick(survey.failing)
        lost = {line for each in failing for line in survey.statements(each.course)}
        # It is no loss if the function no longer gives up.
        lost = {(file, k) for file, k in lost if not _gives_up(survey.listings[file].lines[k - 1])}
        for each in failing + _quick(survey.passing):
            if not lost:
                break
            asked = edit, each.case, survey.precision
            if course := survey.bench.result(Program.follow, *asked, seconds=1):
                lost -= survey.statements(course)
        return sorted(lost)


def _seconds_for(followed: Followed, patience: float) -> float:
    """The mended function may rightly take longer than the faulty one did."""
    return patience * (0.02 + 2e-4 * followed.case.size) + 3 * followed.seconds


def _quick(followed: list[Followed]) -> list[Followed]:
    return [each for each in followed if each.seconds < _QUICK_SECONDS] or followed[:1]


def _gives_up(line: str) -> bool:
    return line.lstrip().startswith(("raise", "print(", "warnings.warn("))
