"""Says what the wrong answers look like, where they fit no mistake."""

import math
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from nr_port._support.text import rounded
from nr_port._variants.counting import doubled_ranks
from nr_port._variants.mistakes.mistake import Cause
from nr_port.validation._diagnosis import causes
from nr_port.validation._diagnosis.failure import is_finite
from nr_port.validation._diagnosis.traits import Trait, a_tail_underflows, traits_of
from nr_port.validation._judging.trial import Miss, Trial

# An answer is stuck if it comes on so many cases, and on this share of the failures.
_FEWEST_STUCK, _SHARE_STUCK = 3, 0.2
# An error grows with a quantity if their ranks are so closely correlated, on so many cases.
_CLOSELY, _FEWEST_GROWING = 0.8, 8
_SIZES = ("a", "b", "x", "|x|", "lam", "a + b", "min(a, b)", "n", "the total", "df")


def plain_answers(failing: Sequence[Trial], stuck: dict[float, Cause]) -> dict[str, Cause]:
    """By case id, describe the answers that are not finite, or are stuck at one value."""
    seen = {}
    for trial, got in (
        (t, t.miss.got) for t in failing if t.miss and isinstance(t.miss.got, float)
    ):
        cause = causes.NAN if got != got else causes.INFINITY if math.isinf(got) else stuck.get(got)
        if cause:
            seen[trial.case.id] = cause
    return seen


def trend(
    failing: Sequence[Trial], fresh: Sequence[Trial], stuck: dict[float, Cause]
) -> dict[str, Cause]:
    """By case id, name a quantity with which the other errors grow, in fresh failures too."""
    old, new = (
        [w for w in _with_numbers(each) if w[1].got not in stuck] for each in (failing, fresh)
    )
    if min(len(old), len(new)) < _FEWEST_GROWING:
        return {}
    errors = [_error(miss) for _, miss in old]
    # A steady error is a growing share of a value that falls, which is nothing to remark on.
    if np.quantile(errors, 0.9) < 10 * np.quantile(errors, 0.1):
        return {}
    like, output = old[0][0].truth, old[0][1].output
    sizes = [t for t in traits_of(like.target, output, tuple(like.arguments)) if t.words in _SIZES]
    closeness = {
        (trait, error): min(_rho(trait, error, old), _rho(trait, error, new))
        for trait in sizes
        for error in (_error, _relative_error)
    }
    if not closeness or max(closeness.values()) < _CLOSELY:
        return {}
    trait, _ = max(closeness, key=closeness.__getitem__)
    return {trial.case.id: causes.growing(trait.words) for trial, _ in old}


def _with_numbers(trials: Sequence[Trial]) -> list[tuple[Trial, Miss]]:
    return [(t, t.miss) for t in trials if t.miss and is_finite(t.miss.got, t.miss.expected)]


def stuck_values(trials: Sequence[Trial]) -> dict[float, Cause]:
    """The wrong answers that keep coming, each with its description."""
    wrong, stuck = _with_numbers(trials), {}
    for value, count in Counter(miss.got for _, miss in wrong).most_common(3):
        own = [(trial, miss) for trial, miss in wrong if miss.got == value]
        # Another number may come again only because the right answer does.
        is_telling = value in (0, 1, -1) or len({miss.expected for _, miss in own}) > 2
        if is_telling and count >= max(_FEWEST_STUCK, _SHARE_STUCK * len(wrong)):
            underflows = all(a_tail_underflows(trial.truth) for trial, _ in own)
            stuck[value] = causes.stuck(rounded(value, 7), underflows)
    return stuck


def _error(miss: Miss) -> float:
    return float(abs(miss.got - miss.expected))


def _relative_error(miss: Miss) -> float:
    return _error(miss) / (abs(miss.expected) or 1)


def _rho(trait: Trait, error: Callable[[Miss], float], wrong: list[tuple[Trial, Miss]]) -> float:
    """Spearman's rho of the trait and the error, or 0 if either hardly varies."""
    sizes, errors = [trait.of(t.truth) for t, _ in wrong], [error(miss) for _, miss in wrong]
    if len(set(sizes)) < _FEWEST_GROWING // 2 or max(errors) <= 3 * min(errors):
        return 0
    return float(np.corrcoef(doubled_ranks(sizes), doubled_ranks(errors))[0, 1])
