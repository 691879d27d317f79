"""Finds out whether a subject's answers depend on its earlier calls, and on which."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from nr_port._variants.shapes import Plane
from nr_port.validation._cases.case import Case
from nr_port.validation._cases.follow_ups import look_alike_sizes, look_alikes
from nr_port.validation._cases.searches import made_cases
from nr_port.validation._diagnosis.probe import OutOfTimeError, Prober
from nr_port.validation._judging.trial import Breach, Trial

# A subject with no memory passes the first of two like calls and fails the second at most one
# time in four, so this many in a row are no accident.
_CONFIRMATIONS = 8
# Added to a size, this leads to sizes that no case has.
_UNUSED_SIZES = 63


class Dependence(NamedTuple):
    trial: Trial
    # The calls that came before it and may matter.
    earlier: list[Trial]


def dependence(asked: Sequence[Trial], prober: Prober) -> Dependence | None:
    """`asked` is in the order of asking."""
    with suppress(OutOfTimeError):
        return next(_dependences(asked, prober), None)
    return None


def _dependences(asked: Sequence[Trial], prober: Prober) -> Iterator[Dependence]:
    history = [trial for trial in asked if trial.case.group == "history"]
    if not history or not any(trial.miss for trial in asked):
        return
    first = history[0]
    for before, trial in pairwise(history[:-1]):
        if trial.case.arguments == first.case.arguments and _has_turned_wrong(first, trial):
            yield Dependence(trial, [first, before] if before is not first else [first])
    yield from _after_look_alikes(history, prober)
    if _has_turned_wrong(first, history[-1]):
        yield Dependence(history[-1], list(asked[: asked.index(history[-1])]))
    # Any other wrong answer must come again when asked again.
    for place, trial in [each for each in enumerate(asked) if _has_wrong_value(each[1])][:3]:
        if place and _has_turned_wrong(prober.trial(trial.case), trial):
            prober.trial(asked[place - 1].case)
            needs_all = prober.trial(trial.case).miss is None
            yield Dependence(trial, list(asked[0 if needs_all else place - 1 : place]))


def _has_wrong_value(trial: Trial) -> bool:
    return bool(trial.miss and trial.miss.output in trial.answer.outputs)


def _has_turned_wrong(one: Trial, other: Trial) -> bool:
    """Whether two answers to one input differ, by more than their last bits, and `other` fails."""
    miss = other.miss
    if miss is None or miss.breach is Breach.CHANGED_INPUT or one.answer.lost or other.answer.lost:
        return False
    a, b = one.got(miss.output), other.got(miss.output)
    return bool((a == a) != (b == b) or abs(a - b) > abs(b - miss.expected) / 1000)


def _after_look_alikes(history: list[Trial], prober: Prober) -> Iterator[Dependence]:
    """A cache may never forget, so the same input cannot show it; fresh pairs of calls can."""
    truth = history[0].truth
    by_name = {trial.case.id: trial for trial in history}

    def pair(kind: str, n: int) -> list[Case]:
        samples = look_alikes(isinstance(truth, Plane), truth.precision, kind, n)
        return made_cases(truth.target, truth.precision, samples)

    unused = 0
    for kind, n in look_alike_sizes():
        before, trial = (by_name.get(case.id) for case in pair(kind, n))
        if before is None or trial is None or before.miss or not trial.miss:
            continue
        for _ in range(_CONFIRMATIONS):
            unused += 1
            one, other = map(prober.trial, pair(kind, n + _UNUSED_SIZES + unused))
            if one.miss or not other.miss:
                break
        else:
            yield Dependence(trial, [before])
