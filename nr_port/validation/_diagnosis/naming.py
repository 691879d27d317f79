"""Puts what went wrong in a trial into words, naming a known mistake where the answers show one."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nr_port._variants.conventions.catalogue import rules_of
from nr_port._variants.mistakes.catalogue import mistakes_for
from nr_port._variants.mistakes.mistake import (
    Cause,
    Evidence,
    Form,
    Mistake,
)
from nr_port._variants.mistakes.relations import FEWEST, constants, relations
from nr_port._variants.shapes import Paired
from nr_port._variants.truth import Truth
from nr_port.validation._cases.case import has_an_infinite_argument, is_search
from nr_port.validation._cases.search import PERIOD
from nr_port.validation._diagnosis import causes
from nr_port.validation._diagnosis.editions import EditionFaults
from nr_port.validation._diagnosis.failure import is_finite, is_p
from nr_port.validation._judging.right import RightJudge
from nr_port.validation._judging.trial import Breach, Judge, Trial
from nr_port.validation._subjects.answers import Answer

_NUMBER = re.compile(r"(?<![\w.])-?\d[\d.]*(?:e[-+]?\d+)?")
# Of the search's right answers and of its wrong ones, a mistake is tested on about this many.
_SAMPLE = 60
_MANY = 8


class _Shown(NamedTuple):
    """A mistake that a subject's answers show, in one of its forms."""

    mistake: Mistake
    form: Form
    is_throughout: bool


class Namer:
    def __init__(self, judge: Judge, mixes_precisions: bool = False) -> None:
        self._judge = judge
        self._editions = EditionFaults(judge.trials, mixes_precisions)
        self._messages = defaultdict(set)
        for answer in (trial.answer for trial in judge.trials if trial.answer.error):
            message = causes.raised(answer.error).name
            self._messages[_NUMBER.sub("…", message)].add(message)
        self._found: dict[tuple[str, bool], list[_Shown]] = {}
        self._withdrawn: set[tuple[Cause, str, str]] = set()
        # By the id of a trial, which is kept so that no other can take that id.
        self._causes: dict[int, tuple[Trial, Cause]] = {}

    def withdraw(self, cause: Cause, output: str, tier: str) -> None:
        """Name this mistake no more on such cases, since fresh ones have refuted it."""
        self._withdrawn.add((cause, output, tier))
        self._causes = {k: each for k, each in self._causes.items() if each[1] != cause}

    def cause(self, trial: Trial) -> Cause:
        if id(trial) not in self._causes:
            self._causes[id(trial)] = trial, self._cause(trial)
        return self._causes[id(trial)][1]

    def _cause(self, trial: Trial) -> Cause:
        miss = trial.miss
        assert miss is not None
        if of_an_edition := self._editions.cause(trial):
            return of_an_edition
        is_faithful = not isinstance(self._judge, RightJudge)
        if miss.breach is Breach.NO_ANSWER:
            return self._without_numbers(_of_no_answer(trial.answer, miss.output))
        if miss.breach is Breach.PAUSE:
            return causes.PAUSED_UNLIKE_THE_BOOK if is_faithful else causes.PAUSED
        if miss.breach in causes.OF_BREACH:
            return causes.OF_BREACH[miss.breach]
        if is_faithful:
            return causes.OTHER_BITS
        if isinstance(miss.expected, list) or has_an_infinite_argument(trial.case):
            return causes.UNKNOWN
        with np.errstate(all="ignore"):
            evidence = self._evidence(trial, miss.output)
            shown = [
                each
                for each in self._shown_by_all(trial, miss.output)
                if (each.mistake, miss.output, trial.case.tier) not in self._withdrawn
            ]
            if mistake := _first_to_fit(shown, evidence):
                return mistake
        if miss.expected != miss.expected:
            return causes.NOT_UNDEFINED
        if trial.truth.has_nan:
            return causes.NAN_KEPT
        if is_p(miss.output) and miss.got == miss.got and not 0 <= miss.got <= 1:
            return causes.OUT_OF_RANGE
        return causes.UNKNOWN

    def _without_numbers(self, cause: Cause) -> Cause:
        """Messages that differ only in the numbers that they quote are of one kind."""
        plain = _NUMBER.sub("…", cause.name)
        return Cause(plain, cause.remedy) if len(self._messages[plain]) > 2 else cause

    def _evidence(self, trial: Trial, output: str) -> Evidence[Truth]:
        assert isinstance(self._judge, RightJudge)
        is_core, allowed = trial.case.tier == "core", self._judge.right_answers
        convention = trial.passed.get(output)
        return Evidence(trial.truth, output, trial.answer.outputs, convention, is_core, allowed)

    def _shown_by_all(self, like: Trial, output: str) -> list[_Shown]:
        """The mistakes that such answers show."""
        key = output, _is_one_sided(like)
        if key not in self._found:
            trials = [
                trial
                for trial in self._judge.trials
                if _is_one_sided(trial) == key[1] and not has_an_infinite_argument(trial.case)
            ]
            right = _sampled([trial for trial in trials if output in trial.passed])
            wrong = _sampled([trial for trial in trials if _has_wrong(trial, output)])
            rights, wrongs = ([self._evidence(t, output) for t in ts] for ts in (right, wrong))
            mistakes = mistakes_for(like.truth, output)
            shown = _shown(mistakes, rights, wrongs)
            if shown:
                # With those answers explained, a second mistake may explain the rest.
                rest = [e for e in wrongs if _first_to_fit(shown, e) is None]
                shown += [
                    each._replace(is_throughout=False) for each in _shown(mistakes, rights, rest)
                ]
            rest = [e for e in wrongs if e.is_ordinary and _first_to_fit(shown, e) is None]
            values = {
                repr(t.got(output)) for t in trials if t.case.tier == "core" and t.answer.outputs
            }
            related = _related(rest, [e for e in rights if e.is_ordinary], len(values) == 1)
            self._found[key] = shown + related
        return self._found[key]


def _of_no_answer(answer: Answer, output: str) -> Cause:
    if answer.trouble:
        return Cause(answer.trouble, answer.mishap.value)
    return causes.raised(answer.error) if answer.error else causes.no_number_for(output)


def _first_to_fit(shown: list[_Shown], evidence: Evidence[Truth]) -> Mistake | None:
    is_defined = not isinstance(evidence.truth, Paired) or evidence.truth.correlation is not None
    for mistake, form, is_throughout in shown:
        if (fits := form.fits(evidence)) or (fits is None and is_throughout and is_defined):
            return mistake
    return None


def _shown(
    mistakes: list[Mistake], right: list[Evidence[Truth]], wrong: list[Evidence[Truth]]
) -> list[_Shown]:
    shares = [
        (mistake, form, _share(form, right, wrong))
        for mistake in mistakes
        for form in mistake.forms
    ]
    shares.sort(key=lambda entry: -entry[2])
    return [_Shown(mistake, form, share == 1) for mistake, form, share in shares if share]


def _related(
    wrong: list[Evidence[Truth]], right: list[Evidence[Truth]], is_constant: bool
) -> list[_Shown]:
    """The first general relation that gives most of the wrong answers, wherever they lie."""
    mistakes = relations(wrong, right, is_constant) if len(wrong) >= FEWEST else ()
    for mistake, form in ((each, form) for each in mistakes for form in each.forms):
        hits = misses = 0
        for evidence in wrong:
            fits = form.fits(evidence)
            hits, misses = hits + (fits is True), misses + (fits is False)
            if misses > 8 + hits:
                break
        if hits >= max(FEWEST, 3 * misses):
            return [_Shown(mistake, form, True)]
    # A constant that gives the digits of many varied answers is no accident, even if it is not all.
    for mistake in constants(wrong) if len(wrong) >= _MANY else ():
        (form,) = mistake.forms
        given = {each.got for each in wrong if form.fits(each)}
        if len(given) >= max(_MANY, len(wrong) / 10):
            return [_Shown(mistake, form, False)]
    return []


def _share(form: Form, right: list[Evidence[Truth]], wrong: list[Evidence[Truth]]) -> float:
    """How much of the story this form of a mistake is.

    1 if it predicts a wrong answer and contradicts no core one. Less if it only gives many of the
    wrong answers, as when it strikes above some n, or beside another mistake. Otherwise 0.
    """
    # Many libraries treat the smallest samples apart, so a wrong answer there contradicts nothing.
    larger = [each for each in wrong if each.truth.work >= 5]
    usual = larger if sum(each.is_ordinary for each in larger) > 8 else wrong
    core = [each for each in (*usual, *right) if each.is_ordinary]
    # Trying the right answers is slow, and in vain if it predicts none of the few wrong ones.
    if len(wrong) <= _MANY and not any(map(form.fits, wrong)):
        return 0
    if all(form.fits(each) is not False for each in core):
        return any(map(form.fits, usual)) and _has_a_cut_off(form, right, wrong)
    telling = [
        e for e in wrong if e.truth.work >= 8 and is_finite(e.got) and 1e-290 < abs(e.got) < 1
    ]
    spread = telling[:: 1 + len(telling) // 12] if form.is_sharp else []
    hits = [each.truth.work for each in spread if form.fits(each)]
    # At one size alone, another mistake can give the same digits.
    is_wide = len(set(hits)) >= min(2, len({each.truth.work for each in spread}))
    if not is_wide or len(hits) < max(3, len(spread) / 3):
        return 0
    # At the sizes where it strikes, it must still agree with the answers that are right.
    beside = (e for e in right if min(hits) <= e.truth.work <= max(hits) and e.is_ordinary)
    return 0 if any(form.fits(each) is False for each in beside) else len(hits) / (len(spread) + 1)


def _has_a_cut_off(form: Form, right: list[Evidence[Truth]], wrong: list[Evidence[Truth]]) -> bool:
    """For a mistake that strikes under a cut-off, whether the right answers stay above it."""
    if (depth := form.depth) is None:
        return True
    struck = [each for each in wrong if form.fits(each)]
    cut_off = max(min(depth(e.plain()) for e in each.right_answers().values()) for each in struck)
    # An exact p is found in another way, and so may escape.
    others = (e for e in right if not rules_of(e.truth)[e.output].is_counted(e.convention))
    escapes = (e.got != struck[0].got and depth(e.got) < cut_off / 2 for e in others)
    return sum(escapes) <= len(struck) // 10


def _is_one_sided(trial: Trial) -> bool:
    return trial.case.group == "one-sided"


def _has_wrong(trial: Trial, output: str) -> bool:
    return bool(trial.miss and (trial.miss.output, trial.miss.breach) == (output, Breach.VALUE))


def _sampled(trials: Sequence[Trial]) -> list[Trial]:
    """All the fixed cases and some of the search, smallest first, as those cost least."""
    search = [trial for trial in trials if is_search(trial.case)]
    chosen = search[:: _stride(len(search))]
    chosen += [trial for trial in trials if not is_search(trial.case)]
    return sorted(chosen, key=lambda trial: trial.case.size)


def _stride(count: int) -> int:
    """The search repeats with a period, and a stride in step with that would miss most values."""
    stride = 1 + count // _SAMPLE
    return stride + 1 if stride % PERIOD == 0 else stride
