"""What a planted fault does to an answer, and which diagnoses are true of that."""

import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from nr_port._variants.truth import Truth
from nr_port.validation._diagnosis.failure import UNKNOWN_CAUSE
from nr_port.validation._diagnosis.traits import a_tail_underflows, traits_of

# The share of independent inputs on which a true claim holds.
AGREEMENT = 0.9
# An error grows with a quantity if their ranks are so closely correlated.
GROWTH = 0.6


class Effect(NamedTuple):
    # From the right value, a number between −1 and 1 that follows no rule, and the input's size.
    spoil: Callable[[float, float, float], float]
    # A pattern for the diagnoses that describe it.
    words: str = "$^"


NOISE = Effect(lambda value, noise, _: value + (0.01 + 0.003 * noise) * (1 + abs(value)))
EFFECTS = {
    "a factor": Effect(lambda value, *_: 0.85 * value, "constant factor of 0.85$"),
    "a shift": Effect(lambda value, *_: value + 0.02, "constant error of 0.02$"),
    "the complement": Effect(lambda value, *_: 1 - value, "complement|lower tail P|from 1$"),
    "the other sign": Effect(lambda value, *_: -value, "sign is reversed|factor of -1$"),
    "infinity": Effect(lambda *_: math.inf, "returns infinity"),
    "NaN": Effect(lambda *_: math.nan, "returns NaN"),
    "0": Effect(lambda *_: 0.0, "stuck at 0$"),
    "1": Effect(lambda *_: 1.0, "stuck at 1$"),
    "slight noise": Effect(lambda value, noise, _: value * (1 + 2e-4 * noise)),
    "a drift": Effect(lambda value, noise, size: value * (1 + size * (2 + noise) / 1e5)),
    "a power": Effect(lambda value, *_: value * abs(value) ** 0.1),
    "a wrong term": Effect(lambda value, *_: value / (1 + 0.3 * value * value)),
}


class Asked(NamedTuple):
    """An independent input, with the right answer and the faulty one."""

    truth: Truth
    right: float
    got: float

    @property
    def is_wrong(self) -> bool:
        return not abs(self.got - self.right) <= 1e-5 * abs(self.right) + 1e-300


def is_true(diagnosis: str, output: str, effect: Effect, asked: list[Asked]) -> bool:
    """Any diagnosis that neither describes the effect nor holds on the inputs is false."""
    wrong = [each for each in asked if each.is_wrong]
    if diagnosis == UNKNOWN_CAUSE or re.search(effect.words, diagnosis):
        return True
    if growing := re.search(
        "error grows with (.*)", diagnosis if UNKNOWN_CAUSE in diagnosis else ""
    ):
        return _grows_with(growing[1], output, wrong)
    if diagnosis.endswith("where a tail underflows"):
        return _mostly(a_tail_underflows(each.truth) for each in wrong)
    if re.search("^a (floor|ceiling|cut-off)|^p is [01] ", diagnosis):
        return len({each.got for each in wrong}) == 1 and _is_cut_off(asked)
    if diagnosis == "the sign is lost":
        return _mostly(each.got == abs(each.right) for each in wrong)
    return False


def _mostly(truths: Any) -> bool:
    return bool(np.mean(list(truths) or [0]) >= AGREEMENT)


def _grows_with(words: str, output: str, wrong: list[Asked]) -> bool:
    like = wrong[0].truth
    (trait,) = (
        t for t in traits_of(like.target, output, tuple(like.arguments)) if t.words == words
    )
    sizes = [trait.of(each.truth) for each in wrong]
    errors = np.array([abs(each.got - each.right) for each in wrong])
    shares = errors / [abs(each.right) or 1 for each in wrong]
    return any(stats.spearmanr(sizes, each).statistic >= GROWTH for each in (errors, shares))


def _is_cut_off(asked: list[Asked]) -> bool:
    """Whether the wrong answers are those with the smallest right values, or the largest."""
    stuck = next(each.got for each in asked if each.is_wrong)
    telling = [
        each
        for each in asked
        if each.is_wrong or not math.isclose(each.right, stuck, rel_tol=1e-5, abs_tol=1e-300)
    ]
    is_wrong = [each.is_wrong for each in sorted(telling, key=lambda each: each.right)]
    return _mostly(is_wrong[: sum(is_wrong)]) or _mostly(is_wrong[-sum(is_wrong) :])
