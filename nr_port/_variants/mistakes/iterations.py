"""The faults of an iteration for betai or gammq, each known by what it predicts.

The usual series and continued fractions are run here, to see on which inputs they would fail.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from typing import NamedTuple, TypeAlias

import numpy as np

from nr_port._support.text import rounded
from nr_port._variants.conventions.routines import true_outputs
from nr_port._variants.mistakes import remedies
from nr_port._variants.mistakes.mistake import Cause, Footprint
from nr_port._variants.truth import Truth

ITERATIONS = Cause(
    "a limit on iterations: the error grows with size, near the mean", remedies.TAKE_MORE_TERMS
)
GIVES_UP = Cause("a limit on iterations", remedies.TAKE_MORE_TERMS)
LOOSE = Cause(
    "too few iterations at every size, as a loose stopping rule leaves", remedies.TAKE_MORE_TERMS
)
NO_REFLECTION = Cause(
    "no reflection: it fails where a continued fraction would, if used above the mean",
    "For x above (a + 1)/(a + b + 2), compute 1 − I(b, a, 1 − x) instead.",
)

_MOST_STEPS, _FEWEST_STEPS = 12_000, 5
_STOPPING_RULES = (3e-7, 1e-10, 1e-15)
# Programs count their steps a little differently.
_SLACK = 1.2
# A prediction needs this many cases on each side, and may be wrong on this share of them.
_FEWEST, _MISSES = 6, 0.1
_SAMPLE = 60


class Iteration(NamedTuple):
    """The function is `start + factor·value`, where the value is the limit of `steps`."""

    words: str
    start: float
    factor: float
    steps: Callable[[], Iterator[float]]

    def values(self, most: int) -> Iterator[float]:
        return (self.start + self.factor * value for value in islice(self.steps(), most))


Method: TypeAlias = Callable[..., Iteration]


def _series(ratio: Callable[[int], float]) -> Iterator[float]:
    term = total = 1.0
    for k in count(1):
        yield total
        term *= ratio(k)
        total += term


def _fraction(first: float, parts: Callable[[int], tuple[float, float]]) -> Iterator[float]:
    """The convergents of 1/(first + p1/(q1 + p2/(q2 + …))), where `parts(k)` gives pk and qk."""
    step = value = ratio = 1 / (first or 1e-300)
    for k in count(1):
        yield value
        top, bottom = parts(k)
        ratio = 1 / ((bottom + top * ratio) or 1e-300)
        step *= bottom * ratio - 1
        value += step


def _exp(power: float) -> float:
    return math.exp(min(power, 700))


def _gamma_series(a: float, x: float) -> Iteration:
    front = _exp(a * math.log(x) - x - math.lgamma(a + 1))
    return Iteration("series", 1, -front, lambda: _series(lambda k: x / (a + k)))


def _usual_gamma(a: float, x: float) -> Iteration:
    if x < a + 1:
        return _gamma_series(a, x)
    front = _exp(a * math.log(x) - x - math.lgamma(a))
    return Iteration(
        "continued fraction", 0, front,
        lambda: _fraction(x + 1 - a, lambda k: (k * (a - k), x + 1 - a + 2 * k)),
    )  # fmt: skip


def _beta_front(a: float, b: float, x: float) -> float:
    log_beta = math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b)
    return _exp(a * math.log(x) + b * math.log1p(-x) - log_beta) / a


def _beta_fraction(a: float, b: float, x: float) -> Iteration:
    def parts(k: int) -> tuple[float, float]:
        m = k // 2
        top = -(a + m) * (a + b + m) if k % 2 else m * (b - m)
        return top * x / ((a + k - 1) * (a + k)), 1

    # Programs take two parts in a step.
    return Iteration(
        "continued fraction", 0, _beta_front(a, b, x),
        lambda: islice(_fraction(1, parts), 1, None, 2),
    )  # fmt: skip


def _beta_series(a: float, b: float, x: float) -> Iteration:
    front = _beta_front(a, b, x)
    return Iteration("series", 0, front, lambda: _series(lambda k: (a + b + k - 1) * x / (a + k)))


def _reflected(method: Method) -> Method:
    def iteration(a: float, b: float, x: float) -> Iteration:
        if x < (a + 1) / (a + b + 2):
            return method(a, b, x)
        mirrored = method(b, a, 1 - x)
        return mirrored._replace(start=1, factor=-mirrored.factor)

    return iteration


_OF_GAMMA: list[Method] = [_usual_gamma, _gamma_series]
_METHODS: dict[tuple[str, str], list[Method]] = {
    ("gammq", "value"): _OF_GAMMA,
    ("cntab1", "prob"): _OF_GAMMA,
    ("betai", "value"): [_reflected(_beta_fraction), _reflected(_beta_series)],
    ("betacf", "value"): [lambda *arguments: _beta_fraction(*arguments)._replace(factor=1)],
}


def _arguments(truth: Truth) -> list[float]:
    if truth.target == "cntab1":
        return [float(true_outputs(truth)[name]) / 2 for name in ("df", "chisq")]
    return list(truth.arguments.values())


def _is_inside(truth: Truth) -> bool:
    """At the ends of the domain there is nothing to iterate."""
    *parameters, x = _arguments(truth)
    is_beta = len(parameters) == 2
    return min(parameters) > 0 and (1e-15 < x < 1 - 1e-15 if is_beta else 0 < x < math.inf)


def _steps_to_be_right(iteration: Iteration, print_: Footprint, most: int) -> int:
    values = enumerate(iteration.values(most), 1)
    return next((k for k, value in values if print_.right.admits(value)), most)


def _steps_to_stop(rule: float) -> Callable[[Iteration, Footprint, int], int]:
    def steps(iteration: Iteration, _: Footprint, most: int) -> int:
        last = 0.0
        for k, value in enumerate(islice(iteration.steps(), most)):
            if abs(value - last) < rule * abs(value) < math.inf:
                return k
            last = value
        return most

    return steps


def _limit(
    runs: Sequence[tuple[Iteration, Footprint]], steps: Callable[[Iteration, Footprint, int], int]
) -> int | None:
    """Return the number of steps that parts the failures from the passes, if one does."""
    failing, most = [run for run in runs if run[1].has_failed], _MOST_STEPS
    needs: list[int] = []
    for run in failing[:: 1 + len(failing) // (4 * _SAMPLE)]:
        needs.append(steps(*run, most))
        most = min(most, 4 * max(needs[-1], _FEWEST_STEPS))  # only the least of them matter
    limit = int(np.quantile(needs, _MISSES / 3, method="lower"))
    if not _FEWEST_STEPS <= limit < _MOST_STEPS:
        return None
    beyond = int(_SLACK * limit) + 3
    passing = np.array([steps(*run, beyond) for run in runs if not run[1].has_failed])
    is_parted = (passing >= beyond).sum() <= _MISSES * len(failing) / 2
    return limit if is_parted and (passing > limit / 3).sum() >= _FEWEST else None


def _by_a_limit(method: Method, prints: Sequence[Footprint]) -> Cause | None:
    """Code at its limit returns the value that it has reached, or else gives up in some way."""
    answers = {repr(each.got) for each in prints if each.has_failed}
    gives_up = len(answers) <= 2
    if gives_up:  # where that answer happens to be right, a pass shows nothing
        given = [each.got for each in prints if each.has_failed][:_SAMPLE]
        prints = [p for p in prints if p.has_failed or not any(map(p.right.admits, set(given)))]
    runs = [(method(*_arguments(each.truth)), each) for each in prints]
    counters = map(_steps_to_stop, _STOPPING_RULES) if gives_up else [_steps_to_be_right]
    # A series and a fraction may each have a limit of their own, or none.
    failing = [run[0].words for run in runs if run[1].has_failed]
    for steps in counters:
        limits = {
            words: _limit([run for run in runs if run[0].words == words], steps)
            for words in dict.fromkeys(failing)
            if failing.count(words) > _MISSES * len(failing)
        }
        if all(limits.values()):
            needs = (f"{words} needs about {rounded(n or 0, 1)}" for words, n in limits.items())
            seen = f"It fails where the usual {' or '.join(needs)} steps or more."
            cause = GIVES_UP if gives_up else ITERATIONS
            return Cause(cause.name, f"{seen} {cause.remedy}")
    return None


def _stops_early(method: Method, print_: Footprint) -> bool:
    """Whether the wrong answer is one of the values that the iteration passes through."""
    error = abs(print_.got - print_.right.plain())
    values = method(*_arguments(print_.truth)).values(_MOST_STEPS // 10)
    return any(abs(value - print_.got) < 0.02 * error for value in values)


def _fails_unreflected(print_: Footprint, most: int) -> bool:
    iteration = _beta_fraction(*_arguments(print_.truth))
    steps = _steps_to_stop(_STOPPING_RULES[0])(iteration, print_, most)
    *_, value = iteration.values(steps + 1)
    return steps == most or not print_.right.admits(value)


def _is_unreflected(prints: Sequence[Footprint]) -> bool:
    some = prints[:: 1 + len(prints) // (8 * _SAMPLE)]
    has_failed = np.array([each.has_failed for each in some])
    for most in (100, 1000):
        predicted = np.array([_fails_unreflected(each, most) for each in some])
        if (predicted != has_failed).sum() <= 2 * _MISSES * has_failed.sum():
            return True
    return False


def fault_of_an_iteration(prints: Sequence[Footprint], output: str) -> Cause | None:
    target = prints[0].truth.target
    methods = _METHODS.get((target, output), [])
    prints = [each for each in prints if methods and _is_inside(each.truth)]
    failing = [each for each in prints if each.has_failed]
    if len(failing) < _FEWEST:
        return None
    for method in methods:
        if cause := _by_a_limit(method, prints):
            return cause
    some = [each for each in failing[:: 1 + len(failing) // _SAMPLE] if each.got is not None]
    for method in methods if len({each.got for each in some}) >= _FEWEST else ():
        if np.mean([_stops_early(method, each) for each in some]) >= 1 - 2 * _MISSES:
            return LOOSE
    return NO_REFLECTION if target == "betai" and _is_unreflected(prints) else None
