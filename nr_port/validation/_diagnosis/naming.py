"""Puts what went wrong in a trial into words, naming a known mistake where the answers show one."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from nr_port._variants.mistakes.catalogue import mistakes_for
from nr_port._variants.mistakes.mistake import Evidence, Mistake
from nr_port._variants.mistakes.relations import FEWEST, relations
from nr_port._variants.shapes import (
    Paired,
)
from nr_port._variants.truth import Truth
from nr_port.validation._cases.case import is_search
from nr_port.validation._diagnosis.editions import EditionFaults
from nr_port.validation._diagnosis.failure import UNKNOWN, is_finite, is_p
from nr_port.validation._judging.right import RightJudge
from nr_port.validation._judging.trial import Breach, Judge, Trial

OUT_OF_RANGE = "p outside [0, 1]"
_NUMBER = re.compile(r"(?<![\w.])-?\d[\d.]*(?:e[-+]?\d+)?")
_WORDS = {
    Breach.CHANGED_INPUT: "it changes its inputs",
    Breach.P_CHANGES_ON_SWAP: "p changes when x and y are swapped",
    Breach.P_CHANGES_WITH_SIGN: "p changes when y changes sign",
    Breach.P_WAVERS: "the formula for p changes between samples of one size",
}
# Of the search's right answers and of its wrong ones, a mistake is tested on about this many.
_SAMPLE = 60


class Namer:
    def __init__(self, judge: Judge, mixes_precisions: bool = False) -> None:
        self._judge = judge
        self._editions = EditionFaults(judge.trials, mixes_precisions)
        self._messages = defaultdict(set)
        for answer in (trial.answer for trial in judge.trials if trial.answer.error):
            message = f"it raised {answer.error}"
            self._messages[_NUMBER.sub("…", message)].add(message)
        self._found: dict[tuple[str, bool], list[tuple[str, Mistake, bool]]] = {}

    def diagnosis(self, trial: Trial) -> str:
        miss, answer = trial.miss, trial.answer
        assert miss is not None
        if named := self._editions.diagnosis(trial):
            return named
        is_faithful = not isinstance(self._judge, RightJudge)
        if miss.breach is Breach.NO_ANSWER:
            raised = answer.error and f"it raised {answer.error}"
            return self._without_numbers(answer.trouble or raised or f"it gave no {miss.output}")
        if miss.breach is Breach.PAUSE:
            return "it paused" + (" where the book does not" if is_faithful else "")
        if miss.breach in _WORDS:
            return _WORDS[miss.breach]
        if not isinstance(self._judge, RightJudge):
            return "its bits differ from the book's"
        if isinstance(miss.expected, list):
            return UNKNOWN
        with np.errstate(all="ignore"):
            evidence = self._evidence(trial, miss.output)
            if name := _first_to_fit(self._shown_by_all(trial, miss.output), evidence):
                return name
        if miss.expected != miss.expected:
            return "a number where the answer is undefined"
        if trial.truth.has_nan:
            return "a NaN in the data is neither refused nor left out"
        if is_p(miss.output) and miss.got == miss.got and not 0 <= miss.got <= 1:
            return OUT_OF_RANGE
        return UNKNOWN

    def _without_numbers(self, message: str) -> str:
        """Messages that differ only in the numbers that they quote are of one kind."""
        plain = _NUMBER.sub("…", message)
        return plain if len(self._messages[plain]) > 2 else message

    def _evidence(self, trial: Trial, output: str) -> Evidence[Truth]:
        assert isinstance(self._judge, RightJudge)
        is_core, allowed = trial.case.tier == "core", self._judge.right_answers
        convention = trial.passed.get(output)
        return Evidence(trial.truth, output, trial.answer.outputs, convention, is_core, allowed)

    def _shown_by_all(self, like: Trial, output: str) -> list[tuple[str, Mistake, bool]]:
        """The mistakes that such answers show, and whether each holds throughout."""
        key = output, _is_one_sided(like)
        if key not in self._found:
            trials = [trial for trial in self._judge.trials if _is_one_sided(trial) == key[1]]
            right = _sampled([trial for trial in trials if output in trial.passed])
            wrong = _sampled([trial for trial in trials if _has_wrong(trial, output)])
            rights, wrongs = ([self._evidence(t, output) for t in ts] for ts in (right, wrong))
            mistakes = mistakes_for(like.truth, output)
            shown = _shown(mistakes, rights, wrongs)
            if shown:
                # With those answers explained, a second mistake may explain the rest.
                rest = [e for e in wrongs if _first_to_fit(shown, e) is None]
                shown += [(name, form, False) for name, form, _ in _shown(mistakes, rights, rest)]
            rest = [e for e in wrongs if e.is_ordinary and _first_to_fit(shown, e) is None]
            values = {
                repr(t.got(output)) for t in trials if t.case.tier == "core" and t.answer.outputs
            }
            related = _related(rest, [e for e in rights if e.is_ordinary], len(values) == 1)
            self._found[key] = shown + related
        return self._found[key]


def _first_to_fit(shown: list[tuple[str, Mistake, bool]], evidence: Evidence[Truth]) -> str | None:
    is_defined = not isinstance(evidence.truth, Paired) or evidence.truth.correlation is not None
    for name, mistake, is_throughout in shown:
        if (fits := mistake.fits(evidence)) or (fits is None and is_throughout and is_defined):
            return name
    return None


def _shown(
    mistakes: dict[str, Mistake], right: list[Evidence[Truth]], wrong: list[Evidence[Truth]]
) -> list[tuple[str, Mistake, bool]]:
    shares = [
        (name, form, _share(form, right, wrong))
        for name, mistake in mistakes.items()
        for form in (mistake, *mistake.variants)
    ]
    shares.sort(key=lambda entry: -entry[2])
    return [(name, form, share == 1) for name, form, share in shares if share]


def _related(
    wrong: list[Evidence[Truth]], right: list[Evidence[Truth]], is_constant: bool
) -> list[tuple[str, Mistake, bool]]:
    """The first general relation that gives most of the wrong answers, wherever they lie."""
    for name, relation in relations(wrong, right, is_constant) if len(wrong) >= FEWEST else ():
        hits = misses = 0
        for evidence in wrong:
            fits = relation.fits(evidence)
            hits, misses = hits + (fits is True), misses + (fits is False)
            if misses > 8 + hits:
                break
        if hits >= max(FEWEST, 3 * misses):
            return [(name, relation, True)]
    return []


def _share(mistake: Mistake, right: list[Evidence[Truth]], wrong: list[Evidence[Truth]]) -> float:
    """How much of the story a mistake is.

    1 if it predicts a wrong answer and contradicts no core one. Less if it only gives many of the
    wrong answers, as when it strikes above some n, or beside another mistake. Otherwise 0.
    """
    # Many libraries treat the smallest samples apart, so a wrong answer there contradicts nothing.
    larger = [each for each in wrong if each.truth.work >= 5]
    usual = larger if sum(each.is_ordinary for each in larger) > 8 else wrong
    core = [each for each in (*usual, *right) if each.is_ordinary]
    if all(mistake.fits(each) is not False for each in core):
        return any(map(mistake.fits, usual))
    telling = [
        e for e in wrong if e.truth.work >= 8 and is_finite(e.got) and 1e-290 < abs(e.got) < 1
    ]
    spread = telling[:: 1 + len(telling) // 12] if mistake.is_sharp else []
    hits = [each.truth.work for each in spread if mistake.fits(each)]
    # At one size alone, another mistake can give the same digits.
    is_wide = len(set(hits)) >= min(2, len({each.truth.work for each in spread}))
    if not is_wide or len(hits) < max(3, len(spread) / 3):
        return 0
    # At the sizes where it strikes, it must still agree with the answers that are right.
    beside = (e for e in right if min(hits) <= e.truth.work <= max(hits) and e.is_ordinary)
    return (
        0 if any(mistake.fits(each) is False for each in beside) else len(hits) / (len(spread) + 1)
    )


def _is_one_sided(trial: Trial) -> bool:
    return trial.case.group == "one-sided"


def _has_wrong(trial: Trial, output: str) -> bool:
    return bool(trial.miss and (trial.miss.output, trial.miss.breach) == (output, Breach.VALUE))


def _sampled(trials: Sequence[Trial]) -> list[Trial]:
    """All the fixed cases and some of the search, smallest first, as those cost least."""
    search = [trial for trial in trials if is_search(trial.case)]
    stride = 1 + len(search) // _SAMPLE
    chosen = search[:: stride + (stride % 11 == 0)]
    chosen += [trial for trial in trials if not is_search(trial.case)]
    return sorted(chosen, key=lambda trial: trial.case.size)
