"""Learns which legitimate way to find p, or an interval, a subject takes on which cases."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from statistics import median

from nr_port._variants.conventions import exact_p
from nr_port._variants.conventions.catalogue import FITTED, Rule
from nr_port._variants.rounding import least_kept
from nr_port._variants.shapes import Plane
from nr_port._variants.tolerance import Expected, fitted, floored
from nr_port._variants.truth import Truth
from nr_port.validation._cases.case import is_search
from nr_port.validation._judging.trial import Trial

# A costly exact p is no longer tried once it has failed to explain this many answers in a row.
_MISSES_IF_NEVER_EXACT, _MISSES_IF_EXACT = 3, 22
# A slow convention is dropped if it has fitted nothing after so many misses beyond small samples.
_MISSES_IF_NEVER_SLOW, _SMALL = 20, 24
# The conventions all agree on a p this near to 1, or within this factor of the stated floor.
_LARGEST_TELLING_P, _FACTOR_ABOVE_FLOOR = 0.999, 1e3
# With more wrong answers than this for each right one, the right ones are luck and show no habit.
_MOST_WRONG_FOR_A_RIGHT = 10
# So many trials of the nearest size vote on the habit, and so many more offer their conventions.
_VOTERS, _FALLBACKS = 7, 50
# The wrong answers come smallest first. These few are past the tiny samples, and quick to test.
_TYPICAL_WRONG = slice(20, 40)
# Conventions that differ by a constant factor must tie in steadiness, despite rounding.
_DECIMALS_OF_STEADINESS = 6


class Habits:
    """Learns which conventions a subject follows for one output, from its smallest trials up."""

    def __init__(self, output: str, rule: Rule, p_floor: float) -> None:
        self.output, self.rule = output, rule
        self._p_floor = p_floor if rule.kind == "p" else 0
        self._is_fitted = False
        self._misses_of_the_slow = 0.0
        # Each of these is kept for tied and for untied data, since a subject may treat them apart.
        self._latest: dict[bool, str] = {}
        self._exact_up_to: Counter[bool] = Counter()
        self._exact_misses: Counter[bool] = Counter()
        self._was_last_exact: dict[bool, bool] = {}
        self._passed: defaultdict[bool, list[Trial]] = defaultdict(list)
        self._wrong: defaultdict[bool, list[Trial]] = defaultdict(list)
        self._followed: dict[tuple[bool, int], list[str]] = {}

    def allowed(self, name: str, truth: Truth, loosely: bool = True) -> Expected | None:
        expected = self.rule.expected(name, truth)
        if expected is None or self.rule.kind != "p":
            return expected
        return floored(truth, fitted(truth, expected) if loosely else expected, self._p_floor)

    def admits(self, name: str, trial: Trial, loosely: bool = True) -> bool:
        allowed = self.allowed(name, trial.truth, loosely)
        return allowed is not None and allowed.admits(trial.got(self.output))

    def affordable(self, truth: Truth) -> list[str]:
        """Return the conventions worth trying.

        A costly exact p is left out where the case is larger than any that the subject counted.
        """
        is_exact = exact_p.is_cheap(truth) or truth.work <= self._exact_up_to[bool(truth.tied)]
        return [name for name in self._hopeful if is_exact or not self.rule.is_counted(name)]

    @property
    def _hopeful(self) -> list[str]:
        has_hope = self._misses_of_the_slow < _MISSES_IF_NEVER_SLOW
        return [
            name for name, each in self.rule.conventions.items() if has_hope or not each.is_slow
        ]

    def convention(self, trial: Trial, learning: bool) -> str | None:
        """Return a convention under which the answer is right, trying the likeliest first."""
        truth, is_tied = trial.truth, bool(trial.truth.tied)
        names = [name for name in self._hopeful if not self.rule.is_counted(name)]
        names.sort(key=lambda name: name != self._latest.get(is_tied))
        patience = _MISSES_IF_EXACT if self._exact_up_to[is_tied] else _MISSES_IF_NEVER_EXACT
        is_hopeful = learning and self._exact_misses[is_tied] < patience
        exact = self.rule.conventions if is_hopeful else self.affordable(truth)
        if self._is_bare_zero(trial) and self.rule.expected(names[0], truth):
            names = names[:1]  # a 0 is not excused by another formula's underflow
        found = self._first_to_admit(names, trial) if names else None
        if found is None:
            found = self._first_to_admit(
                [name for name in exact if self.rule.is_counted(name)], trial
            )
        if found is None and (cause := exact_p.why_uncounted(truth)) and self._may_be_exact(trial):
            raise ImportError(
                "not judged: its p may be exact, which cannot be counted here; --check statistic "
                f"leaves p out. {cause}"
            )
        if learning:
            self._learn(trial, found)
        return found

    def _is_bare_zero(self, trial: Trial) -> bool:
        has_habit = bool(trial.truth.tied) in self._latest and not self._p_floor
        return has_habit and is_search(trial.case) and trial.got(self.output) == 0

    def _may_be_exact(self, trial: Trial) -> bool:
        if isinstance(trial.truth, Plane):
            return exact_p.is_share_of_relabellings(trial.truth, trial.got(self.output))
        return self._was_last_exact.get(bool(trial.truth.tied), False)

    def _first_to_admit(self, names: list[str], trial: Trial) -> str | None:
        for loosely in (True,) if self._is_fitted else (False, True):
            for name in names:
                if self.admits(name, trial, loosely):
                    return name
        return None

    def _learn(self, trial: Trial, name: str | None) -> None:
        truth, is_tied = trial.truth, bool(trial.truth.tied)
        if trial.case.tier != "core":
            return
        if name is None:
            self._wrong[is_tied].append(trial)
            self._misses_of_the_slow += truth.size > _SMALL
            self._exact_misses[is_tied] += not exact_p.is_cheap(truth)
            return
        self._passed[is_tied].append(trial)
        if self.rule.conventions[name].is_slow:
            self._misses_of_the_slow = -math.inf
        self._is_fitted = self._is_fitted or not self.admits(name, trial, loosely=False)
        if exact_p.is_in_perfect_order(truth):  # a formula gives its exact p, at any size
            return
        if self.rule.is_counted(name):
            self._exact_up_to[is_tied], self._exact_misses[is_tied] = truth.work, 0
            self._was_last_exact[is_tied] = True
        elif self._is_telling(trial):
            self._latest[is_tied], self._was_last_exact[is_tied] = name, False

    def _is_telling(self, trial: Trial) -> bool:
        """Whether the answer can show a convention. Many of them at once give a p of 0 or 1."""
        least = max(self._p_floor * _FACTOR_ABOVE_FLOOR, least_kept(trial.truth))
        return bool(least < abs(trial.got(self.output)) < _LARGEST_TELLING_P)

    def settle(self) -> list[str]:
        """Credit the passes to the fewest conventions that cover them, and name those."""
        trials = [trial for each in self._passed.values() for trial in each]
        used = Counter(trial.passed[self.output] for trial in trials)
        for name in sorted(used, key=used.__getitem__):
            own = [trial for trial in trials if trial.passed[self.output] == name]
            heirs = []
            for trial in own:
                others = (o for o in self.affordable(trial.truth) if o in used and o != name)
                if (heir := next((o for o in others if self.admits(o, trial)), None)) is None:
                    break
                heirs.append(heir)
            else:
                del used[name]
                for trial, heir in zip(own, heirs, strict=True):
                    trial.passed[self.output] = heir
        names = [name for name in self.rule.conventions if name in used]
        return [*names, FITTED] if self._is_fitted else names

    def followed(self, truth: Truth) -> tuple[str, Expected]:
        """Return the convention that the subject follows on cases like this one, and its answer."""
        key = bool(truth.tied), truth.work
        if key not in self._followed:
            self._followed[key] = self._likeliest(*key)
        affordable = self.affordable(truth)
        for name in [*self._followed[key], *self.rule.conventions]:
            if name in affordable and (expected := self.rule.expected(name, truth)):
                return name, expected
        raise AssertionError("the first convention applies to every case")

    def _likeliest(self, is_tied: bool, work: int) -> list[str]:
        if len(self.rule.conventions) == 1:
            return []
        for kind in (is_tied, not is_tied):
            telling = list(filter(self._is_telling, self._passed[kind]))
            if _MOST_WRONG_FOR_A_RIGHT * len(telling) > len(self._wrong[kind]):
                telling.sort(key=lambda trial: abs(trial.truth.work - work))
                nearest = [t for t in telling[:_VOTERS] if t.truth.work == telling[0].truth.work]
                votes = Counter(trial.passed[self.output] for trial in nearest)
                return [name for name, _ in votes.most_common()] + [
                    trial.passed[self.output] for trial in telling[:_FALLBACKS]
                ]
        wrong = [trial for trial in self._wrong[is_tied] if self._is_telling(trial)]
        names = (name for name in self._hopeful if not self.rule.is_counted(name))
        return sorted(
            names, key=lambda name: self._unsteadiness(name, wrong[_TYPICAL_WRONG] or wrong)
        )

    def _unsteadiness(self, name: str, trials: Sequence[Trial]) -> float:
        """Measure how much the ratio of these answers to that convention's varies.

        A wrong p is often a steady multiple of the right one, in its own convention.
        """
        ratios = []
        for trial in trials:
            expected = self.rule.expected(name, trial.truth)
            if not expected or not expected.plain():
                return math.inf
            ratios.append(math.log(abs(trial.got(self.output) / expected.plain())))
        middle = median(ratios or [0])
        return round(
            median([abs(ratio - middle) for ratio in ratios] or [0]), _DECIMALS_OF_STEADINESS
        )
